using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Rules out the legs on which a visit would miss its own window, or make the vehicle late for what follows.
/// </summary>
/// <param name="delay">How much later than now the vehicle sets out on each leg.</param>
internal readonly struct WindowSurcharge(
    float[] leaves,
    float[] dues,
    float pace,
    float delay,
    float earliest,
    float latest,
    float dwell
) : ILegSurcharge
{
    // Floats may err on the lenient side, as the leg that is chosen is checked exactly.
    private const float Lenience = 1 - 2e-6f;

    // Turns the least lateness into a detour that no leg can win with, without a branch.
    private const float Magnification = 1e20f;

    [MethodImpl(Compile.Inline)]
    public T Add<T>(T detours, int first, T inward, T onward)
        where T : struct, IFloats<T>
    {
        var start = T.Max(T.Load(leaves, first) + T.All(delay) + inward * T.All(pace), T.All(earliest));
        var arrival = start + T.All(dwell) + onward * T.All(pace);
        var lateHere = start * T.All(Lenience) - T.All(latest);
        var lateAfter = arrival * T.All(Lenience) - T.Load(dues, first);
        var late = T.Max(T.Max(lateHere, lateAfter), T.All(0));
        return detours + T.Min(late * T.All(Blinks.Never) * T.All(Magnification), T.All(Blinks.Never));
    }
}

using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Adds nothing to a scan, but writes down each leg's detour and the way on from the site.</summary>
/// <param name="start">The route's first stop, whose leg is the first in the columns. They must be padded.</param>
[method: MethodImpl(Compile.Inline)]
internal readonly struct DropRecord(float[] drops, float[] onwards, int start) : ILegSurcharge
{
    [MethodImpl(Compile.Inline)]
    public T Add<T>(T detours, int first, T inward, T onward)
        where T : struct, IFloats<T>
    {
        T.Store(detours, drops, first - start);
        T.Store(onward, onwards, first - start);
        return detours;
    }
}

/// <summary>
/// Adds to the detour to a stock the least that it takes to unload: at once, or on a later leg. It writes down the sum.
/// </summary>
/// <param name="across">The length from the stock to where it is wanted.</param>
[method: MethodImpl(Compile.Inline)]
internal readonly struct PickupRecord(float[] dropOnwards, float[] laterDrops, float[] totals, int start, float across)
    : ILegSurcharge
{
    [MethodImpl(Compile.Inline)]
    public T Add<T>(T detours, int first, T inward, T onward)
        where T : struct, IFloats<T>
    {
        var atOnce = T.All(across) + T.Load(dropOnwards, first - start) - onward;
        var total = detours + T.Min(atOnce, T.Load(laterDrops, first - start));
        T.Store(total, totals, first - start);
        return total;
    }
}

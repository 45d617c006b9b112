using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>
/// What a scan adds to the detour from each leg, for a model whose legs differ in more than length. It may also note
/// what it sees.
/// </summary>
internal interface ILegSurcharge
{
    /// <summary>
    /// For consecutive legs from <paramref name="first"/>, given the lengths from their starts to a site and on to
    /// their ends.
    /// </summary>
    T Add<T>(T detours, int first, T inward, T onward)
        where T : struct, IFloats<T>;
}

internal readonly struct NoSurcharge : ILegSurcharge
{
    [MethodImpl(Compile.Inline)]
    public T Add<T>(T detours, int first, T inward, T onward)
        where T : struct, IFloats<T> => detours;
}

using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search;

/// <summary>Charges each leg for the part of a demand that does not fit on its trip.</summary>
/// <param name="perUnit">The penalty, in units of length.</param>
internal readonly struct OverloadSurcharge(float[] room, float demand, float perUnit) : ILegSurcharge
{
    [MethodImpl(Compile.Inline)]
    public T Add<T>(T detours, int first, T inward, T onward)
        where T : struct, IFloats<T>
    {
        T beyondRoom = T.Max(T.All(demand) - T.Load(room, first), T.All(0));
        T overload = T.Min(beyondRoom, T.All(demand));
        return detours + T.All(perUnit) * overload;
    }
}

using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>
/// Some routes as each would be with one more customer, in columns, for a cost that estimates a vector of them at a
/// time. Its usage must be a single number, which depots do not charge for.
/// </summary>
internal sealed class Quotes
{
    /// <summary>The most routes. It is a whole number of vectors.</summary>
    public const int Capacity = ThresholdKernel.Block;

    public readonly long[] Slot = new long[Capacity];
    public readonly double[] Length = new double[Capacity];
    public readonly double[] Load = new double[Capacity];
    public readonly double[] Usage = new double[Capacity];
    public readonly double[] SafetyRate = new double[Capacity];

    /// <summary>What the insertion costs besides the route's new price, less its old one.</summary>
    public readonly double[] Rest = new double[Capacity];

    [MethodImpl(Compile.Inline)]
    public void Set(
        int index,
        int slot,
        in RouteHeader route,
        double detour,
        double demand,
        double usage,
        double surcharge
    )
    {
        Slot[index] = slot;
        Length[index] = route.Length + detour;
        Load[index] = route.Load + demand;
        Usage[index] = usage;
        SafetyRate[index] = route.Price.SafetyRate;
        Rest[index] = surcharge - route.Price.Cost;
    }
}

using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Routing.Chains;

/// <summary>A stretch of one chain, on a whole plan or a region of one.</summary>
/// <param name="Depots">The depots that it may use, among them those of all its routes.</param>
internal sealed record RouteUnit(Route[] Routes, DepotShare[] Depots, Cooling Cooling, Effort Effort, ulong Seed)
    : ChainUnit(Cooling, Effort, Seed)
{
    /// <summary>Customers to insert before the first step.</summary>
    public int[] Unrouted { get; init; } = [];

    /// <summary>
    /// What the chain pays for the plants' capacity, in place of keeping within it. On a whole plan they are one of its
    /// cuts.
    /// </summary>
    public double[]? PlantPrices { get; init; }

    /// <summary>
    /// Whether it is a part of a plan, which may be denser or farther out than the whole, and so has scales of its own.
    /// </summary>
    public bool IsRegion { get; init; }
}

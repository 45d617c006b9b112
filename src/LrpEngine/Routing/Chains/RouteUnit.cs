using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Routing.Chains;

/// <summary>A work unit on a whole plan of routes, or on a region of one.</summary>
/// <param name="Depots">The depots that it may use, among them those of all its routes.</param>
internal sealed record RouteUnit(
    Route[] Routes,
    DepotShare[] Depots,
    Cooling Cooling = default,
    Effort Effort = default,
    ulong Seed = 0
) : ChainUnit(Cooling, Effort, Seed)
{
    /// <summary>
    /// Customers to insert before the first step, or to leave unserved if that is allowed and cheaper. Of a split one,
    /// the share that the routes lack.
    /// </summary>
    public int[] Unrouted { get; init; } = [];

    /// <summary>The customers at which its steps begin; all of them if there are none.</summary>
    public int[] Focus { get; init; } = [];

    /// <summary>Whether it is to make a first plan, which serves optional customers even at a loss.</summary>
    public bool IsFirst { get; init; }

    /// <summary>By kind, the vehicles that it may use; null for the whole fleet.</summary>
    public int[]? Vehicles { get; init; }

    /// <summary>For a region that pays <see cref="OwnershipPrices"/>: the other regions' routes, by home.</summary>
    public int[]? OtherRoutes { get; init; }

    /// <summary>What the chain pays for the limits that depots share. See <see cref="IDepotCost"/>.</summary>
    public double[]? ShadowPrices { get; init; }

    /// <summary>The trunk routes of a region's whole plan, or those of a plan like the unit's.</summary>
    public SupplyRoute[]? Supply { get; init; }

    /// <summary>
    /// Whether it is a part of a plan, which may be denser or farther out than the whole, and so has scales of its own.
    /// </summary>
    public bool IsRegion { get; init; }

    public DepotWork AtDepots(bool isWhole, Scales scales) =>
        new(Routes, Unrouted, Depots, ShadowPrices, Supply, isWhole, IsRegion, scales, Seed);
}

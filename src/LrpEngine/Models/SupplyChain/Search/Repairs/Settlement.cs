using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>The end of every change: it tidies the touched routes, and tells whether they keep every limit.</summary>
internal sealed class Settlement<TMetric>(
    WorkingRoutes<TMetric> plan,
    Pruning<TMetric> pruning,
    Transit<TMetric> transit
)
    where TMetric : struct, IMetric
{
    private readonly FleetFit<TMetric> fleet = new(plan);
    private readonly bool hasMixedFleet = plan.Network.Kinds.Length > 1;

    /// <param name="prunes">Whether there may be idle visits to take out.</param>
    /// <param name="refits">Whether each route is to get its cheapest vehicle.</param>
    [MethodImpl(Compile.Hot)]
    public bool TrySettle(bool prunes, bool refits, ref Rng random)
    {
        foreach (ref readonly var entry in plan.Blocks.Changes)
        {
            if (prunes)
                pruning.Prune(entry.Index);

            // Only a table of distances can lack a road.
            if (TMetric.Axes == 0)
                transit.Bridge(entry.Index, ref random);
            if (refits && hasMixedFleet)
                fleet.Improve(entry.Index);
        }

        return plan.IsSound();
    }
}

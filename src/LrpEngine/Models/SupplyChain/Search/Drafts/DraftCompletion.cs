using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Makes one draft whole as it is loaded: mends its routes, and places what they leave unmet.</summary>
/// <param name="mustStop">Once it is true, routes are given up and demands stay unmet.</param>
internal sealed class DraftCompletion<TMetric>(
    WorkingRoutes<TMetric> plan,
    Repair<TMetric> repair,
    Placement<TMetric> placement,
    Settlement<TMetric> settlement,
    Func<bool> mustStop
)
    where TMetric : struct, IMetric
{
    // In a draft with more demands than this, each asks the routes near it first, and routes keep their vehicles.
    private const int ManyDemands = 3000;

    // Then so many routes and kinds of vehicle may be asked from afar for each demand, which keeps the time linear.
    private const int FarAsksPerDemand = 200;

    // Asking in vain counts so many times over, as no offer rules any of them out.
    private const int VainAskWeight = 20;

    private readonly SupplyNetwork network = plan.Network;
    private readonly bool isLarge = plan.Network.Demands.Length > ManyDemands;

    /// <summary>Mends a route, and gives it up if it is unsound then, or no time is left.</summary>
    public void Mend(int slot, ref Rng random)
    {
        if (!mustStop())
        {
            repair.Mend(slot, ref random, mustStop);
            if (Settle(ref random))
                return;
        }

        ref readonly var route = ref plan.Blocks.Headers[slot];
        if (route.Vehicle is not null)
            plan.Remove(slot, 1, route.Count);
        plan.Refresh(slot);
    }

    public void PlaceUnmet(ref Rng random)
    {
        int[] unmet = [.. plan.Orders.Unmet];
        long[] order = Array.ConvertAll(unmet, demand => SortKey.Ascending(Rank(network.Demands[demand]), demand));
        Array.Sort(order);
        long farAsksLeft = isLarge ? (long)FarAsksPerDemand * network.Demands.Length : long.MaxValue;
        foreach (long key in order)
        {
            int demand = SortKey.IndexOf(key);
            PlaceLots(demand, staysNear: isLarge, isThorough: false, ref random);
            if (isLarge)
                PlaceLots(demand, staysNear: true, isThorough: true, ref random);
            if (!IsOutstanding(demand) || farAsksLeft < 0)
                continue;
            PlaceLots(demand, staysNear: false, isThorough: true, ref random);
            int weight = IsOutstanding(demand) ? VainAskWeight : 1;
            farAsksLeft -= (plan.Slots + network.Kinds.Length) * weight;
        }
    }

    /// <summary>The lowest is placed first.</summary>
    private float Rank(in Demand demand)
    {
        // Demands with a price take what is left.
        if (!demand.IsHard)
            return 1;

        // Far sites first, so that routes are laid out for them.
        if (!isLarge)
            return -network.Scales.LeastTrip[demand.Site];

        // A vehicle may not bring a site what it loads there, and a few long routes would soon all load there. The
        // other demands go by their numbers, which keeps near ones together.
        return plan.Slots > 0 && demand.LocalStock >= 0 ? float.MinValue : 0;
    }

    /// <summary>Goes on until the demand is met, or a lot fails.</summary>
    private void PlaceLots(int demand, bool staysNear, bool isThorough, ref Rng random)
    {
        while (IsOutstanding(demand) && !mustStop())
        {
            if (!placement.TryPlaceLot(demand, staysNear, isThorough, ref random) || !Settle(ref random))
            {
                plan.Undo();
                return;
            }

            plan.Commit();
        }
    }

    private bool IsOutstanding(int demand) => plan.Orders.Outstanding[demand] > 0;

    private bool Settle(ref Rng random) => settlement.TrySettle(prunes: true, refits: !isLarge, ref random);
}

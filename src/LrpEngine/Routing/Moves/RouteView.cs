using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Routing.Moves;

/// <summary>What operators and ruin rules may read of a plan, between its transactions.</summary>
internal sealed class RouteView<TMetric, TCost, TSegment>(WorkingPlan<TMetric, TCost, TSegment> plan)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    /// <summary>Seeded by the chain before each call of an added operator.</summary>
    public Rng Random;

    [MethodImpl(Compile.Inline)]
    public Stop Locate(int customer)
    {
        int slot = plan.RouteOf[customer];
        ref readonly var route = ref plan.Store.Routes[slot];
        return new(slot, plan.Store.CustomersOf(slot).IndexOf(customer) + 1, route.Count, route.Depot);
    }

    [MethodImpl(Compile.Inline)]
    public int CustomerAt(Stop stop) =>
        (uint)(stop.Position - 1) < (uint)plan.Store.Routes[stop.Route].Count
            ? SiteAt(stop)
            : throw MalformedMoveException.NoCustomer();

    [MethodImpl(Compile.Inline)]
    public double Distance(Stop origin, Stop destination) =>
        plan.Rules.Metric.Length(SiteAt(origin), SiteAt(destination));

    [MethodImpl(Compile.Inline)]
    public double Demand(Stop stop)
    {
        int site = SiteAt(stop);
        if (site >= plan.Network.Customers)
            return 0;
        bool hasShares = TSegment.Kind == SegmentKind.Day && plan.Splits is not null;
        return plan.Network.Demand[site] * (hasShares ? plan.Store.VisitsOf(stop.Route)[stop.Position - 1].Share : 1);
    }

    public double Load(Stop stop) => plan.Store.Routes[stop.Route].Load;

    public int IndexOf(Stop stop) => plan.Network.CustomerRows[CustomerAt(stop)];

    /// <summary>A customer of this chain's region, or -1.</summary>
    [MethodImpl(Compile.Inline)]
    public int NeighbourOf(Stop stop, int rank)
    {
        var near = plan.Network.Neighbours[CustomerAt(stop)];
        return (uint)rank < (uint)near.Length && plan.RouteOf[near[rank]] >= 0 ? near[rank] : -1;
    }

    public int NextInt(int bound)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(bound);
        return Random.Below(bound);
    }

    [MethodImpl(Compile.Inline)]
    private int SiteAt(Stop stop) => plan.Store.Stops.Site[plan.Store.Routes[stop.Route].Start + stop.Position];
}

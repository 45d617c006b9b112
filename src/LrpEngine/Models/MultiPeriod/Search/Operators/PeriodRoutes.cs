using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Moves;

namespace LrpEngine.Models.MultiPeriod.Search.Operators;

/// <summary>
/// A timetable for added operators. A visit takes its quantity along, and stays in its period and with its depot,
/// which serves the customer in all periods. A ruin reschedules its customers.
/// </summary>
internal readonly struct PeriodRoutes<TMetric>(
    WorkingTimetable<TMetric> plan,
    Rescheduling<TMetric> rescheduling,
    RescheduleNeighbours<TMetric> scheduler
) : IModelRoutes
    where TMetric : struct, IMetric
{
    private const int NoVisit = WorkingTimetable<TMetric>.NoVisit;

    public int MostRuinedRoutes => WorkingTimetable<TMetric>.MostMoved;

    public int Reset() => plan.Members.Length;

    [MethodImpl(Compile.Hot)]
    public bool TryLocate(int customer, ref Rng random, out Stop stop)
    {
        int period = plan.IsMember(customer) ? rescheduling.DrawVisit(customer, ref random) : VisitPeriods.None;
        stop = period == VisitPeriods.None ? default : StopOf(customer, plan.SlotOf(customer, period));
        return period != VisitPeriods.None;
    }

    [MethodImpl(Compile.Hot)]
    public bool TryLocateNear(Stop other, int customer, ref Rng random, out Stop stop)
    {
        int slot = plan.SlotOf(customer, plan.PeriodOf[other.Route]);
        if (slot == NoVisit)
            return TryLocate(customer, ref random, out stop);
        stop = StopOf(customer, slot);
        return true;
    }

    [MethodImpl(Compile.Inline)]
    public RouteShape ShapeOf(int route) => route < plan.Store.Slots ? new(plan.Store.Routes[route]) : default;

    [MethodImpl(Compile.Inline)]
    public int SiteAt(int route, int position) => plan.Store.Stops.Site[plan.Store.Routes[route].Start + position];

    public int RowOf(int customer) => plan.Network.CustomerRows[customer];

    [MethodImpl(Compile.Inline)]
    public double Length(int from, int to) => plan.Metric.Length(from, to);

    public double Demand(Stop customer) =>
        plan.QuantitiesOf(SiteAt(customer.Route, customer.Position))[plan.PeriodOf[customer.Route]];

    public double Load(int route) => plan.Store.Routes[route].Load;

    [MethodImpl(Compile.Inline)]
    public int CheapestGap(int customer, int route, Blinks blinks)
    {
        ref readonly var header = ref plan.Store.Routes[route];
        var point = plan.Network.Points[customer];
        return plan.Metric.Scan(customer, point, plan.Store.Stops, header.Start, header.Count + 1, blinks).Leg;
    }

    public int NearestDepot(Stop customer) => DepotOf(customer.Route);

    [MethodImpl(Compile.Inline)]
    public bool MayMix(int route, int other) =>
        plan.PeriodOf[route] == plan.PeriodOf[other] && DepotOf(route) == DepotOf(other);

    [MethodImpl(Compile.Inline)]
    public double LeastChange(int route, double addedLength)
    {
        double overloadPenalty = plan.Overload.Weight * double.MaxNative(-plan.RoomOn(route), 0);
        return plan.DetourCost(plan.Store.Routes[route].Length, addedLength) - overloadPenalty;
    }

    [MethodImpl(Compile.Hot)]
    public bool TryReplace(AuditedRoute route, ref Rng random)
    {
        if (route.Depot != DepotOf(route.Replaces))
            return false;
        Rewrite(route.Replaces, route.Sites, []);
        return true;
    }

    [MethodImpl(Compile.Hot)]
    public bool TryReplace(AuditedRoute first, AuditedRoute second, ref Rng random)
    {
        plan.DropRoute(second.Replaces);
        Rewrite(first.Replaces, first.Sites, second.Sites);
        return true;
    }

    [MethodImpl(Compile.Hot)]
    public bool TrySplit(AuditedRoute first, AuditedRoute second, ref Rng random)
    {
        if (plan.Depots.RoutesOf(first.Depot)[plan.PeriodOf[first.Replaces]] >= plan.Depots.MaxRoutesOf(first.Depot))
            return false;
        Rewrite(first.Replaces, first.Sites, second.Sites);
        return true;
    }

    [MethodImpl(Compile.Hot)]
    public bool TryRebuild(Stop seed, ReadOnlySpan<Stop> chosen, double threshold, ref Rng random)
    {
        rescheduling.Begin(ref random);
        foreach (var stop in chosen)
            rescheduling.Add(SiteAt(stop.Route, stop.Position));
        if (!scheduler.TryListed(SiteAt(seed.Route, seed.Position), plan.PeriodOf[seed.Route], ref random))
            return false;
        plan.Settle();
        return true;
    }

    [MethodImpl(Compile.Inline)]
    private int DepotOf(int route) => plan.Store.Routes[route].Depot;

    [MethodImpl(Compile.Inline)]
    private Stop StopOf(int customer, int slot) =>
        new(slot, plan.PositionOf(customer, slot) + 1, plan.Store.Routes[slot].Count, DepotOf(slot));

    private void Rewrite(int slot, ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        plan.ReplaceRoute(slot, first, second);
        plan.Settle();
    }
}

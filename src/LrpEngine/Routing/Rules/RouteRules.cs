using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules.Days;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>
/// The arithmetic of routes: what a stop and a leg come to, and by how much a route breaks its limits.
/// </summary>
internal struct RouteRules<TMetric, TSegment>(Network network, TMetric metric, TSegment[] segments)
    where TMetric : struct, IMetric
    where TSegment : struct, IRouteSegment<TSegment>
{
    // Not readonly: the compiler would copy a generic struct for every call on it.
    public TMetric Metric = metric;

    private readonly double[] demand = network.Demand;
    private readonly VehicleLimits[] vehicles = network.Vehicles;

    private readonly DayWalk<TMetric>? walk = network.Days is { } terms ? new(network, terms, metric) : null;

    /// <summary>Prices routes in a problem with <see cref="DayTerms"/>.</summary>
    public readonly DayWalk<TMetric> Walk
    {
        [MethodImpl(Compile.Inline)]
        get => walk ?? DayTerms.Lacking<DayWalk<TMetric>>();
    }

    public static bool HasSegment => TSegment.Kind == SegmentKind.Sum;

    /// <summary>
    /// Whether an insertion's segment depends on more than its detour. Only a table's times are not in proportion to
    /// its lengths.
    /// </summary>
    public static bool ReadsPath
    {
        [MethodImpl(Compile.Inline)]
        get => TMetric.Axes == 0;
    }

    [MethodImpl(Compile.Inline)]
    public Leg LegBetween(int from, int to)
    {
        double length = Metric.Length(from, to);
        return new(length, HasSegment ? Metric.Time(from, to, length) : 0);
    }

    [MethodImpl(Compile.Inline)]
    public readonly TSegment SegmentAt(int site) => HasSegment ? segments[site] : default;

    [MethodImpl(Compile.Inline)]
    public readonly RouteTotals<TSegment> AtCustomer(int customer) => new(0, demand[customer], SegmentAt(customer));

    [MethodImpl(Compile.Inline)]
    public readonly RouteTotals<TSegment> AtDepot(int site) => new(0, 0, SegmentAt(site));

    /// <summary>A route from a depot's site to one customer and back.</summary>
    [MethodImpl(Compile.Inline)]
    public RouteTotals<TSegment> RoundTrip(int site, int customer)
    {
        var outward = LegBetween(site, customer);
        var back = TMetric.Axes == 0 ? LegBetween(customer, site) : outward;
        return AtDepot(site).Then(outward, AtCustomer(customer)).Then(back, AtDepot(site));
    }

    /// <summary>A route's segment with one more customer.</summary>
    /// <param name="path">The route's sites, with both ends. It may be empty unless <see cref="ReadsPath"/>.</param>
    [MethodImpl(Compile.Inline)]
    public TSegment SegmentWith(int customer, Insertion insertion, ReadOnlySpan<int> path, in TSegment route)
    {
        if (!ReadsPath)
        {
            var detour = new Leg(insertion.Detour, Metric.Time(customer, customer, insertion.Detour));
            return TSegment.Join(route, detour, SegmentAt(customer));
        }

        int from = path[insertion.Leg];
        int to = path[insertion.Leg + 1];
        double time = Metric.Time(from, customer, 0) + Metric.Time(customer, to, 0) - Metric.Time(from, to, 0);
        return TSegment.Join(route, new(insertion.Detour, time), SegmentAt(customer));
    }

    [MethodImpl(Compile.Inline)]
    public readonly double CapacityOf(Home home) => vehicles[home.Vehicle].Capacity;

    [MethodImpl(Compile.Inline)]
    public readonly double SegmentExcess(Home home, TSegment route) =>
        HasSegment ? route.Excess(vehicles[home.Vehicle]) : 0;

    [MethodImpl(Compile.Inline)]
    public RouteExcess ExcessOf(Home home, in RouteTotals<TSegment> route) =>
        new(
            double.MaxNative(route.Load - CapacityOf(home), 0),
            SegmentExcess(home, route.Segment),
            BlockedLegs(route.Length)
        );

    /// <summary>Only a table can lack a road.</summary>
    [MethodImpl(Compile.Inline)]
    public double BlockedLegs(double length) => TMetric.Axes == 0 ? Penalty.BlockedLegs(length, Metric.Blocked) : 0;
}

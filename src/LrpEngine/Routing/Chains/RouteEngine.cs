using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Routing.Chains;

/// <summary>
/// A network with its metric, its route rule and its model's route cost. It hides their types from the code that
/// schedules the chains.
/// </summary>
internal abstract class RouteEngine(Network network)
{
    // Where a leg is missing, a route would go by way of other customers: about so many straight lines there and back.
    private const double RoundaboutTrip = 2.5;

    public Network Network { get; } = network;

    public Scales Scales => field ??= ScaleSurvey.Measure(this);

    /// <inheritdoc cref="IMetric.Blocked"/>
    public abstract double Blocked { get; }

    /// <summary>The length from which a leg is blocked, or so long that it says nothing of the map.</summary>
    public double NoRoad => Math.Min(Blocked, Network.ProhibitiveLeg);

    /// <summary>Whether a leg's two directions may differ.</summary>
    public abstract bool IsDirected { get; }

    public static RouteEngine For<TMetric, TCost>(Network network, TMetric metric, TCost cost)
        where TMetric : struct, IMetric
        where TCost : struct, IRouteCost =>
        network.Segments.Kind == SegmentKind.None
            ? new RouteEngine<TMetric, TCost, NoSegment>(network, new(network, metric, []), cost)
            : network.Segments.Accept(new Builder<TMetric, TCost>(network, metric, cost));

    public abstract double Length(int from, int to);

    /// <summary>A leg's travel time; 0 in a problem whose rules need none.</summary>
    public abstract double Time(int from, int to);

    /// <summary>About what a route of average customers costs, in the usual kind of vehicle.</summary>
    public abstract double Price(int depot, double length, double load);

    /// <summary>Prices a route from nothing.</summary>
    /// <param name="visits">One for each stop, or none if all are whole and on one trip.</param>
    public abstract Route Evaluate(Home home, int[] stops, Visit[] visits);

    public Route Evaluate(Home home, int[] stops) => Evaluate(home, stops, []);

    /// <summary>The same, in the usual kind of vehicle.</summary>
    public Route Evaluate(int depot, int[] stops) => Evaluate(new Home(depot), stops);

    /// <summary>What is left of a route without some customers, who are not all of them.</summary>
    public Route Without(Route route, ReadOnlySpan<bool> isGone)
    {
        var left = new StopList(Network.HasVisits);
        for (int stop = 0; stop < route.Stops.Length; stop++)
        {
            if (isGone[route.Stops[stop]])
                left.PassOver(Visits.At(route.Visits, stop));
            else
                left.Add(route.Stops[stop], Visits.At(route.Visits, stop));
        }

        return Evaluate(route.Home, left.Customers, left.Visits);
    }

    /// <summary>For a first plan of some customers of one depot. Null in a problem without a route rule.</summary>
    public abstract GrowingPaths? NewPaths(int depot, int[] customers);

    public abstract Workspace NewWorkspace(Profile? profile, IReadOnlyList<AddedOperator>? added = null);

    public UnitRunner<RouteUnit, Route[]> NewRunner(int workers, SearchSettings settings) =>
        new(workers, () => NewWorkspace(settings.Profile, settings.Operators), new RouteCodec(this));

    public abstract TResult WithMetric<TResult>(IMetricUser<TResult> user);

    /// <summary>There and back. Where a leg is missing, the map stands in.</summary>
    [MethodImpl(Compile.Inline)]
    public double RoundTrip(int customer, int depot)
    {
        int site = Network.SiteOf(depot);
        double length = IsDirected ? Length(site, customer) + Length(customer, site) : 2 * Length(site, customer);
        return length < NoRoad ? length : RoundaboutTrip * Network.Points[site].DistanceTo(Network.Points[customer]);
    }

    /// <summary>What a customer adds to the routes of a depot: its share of a vehicle's trip there and back.</summary>
    /// <param name="share">The part of a vehicle that the customer takes.</param>
    /// <param name="reach">Scales the trip.</param>
    [MethodImpl(Compile.Hot)]
    public double RadialCost(int customer, int depot, double share, double reach = 1)
    {
        double cost = share * Price(depot, reach * RoundTrip(customer, depot), Network.Demand[customer] / share);

        // No route from there can keep the rule, so the price must outweigh opening another depot.
        return BreaksRuleAlone(customer, depot) ? cost + Scales.PerBlockedLeg : cost;
    }

    /// <summary>Whether a route to one customer breaks the route rule, in every kind of vehicle.</summary>
    protected abstract bool BreaksRuleAlone(int customer, int depot);

    private sealed class Builder<TMetric, TCost>(Network network, TMetric metric, TCost cost)
        : ISegmentUser<RouteEngine>
        where TMetric : struct, IMetric
        where TCost : struct, IRouteCost
    {
        public RouteEngine Use<TSegment>(TSegment[] bySite)
            where TSegment : struct, IRouteSegment<TSegment> =>
            new RouteEngine<TMetric, TCost, TSegment>(network, new(network, metric, bySite), cost);
    }
}

/// <inheritdoc/>
internal sealed class RouteEngine<TMetric, TCost, TSegment>(
    Network network,
    RouteRules<TMetric, TSegment> rules,
    TCost cost
) : RouteEngine(network)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    public override double Blocked => rules.Metric.Blocked;

    public override bool IsDirected => TMetric.Axes == 0;

    [MethodImpl(Compile.Hot)]
    public override double Length(int from, int to) => rules.Metric.Length(from, to);

    public override double Time(int from, int to) =>
        TSegment.Kind == SegmentKind.Day
            ? rules.Walk.TravelTime(from, to, Length(from, to), Network.Vehicles[0])
            : rules.LegBetween(from, to).Time;

    [MethodImpl(Compile.Hot)]
    public override double Price(int depot, double length, double load) => cost.Typical(new(depot), length, load);

    /// <summary>A blocked leg counts as excess, and adds nothing to the length.</summary>
    [MethodImpl(Compile.Hot)]
    public override Route Evaluate(Home home, int[] stops, Visit[] visits)
    {
        if (TSegment.Kind == SegmentKind.Day)
            return EvaluateDay(home, stops, visits);
        int site = Network.SiteOf(home.Depot);
        var totals = rules.AtDepot(site);
        int last = site;
        int blocked = 0;
        for (int i = 0; i <= stops.Length; i++)
        {
            int next = i < stops.Length ? stops[i] : site;
            var leg = rules.LegBetween(last, next);
            bool isBlocked = leg.Length >= rules.Metric.Blocked;
            blocked += isBlocked ? 1 : 0;
            totals = totals.Then(
                isBlocked ? default : leg,
                next == site ? rules.AtDepot(site) : rules.AtCustomer(next)
            );
            last = next;
        }

        var excess = rules.ExcessOf(home, totals) with { BlockedLegs = blocked };
        double[] usage = TCost.PricesStock ? UsageOf(stops) : [];
        double price = cost.Price(home, totals.Length, totals.Load, usage).Cost;
        return new(home, stops, totals.Load, totals.Length, price, excess.PriceAt(Scales)) { Usage = usage };
    }

    public override GrowingPaths? NewPaths(int depot, int[] customers) =>
        TSegment.Kind != SegmentKind.Sum
            ? null
            : new GrowingPaths<TMetric, TSegment>(rules, new(depot), Network.SiteOf(depot), customers);

    public override TResult WithMetric<TResult>(IMetricUser<TResult> user) => user.Use(rules.Metric);

    public override Workspace NewWorkspace(Profile? profile, IReadOnlyList<AddedOperator>? added = null)
    {
        added ??= [];
        var timer = profile?.NewTimer([.. Workspace.ActivityNames, .. added.Select(each => each.Name)]);
        return new Workspace<TMetric, TCost, TSegment>(this, new(Network, rules, cost, Scales), added, timer);
    }

    protected override bool BreaksRuleAlone(int customer, int depot)
    {
        if (TSegment.Kind == SegmentKind.None)
            return false;
        if (TSegment.Kind == SegmentKind.Sum)
            return rules.SegmentExcess(new(depot), rules.RoundTrip(Network.SiteOf(depot), customer).Segment) > 0;
        ReadOnlySpan<Visit> least = Network.IsSplit(customer) ? [new(Visit.LeastShare)] : [];
        for (int kind = 0; kind < Network.Vehicles.Length; kind++)
        {
            if (
                Network.Vehicles[kind].Count > 0
                && rules.Walk.Measure(new(depot, kind), [customer], least).Excess.IsNone
            )
                return false;
        }

        return true;
    }

    private Route EvaluateDay(Home home, int[] stops, Visit[] visits)
    {
        var day = rules.Walk.Measure(home, stops, visits);
        double price = cost.Price(home, day.Length, day.Load, default).Cost + day.TimeCost;
        return new(home, stops, day.Load, day.Length, price, day.Excess.PriceAt(Scales)) { Visits = visits };
    }

    private double[] UsageOf(int[] stops)
    {
        var usage = new double[Network.Usage.Width];
        foreach (int stop in stops)
            Rows.Add(usage, Network.Usage[stop]);
        return usage;
    }
}

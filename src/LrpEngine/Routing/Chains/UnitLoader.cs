using LrpEngine.Geometry;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Routing.Chains;

/// <summary>
/// Makes a chain's plan of a work unit. A route for which the unit has no vehicle gives up its customers, so a schedule
/// may hand over routes from any plan.
/// </summary>
internal sealed class UnitLoader<TMetric, TCost, TSegment>(
    RouteEngine engine,
    WorkingPlan<TMetric, TCost, TSegment> plan,
    LoneRoutes<TMetric, TCost, TSegment> lone,
    GreedyInsertion<TMetric, TCost, TSegment> insertion,
    VehicleChoice<TMetric, TCost, TSegment> vehicles
)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    // A split customer may have so many visits beyond those that its size calls for.
    private const int SpareVisits = 3;

    private readonly Network network = engine.Network;
    private readonly int[] wholeFleet = Array.ConvertAll(engine.Network.Vehicles, kind => kind.Count);
    private readonly List<(int Customer, double Share)> waiting = [];

    /// <param name="customers">Those of the unit's stops, and its unrouted.</param>
    public void Load(RouteUnit unit, ReadOnlySpan<int> customers, Budget? budget)
    {
        Reset(unit, customers);
        waiting.Clear();
        foreach (var route in plan.Fleet is null ? unit.Routes : HeaviestFirst(unit))
            Add(route);
        ListUnrouted(unit);

        // A unit that has all its customers on routes loads in linear time, and is never abandoned.
        var watch = new DeadlineWatch(waiting.Count > 0 && !unit.IsRegion ? budget : null);
        lone.Reset();
        foreach (int customer in customers)
        {
            lone.Prepare(customer);
            watch.Count(unit.Depots.Length);
        }

        insertion.Reset();
        foreach (var (customer, share) in waiting)
        {
            watch.Count(plan.Store.Slots + unit.Depots.Length);
            insertion.Force(customer, share, unit.IsFirst);
        }

        for (int slot = 0; slot < plan.Store.Slots && waiting.Count > 0 && vehicles.HasChoice; slot++)
        {
            vehicles.Improve(slot);
            plan.Commit();
        }
    }

    private void Reset(RouteUnit unit, ReadOnlySpan<int> customers)
    {
        int stops = customers.Length;
        if (plan.Splits is { } splits)
        {
            splits.MostStops = stops;
            foreach (int customer in customers.ToArray().Distinct())
                splits.MostStops += network.IsSplit(customer) ? MostVisits(customer) : 0;

            // Once splitting has stopped, the step at hand and the unserved still add theirs.
            stops += splits.MostStops + RouteStore<TMetric>.MostChanges;
        }

        var scales = unit.IsRegion ? ScaleSurvey.OfRegion(engine, unit.Routes) : engine.Scales;
        plan.Reset(stops, unit.Depots, unit.Vehicles ?? wholeFleet, scales.Stiffened(unit.PenaltyFactor));
        plan.Ownership?.Reset(unit.OtherRoutes);
        if (plan.Depots.Accounts is not { } accounts)
            return;
        int distinct = network.HasSplits ? customers.ToArray().Distinct().Count() : customers.Length;
        accounts.Reset(unit.AtDepots(isWhole: distinct == network.Customers, plan.Scales));
    }

    /// <summary>As many as the smallest vehicle would need.</summary>
    private int MostVisits(int customer)
    {
        var terms = plan.Rules.Walk.Terms;
        double share = 1;
        foreach (var kind in network.Vehicles)
            share = Math.Min(share, FittingShare.InGap(terms, kind, [], [], default, customer));
        return (int)(1 / Math.Max(share, Visit.LeastShare)) + SpareVisits;
    }

    /// <summary>Where vehicles are too few, the lightest routes go without.</summary>
    private Route[] HeaviestFirst(RouteUnit unit)
    {
        int[] spare = [.. unit.Vehicles ?? wholeFleet];
        foreach (var route in unit.Routes)
            spare[route.Home.Vehicle]--;
        return spare.Min() >= 0 ? unit.Routes : [.. unit.Routes.OrderByDescending(route => route.Load)];
    }

    private void Add(Route route)
    {
        if ((plan.Fleet is null ? route.Home : HomeFor(route)) is not { } home)
        {
            for (int stop = 0; stop < route.Stops.Length; stop++)
                waiting.Add((route.Stops[stop], route.ShareAt(stop)));
            return;
        }

        plan.AddRoute(home, route.Stops, route.Visits);
        plan.Commit();
    }

    /// <summary>
    /// Its own, or the cheapest that is free at its depot and no worse for its limits; null if none is.
    /// </summary>
    private Home? HomeFor(Route route)
    {
        if (!plan.Depots[route.Depot].MayAddRoute)
            return null;
        if (vehicles.IsAvailable(route.Home.Vehicle, route.Depot))
            return route.Home;
        return Enumerable
            .Range(0, wholeFleet.Length)
            .Where(kind => vehicles.IsAvailable(kind, route.Depot))
            .Select(kind => engine.Evaluate(new(route.Depot, kind), route.Stops, route.Visits))
            .Where(other => other.Excess <= route.Excess)
            .MinBy(other => other.Cost)
            ?.Home;
    }

    private void ListUnrouted(RouteUnit unit)
    {
        double[]? served = network.HasSplits && unit.Unrouted.Length > 0 ? network.SharesOn(unit.Routes) : null;
        foreach (int customer in unit.Unrouted)
            waiting.Add((customer, 1 - (served?[customer] ?? 0)));
    }
}

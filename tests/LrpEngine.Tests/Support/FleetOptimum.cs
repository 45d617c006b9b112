using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Tests.Support;

/// <summary>
/// Tries every plan of a tiny problem with a fleet that splits no customer, and no depot's supply. The checker is its
/// only judge, of each route and then of each plan.
/// </summary>
internal sealed class FleetOptimum
{
    private readonly LocationRoutingInstance problem;
    private readonly LocationRoutingInstance unsupplied;

    // For each set of customers, as a bit mask: the cheapest route of each depot and kind.
    private readonly ILookup<int, PricedRoute> cheapest;
    private double best = double.PositiveInfinity;

    private FleetOptimum(LocationRoutingInstance problem)
    {
        this.problem = problem;
        unsupplied = problem with { Plants = [] };
        cheapest = FeasibleRoutes()
            .GroupBy(each => (each.Set, each.Route.Depot, each.Route.Vehicle))
            .Select(alike => alike.MinBy(each => each.Cost)!)
            .ToLookup(each => each.Set);
    }

    /// <summary>Null if no plan is feasible.</summary>
    public static double? Of(LocationRoutingInstance problem)
    {
        var search = new FleetOptimum(problem);
        search.Cover((1 << problem.CustomerCount) - 1, [], 0);
        return double.IsFinite(search.best) ? search.best : null;
    }

    private IEnumerable<PricedRoute> FeasibleRoutes()
    {
        // Here one route is a whole plan.
        var lenient = problem.WithTerms(terms => terms with { SkipCost = 0 }) with
        {
            Plants = [],
            Depots =
            [
                .. problem.Depots.Select(depot =>
                    depot.Status == SiteStatus.Required ? depot with { Status = SiteStatus.Candidate } : depot
                ),
            ],
            FewestDepots = 0,
            MostDepots = int.MaxValue,
        };
        var feasible =
            from kind in problem.Vehicles
            from order in Orders([], [], kind.MaxTrips)
            from depot in problem.Depots
            let route = new StatedRoute(depot.Id, [.. order.Stops.Select(stop => problem.Customers[stop].Id)])
            {
                Vehicle = kind.Id,
                Trips = order.Trips,
            }
            let judged = lenient.Check(new([route]))
            where judged.BrokenRules.Count == 0
            select new PricedRoute(order.Stops.Sum(stop => 1 << stop), route, judged.Routes[0].Cost);
        return feasible;
    }

    /// <summary>All ways to go on from some stops, with their trip numbers.</summary>
    private IEnumerable<(int[] Stops, double[] Trips)> Orders(int[] stops, double[] trips, int mostTrips)
    {
        double[] nextTrips = trips.Length == 0 ? [1] : [trips[^1], trips[^1] + 1];
        var orders =
            from stop in Enumerable.Range(0, problem.CustomerCount).Except(stops)
            from trip in nextTrips
            where trip <= mostTrips
            let longer = (Stops: (int[])[.. stops, stop], Trips: (double[])[.. trips, trip])
            from order in Orders(longer.Stops, longer.Trips, mostTrips).Prepend(longer)
            select order;
        return orders;
    }

    /// <summary>Settles the lowest customer that is left, in every way.</summary>
    /// <param name="cost">Of the routes so far, which no plan with them can beat.</param>
    private void Cover(int left, StatedRoute[] routes, double cost)
    {
        if (cost >= best)
            return;
        if (left == 0)
        {
            Judge(routes);
            return;
        }
        int first = int.TrailingZeroCount(left);
        int lowest = 1 << first;
        foreach (var alike in cheapest.Where(alike => (alike.Key & lowest) != 0 && (alike.Key & ~left) == 0))
        {
            foreach (var next in alike)
                Cover(left - next.Set, [.. routes, next.Route], cost + next.Cost);
        }
        if (problem.Customers[first].Terms.SkipCost is not null)
            Cover(left - lowest, routes, cost);
    }

    private void Judge(StatedRoute[] routes)
    {
        var plan = BruteForce.WithEnoughDepots(problem, new(routes));
        if (problem.Plants.Count > 0 && !MayBeBest(unsupplied.Check(plan)))
            return;
        foreach (var trunks in TrunkChoices.Of(problem, LoadsOf(routes)))
        {
            var judged = problem.Check(plan with { TrunkRoutes = trunks });
            if (MayBeBest(judged))
                best = judged.Cost.Total;
        }
    }

    private bool MayBeBest(CheckedPlan plan) => plan.BrokenRules.Count == 0 && plan.Cost.Total < best;

    private KeyValuePair<string, double>[] LoadsOf(StatedRoute[] routes)
    {
        double DemandOf(string stop) => problem.Customers.First(customer => customer.Id == stop).Demand;
        var loads = routes.AggregateBy(route => route.Depot, 0.0, (load, route) => load + route.Stops.Sum(DemandOf));
        return [.. loads.Where(depot => depot.Value > 0)];
    }

    private sealed record PricedRoute(int Set, StatedRoute Route, double Cost);
}

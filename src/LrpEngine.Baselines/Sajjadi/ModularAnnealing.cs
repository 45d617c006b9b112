using LrpEngine.Depots;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Baselines.Sajjadi;

/// <summary>
/// Sajjadi and Cheraghi's method: routes by nearest neighbour, then annealing on the depots and on the routes in turn.
/// docs/baselines.md lists what the paper left open.
/// </summary>
internal sealed class ModularAnnealing(RivalRun run)
{
    // The paper's values.
    private const double FirstTemperature = 200;
    private const double LastTemperature = 60;
    private const double Cooling = 15;
    private const double Equilibrium = 0.5;
    private const double LeastGain = 0.01;
    private const int EpochMoves = 5;

    // Ours: the tries after which an epoch ends anyway, and what a route needs for Clarke and Wright to order it again.
    private const int EpochTries = 1000;
    private const int FewestChanges = 2;
    private const int FewestStops = 4;

    private readonly Network network = run.Network;
    private readonly Sequencing sequencing = new(run.Engine);

    public Solution Run()
    {
        var procedures = new Procedures(run, sequencing);
        run.Offer(run.Price(FirstRoutes()));
        for (bool gains = true; gains && !run.MustStop; )
        {
            var start = run.Best;
            Anneal(procedures.OfDepots);
            var located = run.Best;
            Anneal(procedures.OfRoutes);
            run.Offer(run.Price(Resequence(run.Best.Routes, located.Routes)));
            gains = run.Best.Excess < start.Excess || run.Best.Cost < (1 - LeastGain) * start.Cost;
        }
        return run.Best;
    }

    /// <summary>
    /// Section 4.1. A route starts at a random customer, and ends when the nearest free one does not fit.
    /// </summary>
    private IEnumerable<Route> FirstRoutes()
    {
        var free = Enumerable.Range(0, network.Customers).ToList();
        var depots = run.FirstDepots();

        // Where only the interval limits a load, routes are filled as far as pays on average.
        double fullLoad = double.IsFinite(network.VehicleCapacity)
            ? network.VehicleCapacity
            : run.Engine.Scales.RouteLoad;
        while (free.Count > 0)
        {
            List<int> stops = [];
            double load = 0;
            for (int next = run.Random.Below(free.Count); next >= 0; next = Nearest(free, stops[^1]))
            {
                if (
                    stops.Count > 0
                    && !(run.Fits(stops, load, free[next]) && load + network.Demand[free[next]] / 2 <= fullLoad)
                )
                    break;
                stops.Add(free[next]);
                load += network.Demand[free[next]];
                free.RemoveAt(next);
            }
            yield return run.Engine.Evaluate(run.DepotFor([.. stops], depots, network.Goods?.Volume), [.. stops]);
        }
    }

    private int Nearest(List<int> free, int last) =>
        free.Count == 0 || run.MustStop
            ? free.Count - 1
            : Enumerable.Range(0, free.Count).MinBy(i => run.Engine.Length(last, free[i]));

    private void Anneal(Func<Solution, Route[]?> draw)
    {
        var plan = run.Best;
        for (double temperature = FirstTemperature; temperature >= LastTemperature && !run.MustStop; )
        {
            double start = plan.Cost;
            int accepted = 0;
            double sum = 0.0;
            for (int tries = 0; tries < EpochTries && accepted < EpochMoves && !run.MustStop; tries++)
            {
                if (draw(plan) is not { } routes || routes.Sum(route => route.Excess) > plan.Excess)
                    continue;
                run.Count();
                var next = run.Price(routes);
                if (
                    !next.Beats(plan)
                    && (
                        next.Excess > plan.Excess || !run.Random.Chance(Math.Exp((plan.Cost - next.Cost) / temperature))
                    )
                )
                    continue;
                plan = run.Offer(next);
                accepted = accepted + 1;
                sum = sum + next.Cost;
            }
            if (accepted == 0 || Math.Abs(sum / accepted - start) <= Equilibrium * start)
                temperature -= Cooling;
        }
    }

    /// <summary>
    /// Figure 2. A route's changes are its customers who were not on the route that most of the others were on.
    /// </summary>
    private IEnumerable<Route> Resequence(Route[] routes, Route[] before)
    {
        var routeOf = new int[network.Customers];
        foreach (var (index, route) in before.Index())
            Array.ForEach(route.Stops, stop => routeOf[stop] = index);
        int Changes(Route route) =>
            route.Stops.Length - route.Stops.CountBy(stop => routeOf[stop]).Max(group => group.Value);
        return routes.Select(route =>
            route.Stops.Length >= FewestStops && Changes(route) >= FewestChanges ? sequencing.Rebuild(route) : route
        );
    }
}

using LrpEngine.Depots;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Baselines.Sajjadi;

/// <summary>
/// Sajjadi and Cheraghi's method: routes by nearest neighbour, then annealing on the depots and on the routes in turn.
/// docs/baselines.md lists what the paper left open.
/// </summary>
/// <param name="isPrinted">Whether it accepts a dearer plan by section 4.2.1, and not by the Metropolis rule.</param>
internal sealed class ModularAnnealing(RivalRun run, bool isPrinted)
{
    // The paper's values.
    private const double FirstTemperature = 200;
    private const double LastTemperature = 60;
    private const double Cooling = 15;
    private const double Equilibrium = 0.5;
    private const double LeastGain = 0.01;
    private const int EpochMoves = 5;

    // Ours: an epoch ends after so many tries, however few were accepted.
    private const int EpochTries = 1000;

    // Ours: what a route needs for Clarke and Wright to order it again.
    private const int FewestChanges = 2;
    private const int FewestStops = 4;

    private readonly Network network = run.Network;
    private readonly Sequencing sequencing = new(run.Engine);

    public Solution Run()
    {
        var moves = new RandomMoves(run, sequencing);
        run.Offer(run.Price(FirstRoutes()));
        while (!run.MustStop)
        {
            var start = run.Best;
            Anneal(moves.OfDepots);
            var located = run.Best;
            Anneal(moves.OfRoutes);
            run.Offer(run.Price(Resequence(run.Best.Routes, located.Routes)));
            bool hasGained = run.Best.Excess < start.Excess || run.Best.Cost < (1 - LeastGain) * start.Cost;
            if (!hasGained)
                break;
        }
        return run.Best;
    }

    /// <summary>
    /// How likely a dearer plan is to be accepted. As printed, exp(−next / current) must be below a random number.
    /// </summary>
    public static double ChanceOfRise(bool isPrinted, double current, double next, double temperature) =>
        isPrinted ? 1 - Math.Exp(-next / current) : Math.Exp((current - next) / temperature);

    /// <summary>Section 4.1.</summary>
    private IEnumerable<Route> FirstRoutes()
    {
        List<int> free = [.. Enumerable.Range(0, network.Customers)];
        int[] depots = run.FirstDepots();
        while (free.Count > 0)
        {
            int[] stops = TakeNearestNeighbours(free);
            yield return run.Engine.Evaluate(run.DepotFor(stops, depots, network.DepotCost?.Volume), stops);
        }
    }

    /// <summary>A route starts at a random customer, and ends when the nearest free one does not fit.</summary>
    private int[] TakeNearestNeighbours(List<int> free)
    {
        List<int> stops = [];
        double load = 0;
        int next = run.Random.Below(free.Count);
        do
        {
            stops.Add(free[next]);
            load += network.Demand[free[next]];
            free.RemoveAt(next);
            if (free.Count == 0)
                break;
            next = run.MustStop ? free.Count - 1 : Nearest(free, stops[^1]);
        } while (HasRoom(stops, load, free[next]));
        return [.. stops];
    }

    private int Nearest(List<int> free, int last) =>
        Enumerable.Range(0, free.Count).MinBy(i => run.Engine.Length(last, free[i]));

    private bool HasRoom(List<int> stops, double load, int customer)
    {
        // Where only the interval limits a load, a route is filled to the nearest customer of what pays on average.
        double fullLoad = double.IsFinite(network.VehicleCapacity)
            ? network.VehicleCapacity
            : run.Engine.Scales.RouteLoad;
        return run.Fits(stops, load, customer) && load + network.Demand[customer] / 2 <= fullLoad;
    }

    private void Anneal(Func<Solution, Route[]?> draw)
    {
        var plan = run.Best;
        double temperature = FirstTemperature;
        while (temperature >= LastTemperature && !run.MustStop)
        {
            double startCost = plan.Cost;
            double? mean = RunEpoch(ref plan, draw, temperature);
            if (mean is null || Math.Abs(mean.Value - startCost) <= Equilibrium * startCost)
                temperature -= Cooling;
        }
    }

    /// <summary>The mean cost of the plans that it accepted, if any.</summary>
    private double? RunEpoch(ref Solution plan, Func<Solution, Route[]?> draw, double temperature)
    {
        int accepted = 0;
        double totalCost = 0;
        for (int tries = 0; tries < EpochTries && accepted < EpochMoves && !run.MustStop; tries++)
        {
            if (draw(plan) is not { } routes || routes.Sum(route => route.Excess) > plan.Excess)
                continue;
            run.CountStep();
            var next = run.Price(routes);
            if (!Accepts(plan, next, temperature))
                continue;
            run.Offer(next);
            plan = next;
            accepted++;
            totalCost += next.Cost;
        }
        return accepted > 0 ? totalCost / accepted : null;
    }

    /// <summary>No plan is accepted that breaks more than the current one.</summary>
    private bool Accepts(Solution current, Solution next, double temperature)
    {
        if (next.Beats(current))
            return true;
        double chance = ChanceOfRise(isPrinted, current.Cost, next.Cost, temperature);
        return next.Excess <= current.Excess && run.Random.Chance(chance);
    }

    /// <summary>
    /// Figure 2. A route's changes are its customers who were not on the route that most of the others were on.
    /// </summary>
    private IEnumerable<Route> Resequence(Route[] routes, Route[] before)
    {
        var formerRoute = new int[network.Customers];
        foreach (var (index, route) in before.Index())
        {
            foreach (int stop in route.Stops)
                formerRoute[stop] = index;
        }
        foreach (var route in routes)
        {
            int stayed = route.Stops.CountBy(stop => formerRoute[stop]).Max(group => group.Value);
            bool isDue = route.Stops.Length >= FewestStops && route.Stops.Length - stayed >= FewestChanges;
            yield return isDue ? sequencing.Rebuild(route) : route;
        }
    }
}

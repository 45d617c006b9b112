using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Baselines.LiuLin;

/// <summary>Routes with their depots' totals, so that a move is priced without a walk over all of them.</summary>
internal sealed class RouteSet
{
    private readonly RivalRun run;
    private readonly Network network;
    private readonly DepotUse[] uses;
    private readonly DepotUse[] trialUses;
    private readonly int[] cheapestFirst;
    private Score scoreOfRoutes;

    public RouteSet(RivalRun run, Route[] routes)
    {
        this.run = run;
        network = run.Network;
        uses = new DepotUse[network.Depots.Length];
        trialUses = new DepotUse[network.Depots.Length];
        cheapestFirst = [.. Enumerable.Range(0, uses.Length).OrderBy(depot => network.OpeningCost[depot])];
        Apply(new(Removed: [], Added: routes));
    }

    public List<Route> Routes { get; } = [];

    public Score Score { get; private set; }

    public IEnumerable<int> OpenDepots => Enumerable.Range(0, uses.Length).Where(depot => uses[depot].Routes > 0);

    /// <summary>Leaves the routes as they are, and counts as a step.</summary>
    public Score ScoreAfter(Move move)
    {
        run.CountStep();
        uses.CopyTo(trialUses, 0);
        var ofRoutes = Tally(move, trialUses);
        return WithDepots(ofRoutes, trialUses);
    }

    public void Apply(Move move)
    {
        scoreOfRoutes = Tally(move, uses);
        Score = WithDepots(scoreOfRoutes, uses);
        foreach (int position in move.Removed.OrderDescending())
        {
            Routes[position] = Routes[^1];
            Routes.RemoveAt(Routes.Count - 1);
        }
        Routes.AddRange(move.Added);
    }

    /// <summary>
    /// Gives each route of a depot to the nearest of some others. Null if a customer is pinned to it.
    /// </summary>
    public Move? Reassign(int depot, int[] others)
    {
        Route Moved(Route route) => run.Engine.Evaluate(run.DepotFor(route.Stops, others), route.Stops);
        int[] removed = [.. Enumerable.Range(0, Routes.Count).Where(i => Routes[i].Depot == depot)];
        Route[] added = Array.ConvertAll(removed, i => Moved(Routes[i]));
        return Array.Exists(added, route => route.Depot == depot) ? null : new(removed, added);
    }

    /// <summary>Enters a move in the depots' totals, and gives the score of the routes alone after it.</summary>
    private Score Tally(Move move, DepotUse[] depots)
    {
        var (cost, excess) = scoreOfRoutes;
        foreach (int position in move.Removed)
            Add(Routes[position], -1);
        foreach (var route in move.Added)
            Add(route, 1);
        return new(cost, excess);

        void Add(Route route, int sign)
        {
            cost += sign * route.Cost;
            excess += sign * route.Excess;
            var use = depots[route.Depot];
            depots[route.Depot] = new(use.Load + sign * route.Load, use.Routes + sign);
        }
    }

    private Score WithDepots(Score ofRoutes, DepotUse[] depots)
    {
        bool IsOpen(int depot) => depots[depot].Routes > 0 || network.MustOpen[depot];
        var scales = run.Engine.Scales;
        var (cost, excess) = ofRoutes;
        int open = 0;
        for (int depot = 0; depot < depots.Length; depot++)
        {
            if (!IsOpen(depot))
                continue;
            cost += network.OpeningCost[depot];
            excess += scales.PerLoad * Math.Max(0, depots[depot].Load - network.Depots[depot].Capacity);
            open++;
        }

        // Too few depots are made up with idle ones.
        foreach (int depot in cheapestFirst)
        {
            if (open >= network.FewestOpen)
                break;
            if (IsOpen(depot))
                continue;
            cost += network.OpeningCost[depot];
            open++;
        }
        return new(cost, excess + scales.PerBlockedLeg * Math.Max(0, open - network.MostOpen));
    }

    private readonly record struct DepotUse(double Load, int Routes);
}

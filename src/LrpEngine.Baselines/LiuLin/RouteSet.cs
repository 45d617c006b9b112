using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Baselines.LiuLin;

/// <summary>A change of routes.</summary>
/// <param name="Removed">Positions in the set.</param>
/// <param name="Key">What the tabu list knows it by.</param>
internal sealed record Move(int[] Removed, Route[] Added, (int, int) Key = default);

/// <summary>A plan's cost, and the price of the limits that it breaks.</summary>
internal readonly record struct Standing(double Cost, double Excess)
{
    // Sums that are kept by differences are never quite 0.
    private const double Noise = 1e-9;

    public bool BreaksMoreThan(Standing other) => Excess > other.Excess + Noise * Cost;

    public bool Beats(Standing other) =>
        other.BreaksMoreThan(this) || (!BreaksMoreThan(other) && Cost < (1 - Noise) * other.Cost);
}

/// <summary>Routes with their depots' totals, so that a move is priced without a walk over all of them.</summary>
internal sealed class RouteSet
{
    private readonly RivalRun run;
    private readonly Network network;
    private readonly (double Load, int Routes)[] uses;
    private readonly (double Load, int Routes)[] tried;
    private readonly int[] cheapestFirst;
    private Standing ofRoutes;

    public RouteSet(RivalRun run, Route[] routes)
    {
        this.run = run;
        network = run.Network;
        uses = new (double, int)[network.Depots.Length];
        tried = new (double, int)[network.Depots.Length];
        cheapestFirst = [.. Enumerable.Range(0, uses.Length).OrderBy(depot => network.OpeningCost[depot])];
        Make(new([], routes));
    }

    public List<Route> Routes { get; } = [];

    public Standing Standing { get; private set; }

    public IEnumerable<int> OpenDepots => Enumerable.Range(0, uses.Length).Where(depot => uses[depot].Routes > 0);

    public Standing After(Move move)
    {
        run.Count();
        uses.CopyTo(tried, 0);
        return WithDepots(Book(move, tried), tried);
    }

    public void Make(Move move)
    {
        ofRoutes = Book(move, uses);
        Standing = WithDepots(ofRoutes, uses);
        foreach (int position in move.Removed.OrderDescending())
        {
            Routes[position] = Routes[^1];
            Routes.RemoveAt(Routes.Count - 1);
        }
        Routes.AddRange(move.Added);
    }

    /// <summary>Gives each route of a depot to the nearest of some others. Null if a customer is tied to it.</summary>
    public Move? Reassign(int depot, int[] others)
    {
        int[] removed = [.. Enumerable.Range(0, Routes.Count).Where(i => Routes[i].Depot == depot)];
        Route[] added = Array.ConvertAll(removed, i =>
            run.Engine.Evaluate(run.DepotFor(Routes[i].Stops, others), Routes[i].Stops)
        );
        return Array.Exists(added, route => route.Depot == depot) ? null : new(removed, added);
    }

    private Standing Book(Move move, (double Load, int Routes)[] depots)
    {
        var (cost, excess) = ofRoutes;
        foreach (int position in move.Removed)
            Add(Routes[position], -1);
        foreach (var route in move.Added)
            Add(route, 1);
        return new(cost, excess);

        void Add(Route route, int sign)
        {
            cost = cost + sign * route.Cost;
            excess = excess + sign * route.Excess;
            depots[route.Depot] = (depots[route.Depot].Load + sign * route.Load, depots[route.Depot].Routes + sign);
        }
    }

    private Standing WithDepots(Standing routes, (double Load, int Routes)[] depots)
    {
        var ((cost, excess), open) = (routes, 0);
        for (int depot = 0; depot < depots.Length; depot++)
        {
            if (depots[depot].Routes == 0 && !network.MustOpen[depot])
                continue;
            cost = cost + network.OpeningCost[depot];
            open = open + 1;
            excess += run.Engine.Scales.PerLoad * Math.Max(0, depots[depot].Load - network.Depots[depot].Capacity);
        }
        for (int i = 0; open < network.FewestOpen; i++)
        {
            int idle = cheapestFirst[i];
            if (depots[idle].Routes == 0 && !network.MustOpen[idle])
            {
                cost = cost + network.OpeningCost[idle];
                open = open + 1;
            }
        }
        return new(cost, excess + run.Engine.Scales.PerBlockedLeg * Math.Max(0, open - network.MostOpen));
    }
}

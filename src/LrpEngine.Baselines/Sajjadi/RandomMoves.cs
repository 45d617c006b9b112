using LrpEngine.Depots;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Baselines.Sajjadi;

/// <summary>
/// The random changes of Sajjadi and Cheraghi's two modules. Each gives all the routes, or null where the draw does not
/// apply.
/// </summary>
internal sealed class RandomMoves(RivalRun run, Sequencing sequencing)
{
    // Every kind of move in a module is as likely as the others.
    private const int DepotMoveKinds = 3;
    private const double SwapChance = 0.5;

    private readonly Network network = run.Network;

    /// <summary>Section 4.2.1.</summary>
    public Route[]? OfDepots(Solution plan)
    {
        int[] open = [.. plan.Routes.Select(route => route.Depot).Distinct()];
        return run.Random.Below(DepotMoveKinds) switch
        {
            0 => GiveToClosedDepot(plan.Routes, open),
            1 => GiveToOpenDepot(plan.Routes, open),
            _ => SwapRoutes(plan.Routes, open),
        };
    }

    /// <summary>Section 4.2.2: a random customer goes to another route, alone or in a swap.</summary>
    public Route[]? OfRoutes(Solution plan)
    {
        if (plan.Routes.Length < 2)
            return null;
        var (from, to) = run.TwoOf(plan.Routes.Length);
        int[] stops = plan.Routes[from].Stops;
        int customer = stops[run.Random.Below(stops.Length)];
        return run.Random.Chance(SwapChance)
            ? SwapWithNearest(plan.Routes, from, to, customer)
            : Relocate(plan.Routes, from, to, customer);
    }

    private Route[]? Relocate(Route[] routes, int from, int to, int customer)
    {
        if (!run.MayServe(routes[to].Depot, customer))
            return null;
        Route[] changed = [.. routes];
        changed[to] = sequencing.Insert(routes[to].Depot, routes[to].Stops, customer);
        int[] rest = Without(routes[from], customer);
        if (rest.Length == 0)
            return [.. changed.AsSpan(0, from), .. changed.AsSpan(from + 1)];
        changed[from] = run.Engine.Evaluate(routes[from].Depot, rest);
        return changed;
    }

    private Route[]? SwapWithNearest(Route[] routes, int from, int to, int customer)
    {
        int partner = routes[to].Stops[run.NearestStop(routes[to].Stops, customer)];
        if (!run.MayServe(routes[to].Depot, customer) || !run.MayServe(routes[from].Depot, partner))
            return null;
        Route[] changed = [.. routes];
        changed[to] = sequencing.Insert(routes[to].Depot, Without(routes[to], partner), customer);
        changed[from] = sequencing.Insert(routes[from].Depot, Without(routes[from], customer), partner);
        return changed;
    }

    /// <summary>A route goes to the closed depot that is nearest to its own.</summary>
    private Route[]? GiveToClosedDepot(Route[] routes, int[] open)
    {
        if (open.Length == network.Depots.Length)
            return null;
        int depot = open[run.Random.Below(open.Length)];
        var position = network.Points[network.SiteOf(depot)];
        var closed = Enumerable.Range(0, network.Depots.Length).Except(open);
        int nearest = closed.MinBy(other => position.DistanceTo(network.Points[network.SiteOf(other)]));
        return Give(routes, DrawRoute(routes, depot), nearest);
    }

    private Route[]? GiveToOpenDepot(Route[] routes, int[] open)
    {
        if (open.Length < 2)
            return null;
        var (first, second) = run.TwoOf(open.Length);
        return Give(routes, DrawRoute(routes, open[first]), open[second]);
    }

    private Route[]? SwapRoutes(Route[] routes, int[] open)
    {
        if (open.Length < 2)
            return null;
        var (first, second) = run.TwoOf(open.Length);
        if (Give(routes, DrawRoute(routes, open[first]), open[second]) is not { } halfway)
            return null;
        return Give(halfway, DrawRoute(routes, open[second]), open[first]);
    }

    private static int[] Without(Route route, int customer) => [.. route.Stops.Where(stop => stop != customer)];

    private int DrawRoute(Route[] routes, int depot)
    {
        int[] own = [.. Enumerable.Range(0, routes.Length).Where(i => routes[i].Depot == depot)];
        return own[run.Random.Below(own.Length)];
    }

    private Route[]? Give(Route[] routes, int route, int depot)
    {
        if (!run.MayServe(depot, routes[route].Stops))
            return null;
        Route[] changed = [.. routes];
        changed[route] = sequencing.Reroot(routes[route], depot);
        return changed;
    }
}

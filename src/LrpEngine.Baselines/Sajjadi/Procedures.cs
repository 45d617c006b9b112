using LrpEngine.Depots;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Baselines.Sajjadi;

/// <summary>
/// The random changes of Sajjadi and Cheraghi's two modules. Each gives all the routes, or null where the draw does not
/// apply.
/// </summary>
internal sealed class Procedures(RivalRun run, Sequencing sequencing)
{
    private readonly Network network = run.Network;

    /// <summary>Section 4.2.1.</summary>
    public Route[]? OfDepots(Solution plan)
    {
        int[] open = [.. plan.Routes.Select(route => route.Depot).Distinct()];
        int kind = run.Random.Below(3);
        if (kind == 0)
            return Exchange(plan.Routes, open);
        if (open.Length < 2)
            return null;
        var (first, second) = run.TwoOf(open.Length);
        var dropped = Give(plan.Routes, RouteFrom(plan.Routes, open[first]), open[second]);
        return kind == 1 || dropped is null
            ? dropped
            : Give(dropped, RouteFrom(plan.Routes, open[second]), open[first]);
    }

    /// <summary>Section 4.2.2: insert or swap.</summary>
    public Route[]? OfRoutes(Solution plan)
    {
        if (plan.Routes.Length < 2)
            return null;
        var (i, j) = run.TwoOf(plan.Routes.Length);
        Route first = plan.Routes[i];
        Route second = plan.Routes[j];
        int customer = first.Stops[run.Random.Below(first.Stops.Length)];
        int? partner = run.Random.Chance(0.5) ? second.Stops[run.NearestStop(second.Stops, customer)] : null;
        if (!run.MayServe(second.Depot, customer) || (partner is { } tied && !run.MayServe(first.Depot, tied)))
            return null;

        int[] left = [.. first.Stops.Where(stop => stop != customer)];
        Route[] routes = [.. plan.Routes];
        routes[j] = sequencing.Insert(second.Depot, [.. second.Stops.Where(stop => stop != partner)], customer);
        if (partner is null && left.Length == 0)
            return [.. routes.AsSpan(0, i), .. routes.AsSpan(i + 1)];
        routes[i] = partner is { } given
            ? sequencing.Insert(first.Depot, left, given)
            : run.Engine.Evaluate(first.Depot, left);
        return routes;
    }

    private Route[]? Exchange(Route[] routes, int[] open)
    {
        if (open.Length == network.Depots.Length)
            return null;
        int depot = open[run.Random.Below(open.Length)];
        var from = network.Points[network.SiteOf(depot)];
        int closed = Enumerable
            .Range(0, network.Depots.Length)
            .Except(open)
            .MinBy(other => from.DistanceTo(network.Points[network.SiteOf(other)]));
        return Give(routes, RouteFrom(routes, depot), closed);
    }

    private int RouteFrom(Route[] routes, int depot)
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

using LrpEngine.Routing.Storage;

namespace LrpEngine.Baselines.LiuLin;

/// <summary>The random moves of Liu and Lin's two stages. Each is null where the draw does not apply.</summary>
internal sealed class Procedures(RivalRun run)
{
    private const int NoPartner = -1;

    /// <summary>Step 7.</summary>
    public Move? OfDepots(RouteSet plan) => run.Random.Chance(0.5) ? Drop(plan) : SwapDepots(plan);

    /// <summary>Step 19.</summary>
    public Move? OfRoutes(RouteSet plan) =>
        run.Random.Below(3) switch
        {
            0 => Insert(plan),
            1 => SwapCustomers(plan),
            _ => NewRoute(plan),
        };

    private Move? Drop(RouteSet plan)
    {
        int depot = plan.Routes[run.Random.Below(plan.Routes.Count)].Depot;
        int[] others = [.. plan.OpenDepots.Where(other => other != depot)];
        return others.Length > 0 && plan.Reassign(depot, others) is { } move
            ? move with
            {
                Key = (run.Network.SiteOf(depot), NoPartner),
            }
            : null;
    }

    private Move? SwapDepots(RouteSet plan)
    {
        if (plan.Routes.Count < 2)
            return null;
        var (i, j) = run.TwoOf(plan.Routes.Count);
        Route a = plan.Routes[i];
        Route b = plan.Routes[j];
        return a.Depot == b.Depot
            ? null
            : Replace([i, j], a.Stops[0], b.Stops[0], (b.Depot, a.Stops), (a.Depot, b.Stops));
    }

    /// <summary>
    /// The customer goes next to the nearest one of the other route, on the side of the second nearest.
    /// </summary>
    private Move? Insert(RouteSet plan)
    {
        if (plan.Routes.Count < 2)
            return null;
        var (i, j) = run.TwoOf(plan.Routes.Count);
        Route from = plan.Routes[i];
        Route to = plan.Routes[j];
        int at = run.Random.Below(from.Stops.Length);
        int customer = from.Stops[at];
        int nearest = run.NearestStop(to.Stops, customer);
        int gap = run.NearestStop(to.Stops, customer, nearest) > nearest ? nearest + 1 : nearest;
        return Replace(
            [i, j],
            customer,
            to.Stops[nearest],
            (from.Depot, Without(from.Stops, at)),
            (to.Depot, [.. to.Stops.AsSpan(0, gap), customer, .. to.Stops.AsSpan(gap)])
        );
    }

    private Move? SwapCustomers(RouteSet plan)
    {
        if (plan.Routes.Count < 2)
            return null;
        var (i, j) = run.TwoOf(plan.Routes.Count);
        int[] first = [.. plan.Routes[i].Stops];
        int[] second = [.. plan.Routes[j].Stops];
        int at = run.Random.Below(first.Length);
        int other = run.NearestStop(second, first[at]);
        (first[at], second[other]) = (second[other], first[at]);
        return Replace([i, j], first[at], second[other], (plan.Routes[i].Depot, first), (plan.Routes[j].Depot, second));
    }

    /// <summary>The new route gets its depot as a first route does, in step 4.</summary>
    private Move? NewRoute(RouteSet plan)
    {
        int i = run.Random.Below(plan.Routes.Count);
        int at = run.Random.Below(plan.Routes[i].Stops.Length);
        var route = plan.Routes[i];
        int[] alone = [route.Stops[at]];
        int depot = run.DepotFor(
            alone,
            run.Random.Chance(0.5) ? plan.OpenDepots : Enumerable.Range(0, run.Network.Depots.Length)
        );
        return route.Stops.Length == 1 && depot == route.Depot
            ? null
            : Replace([i], alone[0], NoPartner, (route.Depot, Without(route.Stops, at)), (depot, alone));
    }

    private Move? Replace(int[] removed, int customer, int partner, params (int Depot, int[] Stops)[] routes) =>
        !Array.TrueForAll(routes, route => run.MayServe(route.Depot, route.Stops))
            ? null
            : new(
                removed,
                [
                    .. routes
                        .Where(route => route.Stops.Length > 0)
                        .Select(route => run.Engine.Evaluate(route.Depot, route.Stops)),
                ],
                (Math.Max(customer, partner), Math.Min(customer, partner))
            );

    private static int[] Without(int[] stops, int at) => [.. stops.AsSpan(0, at), .. stops.AsSpan(at + 1)];
}

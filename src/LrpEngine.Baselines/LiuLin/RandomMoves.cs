using LrpEngine.Routing.Storage;

namespace LrpEngine.Baselines.LiuLin;

/// <summary>The random moves of Liu and Lin's two stages. Each is null where the draw does not apply.</summary>
internal sealed class RandomMoves(RivalRun run)
{
    // Wherever there are two ways to go on, neither is favoured.
    private const double EvenChance = 0.5;
    private const int RouteMoveKinds = 3;

    /// <summary>Step 7.</summary>
    public Move? OfDepots(RouteSet plan) => run.Random.Chance(EvenChance) ? DropDepot(plan) : SwapDepots(plan);

    /// <summary>Step 19.</summary>
    public Move? OfRoutes(RouteSet plan) =>
        run.Random.Below(RouteMoveKinds) switch
        {
            0 => Relocate(plan),
            1 => SwapCustomers(plan),
            _ => NewRoute(plan),
        };

    private Move? DropDepot(RouteSet plan)
    {
        int depot = plan.Routes[run.Random.Below(plan.Routes.Count)].Depot;
        int[] others = [.. plan.OpenDepots.Where(other => other != depot)];
        if (others.Length == 0 || plan.Reassign(depot, others) is not { } move)
            return null;
        return move with { Key = TabuKey.Of(run.Network.SiteOf(depot)) };
    }

    private Move? SwapDepots(RouteSet plan)
    {
        if (plan.Routes.Count < 2)
            return null;
        var (i, j) = run.TwoOf(plan.Routes.Count);
        Route first = plan.Routes[i];
        Route second = plan.Routes[j];
        if (first.Depot == second.Depot)
            return null;
        var key = TabuKey.Of(first.Stops[0], second.Stops[0]);
        return Replace([i, j], key, new(second.Depot, first.Stops), new(first.Depot, second.Stops));
    }

    /// <summary>
    /// The customer goes next to the nearest one of the other route, on the side of the second nearest.
    /// </summary>
    private Move? Relocate(RouteSet plan)
    {
        if (plan.Routes.Count < 2)
            return null;
        var (i, j) = run.TwoOf(plan.Routes.Count);
        Route from = plan.Routes[i];
        Route to = plan.Routes[j];
        int position = run.Random.Below(from.Stops.Length);
        int customer = from.Stops[position];
        int nearest = run.NearestStop(to.Stops, customer);
        int secondNearest = run.NearestStop(to.Stops, customer, except: nearest);
        int gap = secondNearest > nearest ? nearest + 1 : nearest;
        int[] enlarged = [.. to.Stops.AsSpan(0, gap), customer, .. to.Stops.AsSpan(gap)];
        var key = TabuKey.Of(customer, to.Stops[nearest]);
        return Replace([i, j], key, new(from.Depot, Without(from.Stops, position)), new(to.Depot, enlarged));
    }

    /// <summary>A customer changes places with the nearest one of another route.</summary>
    private Move? SwapCustomers(RouteSet plan)
    {
        if (plan.Routes.Count < 2)
            return null;
        var (i, j) = run.TwoOf(plan.Routes.Count);
        int[] first = [.. plan.Routes[i].Stops];
        int[] second = [.. plan.Routes[j].Stops];
        int position = run.Random.Below(first.Length);
        int nearest = run.NearestStop(second, first[position]);
        (first[position], second[nearest]) = (second[nearest], first[position]);
        var key = TabuKey.Of(first[position], second[nearest]);
        return Replace([i, j], key, new(plan.Routes[i].Depot, first), new(plan.Routes[j].Depot, second));
    }

    /// <summary>The new route gets its depot as a first route does, in step 4.</summary>
    private Move? NewRoute(RouteSet plan)
    {
        int i = run.Random.Below(plan.Routes.Count);
        var route = plan.Routes[i];
        int position = run.Random.Below(route.Stops.Length);
        int customer = route.Stops[position];
        var depots = run.Random.Chance(EvenChance) ? plan.OpenDepots : Enumerable.Range(0, run.Network.Depots.Length);
        int depot = run.DepotFor([customer], depots);
        if (route.Stops.Length == 1 && depot == route.Depot)
            return null;
        return Replace(
            [i],
            TabuKey.Of(customer),
            new(route.Depot, Without(route.Stops, position)),
            new(depot, [customer])
        );
    }

    /// <summary>Null if a customer would leave the depot that it is pinned to.</summary>
    private Move? Replace(int[] removed, TabuKey key, UnpricedRoute first, UnpricedRoute second)
    {
        if (!run.MayServe(first.Depot, first.Stops) || !run.MayServe(second.Depot, second.Stops))
            return null;
        UnpricedRoute[] routes = [first, second];
        var driven = routes.Where(route => route.Stops.Length > 0);
        return new(removed, [.. driven.Select(route => run.Engine.Evaluate(route.Depot, route.Stops))], key);
    }

    private static int[] Without(int[] stops, int position) =>
        [.. stops.AsSpan(0, position), .. stops.AsSpan(position + 1)];

    private readonly record struct UnpricedRoute(int Depot, int[] Stops);
}

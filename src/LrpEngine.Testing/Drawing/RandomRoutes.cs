using LrpEngine.Depots;
using LrpEngine.Library;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Testing.Drawing;

/// <summary>Routes that keep the ties and the numbers of routes, and break the other limits freely.</summary>
internal static class RandomRoutes
{
    private const int RoutesPerDepot = 2;
    private const int StopsPerTrip = 3;

    /// <summary>
    /// Whether every customer has a depot that may give it a route, and no quick proof says that the problem is
    /// infeasible.
    /// </summary>
    public static bool ExistFor(DepotInstance instance) =>
        instance.Served().Length > 0
        && instance.Depots.Any(depot => depot.Status != SiteStatus.Excluded && depot.MaxRoutes != 0)
        && !Infeasibility.Reasons(instance).Any();

    /// <summary>
    /// A customer's place follows from the seed and the ids alone, so the routes stay much the same as their problem
    /// shrinks.
    /// </summary>
    public static Route[] Of(DepotSearchProblem search, int seed)
    {
        var customers = Enumerable.Range(0, search.Engine.Network.Customers);
        var shuffled = customers.OrderBy(customer => Hash(search.Customers[customer].Id, seed));
        var visits = shuffled.SelectMany(customer => VisitsOf(search, customer, seed));
        return [.. visits.GroupBy(visit => visit.Route).Select(route => Evaluate(search, route, seed))];
    }

    /// <summary>Null unless such routes exist.</summary>
    public static Plan? PlanFor(DepotInstance instance, int seed)
    {
        if (!ExistFor(instance))
            return null;
        using var workers = new WorkerPool(1);
        var search = new DepotSearchProblem(instance, workers);
        return ToPlan(instance, search, Of(search, seed));
    }

    /// <summary>With the best stock policies for them.</summary>
    public static Plan ToPlan(DepotInstance instance, DepotSearchProblem search, Route[] routes)
    {
        var priced = DepotChoice.Whole(search.Engine).Price(routes);
        return PlanMapping.FromChecked(instance.Check(search.ToPlan(priced)));
    }

    /// <summary>
    /// On the route with the least hash of those that may take the customer. A split one is on two, and an optional one
    /// that no route may take on none.
    /// </summary>
    private static IEnumerable<Stop> VisitsOf(DepotSearchProblem search, int customer, int seed)
    {
        var network = search.Engine.Network;
        var routes =
            from share in network.Depots
            where network.MayServe(share.Depot, customer)
            from number in Enumerable.Range(0, Math.Min(RoutesPerDepot, share.MaxRoutes))
            select new RouteKey(share.Depot, number);
        string id = search.Customers[customer].Id;
        var ranked = routes.OrderBy(route => Hash($"{id} {NameOf(search, route)}", seed));
        RouteKey[] chosen = [.. ranked.Take(network.IsSplit(customer) ? 2 : 1)];
        bool reloads = Hash($"{id} reloads", seed) % StopsPerTrip == 0;
        return chosen.Select(route => new Stop(route, customer, new(1.0 / chosen.Length, reloads)));
    }

    private static Route Evaluate(DepotSearchProblem search, IGrouping<RouteKey, Stop> route, int seed)
    {
        var network = search.Engine.Network;
        int kind = (int)(Hash(NameOf(search, route.Key), seed) % (ulong)network.Vehicles.Length);
        var stops = new StopList(network.HasVisits);
        int trips = 1;
        foreach (var (_, customer, visit) in route)
        {
            bool reloads = visit.Reloads && stops.Count > 0 && trips < network.Vehicles[kind].MaxTrips;
            trips += reloads ? 1 : 0;
            stops.Add(customer, visit with { Reloads = reloads });
        }

        return search.Engine.Evaluate(new(route.Key.Depot, kind), stops.Customers, stops.Visits);
    }

    private static string NameOf(DepotSearchProblem search, RouteKey route) =>
        $"{search.Depots[route.Depot].Id} {route.Number}";

    public static ulong Hash(string text, int seed) =>
        text.Aggregate((ulong)seed, (hash, letter) => new Rng(hash + letter).NextBits());

    /// <param name="Number">Among its depot's routes.</param>
    private readonly record struct RouteKey(int Depot, int Number);

    private readonly record struct Stop(RouteKey Route, int Customer, Visit Visit);
}

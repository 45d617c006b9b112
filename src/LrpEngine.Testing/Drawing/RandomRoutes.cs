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

    /// <summary>
    /// Whether every customer has a depot that may give it a route, and no quick proof says that the problem is
    /// infeasible.
    /// </summary>
    public static bool ExistFor(DepotInstance instance) =>
        instance.Served().Length > 0 && !Infeasibility.Reasons(instance).Any();

    /// <summary>
    /// A customer's place follows from the seed and the ids alone, so the routes stay much the same as their problem
    /// shrinks.
    /// </summary>
    public static Route[] Of(DepotSearchProblem search, int seed)
    {
        var customers = Enumerable.Range(0, search.Engine.Network.Customers);
        var shuffled = customers.OrderBy(customer => Hash(search.Customers[customer].Id, seed));
        var routes = shuffled.GroupBy(customer => RouteOf(search, customer, seed));
        return [.. routes.Select(route => search.Engine.Evaluate(route.Key.Depot, [.. route]))];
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

    /// <summary>Of the routes that may take the customer, the one with the least hash.</summary>
    private static RouteKey RouteOf(DepotSearchProblem search, int customer, int seed)
    {
        var network = search.Engine.Network;
        var routes =
            from share in network.Depots
            where network.MayServe(share.Depot, customer)
            from number in Enumerable.Range(0, Math.Min(RoutesPerDepot, share.MaxRoutes))
            select new RouteKey(share.Depot, number);
        string id = search.Customers[customer].Id;
        return routes.MinBy(route => Hash($"{id} {search.Depots[route.Depot].Id} {route.Number}", seed));
    }

    public static ulong Hash(string text, int seed) =>
        text.Aggregate((ulong)seed, (hash, letter) => new Rng(hash + letter).NextBits());

    /// <param name="Number">Among its depot's routes.</param>
    private readonly record struct RouteKey(int Depot, int Number);
}

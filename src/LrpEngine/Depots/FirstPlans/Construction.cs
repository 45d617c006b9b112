using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots.FirstPlans;

/// <summary>
/// First routes from a set of depots: customers are assigned, and each depot's are routed by savings or in full loads.
/// </summary>
internal sealed class Construction(RouteEngine engine, WorkerPool workers)
{
    // Full loads can beat savings only where many routes leave a fair part of the fleet empty; and they are slow to
    // build if long.
    private const int ManyRoutes = 100;
    private const int LongRoute = 300;
    private const double Wasteful = 0.005;

    private readonly Network network = engine.Network;
    private readonly int[]?[] scratch = new int[workers.Workers][];

    /// <summary>For every customer, on all threads, with no price on any capacity but storage.</summary>
    public Route[] ForAll(int[] depots) =>
        ForAll(
            network.Goods is { } goods
                ? new PooledStart(network, goods, null).Priced(depots)
                : new(depots, new double[depots.Length])
        );

    /// <summary>For every customer, on all threads.</summary>
    public Route[] ForAll(DepotSet set)
    {
        var served = new DepotAssignment(engine, set, VehicleShare.ByDemand(engine)).Assign([
            .. Enumerable.Range(0, network.Customers),
        ]);
        List<Route> routes = [];
        foreach (var some in workers.Map(served.Length, (worker, i) => RouteDepot(worker, set.Depots[i], served[i])))
            routes.AddRange(some);
        return [.. routes];
    }

    /// <summary>For some customers, on one worker's thread.</summary>
    public Route[] For(int worker, DepotSet set, int[] customers, VehicleShare share)
    {
        var served = new DepotAssignment(engine, set, share).Assign(customers);
        List<Route> routes = [];
        for (int i = 0; i < served.Length; i++)
            routes.AddRange(RouteDepot(worker, set.Depots[i], served[i]));
        return [.. routes];
    }

    private List<Route> RouteDepot(int worker, int depot, List<int> served)
    {
        if (served.Count == 0)
            return [];
        served.Sort();
        int[] memberOf = scratch[worker] ??= new int[network.Customers];
        int[] customers = [.. served];
        int maxRoutes = network.Depots[depot].MaxRoutes;
        var routes = Savings.Build(engine, depot, customers, maxRoutes, memberOf);
        int perRoute = customers.Length / routes.Count;
        if (perRoute > LongRoute || engine.IsDirected || network.IsTimed)
            return routes;

        // Stock can make every route dear, so that a single one less is worth the try.
        if (network.HoldsStock ? 2 * engine.Scales.RouteLoad < network.VehicleCapacity : routes.Count < ManyRoutes)
            return routes;
        if (routes.Sum(route => route.Load) >= (1 - Wasteful) * routes.Count * network.VehicleCapacity)
            return routes;

        List<Route> full =
        [
            .. FarthestFirst
                .Loads(network, depot, customers, perRoute)
                .SelectMany(load => Savings.Build(engine, depot, load, 1, memberOf)),
        ];
        return full.Count <= maxRoutes && full.Sum(route => route.Cost) < routes.Sum(route => route.Cost)
            ? full
            : routes;
    }
}

using LrpEngine.Depots.Ranking;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots.FirstPlans;

/// <summary>
/// First routes from a set of depots: customers are assigned, and each depot's are routed by savings or in full loads,
/// or by insertion where there are days or kinds of vehicle.
/// </summary>
internal sealed class Construction(RouteEngine engine, WorkerPool workers)
{
    // Full loads can beat savings only where many routes leave a fair part of the fleet empty; and they are slow to
    // build if long.
    private const int ManyRoutes = 100;
    private const int LongRoute = 300;
    private const double Wasteful = 0.005;

    // A customer who loses its vehicle tries every route of its part of the plan, so a part has at most so many.
    private const int RoutesPerPart = 100;

    private readonly Network network = engine.Network;
    private readonly int[]?[] scratch = new int[workers.Workers][];
    private readonly FirstInsertion?[] insertions = new FirstInsertion[workers.Workers];

    /// <summary>For every customer, on all threads, with no price on any capacity but storage.</summary>
    public Route[] ForAll(int[] depots) =>
        ForAll(
            network.DepotCost is IPooledCapacity pooled ? pooled.Priced(depots) : new(depots, new double[depots.Length])
        );

    /// <summary>For every customer, on all threads.</summary>
    public Route[] ForAll(DepotSet set)
    {
        int[] customers = [.. Enumerable.Range(0, network.Customers)];
        var served = new DepotAssignment(engine, set, VehicleShare.ByDemand(engine)).Assign(customers);
        List<Route> routes = [];
        var byDepot = workers.Map(served.Length, (worker, i) => RouteDepot(worker, set.Depots[i], served[i]));
        foreach (var some in byDepot)
            routes.AddRange(some);
        return network.HasFleet ? WithinCounts([.. routes]) : [.. routes];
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

    /// <summary>
    /// Each depot has used the whole fleet. If together they need too many vehicles, they share those that there are.
    /// Where that does not give a feasible plan, the chains do better with the routes as they were.
    /// </summary>
    private Route[] WithinCounts(Route[] routes)
    {
        if (FleetSharing.Missing(network, routes, vehicles: null) == 0)
            return routes;
        Route[][] parts = [.. routes.GroupBy(route => route.Depot).SelectMany(depot => depot.Chunk(RoutesPerPart))];
        var random = new Rng(0);
        var vehicles = FleetSharing.Divide(network, parts, ref random);
        var limited = workers.Map(parts.Length, (worker, i) => InsertionOf(worker).Limit(parts[i], vehicles[i]));
        Route[] joined = [.. limited.SelectMany(part => part)];
        return DepotChoice.Whole(engine).Price(joined).IsFeasible ? joined : routes;
    }

    private List<Route> RouteDepot(int worker, int depot, List<int> served)
    {
        if (served.Count == 0)
            return [];
        served.Sort();
        if (network.Days is not null || network.Vehicles.Length > 1)
            return InsertionOf(worker).Route(depot, served);
        int[] memberOf = ScratchOf(worker);
        int[] customers = [.. served];
        int maxRoutes = network.Depots[depot].MaxRoutes;
        var routes = Savings.Build(engine, depot, customers, maxRoutes, memberOf);
        int perRoute = customers.Length / routes.Count;
        if (!MayGainByFullLoads(routes, perRoute))
            return routes;

        var loads = FarthestFirst.Loads(network, depot, customers, perRoute);
        List<Route> full = [.. loads.SelectMany(load => Savings.Build(engine, depot, load, 1, memberOf))];
        bool isBetter = full.Count <= maxRoutes && full.Sum(route => route.Cost) < routes.Sum(route => route.Cost);
        return isBetter ? full : routes;
    }

    private FirstInsertion InsertionOf(int worker) => insertions[worker] ??= new(engine);

    private int[] ScratchOf(int worker) => scratch[worker] ??= new int[network.Customers];

    private bool MayGainByFullLoads(List<Route> routes, int perRoute)
    {
        if (perRoute > LongRoute || engine.IsDirected || network.IsTimed)
            return false;

        // Stock can make every route dear, so that a single one less is worth the try, unless small loads are the
        // cheaper.
        bool isWorthTrying = network.HoldsStock
            ? 2 * engine.Scales.RouteLoad >= network.VehicleCapacity
            : routes.Count >= ManyRoutes;
        return isWorthTrying
            && routes.Sum(route => route.Load) < (1 - Wasteful) * routes.Count * network.VehicleCapacity;
    }
}

using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Search;

namespace LrpEngine.Baselines;

/// <summary>
/// Depots and routes first, by the engine's own location-routing search, and the best stock for them afterwards. Every
/// route is taken to be driven as often as a full one would be at its economic order quantity.
/// </summary>
internal static class Sequential
{
    // Storage becomes a hard limit, so where it falls short it is stretched to this much more than the demand.
    private const double StorageMargin = 1.02;

    public static SearchResult Solve(Instance instance, SolveSettings settings, CancellationToken cancellation) =>
        DepotSolver.Solve(
            (DepotInstance)instance,
            settings,
            (problem, run) => Search(instance, problem, run),
            cancellation
        );

    private static Solution Search(Instance instance, DepotSearchProblem problem, SearchRun run)
    {
        var choice = DepotChoice.Whole(problem.Engine);
        if (problem.Customers.Length == 0)
            return choice.Price([]);
        var withoutStock = instance is ReorderPointInstance oneProduct
            ? WithoutStock(oneProduct, problem)
            : WithoutStock((MultiProductInstance)instance, problem);
        var routing = new DepotSearchProblem(withoutStock, run.Workers);

        // A run of its own, because the costs on the way are those of another problem.
        var solution = run.Part(1, part => DepotSearch.Solve(routing.Engine, part));
        return choice.Price(problem.RoutesOf(routing.ToPlan(solution).Routes));
    }

    private static LocationRoutingInstance WithoutStock(ReorderPointInstance instance, DepotSearchProblem problem)
    {
        double perOrder = instance.Vehicle.FixedCost + instance.Inventory.OrderCost;
        var orders = new EconomicOrder(perOrder, instance.Inventory.HoldingCost, instance.Vehicle.Capacity);
        return AsLocationRouting(instance, problem, orders);
    }

    /// <summary>A depot's handling cost and capacity are those of the average mix of products.</summary>
    private static LocationRoutingInstance WithoutStock(MultiProductInstance instance, DepotSearchProblem problem)
    {
        var network = problem.Engine.Network;
        var goods = GoodsCost.GoodsOf(network);
        double volume = goods.Volume.Sum();
        double loadPerUnit = network.Demand.Sum() / volume;
        var demanded = instance.Products.Where((_, i) => goods.Mix[i] > 0);
        double perOrder = instance.Vehicle.FixedCost + demanded.Sum(product => product.OrderCost);
        double holding = instance.Products.Select((product, i) => product.HoldingCost * goods.Mix[i]).Sum();
        if (loadPerUnit == 0)
            return AsLocationRouting(instance, problem, new(perOrder, holding, double.PositiveInfinity));
        double largestOrder = instance.HasNominalLoads ? double.PositiveInfinity : instance.Vehicle.Capacity;
        var routing = AsLocationRouting(instance, problem, new(perOrder, holding / loadPerUnit, largestOrder));

        var stores = new DepotStores(network, goods, [.. Enumerable.Range(0, network.Depots.Length)], null);
        double[] held = Array.ConvertAll(network.Depots, depot => MostHeld(depot.Storage, goods.Mix, volume));
        double heldByLargest = held.OrderDescending().Take(network.MostOpen).Sum();
        double stretch = Math.Max(1, StorageMargin * volume / heldByLargest);
        var depots = problem.Depots.Select(
            (depot, i) =>
                depot with
                {
                    Capacity = heldByLargest > 0 ? stretch * held[i] * loadPerUnit : double.PositiveInfinity,
                    HandlingCost = stores.Handling(i, goods.Mix) / loadPerUnit / routing.RouteRepeats,
                }
        );
        return routing with { Depots = [.. depots] };
    }

    /// <summary>
    /// How much of the whole volume a depot holds, in the average mix, before one product's storage is full.
    /// </summary>
    private static double MostHeld(double[]? storage, double[] mix, double volume)
    {
        if (storage is null)
            return volume;
        double most = volume;
        for (int product = 0; product < storage.Length; product++)
        {
            if (mix[product] > 0)
                most = Math.Min(most, storage[product] / mix[product]);
        }
        return most;
    }

    /// <summary>
    /// Where no setting limits a route, a full one is that whose economic order just fills the vehicle.
    /// </summary>
    private static LocationRoutingInstance AsLocationRouting(
        DepotInstance instance,
        DepotSearchProblem problem,
        EconomicOrder orders
    )
    {
        double[] demands = problem.Engine.Network.Demand;
        double fullLoad = double.IsFinite(instance.RouteLimit.Load)
            ? instance.RouteLimit.Load
            : Math.Max(orders.FillingDemand, demands.Max());
        return new(problem.Depots, problem.Customers, instance.Vehicle with { Capacity = fullLoad })
        {
            Distances = instance.Distances,
            FewestDepots = instance.FewestDepots,
            MostDepots = instance.MostDepots,
            RouteRepeats = orders.Trips(Math.Min(fullLoad, demands.Sum())),
        };
    }

    /// <summary>The economic order quantity, from what is known before there are routes.</summary>
    private sealed record EconomicOrder(double PerOrder, double Holding, double LargestOrder)
    {
        /// <summary>The demand whose economic order is the largest one.</summary>
        public double FillingDemand =>
            PerOrder > 0 ? LargestOrder * LargestOrder * Holding / (2 * PerOrder) : LargestOrder;

        /// <summary>
        /// Free orders would be placed without end, so they are taken to be one a period, or as many as the vehicle
        /// needs.
        /// </summary>
        public double Trips(double demand)
        {
            if (demand == 0)
                return 1;
            double quantity = PerOrder > 0 ? Math.Sqrt(2 * demand * PerOrder / Holding) : demand;
            return demand / Math.Min(LargestOrder, quantity);
        }
    }
}

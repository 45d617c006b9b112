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

    public static SearchResult Solve(Instance problem, SolveSettings options, CancellationToken cancellation)
    {
        return DepotSolver.Solve((DepotInstance)problem, options, Search, cancellation);

        Solution Search(DepotSearchProblem search, SearchRun run)
        {
            var choice = DepotChoice.Whole(search.Engine);
            if (search.Customers.Length == 0)
                return choice.Price([]);
            var routing = problem switch
            {
                ReorderPointInstance single => WithoutStock(single, search),
                _ => WithoutStock((MultiProductInstance)problem, search),
            };
            var first = new DepotSearchProblem(routing, run.Workers);

            // The costs on the way are those of another problem.
            return choice.Price(
                search.RoutesOf(first.ToPlan(run.Part(1, part => DepotSearch.Solve(first.Engine, part))).Routes)
            );
        }
    }

    private static LocationRoutingInstance WithoutStock(ReorderPointInstance problem, DepotSearchProblem search) =>
        Classic(
            problem,
            search,
            new(
                problem.Vehicle.FixedCost + problem.Inventory.OrderCost,
                problem.Inventory.HoldingCost,
                problem.Vehicle.Capacity
            )
        );

    /// <summary>A depot's handling cost and capacity are those of the average mix of products.</summary>
    private static LocationRoutingInstance WithoutStock(MultiProductInstance problem, DepotSearchProblem search)
    {
        var network = search.Engine.Network;
        var goods = network.Goods ?? throw new ArgumentException("The network has no goods.", nameof(search));
        double volume = goods.Volume.Sum();
        double loadPerUnit = network.Demand.Sum() / volume;
        double ordering =
            problem.Vehicle.FixedCost
            + problem.Products.Where((_, i) => goods.Mix[i] > 0).Sum(product => product.OrderCost);
        double holding = problem.Products.Select((product, i) => product.HoldingCost * goods.Mix[i]).Sum();
        if (loadPerUnit == 0)
            return Classic(problem, search, new(ordering, holding, double.PositiveInfinity));
        var classic = Classic(
            problem,
            search,
            new(
                ordering,
                holding / loadPerUnit,
                problem.HasNominalLoads ? double.PositiveInfinity : problem.Vehicle.Capacity
            )
        );

        var stores = new DepotStores(network, goods, [.. Enumerable.Range(0, network.Depots.Length)], null);
        double[] held = Array.ConvertAll(network.Depots, depot =>
            Enumerable
                .Range(0, goods.Products)
                .Min(product =>
                    goods.Mix[product] > 0 && depot.Storage is { } storage
                        ? Math.Min(volume, storage[product] / goods.Mix[product])
                        : volume
                )
        );
        double widest = held.OrderDescending().Take(network.MostOpen).Sum();
        double stretch = Math.Max(1, StorageMargin * volume / widest);
        return classic with
        {
            Depots =
            [
                .. search.Depots.Select(
                    (depot, i) =>
                        depot with
                        {
                            Capacity = widest > 0 ? stretch * held[i] * loadPerUnit : double.PositiveInfinity,
                            HandlingCost = stores.Handling(i, goods.Mix) / loadPerUnit / classic.RouteRepeats,
                        }
                ),
            ],
        };
    }

    /// <summary>
    /// Where no setting limits a route, a full one is that whose economic order just fills the vehicle.
    /// </summary>
    private static LocationRoutingInstance Classic(
        DepotInstance problem,
        DepotSearchProblem search,
        OrderEconomy orders
    )
    {
        double[] demands = search.Engine.Network.Demand;
        double limit = double.IsFinite(problem.RouteLimit.Load)
            ? problem.RouteLimit.Load
            : Math.Max(orders.FillingDemand, demands.Max());
        return new(search.Depots, search.Customers, problem.Vehicle with { Capacity = limit })
        {
            Distances = problem.Distances,
            FewestDepots = problem.FewestDepots,
            MostDepots = problem.MostDepots,
            RouteRepeats = orders.Trips(Math.Min(limit, demands.Sum())),
        };
    }

    /// <summary>The economic order quantity, from what is known before there are routes.</summary>
    private sealed record OrderEconomy(double PerOrder, double Holding, double LargestOrder)
    {
        public double FillingDemand =>
            PerOrder > 0 ? LargestOrder * LargestOrder * Holding / (2 * PerOrder) : LargestOrder;

        /// <summary>
        /// Free orders would be placed without end, so they are taken to be one a period, or as many as the vehicle
        /// needs.
        /// </summary>
        public double Trips(double demand) =>
            demand == 0
                ? 1
                : demand / Math.Min(LargestOrder, PerOrder > 0 ? Math.Sqrt(2 * demand * PerOrder / Holding) : demand);
    }
}

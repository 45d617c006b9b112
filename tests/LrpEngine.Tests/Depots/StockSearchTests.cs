using LrpEngine.Modelling;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Routing.Storage;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots;

public sealed class StockSearchTests
{
    [SeededProperty(MaxTest = 120)]
    public void A_tiny_problem_is_solved_as_brute_force_solves_it(int seed, bool hasProducts, Ground ground)
    {
        var model = hasProducts ? Model.MultiProduct : Model.ReorderPoint;
        var problem = Drawn.WithDepots(seed, model, 1 + (seed & 0xffff) % 4, 2 + (seed >> 16 & 1), ground);
        var result = problem.Solve(20_000);
        if (BruteForce.Optimum(problem) is { } optimum)
            Problems.AssertClose(optimum, result.Plan().Cost.Total, 1e3 * optimum);
        else
            Assert.NotEqual(SolveStatus.Feasible, result.Status);
    }

    [Theory]
    [InlineData(false, 40, 6, 70_000)]
    [InlineData(false, 1800, 90, 30_000)]
    [InlineData(true, 40, 6, 70_000)]
    [InlineData(true, 1800, 90, 30_000)]
    public void A_seed_gives_the_same_plan_on_any_number_of_threads(
        bool hasProducts,
        int customers,
        int depots,
        long iterations
    )
    {
        Instance problem = hasProducts
            ? new MultiProductGenerator(customers, depots, 3, 5, 2) { PlantCapacity = 150 * customers }.Generate()
            : new ReorderPointGenerator(customers, depots, 2).Generate();
        string Picture(int threads) =>
            string.Join(
                ';',
                problem
                    .Solve(iterations, threads: threads)
                    .Plan()
                    .Routes.Select(route => $"{route.Route.Depot} {string.Join(' ', route.Route.Stops)} {route.Cost}")
            );
        Assert.Equal(Picture(1), Picture(3));
    }

    /// <summary>
    /// The second depot costs 150. Its room spares 100 units of overflow, and its trips cost the same.
    /// </summary>
    [Theory]
    [InlineData(1, 1, 100)]
    [InlineData(9, 2, 0)]
    public void Overflow_is_chosen_while_it_is_cheaper_than_another_depot(double price, int depots, double overflow)
    {
        var plan = Problems
            .Parse(
                Problems.Products.With(
                    "'overflowCost': 3",
                    $"'overflowCost': {price}",
                    "'openingCost': 100}",
                    "'openingCost': 100}, {'id': 'B', 'x': 0, 'y': 0, 'openingCost': 150}",
                    "0.5}],",
                    "0.5}, {'depot': 'B', 'product': 'P', 'capacity': 200}],",
                    ", 'processingCost': 0.5",
                    "",
                    "'y': 0}],",
                    "'y': 0}, {'id': 'c2', 'x': -10, 'y': 0}],",
                    "'annualDemand': 400}",
                    "'annualDemand': 200}, {'customer': 'c2', 'product': 'P', 'annualDemand': 200}"
                )
            )
            .Solve()
            .Plan();
        Assert.Equal((depots, overflow), (plan.OpenDepots.Count, plan.OpenDepots.Sum(use => use.Overflow)));
    }

    /// <summary>
    /// Each depot is next to a plant that makes half of the demand, and shipping from the other is dear.
    /// </summary>
    [Fact]
    public void Customers_are_shared_between_depots_as_the_plants_capacities_ask()
    {
        var drawn = new MultiProductGenerator(6, 2, 2, 2, 1) { PlantCapacity = 1400 }.Generate();
        var problem = drawn with
        {
            Depots = [.. drawn.Depots.Select(depot => depot with { OpeningCost = 100 })],
            Plants =
            [
                .. drawn.Plants.Zip(drawn.Depots, (plant, depot) =>
                    plant with
                    {
                        X = depot.X,
                        Y = depot.Y,
                        CostPerUnitDistance = 1,
                    }
                ),
            ],
        };
        Assert.Equal([3, 3], problem.Solve(2000).Plan().OpenDepots.Select(use => use.Customers));
    }

    /// <summary>The prices prove it: no depot could buy more cheaply at them, and only a full plant has one.</summary>
    [SeededProperty(MaxTest = 500)]
    public void Shipments_are_the_cheapest_that_the_plants_allow(int seed)
    {
        var random = new Random(seed);
        int plants = 1 + random.Next(6);
        int depots = 1 + random.Next(12);
        var shipping = new Rows(depots, plants);
        var capacity = new Rows(1, plants);
        var demands = new Rows(depots, 1);
        for (int depot = 0; depot < depots; depot++)
        {
            demands[depot][0] = random.Next(5) * 2.5;
            for (int plant = 0; plant < plants; plant++)
                shipping[depot][plant] = random.Next(9) == 0 ? double.PositiveInfinity : random.Next(12);
        }
        for (int plant = 0; plant < plants; plant++)
            capacity[0][plant] = random.Next(4) * 4.0 * depots / plants;
        var goods = new Goods
        {
            Products = 1,
            Plants = plants,
            Volume = [],
            Mix = [],
            Processing = Rows.None,
            OverflowCost = 0,
            Shipping = shipping,
            PlantCapacity = capacity,
            ShortfallCost = 1000,
        };
        var transport = new TransportProblem(goods, [.. Enumerable.Range(0, depots)]);
        var (cost, shortfall) = transport.Solve(0, demands);

        double[] prices = transport.Prices.ToArray();
        double bound = -prices.Select((price, plant) => price * capacity[0][plant]).Sum();
        for (int depot = 0; depot < depots; depot++)
        {
            Problems.AssertClose(demands[depot][0], transport.Flows.GetRowSpan(depot).ToArray().Sum(), 1);
            bound +=
                demands[depot][0]
                * Enumerable
                    .Range(0, plants)
                    .Where(plant => capacity[0][plant] > 0)
                    .Select(plant => shipping[depot][plant] + prices[plant])
                    .Append(goods.ShortfallCost)
                    .Min();
        }
        Assert.All(prices, price => Assert.True(price >= 0));
        Assert.All(transport.Flows.ToArray().Cast<double>(), flow => Assert.True(flow >= 0));
        Assert.All(Enumerable.Range(0, plants), plant =>
            Assert.True(transport.Flows.GetColumn(plant).ToArray().Sum() <= capacity[0][plant] + 1e-9)
        );
        Problems.AssertClose(bound, cost + goods.ShortfallCost * shortfall, 1e3);
    }

    [Fact]
    public void What_the_near_plant_cannot_supply_comes_from_the_far_one() =>
        Assert.Equal(
            [("F", "A", "P", 250), ("G", "A", "P", 150), ("G", "A", "Q", 100)],
            Problems
                .Parse(Problems.Products)
                .Solve()
                .Plan()
                .Source.Shipments.Select(row => (row.Plant, row.Depot, row.Product, row.Quantity))
        );
}

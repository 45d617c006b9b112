using System.Text.Json.Nodes;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Modelling.Stock;

/// <summary>Bad, infeasible and awkward problems of the two models with random demand.</summary>
public sealed class StockProblemTests
{
    [Theory]
    [InlineData(
        Problems.Reorder,
        "inventory.holdingCost: must be more than 0",
        "'holdingCost': 0.5",
        "'holdingCost': 0"
    )]
    [InlineData(
        Problems.Reorder,
        "inventory.holdingCost: 1e-30 is below 1e-18",
        "'holdingCost': 0.5",
        "'holdingCost': 1e-30"
    )]
    [InlineData(Problems.Reorder, "inventory.shortageCost: is missing", ", 'shortageCost': 2", "")]
    [InlineData(Problems.Reorder, "customers, row 1, leadTimeDemandSd: -1 is negative", "Sd': 10", "Sd': -1")]
    [InlineData(Problems.Reorder, "did you mean \"leadTimeDemandSd\"?", "leadTimeDemandSd", "leadTimeDemandStd")]
    [InlineData(
        Problems.Reorder,
        "vehicle.maxDuration: is not a setting",
        "'fixedCost'",
        "'maxDuration': 9, 'fixedCost'"
    )]
    [InlineData(Problems.Reorder, "p, model: is missing", "'model': 'reorder-point',", "")]
    [InlineData(Problems.Products, "p, model: is missing", "'model': 'multi-product',", "")]
    [InlineData(
        Problems.Products,
        "demands, row 2, product: \"R\" is not in products",
        "'product': 'Q'",
        "'product': 'R'"
    )]
    [InlineData(
        Problems.Products,
        "demands, row 2: is a duplicate: row 1 is also for \"c1\" and \"P\"",
        "'product': 'Q'",
        "'product': 'P'"
    )]
    [InlineData(
        Problems.Products,
        "plantProducts, row 1, plant: \"H\" is not in plants",
        "'plant': 'F'",
        "'plant': 'H'"
    )]
    [InlineData(
        Problems.Products,
        "depotProducts, row 1, depot: \"B\" is not in depots",
        "'depot': 'A'",
        "'depot': 'B'"
    )]
    [InlineData(Problems.Products, "plants, row 2, id: \"F\" is a duplicate", "'id': 'G'", "'id': 'F'")]
    [InlineData(
        Problems.Products,
        "demands, row 2, deliverySize: is missing",
        "'leadTime'",
        "'loadRule': 'nominal', 'leadTime'",
        "400}",
        "400, 'deliverySize': 1}"
    )]
    [InlineData(
        Problems.Products,
        "depots, row 1, capacity: is not a field",
        "'openingCost'",
        "'capacity': 5, 'openingCost'"
    )]
    [InlineData(Problems.Products, "plants, row 1: has no position", "'x': 0, 'y': 30, ", "")]
    public void A_fault_is_named_with_its_place(string problem, string fault, params string[] changes) =>
        Assert.Contains(
            fault,
            Assert
                .Single(Assert.Throws<InvalidInputException>(() => Problems.Parse(problem.With(changes))).Errors)
                .ToString()
        );

    [Theory]
    [InlineData(
        Problems.Reorder,
        "customer \"c1\" needs 600, more than the vehicle's serviceCapacity of 599",
        "4000",
        "599"
    )]
    [InlineData(Problems.Reorder, "the depots hold 599 of the 600 needed", "900", "599")]
    [InlineData(Problems.Reorder, "the vehicle's capacity is 0, so no order can be delivered", "300", "0")]
    [InlineData(Problems.Products, "the vehicle's capacity is 0, so nothing can be delivered", "500", "0")]
    [InlineData(
        Problems.Products,
        "the plants supply 0 of the 100 needed of product \"Q\"",
        "250}",
        "250}, {'plant': 'G', 'product': 'P'}"
    )]
    [InlineData(
        Problems.Products,
        "the plants with a road to a depot supply 250 of the 400 needed of product \"P\"",
        "'depots'",
        "'distance': {'missing': 'estimate'}, 'distances': [{'from': 'G', 'to': 'A', 'distance': null}], 'depots'"
    )]
    [InlineData(
        Problems.Products,
        "the customers tied to depot \"A\" need 400 of product \"P\", but the plants with a road to it supply 250",
        "'depots': [",
        "'distance': {'missing': 'estimate'}, 'distances': [{'from': 'G', 'to': 'A', 'distance': null}], "
            + "'depots': [{'id': 'B', 'x': 1, 'y': 1}, ",
        "'id': 'c1'",
        "'id': 'c1', 'depot': 'A'"
    )]
    public void A_plainly_infeasible_problem_says_why(string problem, string reason, params string[] changes)
    {
        var result = Problems.Parse(problem.With(changes)).Solve();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Contains(reason, result.Reasons.Select(each => each.Text));
    }

    [Theory]
    [InlineData(Problems.Reorder, "'demand': 600", "'demand': 0")]
    [InlineData(Problems.Products, "400", "0", "'annualDemand': 100", "'annualDemand': 0")]
    public void A_customer_without_demand_is_left_out_and_opens_no_depot(string problem, params string[] changes)
    {
        var plan = Problems.Parse(problem.With([.. changes, "'id': 'c1'", "'id': 'c1', 'depot': 'A'"])).Solve().Plan();
        Assert.Equal((0, "c1"), (plan.Cost.Total, Assert.Single(plan.IdleCustomers)));
    }

    [Theory]
    [InlineData(
        Problems.Reorder,
        100,
        "'x': 10",
        "'x': 0",
        "25",
        "0",
        "'orderCost': 20",
        "'orderCost': 0",
        "Sd': 10",
        "Sd': 0"
    )]
    [InlineData(
        Problems.Products,
        775,
        "'x': 10",
        "'x': 0",
        "'fixedCost': 30",
        "'fixedCost': 0",
        "'orderCost': 10",
        "'orderCost': 0",
        "'orderCost': 20",
        "'orderCost': 0",
        "400}",
        "400, 'variance': 0}"
    )]
    public void Free_orders_of_a_certain_demand_need_next_to_no_stock(
        string problem,
        double cost,
        params string[] changes
    ) => Assert.Equal(cost, Problems.Parse(problem.With(changes)).Solve().Plan().Cost.Total, 1e-5);

    [Fact]
    public void A_delivery_size_counts_only_for_a_product_that_the_route_carries() =>
        Assert.Equal(
            5,
            Problems
                .Parse(
                    Problems.Products.With(
                        "'leadTime'",
                        "'loadRule': 'nominal', 'leadTime'",
                        "400}",
                        "400, 'deliverySize': 5}",
                        "100, 'variance': 0",
                        "0, 'deliverySize': 900"
                    )
                )
                .Solve()
                .Plan()
                .Routes[0]
                .Load
        );

    [Fact]
    public void Plants_that_supply_just_the_demand_suffice()
    {
        var plan = new MultiProductGenerator(30, 4, 3, 2, 1).Generate();
        double[] needed =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(product => plan.Customers.Cast<ProductCustomer>().Sum(each => each.Demands[product].Annual)),
        ];
        var tight = plan with
        {
            Plants =
            [
                .. plan.Plants.Select(plant => plant with { Capacity = Array.ConvertAll(needed, all => all / 3) }),
            ],
        };
        Assert.True(tight.Solve().Plan().Cost.Total > plan.Solve().Plan().Cost.Total);
    }

    [Theory]
    [InlineData(Model.ReorderPoint, 1e-3)]
    [InlineData(Model.ReorderPoint, 1e6)]
    [InlineData(Model.MultiProduct, 1e-3)]
    [InlineData(Model.MultiProduct, 1e6)]
    public void Scaling_the_money_scales_the_cost(Model model, double factor)
    {
        var problem = Problems.ToJson(Drawn.Public(11, model, 14, 4, Ground.Plane, isRoomy: true));
        problem["vehicle"]!["costPerDistance"] = 1.5;
        double cost = Problems.Parse(problem).Solve(40_000).Plan().Cost.Total;
        Scale(problem);
        Assert.Equal(1, Problems.Parse(problem).Solve(40_000).Plan().Cost.Total / (factor * cost), 1e-6);

        void Scale(JsonNode? node)
        {
            if (node is JsonArray rows)
                rows.ToList().ForEach(Scale);
            foreach (var (name, value) in (node as JsonObject)?.ToList() ?? [])
            {
                if (name.Contains("cost", StringComparison.OrdinalIgnoreCase))
                    node![name] = factor * JsonNode.Parse(value!.ToJsonString())!.GetValue<double>();
                else
                    Scale(value);
            }
        }
    }

    [Fact]
    public void The_generators_draw_within_the_ranges_of_the_papers()
    {
        var single = new ReorderPointGenerator(200, 20, 1).Generate();
        Assert.Equal(
            (300, 25, 4000, new StockPrices(20, 0.5, 2)),
            (single.Vehicle.Capacity, single.Vehicle.FixedCost, single.ServiceCapacity, single.Inventory)
        );
        Assert.All(single.Customers, customer => Assert.InRange(customer.Demand, 450, 600));

        var many = new MultiProductGenerator(700, 10, 3, 4, 1).Generate();
        Assert.True(many.HasNominalLoads);
        Assert.All(many.Plants.SelectMany(plant => plant.Capacity), capacity => Assert.Equal(2 * 160_001, capacity));
        Assert.All(many.Depots.Cast<ProductDepot>().SelectMany(depot => depot.Storage), storage =>
            Assert.InRange(storage, 14_000, 15_000)
        );
        Assert.All(many.Customers.Cast<ProductCustomer>().SelectMany(customer => customer.Demands), demand =>
            Assert.InRange(demand.Annual, 350, Math.Min(450, demand.Variance))
        );
    }
}

using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.SupplyChain;

/// <summary>Problems on a line, where a bound on the length proves the optimum.</summary>
public sealed class SupplyOptimaTests
{
    private const string Line = """
        {
          "model": "supply-chain",
          "products": [{"id": "P", "weight": 2, "volume": 1}],
          "sites": [{"id": "A", "x": 0, "y": 0}, {"id": "C", "x": 10, "y": 0}, {"id": "B", "x": 30, "y": 0}],
          "stocks": [{"site": "A", "product": "P", "quantity": 100}],
          "demands": [{"site": "C", "product": "P", "quantity": 25}],
          "vehicles": [{"id": "V", "fixedCost": 5}],
          "bases": [{"vehicle": "V", "site": "A"}]
        }
        """;

    private const string Vehicle = "'fixedCost': 5";
    private const string Customer = "'x': 10, 'y': 0";
    private const string Trip =
        "{'routes': [{'vehicle': 'V', 'depot': 'A', 'startCargo': {'P': 25}, 'stops': ['C'], 'cargo': [{'P': -25}]}]}";

    [Fact]
    public void A_demand_larger_than_any_vehicle_is_split()
    {
        // Each vehicle has time for one trip and holds at most 15, so both must go: 2 × (5 + 20).
        var plan = Solve(
            Vehicle + "}",
            "'fixedCost': 5, 'weightCapacity': 30, 'maxDuration': 25}, "
                + "{'id': 'W', 'fixedCost': 5, 'volumeCapacity': 12, 'maxDuration': 25}",
            "'site': 'A'}",
            "'site': 'A'}, {'vehicle': 'W', 'site': 'A'}"
        );
        Assert.Equal((50, 2), (plan.Cost.Total, plan.Routes.Count));
    }

    [Fact]
    public void A_demand_that_no_single_stock_covers_is_fetched_from_two()
    {
        // The vehicle must reach B, which is 60 there and back, and it passes C on the way home.
        var plan = Solve("'quantity': 100}", "'quantity': 15}, {'site': 'B', 'product': 'P', 'quantity': 15}");
        Assert.Equal(65, plan.Cost.Total);
        Assert.Contains("B", plan.Routes[0].Route.Stops);
    }

    [Fact]
    public void A_vehicle_that_is_too_small_reloads()
    {
        // It holds 10, so it makes three trips of 20.
        var plan = Solve(Vehicle, "'fixedCost': 5, 'weightCapacity': 20");
        Assert.Equal(65, plan.Cost.Total);
        Assert.Equal(["C", "A", "C", "A", "C"], plan.Routes[0].Route.Stops);
    }

    [Fact]
    public void A_window_forces_a_wait_that_the_schedule_shows()
    {
        // Loading takes 1 + 25 × 0.2, so it arrives at 16, waits until 40, unloads for 2.5 and is home at 52.5.
        var plan = Solve(
            Vehicle,
            "'fixedCost': 5, 'costPerTime': 2",
            Customer,
            "'x': 10, 'y': 0, 'earliest': 40, 'unloadTime': 0.1",
            "'x': 0, 'y': 0",
            "'x': 0, 'y': 0, 'stopTime': 1, 'loadTime': 0.2"
        );
        Assert.Equal(5 + 20 + 2 * 52.5, plan.Cost.Total);
        Assert.Equal(
            [new("A", 0, 0, 6, 0, 50, 25), new("C", 16, 40, 42.5, 0, 0, 0), new("A", 52.5, 52.5, 52.5, 0, 0, 0)],
            ((DriverSchedule)plan.Routes[0]).Stops
        );
    }

    [Theory]
    [InlineData(0.9, 22.5, 22.5)]
    [InlineData(1.1, 25, 0)]
    public void Shortage_is_chosen_when_it_costs_less_than_the_trip(double price, double cost, double shortage) =>
        AssertCost(cost, "shortage", shortage, Solve("'quantity': 25", $"'quantity': 25, 'shortageCost': {price}"));

    [Fact]
    public void Only_the_trip_that_does_not_pay_is_left_out() =>
        AssertCost(
            5 + 40 + 15,
            "shortage",
            15,
            Solve(
                "'quantity': 25",
                "'quantity': 25, 'shortageCost': 3",
                Vehicle,
                "'fixedCost': 5, 'weightCapacity': 20"
            )
        );

    [Theory]
    [InlineData(3, 37, 12)]
    [InlineData(4, 40, 0)]
    public void Lateness_is_chosen_when_it_costs_less_than_a_fast_vehicle(double price, double cost, double lateness) =>
        AssertCost(
            cost,
            "lateness",
            lateness,
            WithFastVehicle(Customer, $"'x': 10, 'y': 0, 'latest': 6, 'lateCost': {price}")
        );

    [Theory]
    [InlineData(1.5, 37, 12)]
    [InlineData(2, 40, 0)]
    public void Overtime_is_chosen_when_it_costs_less_than_a_fast_vehicle(double price, double cost, double overtime) =>
        AssertCost(
            cost,
            "overtime",
            overtime,
            WithFastVehicle("'id': 'V'", $"'id': 'V', 'maxDuration': 12, 'overtimeCost': {price}")
        );

    [Fact]
    public void A_kept_route_gets_the_cheapest_vehicle_before_any_step()
    {
        string twoVehicles = Line.With(
            Vehicle + "}",
            "'fixedCost': 5}, {'id': 'W', 'fixedCost': 1}",
            "'site': 'A'}",
            "'site': 'A'}, {'vehicle': 'W', 'site': 'A'}"
        );
        var instance = (SupplyChainInstance)Problems.Read(twoVehicles);
        using var workers = new WorkerPool(1);
        var problem = new SupplySearchProblem(instance, workers);
        var workspace = problem.NewWorkspace(null);
        var draft = new KeptRoutes(problem).Of(instance.Check(Trip).Source);
        workspace.Load(new(draft, default, default, 1));
        Assert.Equal("W", Assert.Single(problem.ToPlan(workspace.Finish()).Routes).Vehicle);
    }

    [Fact]
    public void A_second_base_is_taken_when_it_is_better_than_the_first()
    {
        // From B the round trip to the stock is 60, and from A it is 20.
        var plan = Solve(
            "{'vehicle': 'V', 'site': 'A'}",
            "{'vehicle': 'V', 'site': 'B'}, {'vehicle': 'V', 'site': 'A'}"
        );
        Assert.Equal((25, "A"), (plan.Cost.Total, plan.Routes[0].Route.Depot));
    }

    [Fact]
    public void A_vehicle_drives_through_a_site_where_no_road_goes_round_it()
    {
        var plan = Solve(
            "'bases'",
            "'distances': [{'from': 'A', 'to': 'B', 'distance': 4}, {'from': 'B', 'to': 'C', 'distance': 3}], 'bases'"
        );
        Assert.Equal(19, plan.Cost.Total);
        Assert.Equal(["B", "C", "B"], plan.Routes[0].Route.Stops);
    }

    [Fact]
    public void Without_a_plan_the_demand_and_the_limit_in_its_way_are_named()
    {
        var result = Problems.Read(Line.With(Vehicle, "'weightCapacity': 20, 'maxDuration': 45")).Solve();
        Assert.Equal(SolveStatus.NotFound, result.Status);
        Assert.Equal(
            "the demand for \"P\" at \"C\" lacks 5 of 25: if it were added, "
                + "vehicle \"V\" leaves \"A\" with a weight of 30, over the weightCapacity of 20; "
                + "or vehicle \"V\" takes 60, over the maxDuration of 45",
            Assert.Single(result.Reasons).Text
        );
    }

    [Theory]
    [InlineData(
        "25 of \"P\" must be delivered, but the stocks hold 20; it is wanted at \"C\"",
        "'quantity': 100",
        "'quantity': 20"
    )]
    [InlineData(
        "allowedSites lets no vehicle stop there",
        "'bases'",
        "'allowedSites': [{'vehicle': 'V', 'site': 'B'}], 'bases'"
    )]
    [InlineData("no vehicle can reach \"C\" by its latest of 9", Customer, "'x': 10, 'y': 0, 'latest': 9")]
    [InlineData("every trip is over its vehicle's maxDuration", Vehicle, "'maxDuration': 19")]
    [InlineData("a site's own stock cannot meet it", "{'site': 'A', 'product'", "{'site': 'C', 'product'")]
    public void A_demand_that_plainly_cannot_be_met_is_refused(string reason, params string[] changes)
    {
        var result = Problems.Read(Line.With(changes)).Solve();
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.Contains(reason, Assert.Single(result.Reasons).Text);
    }

    [Theory]
    [InlineData("ends with 5 of \"P\" on board", "{'P': 25}", "{'P': 30}")]
    [InlineData("unloads 25 of \"P\" at \"C\", but holds 20", "{'P': 25}", "{'P': 20}")]
    [InlineData("20 of \"P\" at \"C\" is unloaded, but the demand is 25", "25", "20")]
    [InlineData(
        "both loads and unloads \"P\" at \"A\"",
        "{'P': 25}",
        "{'P': 26}",
        "['C']",
        "['C', 'A']",
        "-25}",
        "-25}, {'P': -1}"
    )]
    [InlineData("over the stock of 100", "{'P': 25}", "{'P': 101}")]
    [InlineData("which is not a base of \"V\"", "'depot': 'A'", "'depot': 'B'")]
    [InlineData("has 1 stops, but cargo for 0", "[{'P': -25}]", "[]")]
    [InlineData("which is not in vehicles", "'V'", "'X'")]
    public void The_checker_names_a_broken_rule(string rule, params string[] changes) =>
        Assert.Contains(Problems.Read(Line).Check(Trip.Replace('\'', '"').With(changes)).BrokenRules, broken =>
            broken.Contains(rule, StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("demands, row 1, product: \"Q\" is not in products", "'C', 'product': 'P'", "'C', 'product': 'Q'")]
    [InlineData(
        "bases, row 2: is a duplicate: row 1 has the same vehicle and site",
        "'site': 'A'}]",
        "'site': 'A'}, {'vehicle': 'V', 'site': 'A'}]"
    )]
    [InlineData(
        "sites, row 2, latest: 3 is before earliest, 4",
        Customer,
        "'x': 10, 'y': 0, 'earliest': 4, 'latest': 3"
    )]
    [InlineData("demands, row 1, quantity: is 500 full loads", Vehicle, "'weightCapacity': 0.1")]
    [InlineData(
        "vehicles, row 1, speed: is missing",
        "'x'",
        "'longitude'",
        "'y'",
        "'latitude'",
        Vehicle,
        "'maxDuration': 8"
    )]
    public void Bad_input_is_named(string error, params string[] changes) =>
        Assert.Contains(error, Assert.Throws<InvalidInputException>(() => Problems.Read(Line.With(changes))).Message);

    private static CheckedPlan Solve(params string[] changes) => Problems.Read(Line.With(changes)).Solve().Plan();

    /// <summary>It is never late or over time, and its trip costs 40.</summary>
    private static CheckedPlan WithFastVehicle(params string[] changes) =>
        Solve([
            Vehicle + "}",
            "'fixedCost': 5}, {'id': 'W', 'fixedCost': 20, 'speed': 2}",
            "'site': 'A'}",
            "'site': 'A'}, {'vehicle': 'W', 'site': 'A'}",
            .. changes,
        ]);

    private static void AssertCost(double total, string part, double amount, CheckedPlan plan)
    {
        Problems.AssertClose(total, plan.Cost.Total);
        Problems.AssertClose(amount, plan.Cost.Parts.Single(each => each.Name == part).Amount);
    }
}

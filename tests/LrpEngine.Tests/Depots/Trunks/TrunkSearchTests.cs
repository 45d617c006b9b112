using System.Text.Json;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.LocationRouting.Networks;
using LrpEngine.Tests.Support;
using NetworkParts = LrpEngine.Testing.Drawing.NetworkParts;

namespace LrpEngine.Tests.Depots.Trunks;

/// <summary>What trunk routes cost steers the choice of depots, and of the customers that each serves.</summary>
public sealed class TrunkSearchTests : Scratch
{
    /// <summary>B is nearer to the middle customer than A is, by 2. The plant is 50 from both.</summary>
    private const string Pair = """
        {
          "model": "location-routing",
          "vehicle": {"capacity": 10},
          "trunk": {"costPerDistance": 1, "capacity": 10, "maxStops": 1},
          "plants": [{"id": "P", "x": 0, "y": 40}],
          "depots": [{"id": "A", "x": -30, "y": 0}, {"id": "B", "x": 30, "y": 0}],
          "customers": [
            {"id": "a", "x": -30, "y": 0, "demand": 7, "depot": "A"},
            {"id": "b", "x": 30, "y": 0, "demand": 10, "depot": "B"},
            {"id": "m", "x": 1, "y": 0, "demand": 3}
          ]
        }
        """;

    [Theory]
    [InlineData("'maxStops': 1", "'maxStops': 1", 2 * 31 + 2 * 100)]
    [InlineData("'capacity': 10, 'maxStops': 1", "'maxStops': 1", 2 * 29 + 2 * 100)]
    [InlineData("'capacity': 10, 'maxStops': 1", "'capacity': 20", 2 * 29 + 160)]
    [InlineData("'maxStops': 1", "'split': false", 2 * 31 + 2 * 100)]
    [InlineData("'demand': 3", "'demand': 4, 'skipCost': 150", 150 + 2 * 100)]
    [InlineData("'demand': 3", "'demand': 4, 'skipCost': 170", 2 * 29 + 3 * 100)]
    [InlineData("'y': 40}", "'y': 40, 'status': 'required', 'openingCost': 9, 'handlingCost': 2}", 262 + 9 + 40)]
    public void A_customer_goes_where_it_needs_no_further_truck(string old, string changed, double cost) =>
        Assert.Equal(cost, Problems.Read(Pair.With(old, changed)).Solve().Plan().Cost.Total, 1e-9);

    [Fact]
    public void Optional_customers_are_left_out_where_the_plants_cannot_supply_them()
    {
        string problem = Pair.With(
            "'demand': 3",
            "'demand': 3, 'skipCost': 900",
            "'y': 40}",
            "'y': 40, 'capacity': 18}"
        );
        Assert.Equal(900 + 2 * 100, Problems.Read(problem).Solve().Plan().Cost.Total, 1e-9);
    }

    [Fact]
    public void A_depot_that_costs_nothing_to_open_is_not_worth_a_truck()
    {
        string problem = Pair.With(
            ", 'depot': 'A'",
            "",
            ", 'depot': 'B'",
            "",
            "'capacity': 10, 'max",
            "'fixedCost': 99, 'max"
        );
        Assert.Single(Problems.Read(problem).Solve().Plan().Source.TrunkRoutes);
    }

    /// <summary>B is at the customer's door, and its only way to the plant leads through A.</summary>
    [Theory]
    [InlineData(1, 2 * 10 + 2 * 50)]
    [InlineData(2, 10 + 5 + 12 + 2 * 1)]
    public void A_depot_without_a_road_from_the_plant_is_supplied_by_way_of_another(int stops, double cost)
    {
        string problem = $$"""
            {
              "model": "location-routing", "vehicle": {"capacity": 10},
              "trunk": {"costPerDistance": 1, "maxStops": {{stops}} },
              "plants": [{"id": "P"}], "depots": [{"id": "A"}, {"id": "B"}],
              "customers": [{"id": "a", "demand": 7}, {"id": "b", "demand": 7}],
              "distances": [
                {"from": "P", "to": "A", "distance": 10}, {"from": "A", "to": "B", "distance": 5},
                {"from": "A", "to": "a", "distance": 0}, {"from": "A", "to": "b", "distance": 50},
                {"from": "B", "to": "b", "distance": 1}, {"from": "B", "to": "P", "distance": 12},
                {"from": "P", "to": "B", "distance": null}
              ]
            }
            """;
        Assert.Equal(cost, Problems.Read(problem).Solve().Plan().Cost.Total, 1e-9);
    }

    [Fact]
    public void Trucks_too_small_for_any_plan_to_list_are_refused()
    {
        var outcome = Run("solve", Save("p.json", Pair.With("'capacity': 10, 'max", "'capacity': 1e-6, 'max")));
        Assert.Contains("trunk.capacity", outcome.Error);
        Assert.Contains("needs over 1", outcome.Error);
    }

    /// <summary>With windows on the depots and regions of the routes, and some dozens of depots to supply.</summary>
    [Theory]
    [InlineData("shared trucks")]
    [InlineData("full trucks")]
    [InlineData("two echelons")]
    [InlineData("freight")]
    public void A_large_problem_gets_a_checked_plan_that_beats_its_first(string kind)
    {
        var drawn = Generated(1600, 80);
        var trunk = kind switch
        {
            "full trucks" => drawn.Trunk with { MaxStops = 1 },
            "two echelons" => drawn.Trunk with { Splits = false, Capacity = 4 * drawn.Trunk.Capacity },
            "freight" => new() { CostPerUnitDistance = 0.01 },
            _ => drawn.Trunk,
        };
        var problem = drawn with { Trunk = trunk };
        var found = problem.Solve(12_000, threads: 2).Plan();
        Assert.Empty(problem.Check(found.Source).BrokenRules);
        Assert.True(found.Cost.Total < problem.Solve(0).Plan().Cost.Total);
    }

    [Theory]
    [InlineData(12, 4, 25_000)]
    [InlineData(700, 70, 8000)]
    public void A_seed_gives_the_same_plan_on_one_thread_and_on_two(int customers, int depots, int iterations)
    {
        var problem = Generated(customers, depots);
        string PlanOn(int threads) =>
            JsonSerializer.Serialize(problem.Solve(iterations, threads: threads).Plan().Source);
        Assert.Equal(PlanOn(1), PlanOn(2));
    }

    [SeededProperty(MaxTest = 20)]
    public void The_result_is_never_dearer_than_a_feasible_start(int seed, Ground ground)
    {
        var problem = Drawn.Network(seed, 25, 8, ground, isRoomy: true, NetworkParts.Plants);
        var start = problem.Solve(3000).Plan();
        var settings = new SolveSettings
        {
            Iterations = 1,
            Threads = 1,
            Start = start.Source,
        };
        Assert.InRange(problem.Solve(settings).Plan().Cost.Total, 0, start.Cost.Total * (1 + 1e-9));
    }

    [Fact]
    public void A_start_whose_trunk_routes_no_longer_fit_is_repaired()
    {
        var problem = Problems.Read(Pair);
        StatedTrunkRoute[] stale =
        [
            new("P", ["A", "A", "gone", "B"], [99, -1, 5]),
            new("gone", ["B"], [10]),
            new("P", ["B"], [1e-30]),
        ];
        var start = problem.Solve().Plan().Source with { TrunkRoutes = stale };
        Assert.Equal(
            262,
            problem
                .Solve(
                    new()
                    {
                        Iterations = 1,
                        Threads = 1,
                        Start = start,
                    }
                )
                .Plan()
                .Cost.Total,
            1e-9
        );
    }

    private static LocationRoutingInstance Generated(int customers, int depots)
    {
        var tables = new LocationRoutingGenerator(customers, depots, IsClustered: false, IsTight: false, 3).Draw();
        new NetworkGenerator(Sizes: 1, NewDepots: 0, KeepsDepots: true, Plants: 4, IsTight: false, Seed: 3).AddTo(
            tables
        );
        return LocationRoutingTables.Bind(tables);
    }
}

using System.Text.Json.Nodes;
using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Modelling.Bounds;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Models.ReorderPoint.Bound;
using LrpEngine.Tests.Exact;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Modelling.Bounds;

public sealed class LowerBoundTests : Scratch
{
    /// <summary>A first plan guides the bound, so that nothing but its own logic keeps it under the optimum.</summary>
    [SeededProperty(MaxTest = 120)]
    public void A_bound_is_never_above_the_optimum(int seed, bool holdsStock, Ground ground)
    {
        var problem = Drawn.WithDepots(
            seed,
            ModelOf(holdsStock),
            1 + (seed & 0xffff) % 5,
            2 + (seed >> 16 & 1),
            ground
        );
        if ((problem.Solve(0).Plan ?? problem.Solve(2000).Plan) is { } plan)
            Assert.InRange(Bound(problem, plan), 0, BruteForce.Optimum(problem)!.Value * (1 + 1e-9));
        else
            Assert.Null(BruteForce.Optimum(problem));
    }

    /// <summary>The plan's cost is doubled, or else it would itself keep the bound under the optimum.</summary>
    [SeededProperty(MaxTest = 80)]
    public void A_bound_on_a_fleet_is_never_above_the_optimum(int seed, Ground ground)
    {
        var drawn = Drawn.Fleet(seed, 2 + seed % 4, 2, ground, isRoomy: true);
        var problem = drawn.WithTerms(terms => terms with { SkipCost = null, Split = false }) with
        {
            Vehicles = [.. drawn.Vehicles.Select(kind => kind with { Returns = true })],
        };
        var best = FleetExactTests.Prove(problem).Plan();
        var dearer = best with { Cost = new([.. best.Cost.Parts, .. best.Cost.Parts]) };
        Assert.InRange(Bound(problem, dearer), 0, best.Cost.Total * (1 + 1e-6));
    }

    [Fact]
    public void A_bound_shares_the_costs_of_a_route_among_its_trips()
    {
        // Two full trips cost 100 + 5 + 8 + 1.5 × (20 + 60).
        var problem = Problems.Read(
            Problems.Line.With(
                "'fixedCost': 5",
                "'fixedCost': 5, 'ownershipCost': 8, 'maxTrips': 2, 'costPerTime': 1, 'speed': 2",
                "'demand': 6",
                "'demand': 10"
            )
        );
        var plan = problem.Check("{'routes': [{'depot': 'A', 'stops': ['c1', 'c2', 'c3'], 'trips': [1, 2, 2]}]}");
        Assert.InRange(Bound(problem, plan), 230, 233);
    }

    [Theory]
    [InlineData("(skipCost)", "'demand': 6", "'demand': 6, 'skipCost': 1")]
    [InlineData("(split)", "'demand': 6", "'demand': 6, 'split': true")]
    [InlineData("(returns)", "'fixedCost': 5", "'fixedCost': 5, 'returns': false")]
    public void A_rule_that_the_bound_cannot_take_is_named(string rule, string old, string changed)
    {
        string path = Save("p.json", Problems.Line.With(old, changed));
        var outcome = Run("solve", path, "--bound");
        Assert.Equal(2, outcome.Exit);
        Assert.Contains(rule, outcome.Error);
        var refusal = Assert.Throws<InvalidInputException>(() =>
            ProblemFile.Read(path).Solve(new() { FindLowerBound = true })
        );
        Assert.Contains(rule, refusal.Message);
    }

    [SeededProperty(MaxTest = 8)]
    public void A_bound_from_a_poor_plan_is_not_above_a_good_one(int seed, bool holdsStock, Ground ground)
    {
        var problem = Drawn.WithDepots(seed, ModelOf(holdsStock), 16, 4, ground, isRoomy: true);
        double good = problem.Solve(20_000).Plan().Cost.Total;
        Assert.InRange(Bound(problem, problem.Solve(100).Plan()), 0.3 * good, good * (1 + 1e-9));
    }

    [SeededProperty(MaxTest = 200)]
    public void The_cover_is_not_above_the_cheapest_set_of_depots_and_equals_it_when_only_capacity_binds(
        int seed,
        bool isCounted
    )
    {
        var random = new Random(seed);
        double[] Draw(int low, int high) => [.. Enumerable.Range(0, 7).Select(_ => (double)random.Next(low, high))];
        var values = Draw(-10, 50);
        var capacities = Draw(0, 30);
        var required = Array.ConvertAll(Draw(0, 6), draw => draw == 0);
        int demand = random.Next(70);
        int fewest = isCounted ? random.Next(4) : 0;
        int most = isCounted ? random.Next(3, 7) : 7;
        double least = Enumerable
            .Range(0, 128)
            .Select(set => Enumerable.Range(0, 7).Where(depot => (set >> depot & 1) == 1).ToList())
            .Where(set =>
                set.Sum(depot => capacities[depot]) >= demand
                && set.Count >= fewest
                && set.Count <= most
                && set.Count(depot => required[depot]) == required.Count(each => each)
            )
            .Select(set => set.Sum(depot => values[depot]))
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
        double bound = new DepotCover(capacities, required, demand, fewest, most).Cheapest(values).Cost;
        Assert.InRange(bound, isCounted ? double.NegativeInfinity : least - 1e-9, least + 1e-9);
    }

    [Fact]
    public void A_bound_is_close_and_the_same_on_any_number_of_threads()
    {
        var problem = new LocationRoutingGenerator(30, 5, IsClustered: false, IsTight: true, 1).Generate();
        var plan = problem.Solve(30_000).Plan();
        Assert.InRange(Bound(problem, plan), 0.9 * plan.Cost.Total, plan.Cost.Total);
        Assert.Equal(Bound(problem, plan), LowerBound.Of(problem, plan, null, threads: 3));
    }

    [Theory]
    [InlineData(300)]
    [InlineData(150)]
    public void The_listed_routes_bring_a_reorder_point_bound_within_one_percent(double capacity)
    {
        var problem = new ReorderPointGenerator(25, 4, 3) { VehicleCapacity = capacity }.Generate();
        double good = problem.Solve(30_000).Plan().Cost.Total;
        Assert.InRange(Bound(problem, problem.Solve(300).Plan()), 0.99 * good, good);
    }

    [Fact]
    public void A_huge_length_that_stands_for_no_road_does_not_spoil_the_bound()
    {
        var problem = Problems.Read(
            Problems.Line.With(
                "'vehicle'",
                "'distance': {'missing': 'estimate'}, 'distances': [{'from': 'A', 'to': 'c3', 'distance': 1e9}, "
                    + "{'from': 'c3', 'to': 'A', 'distance': 30}, "
                    + "{'from': 'B', 'to': 'c2', 'distance': 1e9}], 'vehicle'"
            )
        );
        Assert.InRange(Bound(problem, problem.Solve().Plan()), 170, 190);
    }

    [Fact]
    public void Demands_too_small_to_weigh_are_left_out()
    {
        var problem = Problems.Read(
            Problems.Line.With("'demand': 6", "'demand': 1e-310", "'demand': 5", "'demand': 1e-310")
        );
        Assert.InRange(
            Bound(problem, problem.Check("{'routes': [{'depot': 'A', 'stops': ['c1', 'c2', 'c3']}]}")),
            99,
            100
        );
    }

    [Fact]
    public void Routes_too_many_to_list_give_way_to_radial_shares()
    {
        var problem = new ReorderPointGenerator(40, 1, 3) { VehicleCapacity = 1e6, ServiceCapacity = 1e6 }.Generate();
        var routes = new StockRoutes(problem, RelaxedNetwork.WithShortestPaths(problem, () => false), 0);
        Assert.Null(routes.List(mostStops: 10_000, long.MaxValue, () => false));
        double routeCost = problem.Solve().Plan().Routes.Sum(route => route.Cost);
        Assert.InRange(Enumerable.Range(0, 40).Sum(routes.RadialShare), 0.3 * routeCost, routeCost);
    }

    [Fact]
    public void Without_time_the_bound_is_that_of_the_depots_alone()
    {
        var problem = Problems.Read(Problems.Line);
        Assert.InRange(LowerBound.Of(problem, problem.Solve().Plan(), 0, 1), 1, 100);
    }

    [Fact]
    public void The_command_shows_the_bound_and_saves_it_in_a_plan_that_is_read_back()
    {
        string problem = Save("line.json", Problems.Line);
        var outcome = Run(
            "solve",
            problem,
            "--bound",
            "--iterations",
            "500",
            "--out",
            PathOf("p.json"),
            "--out",
            PathOf("p/")
        );
        Assert.Matches(
            @"No plan costs less than 1[89]\d\.\d\d, so this one is at most \d\.\d\d% above optimal\.",
            outcome.Output
        );
        Assert.InRange((double)JsonNode.Parse(File.ReadAllText(PathOf("p.json")))!["lowerBound"]!, 180, 190);
        Assert.Contains("lowerBound", File.ReadAllText(PathOf("p/summary.csv")));
        Assert.All((string[])["p.json", "p"], plan => Assert.Equal(0, Run("check", problem, PathOf(plan)).Exit));
    }

    [Fact]
    public void A_problem_that_has_no_bound_is_refused_before_the_search()
    {
        Run("generate", "location-routing", "--customers", "1001", "--out", PathOf("large.json"));
        var large = Run("solve", PathOf("large.json"), "--bound");
        var other = Run("solve", Save("r.json", Problems.Periods), "--bound");
        Assert.Equal((2, 2), (large.Exit, other.Exit));
        Assert.Contains("up to 1,000 customers", large.Error);
        Assert.Contains("is a multi-period problem", other.Error);
    }

    private static Model ModelOf(bool holdsStock) => holdsStock ? Model.ReorderPoint : Model.LocationRouting;

    private static double Bound(Instance problem, CheckedPlan plan) =>
        LowerBound.Of(problem, plan, seconds: null, threads: 1);
}

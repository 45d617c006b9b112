using System.Text.Json.Nodes;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.LocationRouting.Search.Anywhere;

public sealed class NewDepotSearchTests : Scratch
{
    private const int Iterations = 10_000;
    private const double Tolerance = 1e-6;

    // A vehicle takes one customer, and a route costs the distance to it. The corners of each square are √2 from its
    // centre.
    private const string Squares = """
        {
          "model": "location-routing", "formatVersion": 2,
          "vehicle": {"capacity": 1, "costPerDistance": 0.5},
          "newDepots": {"max": 2},
          "customers": [
            {"id": "a1", "x": -1, "y": -1, "demand": 1}, {"id": "a2", "x": -1, "y": 1, "demand": 1},
            {"id": "a3", "x": 1, "y": -1, "demand": 1}, {"id": "a4", "x": 1, "y": 1, "demand": 1},
            {"id": "b1", "x": 99, "y": -1, "demand": 1}, {"id": "b2", "x": 99, "y": 1, "demand": 1},
            {"id": "b3", "x": 101, "y": -1, "demand": 1}, {"id": "b4", "x": 101, "y": 1, "demand": 1}
          ]
        }
        """;

    private static readonly double AtCentres = 8 * Math.Sqrt(2);

    [Fact]
    public void Two_depots_stand_at_the_centres_of_two_squares()
    {
        var plan = Solve(Squares);
        Assert.Equal(AtCentres, plan.Cost.Total, Tolerance);
        Assert.Equal([new("new-1", 0, 0), new("new-2", 100, 0)], plan.Source.NewDepots);
    }

    [Theory]
    [InlineData("'max': 8, 'openingCost': 10", "", 2)]
    [InlineData("'max': 8, 'openingCost': 1000", "", 1)]
    [InlineData("'max': 8, 'openingCost': 1000, 'capacity': 3", "", 3)]
    [InlineData("'max': 8, 'openingCost': 1000, 'maxRoutes': 2", "", 4)]
    [InlineData("'max': 8, 'openingCost': 1000, 'latest': 30", "", 2)]
    [InlineData("'max': 8, 'openingCost': 1000", "'depotCount': {'min': 5},", 5)]
    [InlineData("'max': 12, 'openingCost': 1", "'depotCount': {'min': 11},", 11)]
    [InlineData("'max': 8", "'depotCount': {'max': 3},", 3)]
    [InlineData("'max': 8", "", 8)]
    public void As_many_depots_open_as_pay_or_are_needed(string terms, string more, int count) =>
        Assert.Equal(count, Solve(Squares.With("'max': 2},", $"{terms}}}, {more}")).Source.NewDepots.Count);

    [Fact]
    public void A_listed_depot_opens_beside_a_new_one_in_its_best_size()
    {
        string listed = """
            'max': 2, 'openingCost': 30}, 'depots': [
              {'id': 'S', 'site': 'A', 'x': 0, 'y': 0, 'openingCost': 5, 'capacity': 4},
              {'id': 'L', 'site': 'A', 'x': 0, 'y': 0, 'openingCost': 9},
              {'id': 'Far', 'x': 100, 'y': 50, 'openingCost': 1}],
            """;
        var plan = Solve(Squares.With("'max': 2},", listed));
        Assert.Equal(["S", "new-1"], plan.Sites);
        Assert.Equal(35 + AtCentres, plan.Cost.Total, Tolerance);
    }

    [Theory]
    [InlineData("'maxDepotDistance': 20")]
    [InlineData("'maxDepotTime': 20")]
    [InlineData("'latest': 20")]
    public void A_depot_goes_no_farther_from_a_customer_than_its_limit_allows(string limit)
    {
        var plan = Solve(
            Squares.With(
                "'max': 2",
                "'max': 1",
                "'id': 'b4', 'x': 101, 'y': 1,",
                $"'id': 'b4', 'x': 200, 'y': 0, {limit},"
            )
        );
        Assert.InRange(Assert.Single(plan.Source.NewDepots).X, 180, 180.01);
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(2, -30)]
    public void Freight_that_outweighs_the_routes_draws_the_depot_to_its_plant(double rate, double x)
    {
        var problem = JsonNode.Parse(
            Squares.With("'max': 2},", "'max': 1}, 'plants': [{'id': 'P', 'x': -30, 'y': 0}], 'trunk': {},")
        )!;
        problem["trunk"]!["costPerUnitDistance"] = rate;
        Assert.Equal(x, Assert.Single(Solve(problem.ToJsonString()).Source.NewDepots).X, tolerance: 1);
    }

    [Fact]
    public void Days_that_repeat_more_often_draw_the_depot_their_way()
    {
        string days = """
            'max': 1}, 'days': [{'id': 'rare', 'repeats': 1}, {'id': 'usual', 'repeats': 9}], 'orders': [
              {'customer': 'a1', 'day': 'rare', 'demand': 1}, {'customer': 'a2', 'day': 'rare', 'demand': 1},
              {'customer': 'a3', 'day': 'rare', 'demand': 1}, {'customer': 'b4', 'day': 'usual', 'demand': 1}],
            """;
        Assert.Equal([new("new-1", 101, 1)], Solve(Squares.With("'max': 2},", days)).Source.NewDepots);
    }

    [Theory]
    [InlineData(new double[] { 179, 1, 179, -1, -179, 1, -179, -1 }, 180, 0)]
    [InlineData(new double[] { 0, 88, 90, 88, 180, 88, -90, 88 }, 0, 90)]
    [InlineData(new double[] { 10, -60, 130, -60, -110, -60 }, 0, -90)]
    public void A_depot_may_stand_on_the_antimeridian_or_at_a_pole(double[] degrees, double longitude, double latitude)
    {
        var problem = (LocationRoutingInstance)Problems.Read(Squares.With("'max': 2", "'max': 1")) with
        {
            Distances = new() { Coordinates = Coordinates.Sphere },
            Customers = [.. degrees.Chunk(2).Select((at, i) => new CustomerNode($"c{i}", 1) { X = at[0], Y = at[1] })],
        };
        var depot = Assert.Single(problem.Solve(Iterations).Plan().Source.NewDepots);
        var legs = new CheckedLegs(problem.Distances, speed: 1);
        Assert.InRange(
            legs.Beeline(
                new DepotNode("") { X = depot.X, Y = depot.Y },
                new DepotNode("") { X = longitude, Y = latitude }
            ),
            0,
            0.1
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("'depots': [{'id': 'Far', 'openingCost': 1000}],")]
    public void Legs_that_a_table_lacks_are_estimated(string depots)
    {
        string[] customers = ["a1", "a2", "a3", "a4", "b1", "b2", "b3", "b4"];
        string from = depots.Length > 0 ? "Far" : "a1";
        string legs = string.Join(
            ',',
            customers.Except([from]).Select(id => $"{{'from': '{from}', 'to': '{id}', 'distance': 500}}")
        );
        var plan = Solve(
            Squares.With(
                "'max': 2},",
                $"'max': 2}}, {depots} 'distance': {{'missing': 'estimate'}}, 'distances': [{legs}],"
            )
        );
        Assert.Equal(AtCentres, plan.Cost.Total, Tolerance);
    }

    [Fact]
    public void A_new_id_is_not_that_of_a_depot_a_site_a_customer_or_a_plant()
    {
        string others = """
            'max': 2}, 'plants': [{'id': 'NEW-4', 'x': 0, 'y': 0}],
            'depots': [{'id': 'new-2', 'site': 'new-3', 'x': 0, 'y': 0, 'status': 'excluded'}],
            """;
        Assert.Equal(["new-5", "new-6"], Solve(Squares.With("'a1'", "'new-1'", "'max': 2},", others)).Sites);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1)]
    public void A_start_is_improved_also_if_it_has_too_many_depots(int most)
    {
        var problem = Problems.Read(Squares.With("'max': 2", $"'max': {most}"));
        var routes = Solve(Squares).Source.Routes.Select(route => route with { Depot = route.Stops[0][..1] });
        var start = new StatedPlan([.. routes]) { NewDepots = [new("a", 5, 5), new("b", 90, 5)] };
        var plan = problem
            .Solve(
                new()
                {
                    Iterations = Iterations,
                    Threads = 1,
                    Start = start,
                }
            )
            .Plan();
        Assert.Equal(problem.Solve(Iterations).Plan().Cost.Total, plan.Cost.Total, Tolerance);
        Assert.Equal(most, plan.Source.NewDepots.Count);
    }

    [Fact]
    public void A_start_with_too_few_depots_does_not_pass_for_a_cheap_plan()
    {
        var problem = Problems.Read(
            Squares.With("'max': 2},", "'max': 4, 'openingCost': 50}, 'depotCount': {'min': 3},")
        );
        var plan = problem
            .Solve(
                new()
                {
                    Iterations = Iterations,
                    Threads = 1,
                    Start = Solve(Squares).Source,
                }
            )
            .Plan();
        Assert.Equal(3, plan.Source.NewDepots.Count);
    }

    [Fact]
    public void A_sweep_places_each_number_of_depots()
    {
        string problem = Save("squares.json", Squares.With("'max': 2", "'max': 8"));
        var outcome = Run("sweep", problem, "--depots", "2,8,1", "--iterations", "5000", "--threads", "1");
        Assert.Equal(0, outcome.Exit);
        Assert.Contains("depots 2: 11.31", outcome.Error);
        Assert.Contains("depots 8: 0", outcome.Error);
        Assert.Contains("depots 1: 400.0", outcome.Error);
    }

    [SeededProperty(MaxTest = 8)]
    public void Depots_anywhere_are_no_dearer_than_listed_ones_on_the_same_terms(int seed, bool isOnGlobe)
    {
        var drawn = Drawn.TinyFleet(seed, isOnGlobe ? Ground.Sphere : Ground.Plane).WithoutSplits();
        var terms = drawn.Depots[0] with { Status = default };
        var added = drawn.Depots.Select(depot => terms with { Id = $"at {depot.Id}", X = depot.X, Y = depot.Y });
        var listed = drawn with { Depots = [.. drawn.Depots, .. added] };
        var free = drawn with
        {
            NewDepots = new(drawn.Depots.Count, terms with { Id = "", X = double.NaN, Y = double.NaN }),
        };
        var found = free.Solve(3 * Iterations);
        if (listed.Solve(2000).Plan is { } plan)
            Assert.InRange(found.Plan().Cost.Total, 0, plan.Cost.Total * (1 + Tolerance));
    }

    [Theory]
    [InlineData("05")]
    [InlineData("07")]
    [InlineData("17")]
    public void Leave_to_place_a_depot_makes_no_network_dearer(string name)
    {
        var problem = (LocationRoutingInstance)Problems.Read(File.ReadAllText(SmallNetwork.ProblemPath(name)));
        double best = problem.Check(File.ReadAllText(SmallNetwork.PlanPath(name))).Cost.Total;
        var free = problem with { NewDepots = new(1, new("") { OpeningCost = 100 }) };
        Assert.InRange(free.Solve(Iterations).Plan().Cost.Total, 0, best * (1 + Tolerance));
    }

    [Fact]
    public void The_plan_is_the_same_on_any_number_of_threads()
    {
        var drawn = PlainProblems.Draw(new(1), customers: 60, depots: 2);
        var problem = drawn with { NewDepots = new(3, new("") { OpeningCost = 30, Capacity = 120 }) };
        var (one, other) = (problem.Solve(60_000, threads: 1).Plan(), problem.Solve(60_000, threads: 3).Plan());
        Assert.Equal(one.Source.NewDepots, other.Source.NewDepots);
        Assert.Equal(one.Cost.Total, other.Cost.Total);
    }

    [Fact]
    public void Groups_of_customers_place_depots_better_than_a_grid_offers_them()
    {
        var drawn = PlainProblems.Draw(new(1), customers: 2500, depots: 0) with { MostDepots = 4 };
        DepotNode[] grid =
        [
            .. Enumerable.Range(0, 25).Select(i => new DepotNode($"d{i}") { X = 10 + i / 5 * 20, Y = 10 + i % 5 * 20 }),
        ];
        double onGrid = (drawn with { Depots = grid }).Solve(50_000).Plan().Cost.Total;
        Assert.InRange((drawn with { NewDepots = new(4, new("")) }).Solve(50_000).Plan().Cost.Total, 0, onGrid);
    }

    [Fact]
    public void A_cancelled_search_returns_its_first_plan()
    {
        using var cancellation = new CancellationTokenSource();
        var settings = new SolveSettings
        {
            Seconds = 600,
            Threads = 1,
            Improved = _ => cancellation.Cancel(),
        };
        var result = Problems.Read(Squares).Solve(settings, cancellation.Token);
        Assert.True(result.WasCancelled);
        Assert.Equal(2, result.Plan().Source.NewDepots.Count);
    }

    private static CheckedPlan Solve(string problem) => Problems.Read(problem).Solve(Iterations).Plan();
}

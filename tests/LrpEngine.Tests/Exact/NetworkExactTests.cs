using LrpEngine.Exact;
using LrpEngine.Modelling;
using LrpEngine.Tests.Support;
using static LrpEngine.Tests.Exact.FleetExactTests;

namespace LrpEngine.Tests.Exact;

/// <summary>Sizes, plants and days in the exact models, and what the other methods refuse.</summary>
public sealed class NetworkExactTests : Scratch
{
    /// <summary>Two depots that each serve a customer at their door, and a plant 10 from both.</summary>
    private const string Fork = """
        {
          "model": "location-routing",
          "vehicle": {"capacity": 100},
          "trunk": {"costPerDistance": 1, "capacity": 10},
          "plants": [{"id": "P", "x": 0, "y": 0}],
          "depots": [{"id": "A", "x": 8, "y": 6}, {"id": "B", "x": 8, "y": -6}],
          "customers": [
            {"id": "a", "x": 8, "y": 6, "demand": 14, "depot": "A"},
            {"id": "b", "x": 8, "y": -6, "demand": 14, "depot": "B"}
          ]
        }
        """;

    private const string Sizes = "{'id': 'A2', 'site': 'S', 'x': 0, 'y': 0}, {'id': 'A', 'site': 'S', ";

    [Theory]
    [MemberData(nameof(SmallNetwork.Feasible), MemberType = typeof(SmallNetwork))]
    public void A_small_network_gets_its_known_optimum_and_takes_it_as_a_start(string name)
    {
        var problem = Problems.Read(File.ReadAllText(SmallNetwork.ProblemPath(name)));
        var best = problem.Check(File.ReadAllText(SmallNetwork.PlanPath(name)));
        AssertProves(best.Cost.Total, Prove(problem));
        var start = new SearchResult(SolveStatus.Feasible) { Plan = best };
        AssertProves(best.Cost.Total, new ExactSearch(problem, "", null).Improve(start, 1, new(1000), default));
    }

    [Fact]
    public void The_infeasible_small_network_is_proven_so()
    {
        var problem = Problems.Read(File.ReadAllText(SmallNetwork.ProblemPath(SmallNetwork.Infeasible)));
        Assert.Equal(SolveStatus.Infeasible, Prove(problem).Status);
    }

    [Fact]
    public void An_exported_model_tells_the_variables_of_its_days_apart()
    {
        var problem = Problems.Read(TwoDays.Problem.With("'newDepots': {'max': 1, 'openingCost': 40},", ""));
        var columns = new ExactSearch(problem, "", null).ForExport(default).Model!.Model.Columns;
        Assert.Distinct(columns.Select(column => column.Name));
        Assert.Contains(columns, column => column.Name == "skip_3_2");
    }

    [Theory]
    [InlineData("'costPerDistance': 1, 'capacity': 10", 20 + 20 + 32)]
    [InlineData("'costPerDistance': 1, 'capacity': 10, 'maxStops': 1", 4 * 20)]
    [InlineData("'costPerDistance': 1", 32)]
    [InlineData("'costPerDistance': 1, 'capacity': 20, 'split': false", 2 * 20)]
    [InlineData("'costPerDistance': 1, 'costPerUnitDistance': 0.01", 32 + 0.14 * (10 + 22))]
    [InlineData("'costPerUnitDistance': 1, 'capacity': 3", 28 * 10)]
    public void Trunk_routes_take_the_form_that_their_terms_favour(string terms, double cost) =>
        AssertProves(cost, Prove(Problems.Read(Fork.With("'costPerDistance': 1, 'capacity': 10", terms))));

    [Fact]
    public void A_full_plant_leaves_the_rest_to_a_dearer_one()
    {
        const string Plants = "'capacity': 20}, {'id': 'Q', 'x': 8, 'y': 6, 'openingCost': 50}]";
        string problem = Fork.With("'y': 0}]", $"'y': 0, {Plants}", "'capacity': 10}", "'capacity': 14}");
        AssertProves(50 + 20, Prove(Problems.Read(problem)));
    }

    /// <summary>B's only short road is to A, so the best truck comes back through A, which no tour does.</summary>
    [Fact]
    public void A_trunk_route_that_calls_twice_is_not_below_the_bound()
    {
        const string Roads = """
            'distance': {'missing': 'estimate'}, 'distances': [{'from': 'P', 'to': 'B', 'distance': 99}], 'trunk'
            """;
        var exact = Prove(Problems.Read(Fork.With("'trunk'", Roads, ", 'capacity': 10}", "}")));
        Assert.Equal(SolveStatus.Feasible, exact.Status);
        Assert.Equal(10 + 12 + 12 + 10, exact.LowerBound!.Value, 1e-4);
    }

    /// <summary>Each depot has room for 10, and b fits beside neither neighbour on both days.</summary>
    [Theory]
    [InlineData("free", SolveStatus.Optimal)]
    [InlineData("fixed", SolveStatus.Infeasible)]
    public void Fixed_territories_hold_across_days(string territories, SolveStatus status)
    {
        string problem = $$"""
            {
              "model": "location-routing", "vehicle": {"capacity": 10}, "territories": "{{territories}}",
              "depots": [{"id": "A", "x": 0, "y": 0, "capacity": 10}, {"id": "C", "x": 9, "y": 0, "capacity": 10}],
              "customers": [
                {"id": "a", "x": 1, "y": 0, "depot": "A"}, {"id": "b", "x": 4, "y": 0},
                {"id": "c", "x": 8, "y": 0, "depot": "C"}
              ],
              "orders": [
                {"customer": "a", "day": "1", "demand": 6}, {"customer": "b", "day": "1", "demand": 6},
                {"customer": "c", "day": "2", "demand": 6}, {"customer": "b", "day": "2", "demand": 6}
              ]
            }
            """;
        Assert.Equal(status, Prove(Problems.Read(problem)).Status);
    }

    /// <summary>A free second row would be the depot that the count asks for, were it not at the same site.</summary>
    [Theory]
    [InlineData(Problems.Line, SolveStatus.Optimal)]
    [InlineData(Problems.Reorder, SolveStatus.Infeasible)]
    [InlineData(Problems.Products, SolveStatus.Infeasible)]
    [InlineData(Problems.Periods, SolveStatus.Infeasible)]
    public void One_size_of_a_site_opens_in_every_model(string text, SolveStatus withTwoDepots)
    {
        var problem = Problems.Parse(text.With("{'id': 'A', ", Sizes, "'id': 'c1'", "'id': 'c1', 'depot': 'S'"));
        Assert.Equal(["A2"], Prove(problem).Plan().Sites);
        Assert.Equal(withTwoDepots, Prove(problem with { FewestDepots = 2 }).Status);
    }

    [Theory]
    [InlineData(Problems.Line)]
    [InlineData(Problems.Reorder)]
    public void A_bound_lets_a_customer_use_any_row_of_its_site(string text)
    {
        var problem = Problems.Read(text.With("{'id': 'A', ", Sizes, "'id': 'c1'", "'id': 'c1', 'depot': 'S'"));
        var best = Prove(problem).Plan();
        double bound = LrpEngine.Modelling.Bounds.LowerBound.Of(problem, best, seconds: null, threads: 1);
        Assert.InRange(bound, 0.5 * best.Cost.Total, best.Cost.Total);
    }

    [Theory]
    [InlineData(TwoDays.Problem, "--method=exact", "no exact model for depots at positions of the plan's choice")]
    [InlineData(TwoDays.Problem, "--bound", "no lower bound for a problem with depots at positions")]
    [InlineData(Fork, "--bound", "no lower bound for a problem with trunk routes")]
    public void What_a_method_cannot_do_is_said(string problem, string option, string error) =>
        Assert.Contains(error, Run("solve", Save("p.json", problem), option).Error);

    [Theory]
    [InlineData(Problems.Reorder, "liu-lin-h1")]
    [InlineData(Problems.Products, "sequential")]
    [InlineData(Problems.Periods, "guerrero")]
    public void A_papers_method_refuses_sizes(string text, string method)
    {
        string problem = Save("p.json", text.With("{'id': 'A', ", Sizes));
        Assert.Contains("site \"S\" has several sizes", Run("solve", problem, "--method", method).Error);
    }
}

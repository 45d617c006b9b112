using System.Text.Json.Nodes;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cli;

public sealed class StockCommandTests : Scratch
{
    [Theory]
    [InlineData("reorder-point", "orderQuantity", "reorderPoint", "safetyStock", "fillRate")]
    [InlineData("multi-product", "interval", "orderUpTo", "safetyStock", "fillRate")]
    [InlineData("multi-period", "period", "quantities")]
    public void A_generated_problem_is_solved_checked_and_profiled(string model, params string[] figures)
    {
        string problem = PathOf("p.json");
        string saved = PathOf("plan.json");
        Assert.Equal(0, Run("generate", model, "--customers", "25", "--out", problem).Exit);
        Assert.Equal(File.ReadAllText(problem), Run("generate", model, "--customers", "25").Output);
        Assert.Equal(0, Run("solve", problem, "--iterations", "3000", "--out", saved).Exit);
        var plan = JsonNode.Parse(File.ReadAllText(saved))!;
        Assert.All(figures, figure => Assert.NotNull(plan["routes"]![0]![figure]));
        Problems.AssertClose((double)plan["cost"]!, plan["costBreakdown"]!.AsObject().Sum(part => (double)part.Value!));
        Assert.Contains("The plan is feasible.", Run("check", problem, saved).Output);
        Assert.Contains("commit or undo", Run("profile", problem, "--iterations", "3000").Output);
    }

    [Theory]
    [InlineData("pharmacies.json")]
    [InlineData("wholesaler.json")]
    public void An_example_costs_less_when_stock_and_routes_are_decided_together(string name)
    {
        string problem = Path.Join(Path.GetDirectoryName(Example), name);
        double Cost(string method)
        {
            var outcome = Run("solve", problem, "--method", method, "--iterations", "60000", "--out", "-");
            return (double)JsonNode.Parse(outcome.Output)!["cost"]!;
        }

        Assert.True(Cost("engine") < 0.995 * Cost("sequential"));
    }

    [Fact]
    public void Extra_data_and_idle_customers_reach_the_plan()
    {
        string problem = Problems.Products.With("'variance': 0", "'variance': 0, 'extra': {'shelf': 4}");
        problem = problem.With("'y': 0}],", "'y': 0}, {'id': 'c2', 'x': 1, 'y': 1}],");
        var outcome = Run("solve", Save("p.json", problem), "--iterations", "10", "--out", "-");
        Assert.Contains("""{"customer":"c1","product":"Q","extra":{"shelf": 4}}""", outcome.Output);
        Assert.Contains("\"customersWithoutDemand\": [\"c2\"]", outcome.Output);
        Assert.Contains("customers, row 2: \"c2\" has no demand, and is left out of the routes", outcome.Error);
    }

    [Fact]
    public void A_plan_of_several_periods_gives_stocks_fleets_and_extra_data()
    {
        string problem = Save(
            "p.json",
            Problems.Periods.With("'quantity': 5", "'quantity': 5, 'extra': {'promo': true}")
        );
        string plan = Run("solve", problem, "--iterations", "500", "--out", "-").Output;
        Assert.Contains("""{"id":"c1","depot":"A","stock":[0,5,0,0]}""", plan);
        Assert.Contains("\"fleet\":1,\"orders\":1,\"stock\":[0,6,6,0]", plan);
        Assert.Contains("""{"customer":"c1","period":2,"extra":{"promo": true}}""", plan);
    }

    [Fact]
    public void A_rival_is_named_in_its_plan_and_has_no_time_unless_given_one()
    {
        var outcome = Run("solve", Save("p.json", Problems.Reorder), "--method", "liu-lin-h2", "--out", "-");
        var run = JsonNode.Parse(outcome.Output)!["run"]!;
        Assert.Equal(("liu-lin-h2", null), ((string?)run["method"], run["time"]));
    }

    [Theory]
    [InlineData("which --method sajjadi does not solve; it takes engine, exact, liu-lin-h1", "--method", "sajjadi")]
    [InlineData("--method is \"h1\"", "--method", "h1")]
    [InlineData("takes no --iterations", "--method", "liu-lin-h1", "--iterations", "5")]
    public void A_method_that_does_not_fit_is_refused(string error, params string[] options)
    {
        var outcome = Run(["solve", Save("p.json", Problems.Reorder), .. options]);
        Assert.Equal(2, outcome.Exit);
        Assert.Contains(error, outcome.Error);
    }

    [Theory]
    [InlineData("routes, row 1, interval: the text \"weekly\" is not a finite number", "'interval': 'weekly'", "[]")]
    [InlineData("routes, row 1, orderUpTo.P: is given twice", "'orderUpTo': {'P': 1, 'P': 2}", "[]")]
    [InlineData(
        "shipments, row 1, quantity: is missing",
        "'interval': 1",
        "[{'plant': 'F', 'depot': 'A', 'product': 'P'}]"
    )]
    public void A_fault_in_a_plan_is_named_with_its_place(string error, string figure, string shipments)
    {
        string plan = $"{{'routes': [{{'depot': 'A', 'stops': ['c1'], {figure}}}], 'shipments': {shipments}}}";
        var outcome = Run("check", Save("p.json", Problems.Products), Save("plan.json", plan.Replace('\'', '"')));
        Assert.Equal(2, outcome.Exit);
        Assert.Contains(error, outcome.Error);
    }

    [Fact]
    public void A_benchmark_runs_each_method_beside_the_engine()
    {
        Save("set/p.json", Problems.Reorder);
        string[] options = ["--method", "engine,liu-lin-h2", "--time", "0.1", "--out", PathOf("results")];
        Assert.Equal(0, Run(["bench", PathOf("set"), .. options]).Exit);
        var runs = File.ReadAllLines(PathOf("results/runs.csv")).Skip(1).Select(line => line.Split(',')).ToList();
        Assert.Equal(["both", "liu-lin-h2"], runs.Select(run => run[3]));
        Assert.Equal(runs[0][5], runs[1][5]);
    }
}

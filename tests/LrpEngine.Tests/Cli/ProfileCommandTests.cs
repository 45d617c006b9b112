using System.Text.Json.Nodes;
using LrpEngine.Formats;
using LrpEngine.Tests.Formats.Page;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cli;

public sealed class ProfileCommandTests : PageScratch
{
    // The depots hold the demand together, but no way of sharing the customers fits.
    private static readonly string Overfull = Problems.Line.With(
        "'capacity': 50",
        "'capacity': 8",
        "300}",
        "300, 'capacity': 8}"
    );

    [Fact]
    public void No_operator_gains_more_than_the_plan_costs()
    {
        var profile = Json(Run("profile", Example, "--search", "tabu", "--iterations", "20000", "--json"));
        var operators = profile["operators"]!.AsArray();
        Assert.InRange(operators.Sum(row => (double)row!["costGained"]!), 1, (double)profile["cost"]!);
        Assert.Contains(operators, row => (long)row!["repairs"]! > 0);
    }

    [Fact]
    public void A_search_that_finds_no_plan_has_a_profile_in_every_form()
    {
        string problem = Save("p.json", Overfull);
        string[] command = ["profile", problem, "--iterations", "2000"];
        var tables = Run(command);
        Assert.Equal(3, tables.Exit);
        Assert.Contains("No feasible plan after 2,000 steps", tables.Output);
        Assert.Contains("insert greedily", tables.Output);
        Assert.Contains("over its capacity of 8", tables.Error);

        var profile = Json(Run([.. command, "--json"]));
        Assert.Equal(("notFound", null), ((string)profile["status"]!, profile["cost"]));
        Assert.True((double)profile["excessOverTime"]!.AsArray()[^1]!["excess"]! > 0);

        var page = Make(command, exit: 3);
        Assert.Equal("What the nearest plan breaks", page.Titles[0]);
        Assert.Contains("Cost over time", page.Titles);

        var result = ProblemFile.Read(problem).Solve(new() { IterationLimit = 2000, RecordProfile = true });
        Assert.Empty(result.Profile!.BestPlans);
        Assert.NotEmpty(result.Profile.NearestPlans);
        Assert.All(result.Profile.Timeline, slice => Assert.True(slice.FeasibleShare is null or 0));
    }

    [Fact]
    public void A_problem_that_is_proven_infeasible_has_an_empty_profile_and_its_reasons()
    {
        string[] command = ["profile", Save("p.json", Problems.Line.With("'demand': 6", "'demand': 60"))];
        Assert.Equal("Why there can be none", Make(command, exit: 1).Titles[0]);
        var profile = Json(Run([.. command, "--json"]));
        Assert.Equal(("infeasible", 0), ((string)profile["status"]!, profile["operators"]!.AsArray().Count));
    }

    [Fact]
    public void The_page_has_its_charts_and_the_figures_of_the_json()
    {
        string json = PathOf("profile.json");
        var page = Make(["profile", Save("p.json", Channel), "--iterations", "3000", "--threads", "2", "--out", json]);
        string[] titles =
        [
            "Time by phase",
            "Time by operator",
            "Cost over time",
            "Temperature over time",
            "How busy each thread was",
            "Threads at work",
            "Operators",
            "Phases",
        ];
        Assert.Equal(titles, page.Titles);
        Assert.DoesNotContain("<i>", page.Html);
        var operators = JsonNode.Parse(File.ReadAllText(json))!["operators"]!.AsArray();
        Assert.Equal(operators.Select(row => $"{(long)row!["repairs"]!:N0}"), page.Column("Operators", "Repairs"));
    }

    [Fact]
    public void A_form_that_a_profile_lacks_is_refused()
    {
        var outcome = Run("profile", Example, "--out", PathOf("profile.xlsx"));
        Assert.Equal((2, ""), (outcome.Exit, outcome.Output));
        Assert.Contains("end it in .json, .html", outcome.Error);
    }

    [Fact]
    public void An_ablation_is_in_the_tables_the_json_and_the_page()
    {
        string[] command = ["profile", Example, "--iterations", "1000", "--ablate", "--seeds", "4..5,9,4"];
        string[] chosen = [.. command, "--leave-out", "remove strings", "--leave-out", "2-opt"];
        var profile = Json(Run([.. chosen, "--json"]));
        var solved = Json(Run("solve", Example, "--iterations", "1000", "--seed", "9", "--out", "-"));
        Assert.Equal("[4,5,9]", profile["baseline"]!["seeds"]!.ToJsonString());
        Assert.Equal((double)solved["cost"]!, (double)profile["baseline"]!["costs"]![2]!);

        string size = $"{100 * Math.Abs((double)profile["ablation"]![0]!["costChange"]!):F3}%";
        Assert.Matches($"remove strings +[-+]{size} .* 3 of 3", Run(chosen).Output);
        var page = Make(chosen);
        Assert.Equal(["remove strings", "2-opt"], page.Column("Without each operator", "Left out"));
        Assert.EndsWith(size, page.Column("Without each operator", "Cost mean change")[0]);
    }

    [Theory]
    [InlineData("--seeds needs --ablate", "--seeds", "1..3")]
    [InlineData("--leave-out needs --ablate", "--leave-out", "swap")]
    [InlineData("needs two seeds or more", "--ablate", "--seeds", "3,3")]
    [InlineData("--seeds is \"5..1\"", "--ablate", "--seeds", "5..1")]
    [InlineData(
        "no operator called \"commit or undo\"; it uses \"2-opt\"",
        "--ablate",
        "--leave-out",
        "commit or undo"
    )]
    public void An_ablation_that_cannot_be_made_is_refused(string error, params string[] options)
    {
        var outcome = Run(["profile", Save("p.json", Problems.Line), "--iterations", "300", .. options]);
        Assert.Equal(2, outcome.Exit);
        Assert.Contains(error, outcome.Error);
    }

    private static JsonNode Json(Outcome outcome) => JsonNode.Parse(outcome.Output)!;
}

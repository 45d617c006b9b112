using System.Text.Json.Nodes;
using LrpEngine.Formats;
using LrpEngine.Models;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cli;

public sealed class ScenariosTests : Scratch
{
    // Today all customers are served from B, for 410. Freed, they cost 190.
    private const string Sheet = """
        What we might do
        Name,Changes,Why
        Redesign,unpin,the board asked
        Diesel +30%,vehicle.costPerDistance*=1.3
        Redesign for growth,unpin
        ,customers.demand+=1
        Small vans,vehicle.capacity=2
        ../Both,--unpin --open A --open B
        """;

    public static TheoryData<string> Models => [.. ModelCatalog.Names];

    [Theory]
    [InlineData("today")]
    [InlineData("today.xlsx")]
    [InlineData("again.json")]
    public void One_command_solves_all_scenarios_beside_todays_network(string form)
    {
        string problem = Today(Sheet);
        if (form != "today")
            Assert.Equal(0, Run("convert", problem, PathOf(form)).Exit);
        Assert.Equal(
            "Baseline 410, Redesign 190, Diesel +30% 440, Redesign for growth 235, Small vans infeasible, ../Both 470",
            Costs(PathOf(form))
        );
    }

    [Fact]
    public void The_saved_plans_compare_as_the_scenarios_did()
    {
        string problem = Today(Sheet);
        Costs(problem, "--plans", PathOf("plans"));
        Assert.Equal(
            ["Baseline.json", "Both.json", "Diesel_+30.json", "Redesign.json", "Redesign_for_growth.json"],
            Directory.GetFiles(PathOf("plans")).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
        string[] plans = [PathOf("plans/Baseline.json"), PathOf("plans/Diesel_+30.json"), PathOf("plans/Both.json")];
        Assert.Equal(
            "Baseline 410, Diesel +30% 440, ../Both 470",
            CostsIn(Run(["compare", problem, .. plans, "--out", "-"]))
        );
    }

    [Fact]
    public void Values_on_the_command_line_hold_for_all_but_the_baseline_keeps_its_network() =>
        Assert.Equal(
            "Baseline 400, Diesel +30% 204",
            Costs(Today(Sheet), "--scenario", "diesel +30%", "--unpin", "--set", "vehicle.fixedCost=0")
        );

    [Fact]
    public void The_baseline_may_be_a_scenario_or_a_plan()
    {
        Assert.Equal("Today 510, Free 190", Costs(Today("scenario,change\nFree,unpin\nToday,open A")));
        string routes = string.Join(
            ", ",
            Enumerable.Range(1, 3).Select(i => $$"""{"depot": "B", "stops": ["c{{i}}"]}""")
        );
        string plan = Save("real.json", $$"""{"routes": [{{routes}}]}""");
        Assert.Equal("Baseline 435, Free 190", Costs(Today("scenario,change\nFree,unpin"), "--baseline", plan));
    }

    [Fact]
    public void Any_verb_takes_a_scenario_by_name_and_other_options_overrule_it()
    {
        string[] solve = ["solve", Today(Sheet), "--iterations", "300", "--out", "-", "--scenario"];
        var plan = JsonNode.Parse(Run([.. solve, "Small vans", "--set", "vehicle.capacity=10"]).Output)!;
        Assert.Equal(("Small vans", 410), ((string)plan["scenario"]!, (double)plan["cost"]!));
        Assert.Contains("is not in the problem, which has Redesign, Diesel", Run([.. solve, "Vans"]).Error);
    }

    [Theory]
    [InlineData("A,unpin\nB,close Z", "scenarios.csv, row 3, column B (change): close Z: \"Z\" is not in depots")]
    [InlineData("A,more vans", "row 2, column B (change): \"more vans\" is not a change, such as")]
    [InlineData("A,", "\"A\" has no change")]
    [InlineData(",unpin", "row 2, column A (scenario): is missing")]
    [InlineData("A,customers.depot=Z", "(under the scenario \"A\")")]
    [InlineData("", "has no scenarios")]
    public void A_fault_in_any_scenario_is_named_before_the_first_search(string rows, string error)
    {
        var outcome = Run("scenarios", Today($"scenario,change\n{rows}"));
        Assert.Equal(2, outcome.Exit);
        Assert.Contains(error, outcome.Error);
        Assert.DoesNotContain("Baseline:", outcome.Error);
    }

    [Fact]
    public void In_sheets_of_the_first_version_a_table_of_scenarios_stays_the_users_own()
    {
        Run("convert", Save("line.json", Problems.Line), PathOf("old"));
        Save("old/scenarios.csv", "year,growth\n2030,5%");
        var outcome = Run("solve", PathOf("old"), "--iterations", "10");
        Assert.Equal(0, outcome.Exit);
        Assert.Contains("set formatVersion to 2", outcome.Error);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_model_has_scenarios_in_the_command_and_in_the_library(string model)
    {
        Run("template", model, "--out", PathOf("template.json"));
        var less = new Scenario { Name = "Less", Changes = [ScenarioChange.Scale("customers.demand", 0.5)] };
        var far = new Scenario { Name = "Far", Changes = [ScenarioChange.Add("distance.detour", 0.1)] };
        var problem = ProblemFile.Read(PathOf("template.json")) with { Scenarios = [less, far] };
        ProblemFile.Write(PathOf("p/"), problem);
        Assert.Equal(problem, ProblemFile.Read(PathOf("p")));

        var comparison = problem.SolveScenarios(new() { IterationLimit = 300, Threads = 1 });
        Assert.InRange(comparison.Plans[1].CostChange ?? 1, double.MinValue, 0);
        Assert.InRange(comparison.Plans[2].CostChange ?? 0, 1, double.MaxValue);
        Assert.Equal(comparison.Plans, problem.Compare(comparison.Plans.Select(each => each.Plan!)).Plans);

        ComparisonFile.Write(PathOf("library.json"), comparison);
        var outcome = Run("scenarios", PathOf("p"), "--iterations", "300", "--threads", "1", "--out", "-");
        Assert.Equal(File.ReadAllText(PathOf("library.json")), outcome.Output);
    }

    private static string Costs(string problem, params string[] options) =>
        CostsIn(Run(["scenarios", problem, "--iterations", "300", "--threads", "1", "--out", "-", .. options]));

    private static string CostsIn(Outcome outcome)
    {
        Assert.True(outcome.Exit == 0, outcome.Error);
        var plans = JsonNode.Parse(outcome.Output)!["plans"]!.AsArray();
        return string.Join(", ", plans.Select(plan => $"{plan!["plan"]} {plan["cost"] ?? plan["status"]}"));
    }

    private string Today(string scenarios)
    {
        Save("today/settings.csv", "model,location-routing\nformatVersion,2\nvehicle.capacity,10\nvehicle.fixedCost,5");
        Save("today/depots.csv", "id,x,y,openingCost\nA,0,0,100\nB,40,0,300");
        Save("today/customers.csv", "id,x,y,demand,depot\nc1,10,0,6,B\nc2,20,0,5,B\nc3,30,0,5,B");
        Save("today/scenarios.csv", scenarios);
        return PathOf("today");
    }
}

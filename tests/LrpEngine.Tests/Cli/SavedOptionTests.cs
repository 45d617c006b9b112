using System.Text.Json.Nodes;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cli;

public sealed class SavedOptionTests : Scratch
{
    private string Line => Save("line.json", Problems.Line);

    [Theory]
    [InlineData("plan.json")]
    [InlineData("plan.xlsx")]
    [InlineData("plan/")]
    public void A_report_uses_the_options_that_the_plan_was_solved_with_and_a_check_only_notes_them(string form)
    {
        string plan = Solve(form, "--set", "vehicle.costPerDistance*=1.5", "--close", "B");
        var report = JsonNode.Parse(Run("report", Line, plan, "--out", "-").Output)!;
        Assert.Equal(230, (double)report["cost"]!);
        Assert.Equal("""["vehicle.costPerDistance*=1.5","close B"]""", report["whatIf"]!.ToJsonString());
        Assert.Contains("Cost 190,", Run("report", Line, plan, "--ignore-saved-options").Output);
        Assert.Contains("Cost 180,", Run("report", Line, plan, "--set", "vehicle.fixedCost=0").Output);

        var check = Run("check", Line, plan);
        Assert.Contains("Cost 190,", check.Output);
        Assert.Contains("[vehicle.costPerDistance*=1.5; close B], and is checked without them", check.Error);
    }

    [Fact]
    public void A_saved_option_that_no_longer_fits_names_its_plan_and_the_way_out()
    {
        string plan = Solve("plan.json", "--close", "B");
        var outcome = Run("report", Save("other.json", Problems.Line.With("'B'", "'C'")), plan);
        Assert.Equal(2, outcome.Exit);
        Assert.Matches("plan.json: close B: \"B\" is not in depots.*--ignore-saved-options", outcome.Error);
    }

    [Theory]
    [InlineData("'scenario': {'of': 'ours'}, 'whatIf': 7", 0, "")]
    [InlineData("'whatIf': ['faster']", 2, "line 1, whatIf: \"faster\" is not a change")]
    public void Only_a_list_under_whatIf_is_read_as_options(string fields, int exit, string error)
    {
        string routes = "'routes': [{'depot': 'A', 'stops': ['c1']}, {'depot': 'A', 'stops': ['c2', 'c3']}]";
        var outcome = Run("report", Line, Save("plan.json", $"{{{fields}, {routes}}}".Replace('\'', '"')));
        Assert.Equal(exit, outcome.Exit);
        Assert.Contains(error, outcome.Error);
    }

    [Fact]
    public void The_factors_of_a_sweep_do_not_come_on_top_of_each_other()
    {
        string[] args = ["sweep", Line, "--set", "depots.openingCost*=1..3", "--iterations", "300", "--out", "-"];
        var runs = JsonNode.Parse(Run(args).Output)!["runs"]!.AsArray();
        Assert.Equal([190, 290, 390], runs.Select(run => (double)run!["cost"]!));
    }

    private string Solve(string name, params string[] options)
    {
        var outcome = Run(["solve", Line, "--iterations", "300", "--out", PathOf(name), .. options]);
        Assert.True(outcome.Exit == 0, outcome.Error);
        return PathOf(name);
    }
}

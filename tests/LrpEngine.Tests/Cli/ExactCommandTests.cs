using System.Text.Json.Nodes;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cli;

public sealed class ExactCommandTests : Scratch
{
    [Fact]
    public void An_exact_plan_is_saved_with_its_proof_and_passes_the_check()
    {
        string problem = Save("p.json", Problems.Periods);
        string plan = PathOf("plan.json");
        Assert.Contains("It is proven optimal.", Run("solve", problem, "--method", "exact", "--out", plan).Output);
        var saved = JsonNode.Parse(File.ReadAllText(plan))!;
        Assert.Equal(("optimal", 0), ((string?)saved["exact"]!["status"], (double)saved["exact"]!["gapPercent"]!));
        Assert.Equal(188, (double)saved["lowerBound"]!, 1e-4);
        Assert.Equal(0, Run("check", problem, plan).Exit);
        Assert.Equal(0, Run("solve", problem, "--method", "exact", "--start", plan).Exit);
    }

    [Fact]
    public void A_bound_under_a_cap_is_not_saved_as_a_lower_bound()
    {
        Run("template", "supply-chain", "--out", PathOf("p.json"));
        var outcome = Run("solve", PathOf("p.json"), "--method", "exact", "--visits", "2", "--out", "-");
        Assert.Contains(
            "proven optimal among plans in which no vehicle stops at a site more than 2 times",
            outcome.Error
        );
        var saved = JsonNode.Parse(outcome.Output)!;
        Assert.Equal((2, null), ((int)saved["exact"]!["visitCap"]!, saved["lowerBound"]));
    }

    [Theory]
    [InlineData(0, "variables", "export", "--out", "m.lp")]
    [InlineData(0, "variables", "export", "--out", "m.MPS")]
    [InlineData(1, "is infeasible", "export", "--out", "m.lp", "--set", "vehicle.capacity=1")]
    [InlineData(2, "ends in .lp or .mps", "export", "--out", "m.json")]
    [InlineData(2, "has no cap for --visits", "export", "--out", "m.lp", "--visits", "2")]
    [InlineData(2, "takes no --iterations", "solve", "--method", "exact", "--iterations", "5")]
    public void The_verbs_do_their_work_or_say_why_not(int exit, string words, params string[] args)
    {
        var outcome = Run([
            .. args.Select(arg => arg.StartsWith("m.", StringComparison.Ordinal) ? PathOf(arg) : arg),
            Save("p.json", Problems.Line),
        ]);
        Assert.Equal(exit, outcome.Exit);
        Assert.Contains(words, outcome.Output + outcome.Error);
        Assert.Equal(exit == 0 ? 1 : 0, Directory.GetFiles(Folder, "m.*").Length);
    }
}

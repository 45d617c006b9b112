using System.Text.Json.Nodes;
using LrpEngine.Formats.Bench;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cli;

public sealed class InstrumentTests : Scratch
{
    [Fact]
    public void Generate_repeats_for_a_seed_and_writes_what_it_drew()
    {
        string[] shape = ["--customers", "80", "--depots", "6", "--layout", "clustered", "--capacity", "tight"];
        string Generate(string seed) => Run(["generate", "location-routing", .. shape, "--seed", seed]).Output;
        var drawn = new LocationRoutingGenerator(80, 6, IsClustered: true, IsTight: true, 5).Generate();
        var read = Problems.Parse(Generate("5"));
        Assert.Equal(drawn.Customers, read.Customers);
        Assert.Equal(drawn.Depots, read.Depots);
        Assert.Equal(drawn.Vehicle, read.Vehicle);
        Assert.NotEqual(drawn.Customers, Problems.Parse(Generate("6")).Customers);
    }

    [Fact]
    public void A_generated_problem_of_any_shape_has_a_plan()
    {
        int[] customerCounts = [0, 1, 7, 300];
        int[] depotCounts = [1, 2, 3, 400];
        bool[] tightness = [false, true];
        var generators =
            from customers in customerCounts
            from depots in depotCounts
            from isTight in tightness
            select new LocationRoutingGenerator(customers, depots, IsClustered: isTight, isTight, 1);
        Assert.All(generators, generator => Assert.Empty(generator.Generate().Solve(2000).Plan().BrokenRules));
    }

    [Fact]
    public void Tight_depots_end_up_full_and_loose_ones_do_not()
    {
        static double Fill(bool isTight)
        {
            var instance = new LocationRoutingGenerator(400, 20, IsClustered: false, isTight, 1).Generate();
            var open = instance.Solve(100_000).Plan().OpenDepots;
            return open.Sum(use => use.Load) / open.Sum(use => use.Depot.Capacity);
        }
        Assert.InRange(Fill(isTight: true), 0.9, 1);
        Assert.InRange(Fill(isTight: false), 0, 0.5);
    }

    [Fact]
    public void A_profile_accounts_for_every_step_and_does_not_change_the_plan()
    {
        var profile = JsonNode.Parse(Run("profile", Example, "--iterations", "30000", "--json").Output)!;
        var plan = JsonNode.Parse(Run("solve", Example, "--iterations", "30000", "--out", "-").Output)!;
        JsonArray operators = profile["operators"]!.AsArray();
        JsonArray phases = profile["phases"]!.AsArray();
        JsonArray costs = profile["costOverTime"]!.AsArray();
        Assert.Equal((double)plan["cost"]!, (double)profile["cost"]!);
        Assert.Equal(30000, phases.Sum(phase => (long)phase!["evaluations"]!));
        Assert.Equal((14, 1), (operators.Count, Math.Round(operators.Sum(row => (double)row!["shareOfTime"]!), 6)));
        Problems.AssertClose(
            (double)costs[0]!["cost"]! - (double)plan["cost"]!,
            phases.Sum(phase => (double)phase!["costGained"]!)
        );
        Assert.Contains("insert greedily", Run("profile", Example, "--iterations", "3000").Output);
    }

    [Fact]
    public void Bench_reports_gaps_resumes_and_keeps_a_plan_below_the_best_known()
    {
        Save("set/a.json", Problems.Line);
        Save("set/=b.json", Problems.Line);
        Save("set/a.plan.json", "{}");
        string[] args =
        [
            "bench",
            PathOf("set"),
            "--best-known",
            Save("best.csv", "file,cost\nset/a.json,100\nother/a.json,1\n=b.json,200\n"),
            "--time",
            "0.1",
            "--threads",
            "1",
            "--out",
            PathOf("out"),
        ];
        Assert.Equal(0, Run(args).Exit);
        Assert.EndsWith("\n0.1,1,both,2,2,0,42.500,90.000\n", File.ReadAllText(PathOf("out/means.csv")));
        string kept = Assert.Single(Directory.GetFiles(PathOf("out/plans/set")));
        Assert.Equal(0, Run("check", PathOf("set/=b.json"), kept).Exit);

        string first = File.ReadAllText(PathOf("out/runs.csv"));
        var resumed = Run([.. args, "--seeds", "1..2"]);
        Assert.Contains("already has 2 of the 4 runs", resumed.Error);
        Assert.DoesNotContain("seed 1", resumed.Error);
        Assert.StartsWith(first, File.ReadAllText(PathOf("out/runs.csv")));
        Assert.Contains("| set/a.json | 100 | 90.000% |", resumed.Output);
    }

    [Fact]
    public void Bench_goes_on_past_a_bad_file_and_never_overwrites_a_strangers()
    {
        Save("set/a.json", "{");
        Save("set/b.json", Problems.Line);
        string[] args = ["bench", PathOf("set"), "--time", "0.1", "--out", PathOf("out")];
        var outcome = Run(args);
        Assert.Equal(2, outcome.Exit);
        Assert.Contains("cut off", outcome.Error);
        Assert.Contains("190.00", outcome.Output);
        Save("out/runs.csv", "mine");
        Assert.Equal((2, "mine"), (Run(args).Exit, File.ReadAllText(PathOf("out/runs.csv"))));
    }

    [Fact]
    public void A_file_name_stays_text_in_a_sheet_and_comes_back_whole()
    {
        BenchRun[] runs = [new(new("=SUM(A1), \"x\"/a", 0.5, 2, "both", -3), null, 7, 1, 9)];
        string text = BenchLog.Format(runs);
        Assert.Contains("\n\"'=SUM(A1)", text);
        Assert.Equal(runs, BenchLog.Read(Save("runs.csv", text)));
    }

    [Theory]
    [InlineData("Best costs\r\n\r\nCost;File\r\n12.5;\"set/a.dat\"\r\n;;\r\n")]
    [InlineData("file\tcost\tsource\nset\\a.dat\t 12.5 \tx, y\nb.dat\t\n")]
    public void Best_known_costs_are_read_as_spreadsheets_save_them(string text) =>
        Assert.Equal(12.5, new BestKnownCosts(text, "c").Of("elsewhere/a.dat"));

    [Theory]
    [InlineData("c, line 2, cost: \"1,234\" is not a positive number", "file;cost\na;1,234\n")]
    [InlineData("c, line 2: has more cells than the header", "file,cost\na,1,234\n")]
    [InlineData("c, line 4, file: \"a\" is a duplicate", "file,cost\na,1\n\na,2\n")]
    [InlineData("c: has no header row", "a,1\n")]
    public void An_ambiguous_best_known_cost_is_refused(string error, string text) =>
        Assert.StartsWith(error, Assert.Throws<InvalidInputException>(() => new BestKnownCosts(text, "c")).Message);
}

using System.Text.Json.Nodes;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cli;

public sealed class WhatIfTests : Scratch
{
    public static TheoryData<string, string> Examples =>
        new()
        {
            { "bakery", "vehicle.maxDuration=4.6" },
            { "pharmacies", "vehicle.capacity=90" },
            { "wholesaler", "vehicle.capacity=150" },
            { "pellets", "vehicle.capacity=70" },
            { "heating-oil", "vehicle.capacity=7000" },
            { "drinks", "vehicles.weightCapacity=9000" },
        };

    private string Line => Save("line.json", Problems.Line);

    [Theory]
    [InlineData(190)]
    [InlineData(410, "--close", "A")]
    [InlineData(470, "--open", "B", "--open", "A")]
    [InlineData(165, "--set", "vehicle.capacity=16")]
    [InlineData(90, "--set", "depots.A.openingCost=0")]
    [InlineData(70, "--set", "depots.openingCost=")]
    public void An_option_changes_a_run_without_an_edit(double cost, params string[] options) =>
        Assert.Equal(cost, Cost([Line, .. options]));

    [Theory]
    [InlineData("--close Z: \"Z\" is not in depots", "--close", "Z")]
    [InlineData("did you mean \"vehicle.capacity\"?", "--set", "vehicle.capcity=3")]
    [InlineData("-3 is negative", "--set", "vehicle.capacity=-3")]
    [InlineData("is also given to --open", "--open", "A", "--close", "A")]
    [InlineData("names no form", "--out", "plan.pdf")]
    public void A_bad_option_is_named(string error, params string[] options) =>
        Assert.Contains(error, Run(["solve", Line, .. options]).Error);

    [Fact]
    public void Two_runs_and_a_comparison_show_what_a_redesign_saves()
    {
        string today = Save("today.json", Problems.Line.With("'demand'", "'depot': 'B', 'demand'"));
        Assert.Equal(
            (410, 190),
            (Cost(today, "--out", PathOf("a.xlsx")), Cost(today, "--unpin", "--out", PathOf("b")))
        );
        var outcome = Run("compare", today, PathOf("a.xlsx"), PathOf("b"));
        Assert.Equal(0, outcome.Exit);
        Assert.Contains("Opens: A. Closes: B.", outcome.Output);
        Assert.Contains("The second plan saves 220.000, or 53.7%.", outcome.Output);
    }

    [Theory]
    [InlineData("depots,0 infeasible,1 190,2 470", "--depots", "0..2")]
    [InlineData("vehicle.capacity,6 235,11 190,16 165", "--set", "vehicle.capacity=6..16:5")]
    public void A_sweep_gives_the_cost_of_each_value(string expected, params string[] options)
    {
        var sweep = JsonNode.Parse(Run(["sweep", Line, "--iterations", "500", "--out", "-", .. options]).Output)!;
        var runs = sweep["runs"]!.AsArray().Select(run => $"{run!["value"]} {run["cost"] ?? run["status"]}");
        Assert.Equal(expected, $"{sweep["setting"]},{string.Join(',', runs)}");
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void A_plan_is_read_back_from_every_form_and_a_run_from_it_is_no_dearer(string name, string tighter)
    {
        string problem = Path.Join(Path.GetDirectoryName(Example), $"{name}.json");
        double cost = Cost(problem, "--iterations", "8000", "--out", PathOf("p.json"));
        string[] outputs = ["--out", PathOf("p.xlsx"), "--out", PathOf("p/"), "--out", PathOf("p.geojson")];
        Assert.Equal(0, Run(["report", problem, PathOf("p.json"), .. outputs]).Exit);
        string again = Run("report", problem, PathOf("p.json"), "--out", "-").Output;
        Assert.All((string[])["p.xlsx", "p"], form =>
            Assert.Equal(again, Run("report", problem, PathOf(form), "--out", "-").Output)
        );
        Assert.InRange(Cost(problem, "--start", PathOf("p"), "--iterations", "50", "--seed", "9"), 0, cost);
        Assert.Contains("LineString", File.ReadAllText(PathOf("p.geojson")));

        var repaired = Run("solve", problem, "--start", PathOf("p.xlsx"), "--set", tighter, "--iterations", "8000");
        Assert.Equal(0, repaired.Exit);
        Assert.Contains("the start will be repaired", repaired.Error);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void A_start_that_has_lost_a_stop_is_repaired_and_beats_a_short_run_without_it(string name, string _)
    {
        string problem = Path.Join(Path.GetDirectoryName(Example), $"{name}.json");
        var plan = JsonNode.Parse(Run("solve", problem, "--iterations", "8000", "--out", "-").Output)!;
        plan["routes"]![0]!["stops"]![0] = "gone";
        double afresh = Problems.Read(File.ReadAllText(problem)).Solve(300).Plan?.Cost.Total ?? double.PositiveInfinity;
        Assert.InRange(
            Cost(problem, "--start", Save("old.json", plan.ToJsonString()), "--iterations", "300"),
            0,
            afresh * (1 - 1e-9)
        );
    }

    [Fact]
    public void A_sweep_warns_once_that_its_plans_were_hardly_searched()
    {
        string[] sweep = ["sweep", Example, "--set", "vehicle.fixedCost=10,20,30", "--threads", "1"];
        var hurried = Run([.. sweep, "--time", "0.000001"]);
        Assert.Single(hurried.Error.Split('\n'), line => line.Contains("hardly searched", StringComparison.Ordinal));

        var counted = Run([.. sweep, "--iterations", "0"]);
        Assert.Equal(0, counted.Exit);
        Assert.DoesNotContain("hardly searched", counted.Error);
    }

    [Fact]
    public void The_result_lists_other_sets_of_depots_and_what_each_costs_extra()
    {
        var plan = JsonNode.Parse(Run("solve", Example, "--iterations", "60000", "--out", "-").Output)!;
        var others = plan["alternatives"]!.AsArray();
        var choices = others.Select(other => other!["sites"]).Append(plan["openDepots"]);
        Assert.Equal(4, choices.DistinctBy(sites => sites!.ToJsonString()).Count());
        Assert.All(others, other =>
            Assert.Equal((double)other!["cost"]! - (double)plan["cost"]!, Math.Abs((double)other["extraCost"]!), 1e-6)
        );
    }

    [Fact]
    public void No_output_may_overwrite_an_input()
    {
        Run("convert", Line, PathOf("tables"));
        Run("solve", Line, "--iterations", "10", "--out", PathOf("plan.xlsx"));
        string[][] runs =
        [
            ["solve", PathOf("tables"), "--out", PathOf("tables/")],
            ["solve", Line, "--out", PathOf("tables")],
            ["convert", Line, Line],
            ["sweep", PathOf("tables"), "--depots", "1", "--out", PathOf("tables/depots.csv")],
            ["solve", Line, "--start", PathOf("plan.xlsx"), "--out", PathOf("plan.xlsx")],
            ["report", Line, PathOf("plan.xlsx"), "--out", PathOf("plan.xlsx")],
        ];
        Assert.All(runs, run => Assert.Contains("overwrit", Run(run).Error));
    }

    [Fact]
    public void A_sol_file_numbers_the_customers_by_their_rows()
    {
        Run(
            "report",
            Line,
            Save("p.json", """{"routes": [{"depot": "A", "stops": ["c3", "c2"]}, {"depot": "B", "stops": ["c1"]}]}"""),
            "--out",
            PathOf("p.sol")
        );
        Assert.Equal("Route #1: 3 2\nRoute #2: 1\nDepots 1 2\nCost 530\n", File.ReadAllText(PathOf("p.sol")));
    }

    [Fact]
    public async Task A_killed_run_leaves_a_feasible_plan()
    {
        string[] args =
        [
            Path.Join(AppContext.BaseDirectory, "lrp.dll"),
            "solve",
            Example,
            "--time",
            "1000",
            "--threads",
            "1",
            "--out",
            PathOf("plan.json"),
        ];
        using var process = System.Diagnostics.Process.Start(
            new System.Diagnostics.ProcessStartInfo("dotnet", args) { RedirectStandardError = true }
        )!;
        while (!process.HasExited && new FileInfo(PathOf("plan.json")) is not { Exists: true, Length: > 0 })
            await Task.Delay(50);
        Assert.False(process.HasExited);
        process.Kill();
        await process.WaitForExitAsync();
        Assert.Equal(0, Run("check", Example, PathOf("plan.json")).Exit);
    }

    private static double Cost(params string[] args)
    {
        string[] budget = args.Contains("--iterations") ? [] : ["--iterations", "500"];
        var outcome = Run(["solve", .. args, "--out", "-", .. budget]);
        Assert.True(outcome.Exit == 0, outcome.Error);
        return (double)JsonNode.Parse(outcome.Output)!["cost"]!;
    }
}

using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.Refill;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Search;

public sealed class AlwaysAPlanTests : Scratch
{
    private static readonly CancellationToken Cancelled = new(canceled: true);

    [Fact]
    public void A_road_with_a_big_number_does_not_hide_the_optimum()
    {
        var plan = ProblemSource.Read(Fault("big-number-road")).Problem.Solve(100_000).Plan();
        Assert.Equal(399.7, plan.Cost.Total, 1e-5);
    }

    /// <summary>D3 needs no order if it serves c0 and c1, who need 27.21, and neither takes too much.</summary>
    [Theory]
    [InlineData("29.32", 224.265806)]
    [InlineData("27.21", 223.632806)]
    public void A_depot_whose_stock_is_just_enough_gets_no_order(string stock, double optimum)
    {
        string text = File.ReadAllText(Fault("production-depot.json"));
        var problem = Problems.Read(text.Replace("29.32", stock, StringComparison.Ordinal));
        Assert.All(Enumerable.Range(1, 10), seed =>
            Assert.Equal(optimum, problem.Solve(20_000, seed: seed).Plan().Cost.Total, 1e-5)
        );
    }

    [Fact]
    public void A_fleet_whose_every_vehicle_must_be_exactly_full_gets_a_plan()
    {
        var plan = ProblemSource.Read(Fault("tight-fleet.json")).Problem.Solve(100_000).Plan();
        Assert.Equal(Enumerable.Repeat(100.0, 12), plan.Routes.Select(route => route.Load));
    }

    /// <summary>The demands are cut from full loads, so a plan exists.</summary>
    [SeededProperty(MaxTest = 12)]
    public void Vehicles_or_depots_with_no_room_to_spare_are_packed(int seed, bool limitsDepots)
    {
        const int Loads = 8;
        var random = Rng.FromSeed(seed);
        List<Customer> customers = [];
        for (int load = 0; load < Loads; load++)
        {
            int first = 1 + random.Below(60);
            int second = 1 + random.Below(99 - first);
            foreach (int demand in (int[])[first, second, 100 - first - second])
                customers.Add(
                    new()
                    {
                        Id = $"c{customers.Count}",
                        X = random.Below(100),
                        Y = random.Below(100),
                        Demand = demand,
                    }
                );
        }

        var depot = new Depot
        {
            Id = "d",
            X = 50,
            Y = 50,
        };
        var problem = new LocationRoutingProblem
        {
            Vehicle = new() { Capacity = 100 },
            Customers = customers,
            Depots = limitsDepots
                ? [.. Enumerable.Range(0, Loads).Select(i => depot with { Id = $"d{i}", X = 12 * i, Capacity = 100 })]
                : [depot with { MaxRoutes = Loads }],
        };
        Assert.Equal(
            SolveStatus.Feasible,
            problem.Solve(new SolveOptions { IterationLimit = 60_000, Threads = 1 }).Status
        );
    }

    [Fact]
    public void An_unlimited_fleet_has_a_plan_over_many_periods_before_any_step() =>
        Assert.Empty(ProblemSource.Read(Fault("periods-no-plan")).Problem.Solve(0).Plan().BrokenRules);

    [Theory]
    [InlineData("location-routing")]
    [InlineData("multi-period")]
    [InlineData("refill")]
    public void A_large_problem_that_is_cancelled_at_once_still_gets_a_plan(string model)
    {
        var result = Large(model, 1).Solve(new() { Threads = 1 }, Cancelled);
        Assert.Equal((StopReason.Cancelled, 0), (result.StopReason, result.Iterations));
        Assert.Empty(result.Plan().BrokenRules);
    }

    [Theory]
    [InlineData("location-routing")]
    [InlineData("multi-period")]
    [InlineData("refill")]
    public void A_start_that_there_is_no_time_to_repair_still_leaves_a_plan(string model)
    {
        var problem = Large(model, 1);
        var whole = problem.Solve(new() { Threads = 1 }, Cancelled).Plan().Source;
        var route = whole.Routes[0] with
        {
            Stops = [whole.Routes[0].Stops[0]],
            Quantities = whole.Routes[0].Quantities?.Take(1).ToArray(),
        };
        var result = problem.Solve(
            new()
            {
                Threads = 1,
                Seconds = 0,
                Start = whole with { Routes = [route] },
            }
        );
        Assert.Equal((StopReason.TimeLimit, 0), (result.StopReason, result.Iterations));
        Assert.Empty(result.Plan().BrokenRules);
    }

    [Fact]
    public void A_feasible_start_is_returned_for_a_large_file_however_short_the_time()
    {
        string problem = PathOf("large.json");
        string start = PathOf("start.json");
        Assert.Equal(
            0,
            Run("generate", "location-routing", "--customers", "21000", "--depots", "50", "--out", problem).Exit
        );
        Assert.True(new FileInfo(problem).Length > 1 << 20);
        Assert.Equal(0, Run("solve", problem, "--iterations", "0", "--out", start).Exit);

        using var solve = Child.Lrp(
            Folder,
            "solve",
            problem,
            "--start",
            start,
            "--time",
            "0.01",
            "--out",
            PathOf("plan.json")
        );
        Assert.Equal(0, solve.Ends());
        Assert.Equal(
            Run("check", problem, start).Output.Split('\n')[..^2],
            Run("check", problem, PathOf("plan.json")).Output.Split('\n')[..^2]
        );
    }

    [Fact]
    public void A_plan_that_was_hardly_searched_has_a_warning_with_a_time_that_would_do()
    {
        Assert.Matches(
            @"warning: .* 0 steps for 120 customers, .*hardly searched.*--time [\d.]+ would do",
            Run("solve", Example, "--time", "0.001").Error
        );
        Assert.DoesNotContain("hardly", Run("solve", Example, "--iterations", "0").Error, StringComparison.Ordinal);

        var result = ProblemFile.Read(Example).Solve(new SolveOptions { TimeLimit = TimeSpan.FromTicks(1) });
        Assert.Contains(
            "hardly searched",
            Assert.Single(result.Diagnostics, each => each.Severity == Severity.Warning).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_search_with_enough_steps_wants_no_more_time()
    {
        var problem = Problems.Read(File.ReadAllText(Example));
        var result = problem.Solve(0) with { StopReason = StopReason.TimeLimit };
        Assert.Null(ShortSearch.SecondsWanted(problem, result with { Iterations = 20 * 120 }, seconds: 1, threads: 1));
        Assert.Equal(
            2.1,
            ShortSearch.SecondsWanted(problem, result with { Iterations = 20 * 120 - 1 }, seconds: 1, threads: 1)
        );
    }

    private static Instance Large(string model, int seed) =>
        model switch
        {
            "location-routing" => new LocationRoutingGenerator(
                8000,
                40,
                IsClustered: true,
                IsTight: false,
                seed
            ).Generate(),
            "multi-period" => new MultiPeriodGenerator(400, 5, 80, seed).Generate(),
            _ => new RefillGenerator(6000, seed).Generate(),
        };
}

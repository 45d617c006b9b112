using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Operators;
using LrpEngine.Search;
using LrpEngine.Tests.Support;
using LrpEngine.Tests.Testing;

namespace LrpEngine.Tests.Modelling;

public sealed class AblationTests
{
    private static readonly SolveOptions Brief = new() { IterationLimit = 300, Threads = 1 };

    /// <summary>The differences are 1, 2 and 6, and tables give t = 4.303 for two degrees of freedom.</summary>
    [Fact]
    public void The_interval_is_Students_on_the_seeds_that_have_both_plans()
    {
        var entry = AblationRun.Compare("it", [50, 100, 150, 900, null, 800], [51, 102, 156, null, 7, null]);
        Assert.Equal(0.03, entry.CostChange!.Value, 1e-12);
        Assert.Equal(4.303 * Math.Sqrt(7.0 / 3) / 100, entry.Margin!.Value, 1e-5);
        Assert.Equal((2, 1, "unclear"), (entry.PlansLost, entry.PlansWon, entry.Verdict));
    }

    [Theory]
    [InlineData(110, 110.1, "helps")]
    [InlineData(90, 90.1, "harms")]
    [InlineData(101, 103, "unclear")]
    [InlineData(100, 100, "no effect")]
    public void A_verdict_needs_the_whole_interval_on_one_side(double first, double second, string verdict) =>
        Assert.Equal(verdict, AblationRun.Compare("it", [100, 100], [first, second]).Verdict);

    /// <summary>Five tosses of a fair coin are all alike once in 16 times, and six once in 32.</summary>
    [Theory]
    [InlineData(6, 0, "finds plans")]
    [InlineData(5, 0, "unclear")]
    [InlineData(0, 6, "loses plans")]
    [InlineData(0, 5, "harms")]
    public void Plans_decide_the_verdict_only_beyond_chance(int lost, int won, string verdict)
    {
        var cheaperWithout = AblationRun.Compare("it", [100, 100], [90, 90]);
        Assert.Equal(verdict, (cheaperWithout with { PlansLost = lost, PlansWon = won }).Verdict);
    }

    [Fact]
    public void Too_few_plans_or_free_ones_give_no_figure()
    {
        Assert.Null(AblationRun.Compare("it", [1, null], [2, null]).Margin);
        Assert.Null(AblationRun.Compare("it", [null, null], [2, null]).CostChange);
        Assert.Null(AblationRun.Compare("it", [0, 0], [0, 1]).CostChange);
    }

    [Theory]
    [InlineData("bakery.json", "relocate")]
    [InlineData("pharmacies.json", "swap tails")]
    [InlineData("drinks.json", "change vehicles")]
    [InlineData("grocer.json", "move trips")]
    [InlineData("wholesaler.json", "2-opt")]
    [InlineData("pellets.json", "2-opt and 2-opt*")]
    [InlineData("heating-oil.json", "2-opt and 2-opt*")]
    public void Every_operator_that_chains_draw_can_be_left_out(string example, string among)
    {
        var instance = Problems.Read(File.ReadAllText(PathOf(example)));
        var all = Solve(leftOut: null);
        Assert.Contains(among, all.Drawn);
        foreach (string name in all.Drawn)
        {
            var ran = Solve(name).Finish().Operators.Select(entry => entry.Name).ToList();
            Assert.DoesNotContain(name, ran);
            Assert.Contains("commit or undo", ran);
        }

        Profile Solve(string? leftOut)
        {
            var profile = new Profile { LeftOut = leftOut };
            instance.Solve(
                new()
                {
                    Iterations = 1200,
                    Threads = 1,
                    Profile = profile,
                }
            );
            return profile;
        }
    }

    [Theory]
    [InlineData("bakery.json")]
    [InlineData("pellets.json")]
    [InlineData("heating-oil.json")]
    [InlineData("drinks.json")]
    public void An_added_operator_is_left_out_as_if_it_had_not_been_added(string example)
    {
        var problem = ProblemFile.Read(PathOf(example));
        var mine = AddedOperator.Ruin(new PlantedFaultTests.Nearest()) with { Name = "mine", Share = 1 };
        var options = Brief with { Operators = [mine], Search = SearchKind.Anneal };
        var ablation = problem.Ablate(options, new() { Seeds = [3, 4], Operators = ["mine"] });
        var entry = Assert.Single(ablation.Operators);
        Assert.Equal(problem.Solve(options with { Seed = 4 }).Plan!.Cost, ablation.Costs[1]);
        Assert.Equal(problem.Solve(options with { Seed = 4, Operators = [] }).Plan!.Cost, entry.Costs[1]);
        Assert.NotEqual(ablation.Costs, entry.Costs);
    }

    [Fact]
    public void A_cancelled_ablation_keeps_the_operators_that_were_finished()
    {
        using var cancellation = new CancellationTokenSource();
        var run = new AblationRun(Problems.Parse(Problems.Line), new() { Iterations = 300, Threads = 1 }, [1, 2])
        {
            Began = (_, number, _) =>
            {
                if (number == 2)
                    cancellation.Cancel();
            },
        };
        var ablation = run.Run([], cancellation.Token);
        Assert.Equal((true, 1), (ablation.WasCancelled, ablation.Operators.Count));
    }

    [Fact]
    public void Solves_of_unlike_lengths_and_repeated_seeds_are_refused()
    {
        var problem = ProblemFile.Read(PathOf("bakery.json"));
        Assert.Throws<ArgumentException>(() => problem.Ablate(Brief with { TargetCost = 0 }));
        Assert.Throws<ArgumentOutOfRangeException>(() => new AblationOptions { Seeds = [1, 2, 1] });
        Assert.Throws<ArgumentOutOfRangeException>(() => new AblationOptions { Seeds = [1] });
    }

    private static string PathOf(string example) => Path.Join(AppContext.BaseDirectory, "examples", example);
}

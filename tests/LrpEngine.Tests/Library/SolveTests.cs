using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using LrpEngine.Library;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Operators;
using LrpEngine.Tests.Support;
using LrpEngine.Tests.Testing;

namespace LrpEngine.Tests.Library;

public sealed class SolveTests
{
    private static readonly Problem Town = ProblemMapping.FromTables(
        new LocationRoutingGenerator(80, 6, IsClustered: true, IsTight: false, 1).Draw()
    );

    // No test waits for this, so another rule must end its solve.
    private static readonly SolveOptions Endless = new() { TimeLimit = TimeSpan.FromHours(1), Threads = 2 };
    private static readonly SolveOptions Brief = new() { IterationLimit = 20_000, Threads = 2 };

    [Fact]
    public async Task Cancelling_gives_the_best_plan_so_far()
    {
        using var source = new CancellationTokenSource();
        List<SolveProgress> heard = [];
        var result = await Town.SolveAsync(
            Endless with
            {
                Progress = new Listener(heard.Add, _ => source.Cancel()),
            },
            source.Token
        );
        Assert.Equal((SolveStatus.Feasible, StopReason.Cancelled), (result.Status, result.StopReason));
        Problems.AssertClose(heard[^1].GetPlan().Cost, result.Plan!.Cost);
    }

    [Fact]
    public void Progress_falls_to_the_plans_cost_and_never_tells_of_a_plan_dearer_than_the_start()
    {
        var start = Town.Solve(Brief with { IterationLimit = 2000 }).Plan!;
        List<double> costs = [];
        var result = Town.Solve(Brief with { Start = start, Progress = new Listener(found => costs.Add(found.Cost)) });
        Assert.Equal(costs.OrderDescending(), costs);
        Assert.Equal(start.Cost, costs[0]);
        Problems.AssertClose(costs[^1], result.Plan!.Cost);
    }

    [Fact]
    public void The_first_rule_that_is_met_ends_the_solve()
    {
        double target = 1.02 * Town.Solve(Brief).Plan!.Cost;
        var reached = Town.Solve(Brief with { TargetCost = target });
        Assert.Equal(StopReason.TargetCost, reached.StopReason);
        Assert.InRange(reached.Iterations, 0, 19_999);
        Assert.InRange(reached.Plan!.Cost, 0, target);
        Assert.Equal(
            StopReason.TargetCost,
            Town.Solve(Endless with { TimeLimit = TimeSpan.MaxValue, TargetCost = target }).StopReason
        );
        Assert.Equal(
            StopReason.NoImprovement,
            Town.Solve(Endless with { NoImprovementTime = TimeSpan.FromSeconds(0.05) }).StopReason
        );
        Assert.Equal(
            StopReason.TimeLimit,
            Town.Solve(Endless with { TimeLimit = TimeSpan.FromSeconds(0.05), IterationLimit = 1L << 40 }).StopReason
        );

        Assert.Equal(StopReason.NoImprovement, Town.Solve(Endless with { NoImprovementIterations = 1000 }).StopReason);
        var missed = Town.Solve(Endless with { IterationLimit = 50_000, TargetCost = 1 });
        Assert.Equal((StopReason.IterationLimit, 50_000), (missed.StopReason, missed.Iterations));

        var counted = Town.Solve(Endless with { IterationLimit = 20_000 });
        Assert.Equal((StopReason.IterationLimit, Town.Solve(Brief).Plan), (counted.StopReason, counted.Plan));
    }

    [Fact]
    public void Stalling_by_iterations_repeats_on_any_number_of_threads()
    {
        var options = new SolveOptions { IterationLimit = 400_000, NoImprovementIterations = 15_000 };
        var alone = Town.Solve(options with { Threads = 1 });
        var shared = Town.Solve(options with { Threads = 3 });
        Assert.Equal(
            (StopReason.NoImprovement, alone.Iterations, alone.Plan),
            (shared.StopReason, shared.Iterations, shared.Plan)
        );
        Assert.InRange(alone.Iterations, 15_000, 399_000);
    }

    [Fact]
    public void A_cap_on_steps_is_never_passed()
    {
        var rules = new LrpEngine.Search.StopRules(null, 100, default);
        Assert.Equal([64, 36, 0], [rules.Allow(64), rules.Allow(64), rules.Allow(64)]);
        Assert.Equal(StopReason.IterationLimit, rules.Met);
    }

    [Fact]
    public async Task Solves_at_once_give_what_they_give_alone()
    {
        SolveOptions[] runs = [.. Enumerable.Range(1, 4).Select(seed => Brief with { Seed = seed })];
        var together = await Task.WhenAll(runs.Select(options => Town.SolveAsync(options)));
        Assert.Equal(runs.Select(options => Town.Solve(options).Plan), together.Select(result => result.Plan));
    }

    [Fact]
    public void A_solve_leaves_no_thread_and_keeps_nothing_alive()
    {
        var (threads, result) = SolveAndLetGo(out var held);
        GC.Collect();
        Assert.False(held.IsAlive);
        Assert.DoesNotContain(threads, thread => thread.IsAlive && thread != Thread.CurrentThread);
        Assert.NotNull(result.Plan);
    }

    [Fact]
    public void A_bound_gives_a_gap_and_is_refused_where_the_model_has_none()
    {
        var result = Town.Solve(Brief with { FindLowerBound = true });
        Assert.InRange(result.Gap!.Value, 1e-9, 0.15);
        Assert.Equal(result.Plan!.Cost, result.LowerBound!.Value * (1 + result.Gap.Value), 1e-6);
        var stocked = Drawn.Public(1, Model.MultiProduct, 5, 2, Ground.Plane);
        AssertUnsupported(stocked, Brief with { FindLowerBound = true });
    }

    [SeededProperty(MaxTest = 12)]
    public void Added_operators_run_in_the_chains_show_in_the_profile_and_repeat(int seed, Model model, Ground ground)
    {
        var problem = Drawn.Public(seed, model, 40, 3, ground, isRoomy: true);
        var ruin = AddedOperator.Ruin(new PlantedFaultTests.Nearest()) with { Name = "mine" };
        var options = Brief with
        {
            IterationLimit = 5000,
            Operators = [PlantedFaultTests.Exchange.With(Fault.None), ruin],
        };
        var result = problem.Solve(options with { RecordProfile = true });
        Assert.True(problem.Check(result.Plan!).IsFeasible);
        Assert.Equal(result.Plan, problem.Solve(options with { Threads = 1 }).Plan);
        Assert.InRange(Assert.Single(result.Profile!.Operators, entry => entry.Name == "mine").Evaluations, 300, 700);
        Assert.Contains(result.Profile.Operators, entry => entry.Name == "Exchange");
    }

    [Fact]
    public void An_operator_sees_the_callers_customers_and_their_distances()
    {
        var drawn = (ReorderPointProblem)Drawn.Public(2, Model.ReorderPoint, 30, 2, Ground.Plane, isRoomy: true);
        var problem = drawn with
        {
            Distance = null,
            Customers = [.. drawn.Customers.Select((each, i) => i % 3 == 0 ? each with { Demand = 0 } : each)],
        };
        var seen = new ConcurrentBag<(int A, int B, double Demand, double Distance)>();
        problem.Solve(Brief with { IterationLimit = 500, Operators = [AddedOperator.Move(new Spy(seen))] });
        Assert.NotEmpty(seen);
        Assert.All(seen, each =>
        {
            var a = problem.Customers[each.A];
            var b = problem.Customers[each.B];
            Assert.Equal(a.Demand, each.Demand);
            Assert.Equal(double.Hypot(a.X!.Value - b.X!.Value, a.Y!.Value - b.Y!.Value), each.Distance, 1e-9);
        });
    }

    [Fact]
    public void Bad_options_are_refused_where_they_are_set()
    {
        Assert.Equal("Threads", Assert.Throws<ArgumentOutOfRangeException>(() => Brief with { Threads = 0 }).ParamName);
        Assert.Throws<ArgumentOutOfRangeException>(() => Brief with { TimeLimit = TimeSpan.Zero });
        var half = PlantedFaultTests.Exchange.With(Fault.None) with { Share = 0.6 };
        var overbooked = Brief with { Operators = [half, half with { Name = "b" }] };
        Assert.Contains("shares", Assert.Throws<ArgumentException>(() => Town.Solve(overbooked)).Message);
        var refill = new LrpEngine.Testing.Drawing.FleetProblemSampler(1, default).Refill(3, 1);
        var namesake = Brief with { Operators = [half with { Name = "change facilities" }] };
        Assert.Contains("another Name", Assert.Throws<ArgumentException>(() => refill.Solve(namesake)).Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => new LrpEngine.Testing.LawOptions { Models = [typeof(Plan)] });
    }

    private static void AssertUnsupported(Problem problem, SolveOptions options)
    {
        var refusal = Assert.Throws<InvalidInputException>(() => problem.Solve(options));
        Assert.Equal(DiagnosticCode.Unsupported, refusal.Errors[0].Code);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (Thread[] Threads, SolveResult Result) SolveAndLetGo(out WeakReference held)
    {
        // The workspaces hold the operator, so they are gone if its dictionary is.
        var threads = new ConcurrentDictionary<Thread, bool>();
        held = new(threads);
        var result = Town.Solve(
            Brief with
            {
                Threads = 3,
                RecordProfile = true,
                Operators = [AddedOperator.Ruin(new Witness(threads))],
            }
        );
        return ([.. threads.Keys], result);
    }

    private readonly struct Witness(ConcurrentDictionary<Thread, bool> threads) : IRuinRule
    {
        public void Choose<TRuin>(Stop seed, ref TRuin ruin)
            where TRuin : struct, IRuin => threads[Thread.CurrentThread] = true;
    }

    private readonly struct Spy(ConcurrentBag<(int, int, double, double)> seen) : IOperator
    {
        public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
            where TMoves : struct, IMoves =>
            seen.Add((moves.IndexOf(a), moves.IndexOf(b), moves.Demand(a), moves.Distance(a, b)));
    }

    private sealed class Listener(params Action<SolveProgress>[] actions) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => Array.ForEach(actions, action => action(value));
    }
}

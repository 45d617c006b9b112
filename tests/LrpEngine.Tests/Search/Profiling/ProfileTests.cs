using System.Linq.Expressions;
using LrpEngine.Formats;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Models.Refill;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Search;
using LrpEngine.Tests.Models.Refill;
using LrpEngine.Tests.Models.SupplyChain;
using LrpEngine.Tests.Support;
using Stopwatch = System.Diagnostics.Stopwatch;

namespace LrpEngine.Tests.Search.Profiling;

public sealed class ProfileTests
{
    private static readonly Cooling Warm = new(0.3, 0.01);
    private static readonly Effort Short = Effort.OfSteps(1000);

    [Theory]
    [InlineData(Model.LocationRouting, false)]
    [InlineData(Model.LocationRouting, true)]
    [InlineData(Model.ReorderPoint, false)]
    [InlineData(Model.MultiProduct, true)]
    public void The_changes_of_a_chain_on_routes_add_up(Model model, bool isTabu)
    {
        var engine = Drawn.WithDepots(5, model, 60, 4, Ground.Plane, isRoomy: true).ToSearch().Engine;
        var profile = new Profile();
        var workspace = engine.NewWorkspace(profile);
        int[] all = [.. Enumerable.Range(0, engine.Network.Customers)];
        workspace.Load(new RouteUnit([], engine.Network.Depots, Warm, Short, 1) { Unrouted = all, IsTabu = isTabu });
        AssertAddsUp(workspace, profile);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_changes_of_a_chain_of_the_other_models_add_up(bool isTabu)
    {
        using var workers = new WorkerPool(1);
        int[] all = [.. Enumerable.Range(0, 30)];

        var profile = new Profile();
        var periods = new PeriodSearchProblem(Drawn.Periods(7, 30, 2, 4, Ground.Plane, isRoomy: true), workers);
        var timetable = PeriodWorkspace.New(periods.Engine, periods.Horizon, new() { Profile = profile });
        timetable.Load(new([], all, [0, 1], Warm, Short, 1) { Unplanned = all, IsTabu = isTabu });
        AssertAddsUp(timetable, profile);

        profile = new();
        var refill = new RefillSearchProblem(RefillSearchTests.Draw(3, 30, 5, Ground.Plane, isCoupled: true), workers);
        var tours = refill.NewWorkspace(new() { Profile = profile });
        tours.Load(new(FirstTours.Of(refill.Network, all), Warm, Short, 1) { IsTabu = isTabu });
        AssertAddsUp(tours, profile);

        profile = new();
        var supply = new SupplySearchProblem(SupplySearchTests.Draw(224, 25, Ground.Plane), workers);
        var routes = supply.NewWorkspace(new() { Profile = profile });
        var draft = RouteExchange.Draft(supply.Network, []) with { IsDraft = true };
        routes.Load(new(draft, Warm, Short, 1) { IsTabu = isTabu });
        AssertAddsUp(routes, profile);
    }

    [Fact]
    public void A_swing_of_the_penalties_is_a_repair_and_no_gain()
    {
        var ledger = new GainLedger(100, startsFeasible: true, negligible: 1e-6);
        Activity breaking = default;
        Activity mending = default;
        Activity improving = default;
        ledger.Book(ref breaking, penalisedChange: -10, cost: 70, isFeasible: false);
        ledger.Book(ref improving, penalisedChange: -1, cost: 69, isFeasible: false);
        ledger.Book(ref mending, penalisedChange: -1e9, cost: 80, isFeasible: false);
        ledger.Book(ref mending, penalisedChange: -1e9, cost: 104, isFeasible: true);
        ledger.Book(ref improving, penalisedChange: -7, cost: 97, isFeasible: true);
        Assert.Equal((0, 0.0, 0.0, -30.0, 0), Figures(breaking));
        Assert.Equal((0, 0.0, 0.0, 35.0, 2), Figures(mending));
        Assert.Equal((1, 3.0, -7.0, -1.0, 0), Figures(improving));

        static (long, double, double, double, long) Figures(Activity each) =>
            (each.NewBests, each.Gain, each.FeasibleChange, each.InfeasibleChange, each.Repairs);
    }

    /// <summary>Days, new depots and refills are searched in parts, and a target makes several searches.</summary>
    [Theory]
    [InlineData("bakery.json", 0.0)]
    [InlineData("pharmacies.json", null)]
    [InlineData("drinks.json", null)]
    [InlineData("grocer.json", null)]
    [InlineData("heating-oil.json", null)]
    [InlineData("pellets.json", null)]
    [InlineData("wholesaler.json", null)]
    [InlineData("brewery", null)]
    public void A_profile_accounts_for_every_step_and_every_gain(string example, double? target)
    {
        var problem = ProblemFile.Read(Path.Join(AppContext.BaseDirectory, "examples", example));
        var options = new SolveOptions
        {
            IterationLimit = target is null ? 2000 : 30_000,
            Search = SearchKind.Anneal,
            Threads = 2,
            TargetCost = target,
        };
        var result = problem.Solve(options with { RecordProfile = true });
        var profile = result.Profile!;
        Assert.Equal(problem.Solve(options).Plan, result.Plan);
        Assert.Equal(result.Iterations, profile.Phases.Sum(phase => phase.Evaluations));

        // A layout's steps move depots, and have no operators.
        long chainSteps = profile.Phases.Where(phase => phase.Name != "lay out depots").Sum(phase => phase.Evaluations);
        Assert.Equal(chainSteps, profile.Operators.Single(each => each.Name == "commit or undo").Evaluations);

        double cost = result.Plan!.Cost;
        Assert.Equal(profile.BestPlans[0].Cost - cost, profile.Phases.Sum(phase => phase.Gain), 1e-6 * cost);
        Assert.Equal(profile.BestPlans.OrderBy(point => point.Time), profile.BestPlans);
        Assert.Equal(profile.BestPlans.OrderBy(point => point.Iterations), profile.BestPlans);
        Assert.Equal(2, profile.BusyShares.Count(share => share is >= 0 and <= 1));
        Assert.All(profile.Timeline, slice => Assert.InRange(slice.BusyThreads, 0, 2));
        Assert.Contains(profile.Timeline, slice => slice.Temperature > 0);
    }

    [Fact]
    public void A_lap_in_which_the_thread_compiles_is_not_the_operators_time()
    {
        var profile = new Profile();
        var timer = profile.NewTimer(["first"]);
        timer.BeginChain(0, isFeasible: true, negligible: 0);
        Assert.Equal(7, Expression.Lambda<Func<int>>(Expression.Constant(7)).Compile()());
        timer.Lap(0, 1);
        timer.EndChain();
        var entry = Assert.Single(profile.Finish().Operators);
        Assert.Equal(TimeSpan.Zero, entry.Time);
        Assert.NotEqual(TimeSpan.Zero, entry.CompilationTime);
    }

    [Fact]
    public void A_timeline_of_a_day_keeps_its_size_and_all_the_work()
    {
        long hour = 3600 * Stopwatch.Frequency;
        var timeline = new Timeline(start: hour);
        timeline.AddChain(hour + 1, temperature: 8, isFeasible: false);
        timeline.AddChain(hour + 2, temperature: 4, isFeasible: true);
        timeline.AddWork(hour, 13 * hour);
        timeline.AddWork(hour, 25 * hour);
        ProfileSlice[] slices = [.. timeline.ToSlices()];
        Assert.InRange(slices.Length, Timeline.MostSlices / 2, Timeline.MostSlices);
        Assert.Equal((2, 6, 0.5), (slices[0].BusyThreads, slices[0].Temperature, slices[0].FeasibleShare));
        Assert.Equal((1, null), (slices[^1].BusyThreads, slices[^1].Temperature));
        Assert.Equal(1.5, slices.Average(slice => slice.BusyThreads), tolerance: 0.01);
    }

    [Fact]
    public void A_long_trace_keeps_its_ends_and_evenly_some_between()
    {
        var trace = new PlanTrace();
        for (int step = 0; step <= 10_001; step++)
            trace.Add(new() { Iterations = step });
        long[] expected = [.. Enumerable.Range(0, 626).Select(index => 16L * index), 10_001];
        Assert.Equal(expected, trace.Points.Select(point => point.Iterations));
    }

    private static void AssertAddsUp(ChainWorkspace workspace, Profile profile)
    {
        double first = workspace.Cost;
        bool startsFeasible = workspace.IsFeasible;
        workspace.Run(new Budget(1000));
        var operators = profile.Finish().Operators;
        Assert.NotEqual(first, workspace.Cost);
        double change = operators.Sum(each => each.FeasibleChange + each.InfeasibleChange);
        Problems.AssertClose(workspace.Cost - first, change, scale: first);

        // Its best plan is no dearer than its last, and costs something.
        if (startsFeasible && workspace.IsFeasible)
            Assert.InRange(operators.Sum(each => each.Gain), first - workspace.Cost - 1e-6 * first, first);
    }
}

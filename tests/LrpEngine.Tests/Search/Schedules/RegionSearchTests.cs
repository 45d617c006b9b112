using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Search.Schedules;

/// <summary>A plan of two parts has two regions, so a round has four units: two rivals for each.</summary>
public sealed class RegionSearchTests
{
    private const int UnitsOfRound = 4;

    private static readonly ToyPlan Start = new([100, 200]);
    private static readonly Cooling Whole = new(8, 0.5);

    [SeededProperty(MaxTest = 30)]
    public void A_round_joins_the_best_rival_of_each_region_and_offers_the_plan(int seed)
    {
        using var run = ToyChains.NewRun(8000, seed);
        var chains = new ToyChains(run, []);
        var plan = new PartSearch(chains).Round(Start, Whole, 0.5, unit => unit);
        Assert.Equal([100, 100, 200, 200], chains.Log.Select(each => each.Unit.Start.Cost));
        Assert.Equal(chains.Log.Chunk(2).Select(rivals => rivals.Min(each => each.Result.Cost)), plan.Parts);
        Assert.Same(plan, chains.Aggregator.Best);
    }

    [Fact]
    public void A_round_shares_its_steps_by_the_weights_of_the_regions()
    {
        using var run = ToyChains.NewRun(8000);
        var chains = new ToyChains(run, []);
        new PartSearch(chains).Round(Start, Whole, 0.5, unit => unit);
        Assert.Equal([500, 500, 1500, 1500], chains.Log.Select(each => each.Unit.Effort.Steps));
    }

    [SeededProperty(MaxTest = 30)]
    public void A_cooling_spends_its_share_and_each_round_starts_as_warm_as_its_progress_says(int seed, bool isTabu)
    {
        int steps = 10_000 + seed % 50_000;
        using var run = ToyChains.NewRun(steps, seed);
        var chains = new ToyChains(run, []);
        new PartSearch(chains).Cool(Start, Whole, until: 0.8, isTabu);

        Assert.Equal(0.8, run.Budget.Progress, 1e-3);
        double spent = 0;
        foreach (var round in chains.Log.Select(each => each.Unit).Chunk(UnitsOfRound))
        {
            double done = spent / (0.8 * steps);
            spent += round.Sum(unit => unit.Effort.Steps);
            bool isContinued = done < PartSearch.Quenching;
            Assert.Equal(Whole.At(done), round[0].Cooling.Start, 1e-9);
            Assert.Equal(isContinued ? Whole.At(spent / (0.8 * steps)) : Whole.End, round[0].Cooling.End, 1e-2);
            Assert.All(round, unit => Assert.Equal((isContinued, isTabu), (unit.IsContinued, unit.IsTabu)));
        }
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 2)]
    public void Penalties_double_after_each_round_that_ends_infeasible(double excess, double growth)
    {
        using var run = ToyChains.NewRun(100_000);
        var chains = new ToyChains(run, []);
        new PartSearch(chains).Cool(Start with { Excess = excess }, Whole, until: 1, isTabu: false);
        Assert.Equal(
            Enumerable.Range(0, 6).Select(round => Math.Pow(growth, round)),
            chains.Log.Chunk(UnitsOfRound).Take(6).Select(round => round[0].Unit.PenaltyFactor)
        );
    }

    [Fact]
    public void A_cooling_ends_in_the_same_plan_on_any_number_of_threads()
    {
        Assert.Equal(Cooled(threads: 1), Cooled(threads: 3));
        Assert.NotEqual(Start.Parts, Cooled(threads: 1));

        static double[] Cooled(int threads)
        {
            using var run = ToyChains.NewRun(10_000, threads: threads);
            return new PartSearch(new(run, [])).Cool(Start, Whole, until: 1, isTabu: false).Parts;
        }
    }

    [Fact]
    public void A_cancelled_round_runs_nothing_and_loses_no_region()
    {
        using var run = ToyChains.NewRun(8000, cancellation: new(canceled: true));
        var chains = new ToyChains(run, []);
        Assert.Equal(Start.Parts, new PartSearch(chains).Round(Start, Whole, 0.5, unit => unit).Parts);
        Assert.Empty(chains.Log);
    }

    /// <summary>Each part is a region. The second weighs three times as much as the first.</summary>
    private sealed class PartSearch(ToyChains chains)
        : RegionSearch<PlanUnit<ToyPlan>, ToyPlan, ToyPlan>(chains, new(600, 3, int.MaxValue, Quenching))
    {
        public const double Quenching = 0.7;

        protected override Region<PlanUnit<ToyPlan>>[] Divide(ToyPlan plan) =>
            [
                new(ToyChains.UnitOn(plan with { Parts = [plan.Parts[0]] }), 1),
                new(ToyChains.UnitOn(plan with { Parts = [plan.Parts[1]] }), 3),
            ];

        protected override ToyPlan StartOf(PlanUnit<ToyPlan> unit) => unit.Start;

        protected override ToyPlan BestOf(ToyPlan[] rivals, PlanUnit<ToyPlan> region, bool isWhole) => rivals.Best();

        protected override ToyPlan Join(ToyPlan[] regions) =>
            new([.. regions.Select(region => region.Cost)], regions.Max(region => region.Excess));
    }
}

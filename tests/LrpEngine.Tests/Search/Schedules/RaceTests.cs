using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Search.Schedules;

public sealed class RaceTests
{
    [SeededProperty(MaxTest = 50)]
    public void A_runner_is_replaced_only_by_a_better_result_of_its_own_chains(int seed)
    {
        using var run = ToyChains.NewRun(1000, seed);
        var chains = new ToyChains(run, []);
        ToyPlan[] entrants = [new([10]), new([20]), new([30])];
        var field = new FixedRace(chains, runners: [2, 0, 2, 2], heats: 1, share: 0.5).Run([.. entrants]);

        var expected = entrants.Select(entrant =>
            chains.Log.Where(each => each.Unit.Start == entrant).Select(each => each.Result).Append(entrant).Best()
        );
        Assert.Equal([30, 10, 30, 30], chains.Log.Select(each => each.Unit.Start.Cost));
        Assert.Equal(expected, field);
        Assert.Same(chains.Log[1].Result, chains.Aggregator.Best);
    }

    [Theory]
    [InlineData(2, 2, 750)]
    [InlineData(9, 3, 1000)]
    public void A_race_ends_with_its_heats_or_with_the_budget(int heats, int heatsRun, long spent)
    {
        using var run = ToyChains.NewRun(1000);
        var chains = new ToyChains(run, []);
        new FixedRace(chains, runners: [0], heats, share: 0.375).Run([new([10])]);
        Assert.Equal((heatsRun, spent), (chains.Log.Count, run.Budget.Spent));
    }

    [SeededProperty(MaxTest = 20)]
    public void Restarts_give_half_of_their_share_to_founders_and_end_among_the_best_two(int seed)
    {
        const int LastHeat = 8;
        using var run = ToyChains.NewRun(100_000, seed);
        var chains = new ToyChains(run, []);
        new Restarts(chains).Run(new([100]), until: 0.8);

        var founders = chains.Log.Where(each => !each.Unit.IsContinued);
        Assert.Equal(0.8, run.Budget.Progress, 1e-3);
        Assert.InRange(founders.Sum(each => each.Unit.Effort.Steps), 40_000, 40_100);
        var lastStarts = chains.Log.TakeLast(LastHeat).Select(each => each.Unit.Start.Cost).Distinct().ToList();
        Assert.InRange(lastStarts.Count, 1, 2);
        Assert.True(lastStarts.Max() < founders.Min(each => each.Result.Cost));
    }

    private sealed class FixedRace(ToyChains chains, int[] runners, int heats, double share)
        : Race<PlanUnit<ToyPlan>, ToyPlan, ToyPlan>(chains)
    {
        private readonly ToyChains pool = chains;
        private int heatsDone;

        public List<ToyPlan> Run(List<ToyPlan> field) => RunHeats(field);

        protected override Heat<ToyPlan>? NextHeat(List<ToyPlan> field)
        {
            heatsDone++;
            return heatsDone <= heats ? new(field, runners, share) : null;
        }

        protected override PlanUnit<ToyPlan> Continue(IReadOnlyList<ToyPlan> field, int runner, Effort effort) =>
            pool.Schedule(ToyChains.UnitOn(field[runner]), default, effort);
    }

    private sealed class Restarts(ToyChains chains)
        : RestartRace<PlanUnit<ToyPlan>, ToyPlan, ToyPlan>(chains, founderSteps: 100, laterSteps: 10)
    {
        private readonly ToyChains pool = chains;

        protected override PlanUnit<ToyPlan> Founder(ToyPlan start, Effort effort) =>
            pool.Schedule(ToyChains.UnitOn(start), default, effort);

        protected override PlanUnit<ToyPlan> Continue(IReadOnlyList<ToyPlan> field, int runner, Effort effort) =>
            pool.Schedule(ToyChains.UnitOn(field[runner]) with { IsContinued = true }, default, effort);
    }
}

namespace LrpEngine.Search;

/// <summary>Runs a model's work units on the threads of a solve, and feeds the aggregator.</summary>
/// <param name="customers">How many the problem has. Schedules count their steps by it.</param>
/// <param name="stepWeight">How many steps of location-routing take as long as one of the model's.</param>
internal abstract class ChainPool<TUnit, TResult, TPlan>(
    SearchRun run,
    UnitRunner<TUnit, TResult> runner,
    int customers,
    double stepWeight
)
    where TUnit : ChainUnit
    where TResult : class
    where TPlan : class, ISolution
{
    /// <summary>For the scheduling thread alone. Work on other threads gets seeds drawn from it beforehand.</summary>
    public Rng Random = run.NewRandom();

    public SearchRun Run { get; } = run;

    public Budget Budget => Run.Budget;

    public Aggregator<TPlan> Aggregator { get; } = new(run);

    public int Customers => customers;

    /// <summary>About how many steps the whole search will take.</summary>
    public double ExpectedSteps => Budget.ExpectedStepsOf(stepWeight);

    /// <summary>Whether the main search is tabu search.</summary>
    public bool IsTabu => Run.Options.Search == SearchKind.Tabu;

    /// <summary>The part of the budget that is kept for tabu chains after the main search.</summary>
    public double TabuShare => Run.Options.Search == SearchKind.Both ? TabuChain.Share : 0;

    protected UnitRunner<TUnit, TResult> Runner => runner;

    /// <summary>
    /// Gives a unit a new seed, the search's main kind of chain, and the penalties that it has come to.
    /// </summary>
    public virtual TUnit Schedule(TUnit unit, Cooling cooling, Effort effort) =>
        unit with
        {
            Cooling = cooling,
            Effort = effort,
            Seed = Random.NextBits(),
            IsTabu = IsTabu,
            PenaltyFactor = Aggregator.PenaltyFactor,
        };

    /// <summary>Runs a unit in the cluster if there is one, and otherwise in a worker's workspace.</summary>
    public TResult Execute(int worker, TUnit unit) =>
        Run.Options.Remote?.Run(runner.Codec, unit, Budget) ?? runner.Run(worker, unit, Budget);

    /// <summary>Runs units that each cover the whole problem, and offers their results to the aggregator.</summary>
    public TPlan[] ExecuteAll(TUnit[] units)
    {
        var plans = Run.Workers.Map(units.Length, (worker, i) => ExecuteWhole(worker, units[i]));
        foreach (var plan in plans)
            Aggregator.Offer(plan);
        return plans;
    }

    /// <summary>Prices a result that covers the whole problem, and offers it to the aggregator.</summary>
    public TPlan Offer(TResult result)
    {
        var plan = Price(result);
        Aggregator.Offer(plan);
        return plan;
    }

    /// <summary>
    /// Runs the phases after a first plan, and returns the best plan, also if one of them was abandoned.
    /// </summary>
    public TPlan BestAfter(TPlan first, Action phases)
    {
        try
        {
            phases();
        }
        catch (SearchStoppedException)
        {
            // All that was finished has been offered.
        }

        return Aggregator.Best ?? first;
    }

    /// <summary>The plan that a result makes, if it covers the whole problem.</summary>
    public abstract TPlan Price(TResult result);

    private TPlan ExecuteWhole(int worker, TUnit unit)
    {
        var plan = Price(Execute(worker, unit));

        // A round can be long, and what it has found so far should not be lost with the process.
        if (!Budget.Repeats)
            Aggregator.Offer(plan);
        return plan;
    }
}

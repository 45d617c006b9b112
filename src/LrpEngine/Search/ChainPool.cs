namespace LrpEngine.Search;

/// <summary>Runs a model's work units on the threads of a solve, and feeds the aggregator.</summary>
internal abstract class ChainPool<TUnit, TPlan>(SearchRun run)
    where TUnit : ChainUnit
    where TPlan : class, ISolution
{
    /// <summary>For the scheduling thread alone. Work on other threads gets seeds drawn from it beforehand.</summary>
    public Rng Random = run.NewRandom();

    public SearchRun Run { get; } = run;

    public Budget Budget => Run.Budget;

    public Aggregator<TPlan> Aggregator { get; } = run.NewAggregator<TPlan>();

    /// <summary>Runs units that each cover the whole problem, and offers their results to the aggregator.</summary>
    public TPlan[] ExecuteAll(TUnit[] units)
    {
        var results = Run.Workers.Map(units.Length, (worker, i) =>
        {
            // A round can be long, and what it has found so far should not be lost with the process.
            var result = Improve(worker, units[i]);
            if (!Budget.Repeats)
                Aggregator.Offer(result);
            return result;
        });
        foreach (var result in results)
            Aggregator.Offer(result);
        return results;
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

    /// <summary>A unit of the kind that the search mainly uses, as stern as the search is by now.</summary>
    protected TUnit Usual(TUnit unit) =>
        unit with
        {
            IsTabu = Run.Options.Search == SearchKind.Tabu,
            PenaltyFactor = Aggregator.PenaltyFactor,
        };

    /// <summary>Runs a unit in a thread's workspace, and prices its result.</summary>
    protected abstract TPlan Improve(int worker, TUnit unit);
}

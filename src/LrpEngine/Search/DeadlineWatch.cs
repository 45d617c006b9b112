namespace LrpEngine.Search;

/// <summary>The time was up, or the solve was cancelled, in work that has no result until it is whole.</summary>
internal sealed class SearchStoppedException()
    : OperationCanceledException("The search stopped before this work was done.");

/// <summary>
/// Abandons long work when the search must stop. Short work always finishes, as a late plan is worth more than none.
/// </summary>
/// <param name="budget">Null for work that must finish.</param>
internal struct DeadlineWatch(Budget? budget)
{
    // A few tens of milliseconds.
    private const long WorkBetweenLooks = 50_000;

    private long work;

    /// <param name="done">In scans of a route, or work of about that size.</param>
    /// <exception cref="SearchStoppedException">The search must stop.</exception>
    public void Count(long done)
    {
        work += done;
        if (work < WorkBetweenLooks)
            return;
        work = 0;
        if (budget is not null && budget.MustStop())
            throw new SearchStoppedException();
    }
}

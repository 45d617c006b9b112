namespace LrpEngine.Search;

/// <summary>
/// A run as a search sees it whose solutions the run's owner cannot read. It has the run's budget and threads, and
/// wraps each solution that it passes on.
/// </summary>
internal sealed class WrappingRun<TInner, TOuter> : SearchRun
    where TInner : class, ISolution
    where TOuter : class, ISolution
{
    private readonly SearchRun run;
    private readonly Func<TInner, TOuter> wrap;

    private WrappingRun(SearchRun run, SearchSettings options, Func<TInner, TOuter> wrap)
        : base(options, run.Budget, run.Workers)
    {
        this.run = run;
        this.wrap = wrap;
        RunnersUp = run.RunnersUp is null ? null : new();
    }

    /// <param name="options">Take the place of the run's own.</param>
    public static TOuter Solve(
        SearchRun run,
        SearchSettings options,
        Func<SearchRun, TInner> search,
        Func<TInner, TOuter> wrap
    )
    {
        using var inner = new WrappingRun<TInner, TOuter>(run, options, wrap);
        var best = search(inner);
        foreach (object other in inner.RunnersUp?.Solutions ?? [])
            run.RunnersUp?.Offer(wrap((TInner)other));
        return wrap(best);
    }

    public override bool Trusts(object solution, double cost) => run.Trusts(wrap((TInner)solution), cost);

    public override void OnImproved(double cost, object solution) => run.OnImproved(cost, wrap((TInner)solution));
}

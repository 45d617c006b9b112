using LrpEngine.Modelling;
using LrpEngine.Modelling.Bounds;
using LrpEngine.Models;

namespace LrpEngine.Library;

/// <summary>A search and then a lower bound, which share one time limit.</summary>
internal sealed class BoundedSearch
{
    private readonly Instance instance;

    /// <param name="file">For the error; empty for a problem that was built in code.</param>
    /// <exception cref="InvalidInputException">The problem gets no bound.</exception>
    public BoundedSearch(Instance instance, string file)
    {
        if (LowerBound.Refusal(instance, file, ModelCatalog.All) is { } refusal)
            throw refusal;
        this.instance = instance;
    }

    /// <summary>For the two together.</summary>
    public double DefaultSeconds => LowerBound.DefaultSeconds(instance);

    /// <param name="secondsLeft">Asked when the search has ended. Null stands for no limit.</param>
    public SearchResult Solve(
        SolveSettings settings,
        Func<SolveSettings, SearchResult> search,
        Func<double?> secondsLeft,
        CancellationToken cancellation
    )
    {
        var result = search(LowerBound.LeavingTime(settings));
        if (result.Plan is not { } plan)
            return result;
        return result.WithBound(LowerBound.Of(instance, plan, secondsLeft(), settings.Threads, cancellation));
    }
}

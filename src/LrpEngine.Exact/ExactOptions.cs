namespace LrpEngine.Exact;

/// <summary>How to solve exactly.</summary>
public sealed record ExactOptions
{
    /// <summary>For the whole call. A minute by default.</summary>
    public TimeSpan TimeLimit
    {
        get;
        init => field = Argument.Require(value, value > TimeSpan.Zero, "above 0");
    } = TimeSpan.FromSeconds(ExactSearch.DefaultSeconds);

    /// <summary>
    /// A plan to begin from, beside that of a short search. If it is feasible, the result is never dearer.
    /// </summary>
    public Plan? Start { get; init; }

    /// <summary>
    /// Supply chains and split customers: how often a vehicle may stop at one site, from 1 to 20. It is raised to what
    /// the start needs.
    /// </summary>
    public int? VisitCap
    {
        get;
        init => field = Argument.Require(value, value is null or (>= 1 and <= ExactSearch.MostVisits), "from 1 to 20");
    }

    /// <summary>Of the search for a start; the solver has one. All cores by default.</summary>
    public int Threads
    {
        get;
        init => field = new SolveOptions { Threads = value }.Threads;
    } = SolveOptions.AllCores;

    /// <summary>Of the search for a start. 1 by default.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Is told of the start as it improves, and of the solver's plan at the end.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }
}

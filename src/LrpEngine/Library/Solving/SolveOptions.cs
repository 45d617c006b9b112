using LrpEngine.Operators;

namespace LrpEngine;

/// <summary>
/// How to search, and when to stop. The stopping rules combine: the first that is met ends the solve.
/// </summary>
public sealed record SolveOptions
{
    internal const int MostThreads = 256;

    // Steps are also counted in doubles, which are exact well beyond this.
    internal const long MostIterations = 1L << 50;

    /// <summary>
    /// For the whole call. The search spends it all, unless another rule is met. Without it or
    /// <see cref="IterationLimit"/>, one is chosen by the problem's size: from 0.5 s to five minutes.
    /// </summary>
    public TimeSpan? TimeLimit
    {
        get;
        init => field = Argument.Require(value, value is null || value > TimeSpan.Zero, "above 0");
    }

    /// <summary>
    /// The steps of all chains together. Without a rule in time, a seed then gives the same plan on any number of
    /// threads.
    /// </summary>
    public long? IterationLimit
    {
        get;
        init => field = Argument.Require(value, value is null or (>= 0 and <= MostIterations), "from 0 to 2^50");
    }

    /// <summary>Stops at a plan that costs no more than this.</summary>
    public double? TargetCost
    {
        get;
        init => field = Argument.Require(value, value is not double.NaN, "a number");
    }

    /// <summary>Stops when the search has gone on for so long without a better plan.</summary>
    public TimeSpan? NoImprovementTime
    {
        get;
        init => field = Argument.Require(value, value is null || value > TimeSpan.Zero, "above 0");
    }

    /// <summary>Stops when so many steps have brought no better plan.</summary>
    public long? NoImprovementIterations
    {
        get;
        init => field = Argument.Require(value, value is null or > 0, "above 0");
    }

    /// <summary>From 1 to 256. All cores by default.</summary>
    public int Threads
    {
        get;
        init => field = Argument.Require(value, value is >= 1 and <= MostThreads, "from 1 to 256");
    } = AllCores;

    /// <summary>
    /// Under <see cref="IterationLimit"/>, how many chains the schedule runs side by side: from 1 to 256, and 4 by
    /// default. The plan depends on it, and not on <see cref="Threads"/>. A schedule in time follows the threads.
    /// </summary>
    public int Lanes
    {
        get;
        init => field = Argument.Require(value, value is >= 1 and <= MostThreads, "from 1 to 256");
    } = LrpEngine.Search.SearchSettings.UsualLanes;

    /// <summary>Of the random numbers. 1 by default.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Which chains to run.</summary>
    public SearchKind Search
    {
        get;
        init => field = Argument.Require(value, Enum.IsDefined(value), "one of its named values");
    }

    /// <summary>
    /// A plan to begin from. It is repaired if it no longer fits; if it is feasible, the result is never dearer.
    /// </summary>
    public Plan? Start { get; init; }

    /// <summary>
    /// Location-routing and reorder-point: gives 40% of the time to <see cref="SolveResult.LowerBound"/>. A problem
    /// with optional or split customers, or with vehicles that do not return, is refused.
    /// </summary>
    public bool FindLowerBound { get; init; }

    /// <summary>Operators for the chains to use beside their own.</summary>
    public IReadOnlyList<AddedOperator> Operators
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<AddedOperator>([]);

    /// <summary>Fills <see cref="SolveResult.Profile"/>. Reading the clock at every step slows the search.</summary>
    public bool RecordProfile { get; init; }

    /// <summary>Is told of each new best plan, on any of the solve's threads but on one at a time.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    internal static int AllCores => Math.Min(Environment.ProcessorCount, MostThreads);
}

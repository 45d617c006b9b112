namespace LrpEngine;

/// <summary>How a solve ended.</summary>
public sealed record SolveResult
{
    /// <summary>
    /// The most that the plan can be above optimal: 0.02 is 2%. Null without a bound, or with one of 0 under a dearer
    /// plan.
    /// </summary>
    public double? Gap
    {
        get
        {
            if (Plan is null || LowerBound is not { } bound)
                return null;
            if (Plan.Cost <= bound)
                return 0;
            return bound > 0 ? Plan.Cost / bound - 1 : null;
        }
    }

    /// <summary>What it found.</summary>
    public required SolveStatus Status { get; init; }

    /// <summary>Why it ended.</summary>
    public required StopReason StopReason { get; init; }

    /// <summary>The best feasible plan; null if there is none.</summary>
    public Plan? Plan { get; init; }

    /// <summary>A cost that no plan can beat, if one was sought.</summary>
    public double? LowerBound { get; init; }

    /// <summary>
    /// If set, the bound and any proof hold only among plans in which no vehicle stops at a site more often than this.
    /// </summary>
    public int? VisitCap { get; init; }

    /// <summary>Why there is no plan, and then the notes on the problem.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<Diagnostic>([]);

    /// <summary>The steps of all chains.</summary>
    public long Iterations { get; init; }

    /// <summary>From the call to its return.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>Where the time went, if <see cref="SolveOptions.RecordProfile"/> asked.</summary>
    public SolveProfile? Profile { get; init; }
}

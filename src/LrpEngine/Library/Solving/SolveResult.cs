namespace LrpEngine;

/// <summary>What a solve found.</summary>
public enum SolveStatus
{
    /// <summary>There is no plan, although the problem may have one.</summary>
    NotFound,

    /// <summary>No plan can keep the rules.</summary>
    Infeasible,

    /// <summary>There is a plan, and the checker has accepted it.</summary>
    Feasible,

    /// <summary>The plan costs at most a millionth more than a proven bound. See also <see cref="SolveResult.VisitCap"/>.</summary>
    Optimal,
}

/// <summary>Why a solve ended.</summary>
public enum StopReason
{
    /// <summary>It proved its plan optimal, or the problem infeasible.</summary>
    Proof,

    /// <summary>Its time was used.</summary>
    TimeLimit,

    /// <summary>Its steps were used.</summary>
    IterationLimit,

    /// <summary>It found a plan that is cheap enough.</summary>
    TargetCost,

    /// <summary>It went too long without a better plan.</summary>
    NoImprovement,

    /// <summary>Its token was cancelled.</summary>
    Cancelled,

    /// <summary>An exact solve had nothing more to try, but has no proof that holds for the problem.</summary>
    Exhausted,
}

/// <summary>How a solve ended.</summary>
public sealed record SolveResult
{
    /// <summary>The most that the plan can be above optimal: 0.02 is 2%. Null without a bound, or with one of 0 under a dearer plan.</summary>
    public double? Gap => Plan?.Cost <= LowerBound ? 0 : LowerBound > 0 ? Plan?.Cost / LowerBound - 1 : null;

    /// <summary>What it found.</summary>
    public required SolveStatus Status { get; init; }

    /// <summary>Why it ended.</summary>
    public required StopReason StopReason { get; init; }

    /// <summary>The best feasible plan; null if there is none.</summary>
    public Plan? Plan { get; init; }

    /// <summary>A cost that no plan can beat, if one was sought.</summary>
    public double? LowerBound { get; init; }

    /// <summary>If set, the bound and any proof hold only among plans in which no vehicle stops at a site more often than this.</summary>
    public int? VisitCap { get; init; }

    /// <summary>Why there is no plan, and then the notes on the problem.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; init => field = Frozen.List(value); } = Frozen.List<Diagnostic>([]);

    /// <summary>The steps of all chains.</summary>
    public long Iterations { get; init; }

    /// <summary>From the call to its return.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>Where the time went, if <see cref="SolveOptions.RecordProfile"/> asked.</summary>
    public SolveProfile? Profile { get; init; }
}

using LrpEngine.Search;

namespace LrpEngine.Modelling;

/// <summary>How a solve ended.</summary>
internal sealed record SearchResult(SolveStatus Status)
{
    /// <summary>A plan within this part of a bound is optimal. Costs are only stated to as much.</summary>
    public const double ProofTolerance = 1e-6;

    public StopReason StopReason { get; init; }

    public CheckedPlan? Plan { get; init; }

    /// <summary>The best other choices of sites, cheapest first.</summary>
    public IReadOnlyList<Alternative> Alternatives { get; init; } = [];

    public IReadOnlyList<Improvement> Progress { get; init; } = [];

    /// <summary>Why there is no plan.</summary>
    public IReadOnlyList<Reason> Reasons { get; init; } = [];

    /// <summary>The steps of all chains.</summary>
    public long Iterations { get; init; }

    public double? LowerBound { get; init; }

    /// <summary>If set, the bound holds only where no vehicle stops at a site more often.</summary>
    public int? VisitCap { get; init; }

    /// <summary>What limits an exact solve's proof, or why it has none.</summary>
    public IReadOnlyList<string> Caveats { get; init; } = [];

    public SolveProfile? Profile { get; init; }

    public bool WasCancelled => StopReason == StopReason.Cancelled;

    public SearchResult WithBound(double bound)
    {
        if (Plan is null)
            return this with { LowerBound = bound };
        double cost = Plan.Cost.Total;
        bool isProven = cost * (1 - ProofTolerance) <= bound;
        return this with { LowerBound = Math.Min(bound, cost), Status = isProven ? SolveStatus.Optimal : Status };
    }
}

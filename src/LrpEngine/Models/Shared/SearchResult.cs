using LrpEngine.Search;

namespace LrpEngine.Models.Shared;

internal enum SolveStatus
{
    /// <summary>There is a plan, and the checker has accepted it.</summary>
    Feasible,

    /// <summary>No plan can keep the rules.</summary>
    Infeasible,

    /// <summary>The search ended without a feasible plan.</summary>
    NotFound,
}

/// <summary>How a solve ended.</summary>
internal sealed record SearchResult(SolveStatus Status)
{
    public CheckedPlan? Plan { get; init; }

    /// <summary>The best other choices of sites, cheapest first.</summary>
    public IReadOnlyList<Alternative> Alternatives { get; init; } = [];

    public IReadOnlyList<Improvement> Progress { get; init; } = [];

    /// <summary>Why there is no plan.</summary>
    public IReadOnlyList<string> Reasons { get; init; } = [];

    /// <summary>The steps of all chains.</summary>
    public long Iterations { get; init; }

    public bool WasCancelled { get; init; }
}

using LrpEngine.Search;

namespace LrpEngine.Modelling;

/// <summary>How to search, with the settings that speak of plans by the user's ids.</summary>
internal sealed record SolveSettings : SearchSettings
{
    /// <summary>A plan to begin from. It is repaired if it no longer fits the problem.</summary>
    public StatedPlan? Start { get; init; }

    /// <summary>Called with each new best cost, and with a way to get its plan that any thread may use later.</summary>
    public Action<double, Func<CheckedPlan>>? Found { get; init; }

    /// <summary>
    /// The time that a solve may take: the one given, no limit if it counts steps, or else the default.
    /// </summary>
    public double SecondsFor(Instance instance) =>
        Seconds ?? (Iterations is null ? instance.DefaultSeconds : double.PositiveInfinity);
}

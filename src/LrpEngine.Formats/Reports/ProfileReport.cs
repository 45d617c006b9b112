using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>A profiled solve, ready to show. It may have no plan.</summary>
/// <param name="BytesAllocated">By the whole solve, on all threads.</param>
internal sealed record ProfileReport(
    Instance Problem,
    SearchResult Result,
    SolveProfile Profile,
    int Threads,
    long BytesAllocated
)
{
    /// <summary>Of further solves, if it was asked for.</summary>
    public Ablation? Ablation { get; init; }

    public double? Cost => Result.Plan?.Cost.Total;

    /// <summary>Of all phases, with their compilation.</summary>
    public double Seconds => Profile.Phases.Sum(phase => phase.Time.TotalSeconds) + CompilationSeconds;

    public double CompilationSeconds => Profile.Phases.Sum(phase => phase.CompilationTime.TotalSeconds);

    /// <summary>Those that made a move.</summary>
    public IEnumerable<ProfileEntry> Movers => Profile.Operators.Where(entry => entry.Accepted > 0);
}

namespace LrpEngine;

/// <summary>What one operator or phase did. No cost here includes a penalty.</summary>
public sealed record ProfileEntry
{
    /// <summary>Of the operator or phase.</summary>
    public required string Name { get; init; }

    /// <summary>The moves that an operator had priced, or the steps of a phase.</summary>
    public long Evaluations { get; init; }

    /// <summary>That it took in all, without <see cref="CompilationTime"/>.</summary>
    public TimeSpan Time { get; init; }

    /// <summary>For which it was held up while the runtime compiled code.</summary>
    public TimeSpan CompilationTime { get; init; }

    /// <summary>An operator's moves that were made, or a phase's new best plans.</summary>
    public long Accepted { get; init; }

    /// <summary>How often it gave the best feasible plan so far: of its chain, or for a phase, of the solve.</summary>
    public long NewBests { get; init; }

    /// <summary>The sum of the falls in that best cost.</summary>
    public double Gain { get; init; }

    /// <summary>What an operator's moves from one feasible plan to another added to the cost, falls included.</summary>
    public double FeasibleChange { get; init; }

    /// <summary>
    /// The same for its other moves. Over all operators, the two add up to the chains' last costs less their first.
    /// </summary>
    public double InfeasibleChange { get; init; }

    /// <summary>An operator's moves that lowered the penalties of an infeasible plan.</summary>
    public long Repairs { get; init; }

    // The rates are 0 where nothing was evaluated.
    internal double PerSecond => Time > TimeSpan.Zero ? Evaluations / Time.TotalSeconds : 0;

    internal double NanosecondsEach => Evaluations > 0 ? Time.TotalNanoseconds / Evaluations : 0;

    internal double AcceptanceRate => Evaluations > 0 ? (double)Accepted / Evaluations : 0;

    internal double ShareOfTimeAmong(IEnumerable<ProfileEntry> all) =>
        (double)Time.Ticks / Math.Max(1, all.Sum(entry => entry.Time.Ticks));
}

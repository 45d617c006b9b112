namespace LrpEngine;

/// <summary>A plan that beat all before it, and when it was found.</summary>
public sealed record ProfilePoint
{
    /// <summary>Since the search began.</summary>
    public TimeSpan Time { get; init; }

    /// <summary>The steps of the chains that had ended by then.</summary>
    public long Iterations { get; init; }

    /// <summary>Without penalties.</summary>
    public double Cost { get; init; }

    /// <summary>The limits that it breaks, at fixed prices. It is 0 for a feasible plan.</summary>
    public double Excess { get; init; }
}

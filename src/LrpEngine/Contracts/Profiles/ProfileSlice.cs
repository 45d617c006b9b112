namespace LrpEngine;

/// <summary>What the threads and their chains did in one stretch of a solve.</summary>
public sealed record ProfileSlice
{
    /// <summary>Its middle, since the search began.</summary>
    public TimeSpan Time { get; init; }

    /// <summary>How many threads were at work, on average.</summary>
    public double BusyThreads { get; init; }

    /// <summary>The mean of the running chains, in money. Null if none was seen running.</summary>
    public double? Temperature { get; init; }

    /// <summary>The part of those chains' time that they spent on feasible plans.</summary>
    public double? FeasibleShare { get; init; }
}

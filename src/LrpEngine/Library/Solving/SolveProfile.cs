namespace LrpEngine;

/// <summary>Where a solve's time went.</summary>
public sealed record SolveProfile
{
    /// <summary>Those that ran, summed over the threads.</summary>
    public IReadOnlyList<ProfileEntry> Operators
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<ProfileEntry>([]);

    /// <summary>In their order, by the wall clock.</summary>
    public IReadOnlyList<ProfileEntry> Phases
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<ProfileEntry>([]);

    /// <summary>0, unless an added operator allocates.</summary>
    public long BytesAllocatedInChains { get; init; }
}

/// <summary>What one operator or phase did.</summary>
public sealed record ProfileEntry
{
    /// <summary>Of the operator or phase.</summary>
    public required string Name { get; init; }

    /// <summary>The moves that an operator had priced, or the steps of a phase.</summary>
    public long Evaluations { get; init; }

    /// <summary>That it took in all.</summary>
    public TimeSpan Time { get; init; }

    /// <summary>An operator's moves that were made, or a phase's new best plans.</summary>
    public long Accepted { get; init; }

    /// <summary>The sum of the falls in cost that they made. Rises are not set against it.</summary>
    public double Gain { get; init; }
}

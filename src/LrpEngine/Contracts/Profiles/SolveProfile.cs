namespace LrpEngine;

/// <summary>Where a solve's time went, and what its operators did. A solve without a plan has one too.</summary>
public sealed record SolveProfile
{
    /// <summary>Those that ran, summed over all chains.</summary>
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

    /// <summary>The new best feasible plans. Of more than 1,000, the first, the last and evenly some between.</summary>
    public IReadOnlyList<ProfilePoint> BestPlans
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<ProfilePoint>([]);

    /// <summary>Likewise while no plan was feasible: each that came nearer to it.</summary>
    public IReadOnlyList<ProfilePoint> NearestPlans
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<ProfilePoint>([]);

    /// <summary>The solve in at most 128 equal stretches of time.</summary>
    public IReadOnlyList<ProfileSlice> Timeline
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<ProfileSlice>([]);

    /// <summary>
    /// For each thread, the part of the solve in which it did not wait for others. The caller's thread is first.
    /// </summary>
    public IReadOnlyList<double> BusyShares
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<double>([]);

    /// <summary>
    /// 0, unless an added operator allocates. It leaves out the steps around which the runtime compiled or collected.
    /// </summary>
    public long BytesAllocatedInChains { get; init; }
}

namespace LrpEngine;

/// <summary>What each operator is worth: the same solves with all operators, and with each left out in turn.</summary>
public sealed record Ablation
{
    /// <summary>Each was solved once with all operators, and once without each.</summary>
    public IReadOnlyList<long> Seeds
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<long>([]);

    /// <summary>For each seed, the cost with all operators. Null where no plan was found.</summary>
    public IReadOnlyList<double?> Costs
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<double?>([]);

    /// <summary>One for each operator that was left out.</summary>
    public IReadOnlyList<AblationEntry> Operators
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<AblationEntry>([]);

    /// <summary>If so, it has only the operators whose solves had all ended.</summary>
    public bool WasCancelled { get; init; }
}

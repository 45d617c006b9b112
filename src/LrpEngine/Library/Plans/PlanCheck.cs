namespace LrpEngine;

/// <summary>What the checker makes of a plan.</summary>
public sealed record PlanCheck
{
    /// <summary>Whether it breaks no rule.</summary>
    public bool IsFeasible => BrokenRules.Count == 0;

    /// <summary>
    /// With its true costs. They leave out what cannot be priced: unknown ids, and missing roads or figures.
    /// </summary>
    public required Plan Plan { get; init; }

    /// <summary>Each has the code <see cref="DiagnosticCode.BrokenRule"/>.</summary>
    public IReadOnlyList<Diagnostic> BrokenRules
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<Diagnostic>([]);
}

namespace LrpEngine.Modelling;

/// <summary>One side of a comparison: a problem under its scenario, and its plan if it has one.</summary>
internal sealed record ScenarioPlan(string Name, Instance Problem, CheckedPlan? Plan)
{
    /// <summary>Null for a plan that was given.</summary>
    public SearchResult? Result { get; init; }

    public Scenario Scenario => Problem.Scenario;

    public bool IsFeasible => Plan is { BrokenRules.Count: 0 };

    public string Outcome =>
        Plan switch
        {
            not null => IsFeasible ? "feasible" : "breaks rules",
            _ when Result is { Status: SolveStatus.Infeasible } => "infeasible",
            _ => Result is { WasCancelled: true } ? "interrupted" : "no plan found",
        };

    /// <summary>The rules that its plan breaks, or why it has none.</summary>
    public IReadOnlyList<string> Faults => Plan?.BrokenRules ?? [.. (Result?.Reasons ?? []).Select(each => each.Text)];
}

using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>
/// What one value of a swept setting gave. It keeps the figures and not the plan, which may be large.
/// </summary>
internal sealed record SweepPoint(
    string Value,
    SolveStatus Status,
    CostBreakdown? Cost,
    IReadOnlyList<string> Sites,
    int Routes,
    string Reason
) : IPlanRow
{
    /// <summary>The routes of each kind of vehicle that has any, in a problem with a table of kinds.</summary>
    public IReadOnlyList<(string Id, double Value)> Fleet { get; init; } = [];

    /// <summary>How many customers are left out. Null if none may be.</summary>
    public int? Skipped { get; init; }

    public static SweepPoint Of(string value, SearchResult result) =>
        new(
            value,
            result.Status,
            result.Plan?.Cost,
            result.Plan?.Sites ?? [],
            result.Plan?.Routes.Count ?? 0,
            result.Reasons is [var first, ..] ? first.Text : ""
        )
        {
            Fleet = result.Plan is { } plan
                ? [.. plan.RoutesByKind.Select(kind => (kind.Key, (double)kind.Value))]
                : [],
            Skipped = result.Plan?.SkippedCount,
        };

    public string Outcome =>
        Status switch
        {
            SolveStatus.Feasible => "feasible",
            SolveStatus.Infeasible => "infeasible",
            _ => "no plan found",
        };

    public void Describe(IFieldWriter fields)
    {
        if (double.TryParse(Value, out double number) && double.IsFinite(number))
            fields.Number("value", number);
        else
            fields.Text("value", Value);
        fields.Text("status", Outcome);
        if (Cost is null)
        {
            fields.Text("reason", Reason);
            return;
        }
        fields.Number("cost", Cost.Total);
        fields.Numbers("costBreakdown", Cost.Parts.Select(part => (part.Name, part.Amount)));
        fields.Number("routes", Routes);
        if (Fleet.Count > 0)
            fields.Numbers("fleet", Fleet);
        if (Skipped is { } skipped)
            fields.Number("skipped", skipped);
        fields.Ids("sites", Sites);
    }
}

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
    /// <summary>The vehicles that are kept of each kind that has any, in a problem with a table of kinds.</summary>
    public IReadOnlyList<(string Id, double Value)> Fleet { get; init; } = [];

    /// <summary>How many customers are left out. Null if none may be.</summary>
    public int? Skipped { get; init; }

    public IReadOnlyList<NewDepotRow> NewDepots { get; init; } = [];

    /// <summary>The ids of those that are open.</summary>
    public IReadOnlyList<string> Plants { get; init; } = [];

    /// <summary>For people: a new depot's id alone would not say where it is.</summary>
    public IEnumerable<string> SiteNames =>
        Sites.Select(id => NewDepots.FirstOrDefault(row => row.Depot.Id == id)?.Name ?? id);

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
                ? [.. plan.VehiclesByKind.Select(kind => (kind.Key, (double)kind.Value))]
                : [],
            Skipped = result.Plan?.SkippedCount,
            NewDepots = [.. result.Plan?.NewDepots ?? []],
            Plants = [.. result.Plan?.Plants.Select(plant => plant.Id) ?? []],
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
        if (NewDepots.Count > 0)
            fields.Rows("newDepots", NewDepots);
        if (Plants.Count > 0)
            fields.Ids("plants", Plants);
    }
}

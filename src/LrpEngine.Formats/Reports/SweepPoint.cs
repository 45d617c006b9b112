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
    public static SweepPoint Of(string value, SearchResult result) =>
        new(
            value,
            result.Status,
            result.Plan?.Cost,
            result.Plan?.Sites ?? [],
            result.Plan?.Routes.Count ?? 0,
            result.Reasons is [var first, ..] ? first.Text : ""
        );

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
        fields.Ids("sites", Sites);
    }
}

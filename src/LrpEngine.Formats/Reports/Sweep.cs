using LrpEngine.Formats.Json;
using LrpEngine.Formats.Sheets;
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
            fields.Text("reason", Reason);
        else
        {
            fields.Number("cost", Cost.Total);
            fields.Numbers("costBreakdown", Cost.Parts.Select(part => (part.Name, part.Amount)));
            fields.Number("routes", Routes);
            fields.Ids("sites", Sites);
        }
    }
}

/// <summary>Cost against the values of one setting.</summary>
internal sealed record Sweep(string Model, string? Name, string Setting, IReadOnlyList<SweepPoint> Points)
{
    private const int MostSitesListed = 200;

    public Grid ToGrid() =>
        Grid.Of(
            "sweep",
            Points.Select(point =>
            {
                Cells flat = [];
                foreach (var (name, value) in Cells.Of(point))
                {
                    if (value is (string Id, double Value)[] parts)
                        Array.ForEach(parts, part => flat[$"cost.{part.Id}"] = part.Value);
                    else if (value is string[] sites)
                    {
                        flat["open"] = (double)sites.Length;
                        flat[name] = string.Join(", ", sites.Take(MostSitesListed));
                    }
                    else
                        flat[name == "value" ? Setting : name] = value;
                }
                return flat;
            })
        );

    public void WriteJson(Stream stream)
    {
        using var json = new JsonLines(stream);
        json.Header(Model, Name);
        json.Setting("setting", writer => writer.WriteStringValue(Setting));
        json.Table("runs", Points, (writer, point) => point.Describe(new JsonFields(writer)));
        json.End();
    }

    public void WriteHtml(Stream stream) => HtmlWriter.WritePage(stream, ["sweep.js"], json =>
        {
            json.WriteString("name", Name ?? Model);
            json.WriteString("setting", Setting);
            new JsonFields(json).Rows("runs", Points);
        });
}

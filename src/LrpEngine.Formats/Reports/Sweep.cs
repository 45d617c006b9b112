using System.Text.Json;
using LrpEngine.Formats.Json;
using LrpEngine.Formats.Sheets;

namespace LrpEngine.Formats.Reports;

/// <summary>Cost against the values of one setting.</summary>
internal sealed record Sweep(string Model, string? Name, string Setting, IReadOnlyList<SweepPoint> Points)
{
    // The list of open sites must fit in one cell.
    private const int MostSitesListed = 200;

    public Grid ToGrid() => Grid.Of("sweep", Points.Select(Flatten));

    public void WriteJson(Stream stream)
    {
        using var json = new RowPerLineWriter(stream);
        json.Header(Model, Name);
        json.Setting("setting", Setting);
        json.Table("runs", Points);
        json.End();
    }

    public void WriteHtml(Stream stream) => HtmlPage.Write(stream, ["sweep.js"], WritePageData);

    private void WritePageData(Utf8JsonWriter writer)
    {
        var fields = new JsonFields(writer);
        fields.Text("name", Name ?? Model);
        fields.Text("setting", Setting);
        fields.Rows("runs", Points);
    }

    private Cells Flatten(SweepPoint point)
    {
        Cells row = [];
        foreach (var (name, value) in Cells.Of(point))
        {
            switch (value)
            {
                case (string Id, double Value)[] parts:
                    string group = name == "costBreakdown" ? "cost" : name;
                    foreach (var (part, amount) in parts)
                        row.Number($"{group}.{part}", amount);
                    break;
                case string[] sites when name == "sites":
                    row.Number("open", sites.Length);
                    row.Text(name, string.Join(", ", point.SiteNames.Take(MostSitesListed)));
                    break;
                case string[] ids:
                    row.Text(name, string.Join(", ", ids.Take(MostSitesListed)));
                    break;
                case Cells[] rows:
                    row.Number(name, rows.Length);
                    break;
                default:
                    row[name == "value" ? Setting : name] = value;
                    break;
            }
        }
        return row;
    }
}

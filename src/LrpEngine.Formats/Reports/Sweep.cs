using LrpEngine.Formats.Json;
using LrpEngine.Formats.Reports.Page;
using LrpEngine.Formats.Sheets;

namespace LrpEngine.Formats.Reports;

/// <summary>Cost against the values of one setting.</summary>
internal sealed record Sweep(string Model, string? Name, string Setting, IReadOnlyList<SweepPoint> Points)
{
    // The list of open sites must fit in one cell.
    private const int MostSitesListed = 200;

    /// <summary>The changes that hold for all runs.</summary>
    public Scenario Scenario { get; init; } = Scenario.None;

    /// <summary>Those of the last run.</summary>
    public Measures Measures { get; init; } = new();

    public Grid ToGrid() => Grid.Of("sweep", Points.Select(Flatten));

    public void WriteJson(Stream stream)
    {
        using var json = new RowPerLineWriter(stream);
        json.Header(Model, Name);
        json.Setting("setting", Setting);
        json.Table("runs", Points);
        json.End();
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

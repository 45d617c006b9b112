using System.Text.Json;
using LrpEngine.Formats.Json;
using LrpEngine.Formats.Sheets;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>A comparison as flat tables, each of which names the plan in its first column.</summary>
internal sealed class ComparisonGrids(Comparison comparison)
{
    // A list must fit in one cell.
    private const int MostListed = 200;

    // A plan of the wrong problem breaks a rule for every customer.
    private const int MostFaults = 1000;

    private static readonly string[] FigureHeaders = ["baseline", "value", "change", "changePercent"];

    private IEnumerable<PlanDifference> Others => comparison.Differences.Skip(1);

    public IEnumerable<Grid> All() =>
        [
            Grid.Of(FileForms.ComparisonMarker, comparison.Sides.Select(PlanRow), "plan", "whatIf", "status"),
            new("costs", ["plan", "part", .. FigureHeaders], comparison.Differences.SelectMany(CostRows)),
            new("network", ["plan", "figure", .. FigureHeaders], comparison.Differences.SelectMany(NetworkRows)),
            new(
                "depots",
                [
                    "plan",
                    "depot",
                    "id",
                    "change",
                    "baselineCustomers",
                    "customers",
                    "baselineLoad",
                    "load",
                    "movesTo",
                    "distance",
                ],
                comparison.Differences.SelectMany(SiteRows)
            ),
            new("moves", ["plan", "customer", "from", "to"], Others.SelectMany(MoveRows)),
            new("fleet", ["plan", "depot", "vehicle", .. FigureHeaders], comparison.Differences.SelectMany(FleetRows)),
            new("faults", ["plan", "fault"], comparison.Sides.SelectMany(FaultRows)),
        ];

    /// <summary>The same tables, with an object for each row.</summary>
    public void WriteJson(Stream stream)
    {
        var problem = comparison.Sides[0].Problem;
        using var json = new RowPerLineWriter(stream);
        json.Header(problem.Model, problem.Name);
        if (comparison.Baseline is { } baseline)
            json.Setting("baseline", baseline.Name);
        foreach (var grid in All())
            json.Table(grid.Name, grid.Rows, (writer, row) => WriteCells(writer, grid.Headers, row));
        json.End();
    }

    private static void WriteCells(Utf8JsonWriter writer, IReadOnlyList<string> headers, object?[] row)
    {
        foreach (var (header, cell) in headers.Zip(row))
        {
            if (cell is string text)
                writer.WriteString(header, text);
            else if (cell is double number && double.IsFinite(number))
                writer.WriteNumber(header, number);
        }
    }

    private static object?[] CellsOf(BeforeAndAfter figure) =>
        [figure.Before, figure.After, figure.Change, 100 * figure.Share];

    private static string Listed(IEnumerable<SiteDifference> sites)
    {
        string[] names = [.. sites.Select(site => site.Name)];
        string more = names.Length > MostListed ? $" and {names.Length - MostListed} more" : "";
        return string.Join(", ", names.Take(MostListed)) + more;
    }

    private static IEnumerable<object?[]> SiteRows(PlanDifference difference) =>
        difference.Sites.Select(site =>
            (object?[])
                [
                    difference.Side.Name,
                    site.Name,
                    site.Id,
                    $"{site.Fate}".ToLowerInvariant(),
                    site.Customers?.Before,
                    site.Customers?.After,
                    site.Load?.Before,
                    site.Load?.After,
                    site.Destination?.Name,
                    site.Destination?.Distance,
                ]
        );

    private static IEnumerable<object?[]> MoveRows(PlanDifference difference) =>
        difference.Moves.Select(move => (object?[])[difference.Side.Name, move.Customer, move.From, move.To]);

    private static IEnumerable<object?[]> FleetRows(PlanDifference difference) =>
        difference.Fleet.Select(row =>
            (object?[])[difference.Side.Name, row.Depot, row.Vehicle, .. CellsOf(row.Count)]
        );

    private static IEnumerable<object?[]> FaultRows(ScenarioPlan side) =>
        side.Faults.Take(MostFaults).Select(fault => (object?[])[side.Name, fault]);

    private Cells PlanRow(ScenarioPlan side)
    {
        Cells row = [];
        row.Text("plan", side.Name);
        row.Text("whatIf", Display(side.Scenario));
        row.Text("status", side.Outcome);
        if (comparison.DifferenceOf(side) is not { } difference)
            return row;
        row.Number("cost", difference.Total.After);
        row.Number("change", difference.Total.Change);
        row.Number("changePercent", 100 * difference.Total.Share ?? double.NaN);
        foreach (string part in comparison.CostParts)
            row.Number($"cost.{part}", difference.CostOf(part).After);
        row.Text("opens", Listed(difference.SitesThat(SiteFate.Opens)));
        row.Text("closes", Listed(difference.SitesThat(SiteFate.Closes)));
        row.Number("customersMoved", difference.Moves.Count);
        return row;
    }

    private static string Display(Scenario scenario) =>
        string.Join("; ", scenario.Changes.Take(MostListed))
        + (scenario.Changes.Count > MostListed ? "; and more" : "");

    private IEnumerable<object?[]> CostRows(PlanDifference difference)
    {
        foreach (string part in comparison.CostParts)
            yield return [difference.Side.Name, part, .. CellsOf(difference.CostOf(part))];
        yield return [difference.Side.Name, "total", .. CellsOf(difference.Total)];
    }

    private IEnumerable<object?[]> NetworkRows(PlanDifference difference) =>
        comparison.Figures.Select(figure =>
            (object?[])[difference.Side.Name, figure.Name, .. CellsOf(difference.Of(figure.Of))]
        );
}

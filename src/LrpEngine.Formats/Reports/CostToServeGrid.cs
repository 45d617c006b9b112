using LrpEngine.Formats.Sheets;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>
/// Each customer's share of the cost, with the user's own columns to group them by. A part that is 0 for all is left
/// out.
/// </summary>
internal sealed class CostToServeGrid(CostToServe costs, SiteIndex sites)
{
    private static readonly Column[] Totals =
    [
        new("cost", share => share.Cost),
        new("quantity", share => share.Quantity),
        new("costPerUnit", share => share.Cost / share.Quantity),
    ];

    private static readonly Column[] Parts =
    [
        new("delivery", share => share.Delivery),
        new("depot", share => share.Depot),
        new("supply", share => share.Supply),
        new("own", share => share.Own),
        new("overhead", share => share.Overhead),
    ];

    private IEnumerable<int> Customers => Enumerable.Range(0, costs.Shares.Length);

    public Grid Grid()
    {
        Column[] figures =
        [
            .. Totals,
            .. Parts.Where(part => Array.Exists(costs.Shares, share => part.Of(share) != 0)),
        ];
        string[] own = [.. Customers.SelectMany(OwnCells).Select(cell => cell.Key).Distinct()];
        string[] headers =
        [
            "customer",
            .. figures.Select(column => column.Name),
            .. own.Select(name => Headers.OwnPrefix + name),
        ];
        return new("costToServe", headers, Customers.Select(row => Row(row, figures, own)));
    }

    private IEnumerable<KeyValuePair<string, object>> OwnCells(int row) =>
        sites.ExtraOf(sites.Customer(row)) is { } json
            ? OwnData.Cells(json)
            : Enumerable.Empty<KeyValuePair<string, object>>();

    private object?[] Row(int row, Column[] figures, string[] own)
    {
        var cells = new object?[1 + figures.Length + own.Length];
        cells[0] = costs.Customers[row].Id;
        for (int column = 0; column < figures.Length; column++)
            cells[1 + column] = figures[column].Of(costs.Shares[row]);
        foreach (var (name, value) in OwnCells(row))
            cells[1 + figures.Length + Array.IndexOf(own, name)] = value;
        return cells;
    }

    private sealed record Column(string Name, Func<CostShare, double> Of);
}

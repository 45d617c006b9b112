using LrpEngine.Formats.Reports;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Display;

/// <summary>A sweep as a table, and as bars of what each value costs above the cheapest.</summary>
internal static class SweepChart
{
    private const int LongestBar = 40;

    public static void Print(Page page, Sweep sweep)
    {
        double[] costs = [.. sweep.Points.Select(point => point.Cost?.Total).OfType<double>().DefaultIfEmpty()];
        double least = costs.Min();
        double most = costs.Max();
        List<string> headers = [Quote.Printable(sweep.Setting), "Cost", "Above the least", "Routes", "Open"];
        List<string[]> rows = [.. sweep.Points.Select(point => RowOf(point, least))];
        if (sweep.Points.Any(point => point.Fleet.Count > 0))
            AddColumn("Fleet", point => string.Join(", ", point.Fleet.Select(KindText)));
        if (sweep.Points.Any(point => point.Skipped is not null))
            AddColumn("Skipped", point => $"{point.Skipped:N0}");
        if (sweep.Points.Any(point => point.Plants.Count > 0))
            AddColumn("Plants", point => point.Cost is null ? "" : Figure.List(point.Plants));
        page.Table([.. headers], rows);
        page.Line("Cost above the least:");
        int width = sweep.Points.Max(point => Quote.Printable(point.Value).Length);
        foreach (var point in sweep.Points)
            page.Line($"{Quote.Printable(point.Value).PadLeft(width)} │{BarOf(point, least, most)}");

        void AddColumn(string header, Func<SweepPoint, string> cellOf)
        {
            headers.Add(header);
            rows = [.. rows.Zip(sweep.Points, (row, point) => (string[])[.. row, cellOf(point)])];
        }
    }

    private static string KindText((string Id, double Count) kind) => $"{kind.Count:N0} {Quote.Printable(kind.Id)}";

    private static string[] RowOf(SweepPoint point, double least)
    {
        string value = Quote.Printable(point.Value);
        if (point.Cost?.Total is not { } cost)
            return [value, point.Outcome, "", "", ""];
        string above = Figure.Share(cost - least, least);
        return [value, Figure.Money(cost, least), above, $"{point.Routes:N0}", Figure.List(point.SiteNames)];
    }

    private static string BarOf(SweepPoint point, double least, double most)
    {
        if (point.Cost?.Total is not { } cost)
            return $" {point.Outcome}: {point.Reason}";
        if (cost == least)
            return " the least";
        int length = (int)Math.Ceiling(LongestBar * (cost - least) / (most - least));
        return $"{new string('█', length)} +{Figure.Money(cost - least, least)}";
    }
}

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
        int width = sweep.Points.Max(point => Quote.Printable(point.Value).Length);
        page.Table(
            [Quote.Printable(sweep.Setting), "Cost", "Above the least", "Routes", "Open"],
            [
                .. sweep.Points.Select(point =>
                    point.Cost is { Total: var cost }
                        ?
                        [
                            Quote.Printable(point.Value),
                            Figure.Money(cost, least),
                            Figure.Share(cost - least, least),
                            $"{point.Routes:N0}",
                            Figure.List(point.Sites),
                        ]
                        : (string[])[Quote.Printable(point.Value), point.Outcome, "", "", ""]
                ),
            ]
        );
        page.Line("Cost above the least:");
        foreach (var point in sweep.Points)
        {
            page.Line(
                $"{Quote.Printable(point.Value).PadLeft(width)} │"
                    + (
                        point.Cost is not { Total: var cost } ? $" {point.Outcome}: {point.Reason}"
                        : cost == least ? " the least"
                        : $"{new string('█', (int)Math.Ceiling(LongestBar * (cost - least) / (most - least)))} +{Figure.Money(cost - least, least)}"
                    )
            );
        }
    }
}

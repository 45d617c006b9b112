using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>A sweep's page: cost against the setting, and each run against the best and the one before.</summary>
internal sealed class SweepPage
{
    private readonly Sweep sweep;
    private readonly Measures measures;
    private readonly SweepPoint[] solved;
    private readonly SweepPoint? best;

    private SweepPage(Sweep sweep)
    {
        this.sweep = sweep;

        // These change what time the cost is for.
        bool variesTime = sweep.Setting is "routeRepeats" or "periods";
        measures = variesTime ? sweep.Measures with { Whole = Measures.WholePeriod } : sweep.Measures;
        solved = [.. sweep.Points.Where(point => point.Cost is not null)];
        best = solved.MinBy(CostOf);
    }

    public static void Write(Stream stream, Sweep sweep) => new SweepPage(sweep).Build().Write(stream);

    private static double? CostOf(SweepPoint? point) => point?.Cost?.Total;

    private static double NumberOf(SweepPoint point) =>
        double.TryParse(point.Value, out double number) ? number : double.NaN;

    private HtmlPage Build() =>
        new(sweep.Name ?? sweep.Model, [Chart(), Runs(), Parts()])
        {
            Subtitle = $"{Describe(sweep.Scenario)}, for each value of {sweep.Setting}",
            Figures = best is { Cost.Total: var least }
                ?
                [
                    new(measures.Money(least), $"least cost {measures.Whole}"),
                    new(best.Value, $"best value of {sweep.Setting}"),
                ]
                : [],
        };

    private ChartSection Chart()
    {
        bool isNumeric = sweep.Points.All(point => double.IsFinite(NumberOf(point)));
        SweepPoint[] points = isNumeric ? [.. solved.OrderBy(NumberOf)] : solved;
        var costs = new Series("Cost", Labelled("Cost", measures.Cost), points.Select(point => CostOf(point) ?? 0))
        {
            Xs = isNumeric ? points.Select(NumberOf) : null,
        };
        return new($"Cost against {sweep.Setting}", sweep.Setting, best is null ? [] : [costs])
        {
            XNames = isNumeric ? [] : [.. points.Select(point => point.Value)],
            StartsAtZero = false,
        };
    }

    private TableSection<SweepPoint> Runs() =>
        new TableSection<SweepPoint>("Runs", "run", sweep.Points) { IsWarning = point => point.Cost is null }
            .Text(sweep.Setting, point => point.Value)
            .Text("Outcome", point => point.Cost is null ? $"{point.Outcome}: {point.Reason}".TrimEnd(':', ' ') : null)
            .Money("Cost", measures.Cost, CostOf)
            .Money("Above the least", measures.Cost, point => CostOf(point) - CostOf(best), isChange: true)
            .Percent("Above the least", "in percent", point => CostOf(point) / CostOf(best) - 1)
            .Money(
                "Against the run before",
                measures.Cost,
                point => CostOf(point) - CostOf(Before(point)),
                isChange: true
            )
            .Exact("Routes", "", point => point.Cost is null ? null : point.Routes)
            .Exact("Skipped", "", point => point.Skipped)
            .Text("Fleet", point => string.Join(", ", point.Fleet.Select(kind => $"{Exact(kind.Value)} {kind.Id}")))
            .Text("Open", point => List(point.SiteNames))
            .Text("Plants", point => List(point.Plants));

    private TableSection<SweepPoint> Parts()
    {
        var table = new TableSection<SweepPoint>("Cost by part", "run", solved).Text(sweep.Setting, point =>
            point.Value
        );
        foreach (
            string name in solved.SelectMany(point => point.Cost?.Parts ?? []).Select(part => part.Name).Distinct()
        )
            table.Money(Title(name), measures.Cost, point =>
                point.Cost?.Parts.FirstOrDefault(part => part.Name == name)?.Amount
            );
        return table;
    }

    /// <summary>The last run before it that has a plan.</summary>
    private SweepPoint? Before(SweepPoint point) => solved.ElementAtOrDefault(Array.IndexOf(solved, point) - 1);
}

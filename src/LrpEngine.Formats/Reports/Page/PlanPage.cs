using LrpEngine.Modelling;
using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>A plan's page: what it has, and in which order.</summary>
internal sealed class PlanPage
{
    private readonly Report report;
    private readonly Atlas atlas;
    private readonly MappedPlan plan;
    private readonly Measures measures;
    private readonly StockLevels levels;

    private PlanPage(Report report)
    {
        this.report = report;
        atlas = new(report);
        plan = atlas.Plans[0];
        measures = Measures.Of(report.Problem);
        levels = new(plan, measures);
    }

    public static void Write(Stream stream, Report report) => new PlanPage(report).Build().Write(stream);

    private HtmlPage Build() =>
        new(report.Problem.Name is { Length: > 0 } name ? name : $"A {report.Problem.Model} plan", Sections())
        {
            Subtitle = Describe(report.Problem.Scenario),
            Figures = [.. new PlanHeadline(plan, measures).Figures(levels.FillRate)],
            Note = report.Estimates is { } estimates
                ? $"{measures.Explanation} {estimates}".Trim()
                : measures.Explanation,
            Atlas = atlas,
        };

    private IEnumerable<Section?> Sections()
    {
        var charts = new PlanCharts(plan, measures);
        var depots = new DepotTables(atlas, measures);
        var routes = new RouteTables(plan, measures);

        // One more than a table holds tells it that there are more.
        Call[] calls = [.. plan.Routes.SelectMany(new Itinerary(plan).Of).Take(Section.MostRows + 1)];
        var map = plan.Sites.HasPositions ? new MapSection("Map", atlas) : null;
        return
        [
            new WarningSection("This plan breaks rules", report.Plan.BrokenRules),
            new ExplorerSection(map, [charts.Cost(), depots.Use(), charts.VehicleUse()]),
            depots.Open(),
            charts.ByDay(),
            routes.Routes(),
            new ScheduleSection(calls, measures.Clock)
            {
                Id = "schedule",
                Note = "Lines are driving, yellow bars are waiting, and blocks are stops.",
            },
            charts.RefillLoads(),
            routes.Stops(calls),
            levels.Table(),
            levels.Chart(),
            .. new PeriodStocks(plan, measures).Sections(),
            routes.TrunkRoutes(),
            .. report.Plan.Tables.Select(new ModelTable(plan, measures).Of),
            new CustomerTable(plan, measures).Section(),
            depots.Others(),
            OtherChoices(),
            charts.Progress(),
        ];
    }

    private TableSection<Alternative> OtherChoices() =>
        new TableSection<Alternative>("Other choices", "choice", report.Alternatives)
        {
            Id = "other-choices",
            Note = "These had less of the search, so a run of their own may cost less.",
        }
            .Text("Opens", other => List(other.Sites.Except(report.Plan.Sites)))
            .Text("Closes", other => List(report.Plan.Sites.Except(other.Sites)))
            .Money("Extra cost", measures.Cost, other => other.ExtraCost, isChange: true)
            .Percent("Share", "of the total cost", other => other.ExtraCost / report.Plan.Cost.Total);
}

using LrpEngine.Formats;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Display;

/// <summary>A plan's cost breakdown and its open depots.</summary>
internal static class PlanSummary
{
    private const int MostRowsShown = 40;
    private const int MostRulesShown = 10;
    private const int QuantityDecimals = 4;

    public static void Print(Page page, Report report)
    {
        var plan = report.Plan;
        PrintCosts(page, plan);
        if (plan.OpenDepots.Count > 0)
            PrintDepots(page, plan.OpenDepots, plan.Cost.Total);
        foreach (var table in plan.Tables)
        {
            if (table is { IsShown: true, Rows.Count: > 0 })
                PrintTable(page, table);
        }
        if (plan.Days.Any())
            DaySummary.Print(page, plan);
        if (report.Alternatives.Count > 0)
            PrintAlternatives(page, report);
        page.Line($"Cost {plan.Cost.Total:0.######}, with {DescribeDepots(report)} and {DescribeRoutes(plan)}.");
        if (plan.SkippedCount is > 0 and var skipped)
        {
            string all = plan.Days.Any()
                ? Figure.Count(plan.Days.Sum(day => day.Orders), "order")
                : Figure.Count(report.Problem.CustomerCount, "customer");
            page.Line($"It skips {skipped:N0} of {all}.");
        }
        if (report.Estimates is { } estimates)
            page.Line(estimates);
        if ((report.Proof?.Bound ?? report.LowerBound) is { } bound)
            page.Line(DescribeBound(report, bound));
    }

    /// <summary>Says whether a plan is feasible, or else which rules it breaks, and returns the exit code.</summary>
    public static int PrintVerdict(Page page, CheckedPlan plan, string name, int mostRules = MostRulesShown)
    {
        if (!plan.IsWhole)
            page.Line("The cost leaves out what could not be priced: unknown ids, and missing roads or figures.");
        int broken = plan.BrokenRules.Count;
        if (broken == 0)
        {
            page.Line($"{name} is feasible.");
            return ExitCode.Done;
        }

        page.Line($"{name} breaks {Figure.Count(broken, "rule")}:");
        foreach (string rule in plan.BrokenRules.Take(mostRules))
            page.Line($"  {rule}");
        if (broken > mostRules)
            page.Line("  and more, which lrp check lists");
        return ExitCode.Infeasible;
    }

    private static string DescribeDepots(Report report)
    {
        int placed = report.Plan.NewDepots.Count();
        string listed = $"{report.Plan.OpenDepots.Count - placed:N0} of {report.Problem.DepotCount:N0} depots open";
        if (placed == 0)
            return listed;
        string added = Figure.Count(placed, "new depot");
        return report.Problem.DepotCount == 0 ? added : $"{listed}, {added}";
    }

    private static string DescribeRoutes(CheckedPlan plan)
    {
        string routes = Figure.Count(plan.Routes.Count, "route");
        return plan.Days.Any() ? $"{routes} on {Figure.Count(plan.Days.Count(), "day")}" : routes;
    }

    private static void PrintCosts(Page page, CheckedPlan plan)
    {
        double total = plan.Cost.Total;
        CostPart[] parts = [.. plan.Cost.Parts, new("total", total)];
        List<string[]> rows = [];
        foreach (var (name, amount) in parts)
            rows.Add([Figure.Title(name), Figure.Money(amount, total), Figure.Share(amount, total)]);
        page.Table(["Cost", "Amount", "Share"], rows);
    }

    private static void PrintAlternatives(Page page, Report report)
    {
        var sites = report.Plan.Sites;
        double total = report.Plan.Cost.Total;
        List<string[]> rows = [];
        foreach (var other in report.Alternatives)
        {
            string opens = Figure.List(other.Sites.Except(sites));
            string closes = Figure.List(sites.Except(other.Sites));
            rows.Add([opens, closes, Figure.Money(other.ExtraCost, total), Figure.Share(other.ExtraCost, total)]);
        }
        page.Table(["Other choice: opens", "Closes", "Extra cost", "Share"], rows);
    }

    private static string DescribeBound(Report report, double bound)
    {
        string among = report.Proof?.VisitCap is { } cap ? $" among plans {Proof.CapText(cap)}" : "";
        if (report.Proof is { IsOptimal: true })
            return $"It is proven optimal{among}.";
        if (report.PercentAbove(bound) is not { } gap)
            return "No lower bound above 0 was found. A large problem needs a longer --time for one.";

        // Rounded up, it would no longer be a bound.
        double roundedDown = Math.Floor(100 * bound) / 100;
        string best = among == "" ? "optimal" : "the best of those";
        return $"No plan costs less than {roundedDown:N2}{among}, so this one is at most {gap:N2}% above {best}.";
    }

    private static void PrintTable(Page page, PlanTable table)
    {
        List<Cells> rows = [.. table.Rows.Take(MostRowsShown).Select(Cells.Of)];
        string[] columns = [.. rows.SelectMany(row => row.Keys).Distinct()];
        string[] TextsOf(Cells row) => Array.ConvertAll(columns, column => TextOf(row.GetValueOrDefault(column)));
        page.Table([Figure.Title(table.Name), .. columns[1..].Select(Figure.Title)], rows.ConvertAll(TextsOf));
        if (table.Rows.Count > rows.Count)
            page.Line($"The table leaves out {table.Rows.Count - rows.Count:N0} more {NounOf(table)}.");
    }

    private static string NounOf(PlanTable table) =>
        table.Name is "fleet" or "skipped" or "newDepots" ? "rows" : table.Name;

    private static string TextOf(object? cell) =>
        cell switch
        {
            double number => Figure.Quantity(Math.Round(number, QuantityDecimals)),
            string text => Quote.Printable(text),
            _ => "",
        };

    private static void PrintDepots(Page page, IReadOnlyList<DepotUse> depots, double total)
    {
        bool hasDays = depots.Any(use => use.PeakDay is not null);
        bool hasPeriods = depots[0] is PeriodDepotUse;
        List<string[]> rows = [];
        foreach (var use in depots.Take(MostRowsShown))
        {
            string fullness = use.Overflow is { } overflow
                ? Figure.Quantity(overflow)
                : Figure.Share(use.Peak, use.Depot.Capacity);
            string[] loads =
                hasDays ? [TextOf(use.Load), TextOf(use.Peak), TextOf(use.PeakDay)]
                : hasPeriods ? [TextOf(use.Load), TextOf(use.Peak)]
                : [Figure.Quantity(use.Load)];
            rows.Add([
                Quote.Printable(use.Depot.Id),
                $"{use.Routes:N0}",
                $"{use.CustomersServed:N0}",
                .. loads,
                fullness,
                Figure.Money(use.Depot.OpeningCost, total),
                Figure.Money(use.RouteCost, total),
            ]);
        }
        string fullnessHeader = depots[0].Overflow is null ? "Full" : "Overflow";
        string[] loadHeaders =
            hasDays ? ["Mean load", "Peak load", "Peak day"]
            : hasPeriods ? ["Shipped", "Peak stock"]
            : ["Load"];
        page.Table(["Open depot", "Routes", "Customers", .. loadHeaders, fullnessHeader, "Opening", "Routing"], rows);
        if (depots.Count > rows.Count)
            page.Line($"The table leaves out {depots.Count - rows.Count:N0} more open depots.");
    }
}

using LrpEngine.Formats;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Display;

/// <summary>A plan's cost breakdown and its open depots.</summary>
internal static class PlanSummary
{
    private const int MostDepotsShown = 40;

    public static void Print(Page page, Report report)
    {
        var problem = report.Problem;
        var plan = report.Plan;
        double total = report.Plan.Cost.Total;
        List<string[]> rows = [];
        foreach (var (name, amount) in (CostPart[])[.. plan.Cost.Parts, new("total", total)])
            rows.Add([Figure.Title(name), Figure.Money(amount, total), Figure.Share(amount, total)]);
        page.Table(["Cost", "Amount", "Share"], rows);
        if (plan.OpenDepots.Count > 0)
            PrintDepots(page, plan.OpenDepots, total);
        foreach (var table in plan.Tables)
        {
            if (table is { IsShown: true, Rows.Count: > 0 })
                PrintTable(page, table);
        }
        if (report.Alternatives.Count > 0)
        {
            page.Table(
                ["Other choice: opens", "Closes", "Extra cost", "Share"],
                [
                    .. report.Alternatives.Select(other =>
                        (string[])
                            [
                                Figure.List(other.Sites.Except(plan.Sites)),
                                Figure.List(plan.Sites.Except(other.Sites)),
                                Figure.Money(other.ExtraCost, total),
                                Figure.Share(other.ExtraCost, total),
                            ]
                    ),
                ]
            );
        }
        page.Line(
            $"Cost {total:0.######}, with {plan.OpenDepots.Count:N0} of {problem.DepotCount:N0} depots open "
                + $"and {plan.Routes.Count:N0} {(plan.Routes.Count == 1 ? "route" : "routes")}."
        );
        PrintBound(page, report);
    }

    /// <summary>Says whether a plan is feasible, or else which rules it breaks, and returns the exit code.</summary>
    public static int PrintVerdict(Page page, CheckedPlan plan, string name, int mostRules = 10)
    {
        if (!plan.IsWhole)
            page.Line("The cost leaves out what could not be priced: unknown ids, and missing roads or figures.");
        int broken = plan.BrokenRules.Count;
        page.Line(
            broken == 0 ? $"{name} is feasible." : $"{name} breaks {broken:N0} {(broken == 1 ? "rule" : "rules")}:"
        );
        foreach (string rule in plan.BrokenRules.Take(mostRules))
            page.Line($"  {rule}");
        if (broken > mostRules)
            page.Line("  and more, which lrp check lists");
        return broken == 0 ? ExitCode.Done : ExitCode.Infeasible;
    }

    private static void PrintBound(Page page, Report report)
    {
        if ((report.Proof?.Bound ?? report.LowerBound) is not { } bound)
            return;
        string among = report.Proof?.VisitCap is { } cap ? $" among plans {Proof.CapText(cap)}" : "";
        page.Line(
            report.Proof is { IsOptimal: true } ? $"It is proven optimal{among}."
            : report.PercentAbove(bound) is { } gap
                ? $"No plan costs less than {Math.Floor(100 * bound) / 100:N2}{among}, "
                    + $"so this one is at most {gap:N2}% above {(among == "" ? "optimal" : "the best of those")}."
            : "No lower bound above 0 was found. A large problem needs a longer --time for one."
        );
    }

    private static void PrintTable(Page page, PlanTable table)
    {
        List<Cells> rows = [.. table.Rows.Take(MostDepotsShown).Select(Cells.Of)];
        string[] names = [.. rows.SelectMany(row => row.Keys).Distinct()];
        page.Table(
            [Figure.Title(table.Name), .. names[1..].Select(Figure.Title)],
            rows.ConvertAll(row => Array.ConvertAll(names, name => row.GetValueOrDefault(name) switch
                    {
                        double number => Figure.Quantity(Math.Round(number, 4)),
                        string text => Quote.Printable(text),
                        _ => "",
                    }))
        );
        if (table.Rows.Count > rows.Count)
            page.Line($"The table leaves out {table.Rows.Count - rows.Count:N0} more {table.Name}.");
    }

    private static void PrintDepots(Page page, IReadOnlyList<DepotUse> depots, double total)
    {
        List<string[]> rows = [];
        foreach (var use in depots.Take(MostDepotsShown))
        {
            string fullness = use.Overflow is { } overflow
                ? Figure.Quantity(overflow)
                : Figure.Share(use.Peak, use.Depot.Capacity);
            rows.Add([
                Quote.Printable(use.Depot.Id),
                $"{use.Routes:N0}",
                $"{use.Customers:N0}",
                Figure.Quantity(use.Load),
                fullness,
                Figure.Money(use.Depot.OpeningCost, total),
                Figure.Money(use.RouteCost, total),
            ]);
        }
        page.Table(
            [
                "Open depot",
                "Routes",
                "Customers",
                "Load",
                depots[0].Overflow is null ? "Full" : "Overflow",
                "Opening",
                "Routing",
            ],
            rows
        );
        if (depots.Count > rows.Count)
            page.Line($"The table leaves out {depots.Count - rows.Count:N0} more open depots.");
    }
}

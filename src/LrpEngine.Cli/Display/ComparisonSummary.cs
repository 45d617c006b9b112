using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Display;

/// <summary>Any number of plans against their baseline, with a row for each.</summary>
internal sealed class ComparisonSummary(Page page, Comparison comparison)
{
    private const int MostFaultsShown = 3;

    public void Print()
    {
        PrintCosts();
        if (comparison.Differences.Count > 1)
        {
            PrintParts();
            PrintNetwork();
        }
        foreach (var side in comparison.Sides)
            PrintSide(side);
    }

    public static string DescribeSites(PlanDifference difference)
    {
        string Listed(SiteFate fate, Func<SiteDifference, string> describe) =>
            Figure.List(difference.SitesThat(fate).Select(describe));

        string unit = difference.Side.Problem.Distances.Coordinates == Coordinates.Sphere ? " km" : "";
        string moves = Listed(SiteFate.Moves, site => $"{site.Name} by {site.Destination?.Distance:#,0.0##}{unit}");
        string opens = Listed(SiteFate.Opens, site => site.Name);
        string closes = Listed(SiteFate.Closes, site => site.Name);
        return $"Opens: {opens}. Closes: {closes}."
            + (difference.SitesThat(SiteFate.Moves).Any() ? $" Moves: {moves}." : "");
    }

    private static string NameOf(ScenarioPlan side) => Quote.Printable(side.Name);

    private string Money(double cost) => Figure.Money(cost, comparison.Differences[0].Total.Before);

    private void PrintCosts() =>
        page.Table(["Plan", "Cost", "Change", "Percent", "Status"], [.. comparison.Sides.Select(CostRow)]);

    private string[] CostRow(ScenarioPlan side)
    {
        if (comparison.DifferenceOf(side) is not { Total: var total })
            return [NameOf(side), "", "", "", side.Outcome];
        string[] change =
            side == comparison.Baseline
                ? ["", ""]
                : [Figure.Signed(total.Change, Money), Figure.SignedShare(total.Share)];
        return [NameOf(side), Money(total.After), .. change, side.Outcome];
    }

    private void PrintParts()
    {
        string[] parts = [.. comparison.CostParts];
        string[] RowOf(PlanDifference each) =>
            [NameOf(each.Side), .. parts.Select(part => Figure.Signed(each.CostOf(part).Change, Money))];
        page.Table(
            ["Change by part", .. parts.Select(Figure.Title)],
            [.. comparison.Differences.Skip(1).Select(RowOf)]
        );
    }

    private void PrintNetwork()
    {
        var figures = comparison.Figures;
        string[] RowOf(PlanDifference each) =>
            [
                NameOf(each.Side),
                .. figures.Select(figure => Figure.Of(figure, figure.Of(each.After))),
                $"{each.Moves.Count:N0}",
            ];
        page.Table(
            ["Network", .. figures.Select(figure => Quote.Printable(figure.Name)), "Customers moved"],
            [.. comparison.Differences.Select(RowOf)]
        );
    }

    private void PrintSide(ScenarioPlan side)
    {
        page.Line($"{NameOf(side)}, with {Figure.Options(side.Scenario)}:");
        if (side == comparison.Baseline)
            page.Line("  The others are set against it.");
        else if (comparison.DifferenceOf(side) is { } difference)
            page.Line($"  {DescribeSites(difference)}");
        if (side.IsFeasible)
            return;
        var faults = side.Faults;
        page.Line(
            side.Plan is null
                ? $"  It has no plan ({side.Outcome})."
                : $"  It breaks {Figure.Count(faults.Count, "rule")}."
        );
        foreach (string fault in faults.Take(MostFaultsShown))
            page.Line($"    {fault}");
        if (faults.Count > MostFaultsShown)
            page.Line("    and more, which --out lists");
    }
}

using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Display;

/// <summary>What changes from one plan to one other, and what it saves.</summary>
internal sealed class PairSummary(Page page, Comparison comparison)
{
    private const int MostMovesShown = 20;

    private readonly PlanDifference change = comparison.Differences[1];

    public void Print()
    {
        PrintCosts();
        page.Table(["Network", "Before", "After", "Change"], [.. comparison.Figures.Select(NetworkRow)]);
        PrintChanges();
        PlanSummary.PrintVerdict(page, change.Before, "The first plan");
        PlanSummary.PrintVerdict(page, change.After, "The second plan");
        PrintOptions();
        if (!comparison.Sides.All(side => side.IsFeasible))
            page.Line("The figure below counts only if those rules may be broken.");
        page.Line(DescribeSaving());
    }

    private static string[] Row(string name, BeforeAndAfter figure, Func<double, string> show) =>
        [name, show(figure.Before), show(figure.After), Figure.Signed(figure.Change, show)];

    private static string NameOf(string? depots) => Quote.Printable(depots ?? "no route");

    private string Money(double cost) => Figure.Money(cost, change.Total.Before);

    private void PrintCosts()
    {
        var parts = comparison.CostParts.Select(part => CostRow(part, change.CostOf(part)));
        page.Table(["Cost", "Before", "After", "Change", "Percent"], [.. parts, CostRow("total", change.Total)]);
    }

    private string[] CostRow(string part, BeforeAndAfter cost) =>
        [.. Row(Figure.Title(part), cost, Money), Figure.SignedShare(cost.Share)];

    private string[] NetworkRow(NetworkFigure figure) =>
        Row(Quote.Printable(figure.Name), change.Of(figure.Of), value => Figure.Of(figure, value));

    private void PrintChanges()
    {
        List<string[]> rows = [];
        foreach (var move in change.Reassignments.Take(MostMovesShown))
            rows.Add([$"{NameOf(move.From)} to {NameOf(move.To)}", $"{move.Count:N0}"]);
        if (rows.Count > 0)
            page.Table(["Moved", "Customers"], rows);
        page.Line(ComparisonSummary.DescribeSites(change));
        page.Line(
            $"Customers who change depot: {change.Moves.Count:N0}. Routes that stay as they are: "
                + $"{change.KeptRoutes:N0} of {change.After.Routes.Count:N0}."
        );
    }

    private void PrintOptions()
    {
        var first = comparison.Sides[0].Scenario;
        var second = comparison.Sides[1].Scenario;
        if (!first.Changes.SequenceEqual(second.Changes))
            page.Line(
                $"The first is priced with {Figure.Options(first)}, and the second with {Figure.Options(second)}."
            );
        else if (first.Changes.Count > 0)
            page.Line($"Both are priced with {Figure.Options(first)}.");
    }

    private string DescribeSaving()
    {
        var total = change.Total;
        if (total.Change == 0)
            return "The two plans cost the same.";
        string verb = total.Change < 0 ? "saves" : "costs a further";
        double amount = Math.Abs(total.Change);
        string share = total.Before > 0 ? $", or {Figure.Share(amount, total.Before)}" : "";
        return $"The second plan {verb} {Money(amount)}{share}.";
    }
}

using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Display;

/// <summary>What changes from one plan to another, and what it saves.</summary>
internal sealed class ComparisonSummary(Page page, CheckedPlan before, CheckedPlan after)
{
    private const int MostMovesShown = 20;

    private readonly Comparison change = new(before, after);

    /// <summary>Returns the exit code.</summary>
    public int Print()
    {
        PrintCosts();
        PrintNetwork();
        PrintChanges();
        int firstExit = PlanSummary.PrintVerdict(page, before, "The first plan");
        int secondExit = PlanSummary.PrintVerdict(page, after, "The second plan");
        int exit = Math.Max(firstExit, secondExit);
        if (exit != ExitCode.Done)
        {
            page.Line(
                "Both are priced on the same data and options. "
                    + "The figure below counts only if those rules may be broken."
            );
        }
        page.Line(DescribeSaving());
        return exit;
    }

    private static string[] Row(string name, double was, double now, Func<double, string> show)
    {
        string sign = now > was ? "+" : "";
        return [name, show(was), show(now), sign + show(now - was)];
    }

    private static double LengthOf(CheckedPlan plan) => plan.Routes.Sum(route => route.Length);

    private static int VehiclesOf(CheckedPlan plan) => plan.Fleet.Sum(row => row.Count);

    private static string NameOf(string depots) => depots.Length > 0 ? Quote.Printable(depots) : "no route";

    private string Money(double cost) => Figure.Money(cost, before.Cost.Total);

    private void PrintCosts()
    {
        var rows = change.Costs.Select(part => Row(Figure.Title(part.Name), part.Before, part.After, Money));
        page.Table(["Cost", "Before", "After", "Change"], [.. rows]);
    }

    private void PrintNetwork() =>
        page.Table(
            ["Network", "Before", "After", "Change"],
            [
                Row("Open sites", before.Sites.Count, after.Sites.Count, Figure.Quantity),
                Row("Routes", before.Routes.Count, after.Routes.Count, Figure.Quantity),
                .. TrunkRows(),
                .. FleetRows(),
                Row("Length", LengthOf(before), LengthOf(after), length => $"{length:N1}"),
            ]
        );

    private IEnumerable<string[]> TrunkRows() =>
        before.Plants.Any() || after.Plants.Any()
            ?
            [
                Row("Open plants", before.Plants.Count(), after.Plants.Count(), Figure.Quantity),
                Row("Trunk routes", before.TrunkRoutes.Count(), after.TrunkRoutes.Count(), Figure.Quantity),
            ]
            : [];

    private IEnumerable<string[]> FleetRows()
    {
        // Without days, each route has a vehicle of its own.
        bool hasDays = before.Days.Any();
        if (hasDays)
            yield return Row("Vehicles kept", VehiclesOf(before), VehiclesOf(after), Figure.Quantity);
        var was = before.VehiclesByKind;
        var now = after.VehiclesByKind;
        foreach (string kind in was.Keys.Union(now.Keys))
        {
            string name = $"{(hasDays ? "Vehicles" : "Routes")} of {Quote.Printable(kind)}";
            yield return Row(name, was.GetValueOrDefault(kind), now.GetValueOrDefault(kind), Figure.Quantity);
        }
        if (before.SkippedCount is { } skipped)
            yield return Row(
                hasDays ? "Skipped orders" : "Skipped customers",
                skipped,
                after.SkippedCount ?? 0,
                Figure.Quantity
            );
    }

    private void PrintChanges()
    {
        var moves = change.Moves();
        List<string[]> rows = [];
        foreach (var move in moves.Take(MostMovesShown))
            rows.Add([$"{NameOf(move.From)} to {NameOf(move.To)}", $"{move.Count:N0}"]);
        if (rows.Count > 0)
            page.Table(["Moved", "Customers"], rows);
        page.Line($"Opens: {Figure.List(change.Opened)}. Closes: {Figure.List(change.Closed)}.");
        page.Line(
            $"Customers who change depot: {moves.Sum(move => move.Count):N0}. Routes that stay as they are: "
                + $"{change.KeptRoutes:N0} of {after.Routes.Count:N0}."
        );
    }

    private string DescribeSaving()
    {
        if (change.Saving == 0)
            return "The two plans cost the same.";
        string verb = change.Saving > 0 ? "saves" : "costs a further";
        double amount = Math.Abs(change.Saving);
        string share = before.Cost.Total > 0 ? $", or {Figure.Share(amount, before.Cost.Total)}" : "";
        return $"The second plan {verb} {Money(amount)}{share}.";
    }
}

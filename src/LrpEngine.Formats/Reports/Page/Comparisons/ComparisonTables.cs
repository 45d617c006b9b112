using LrpEngine.Modelling;
using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>The tables of a comparison's page. Most have a column for each plan.</summary>
internal sealed class ComparisonTables(Comparison comparison, Measures measures)
{
    private const string NoRoute = "no route";

    private IEnumerable<PlanDifference> Others => comparison.Differences.Skip(1);

    public static string SignedPercent(double share) => double.IsFinite(share) ? $"{Signed(100 * share, 1)}%" : "";

    public TableSection<ScenarioPlan> Plans() =>
        new TableSection<ScenarioPlan>("Plans", "plan", comparison.Sides)
        {
            Id = "plans",
            IsWarning = side => !side.IsFeasible,
        }
            .Text("Plan", side => side.Name)
            .Money("Cost", measures.Cost, side => side.Plan?.Cost.Total)
            .Money("Change", measures.Cost, side => ChangeOf(side)?.Total.Change, isChange: true)
            .Figure("Change", "in percent", side => SignedPercent(ChangeOf(side)?.Total.Share ?? double.NaN))
            .Exact("Customers", "who change depot", side => ChangeOf(side)?.Moves.Count)
            .Text("Outcome", side => side.IsFeasible ? null : side.Outcome);

    /// <summary>Apart from the figures, whose rows its lists would make very tall on a phone.</summary>
    public TableSection<ScenarioPlan> Changes()
    {
        var sides = comparison.Sides.Where(side => side.Scenario.Changes.Count > 0 || ChangeOf(side) is not null);
        return new TableSection<ScenarioPlan>("What changes", "plan", sides)
            .Text("Plan", side => side.Name)
            .Text("What if", side => string.Join("; ", side.Scenario.Changes))
            .Text("Opens", side => Listed(side, SiteFate.Opens))
            .Text("Closes", side => Listed(side, SiteFate.Closes))
            .Text("Moves", side => Listed(side, SiteFate.Moves));

        string Listed(ScenarioPlan side, SiteFate fate) =>
            List(ChangeOf(side)?.SitesThat(fate).Select(site => Phrase(site.Name, DistanceOf(site))) ?? []);
    }

    public TableSection<NetworkFigure> Costs()
    {
        var parts = comparison.CostParts.Select(part => new NetworkFigure(Title(part), plan =>
            plan.Cost.AmountOf(part)
        ));
        var rows = parts.Where(part => comparison.Differences.Any(each => part.Of(each.After) != 0));
        NetworkFigure[] total = comparison.Baseline is null ? [] : [new("Total", plan => plan.Cost.Total)];
        var table = new TableSection<NetworkFigure>("Cost by part", "part", rows.Concat(total)) { Id = "costs" }.Text(
            "Part",
            part => part.Name
        );
        if (comparison.Baseline is not { Plan: { } baseline, Name: var name })
            return table;
        int decimals = MoneyDecimalsFor(baseline.Cost.Total);
        table.Figure(name, measures.Cost, part => Rounded(part.Of(baseline), decimals));
        foreach (var each in Others)
            table.Figure(each.Side.Name, Phrase("change", measures.Cost), part => ChangeIn(each.Of(part.Of), decimals));
        return table;
    }

    public TableSection<string> Sites()
    {
        var names = comparison.Differences.SelectMany(each => each.Sites).Select(site => site.Name).Distinct();
        var table = new TableSection<string>("Depots", "site", names) { Id = "depots" }.Text("Site", name => name);
        foreach (var each in comparison.Differences)
        {
            var sites = each.Sites.ToLookup(site => site.Name);
            table.Text(each.Side.Name, name => string.Join("; ", sites[name].Select(Describe)));
        }
        return table;
    }

    public TableSection<NetworkFigure> Network()
    {
        var figures = comparison.Baseline is null ? [] : comparison.Figures;
        var table = new TableSection<NetworkFigure>("Network", "figure", figures)
        {
            Id = "network",
            Note = "The length is that of all routes, each driven once. A change is in brackets.",
        }.Text("Figure", figure => Labelled(figure.Name, figure == NetworkFigure.Length ? measures.Distance : ""));
        foreach (var each in comparison.Differences)
            table.Figure(each.Side.Name, "", figure => WithChange(each.Of(figure.Of)));
        return table;
    }

    public TableSection<(string Depot, string? Vehicle)> Fleet()
    {
        var fleets = comparison
            .Differences.Select(each => each.Fleet.ToLookup(row => (row.Depot, row.Vehicle)))
            .ToList();
        var keys = fleets.SelectMany(fleet => fleet.Select(rows => rows.Key)).Distinct();
        var table = new TableSection<(string Depot, string? Vehicle)>("Fleet", "row", keys)
        {
            Id = "fleet",
            Note = "A depot keeps a vehicle for each route of its busiest day or period. A change is in brackets.",
        }
            .Text("Depot", key => key.Depot)
            .Text("Vehicle", key => key.Vehicle);
        foreach (var (each, fleet) in comparison.Differences.Zip(fleets))
            table.Figure(each.Side.Name, "vehicles", key =>
                string.Join("; ", fleet[key].Select(row => WithChange(row.Count)))
            );
        return table;
    }

    public TableSection<(string Plan, Reassignment Way)> Reassignments() =>
        new TableSection<(string Plan, Reassignment Way)>(
            "Customers who move, by depot",
            "row",
            Others.SelectMany(each => each.Reassignments.Select(way => (each.Side.Name, way)))
        )
        {
            Id = "moves",
            IsHalf = true,
        }
            .Text("Plan", row => row.Plan)
            .Text("From", row => row.Way.From ?? NoRoute)
            .Text("To", row => row.Way.To ?? NoRoute)
            .Exact("Customers", "", row => row.Way.Count);

    public TableSection<(string Plan, CustomerMove Move)> Moves() =>
        new TableSection<(string Plan, CustomerMove Move)>(
            "Each customer who moves",
            "move",
            Others.SelectMany(each => each.Moves.Select(move => (each.Side.Name, move)))
        )
        {
            IsHalf = true,
        }
            .Text("Customer", row => row.Move.Customer)
            .Text("Plan", row => row.Plan)
            .Text("From", row => row.Move.From ?? NoRoute)
            .Text("To", row => row.Move.To ?? NoRoute);

    private static string ChangeIn(BeforeAndAfter cost, int decimals) =>
        cost is { Change: not 0, Share: { } share }
            ? $"{Signed(cost.Change, decimals)} ({SignedPercent(share)})"
            : Signed(cost.Change, decimals);

    private static string WithChange(BeforeAndAfter figure)
    {
        int decimals =
            double.IsInteger(figure.Before) && double.IsInteger(figure.After) ? 0 : DecimalsFor(figure.After);
        string value = Rounded(figure.After, decimals);
        return figure.Change == 0 ? value : $"{value} ({Signed(figure.Change, decimals)})";
    }

    /// <summary>Null for the baseline, and without a plan.</summary>
    private PlanDifference? ChangeOf(ScenarioPlan side) =>
        side == comparison.Baseline ? null : comparison.DifferenceOf(side);

    private string Describe(SiteDifference site)
    {
        string fate = site.Fate switch
        {
            SiteFate.Opens => "opens",
            SiteFate.Closes => "closes",
            SiteFate.Moves => $"moves {DistanceOf(site)}",
            _ => "open",
        };
        return site is { Fate: not SiteFate.Closes, Customers.After: var customers }
            ? $"{fate}, {Count(customers, "customer")}"
            : fate;
    }

    private string DistanceOf(SiteDifference site)
    {
        bool isOnGlobe = comparison.Sides[0].Problem.Distances.Coordinates == Coordinates.Sphere;
        return site.Destination is var (_, distance) ? Phrase("by", Rounded(distance), isOnGlobe ? "km" : "") : "";
    }
}

using LrpEngine.Modelling;
using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>A comparison's page: each plan against the baseline, and their maps side by side.</summary>
internal sealed class ComparisonPage
{
    // Each map carries all sites and routes of its plan.
    private const int MostMaps = 12;

    // More would push the first table off the screen.
    private const int MostKeyFigures = 6;
    private const int MostFaults = 20;

    private readonly Comparison comparison;
    private readonly Measures measures;

    private ComparisonPage(Comparison comparison)
    {
        this.comparison = comparison;

        // A scenario may change what time its cost is for.
        Measures[] all = [.. comparison.Sides.Select(side => Measures.Of(side.Problem))];
        measures =
            all.DistinctBy(each => each.Explanation).Count() == 1
                ? all[0]
                : all[0] with
                {
                    Whole = Measures.WholePeriod,
                    Explanation = "The plans' costs are for periods of different lengths.",
                };
    }

    public static void Write(Stream stream, Comparison comparison) =>
        new ComparisonPage(comparison).Build().Write(stream);

    private static IEnumerable<Section> Maps(Atlas atlas, PlanDifference[] mapped, int plans) =>
        mapped.Select(
            (each, index) =>
                new MapSection($"Map: {each.Side.Name}", atlas, index)
                {
                    Id = index == 0 ? "maps" : null,
                    IsHalf = mapped.Length > 1,
                    Ringed = (each.Moves.Select(move => move.Customer), "changes depot"),
                    Note =
                        index == MostMaps - 1 && plans > MostMaps
                            ? $"Only the first {MostMaps} plans have a map."
                            : null,
                }
        );

    private static IEnumerable<string> FaultsOf(ScenarioPlan side)
    {
        var faults = side.Faults;
        string[] more = faults.Count > MostFaults ? [$"and {Exact(faults.Count - MostFaults)} more"] : [];
        return faults.Take(MostFaults).Concat(more).Select(fault => $"{side.Name} ({side.Outcome}): {fault}");
    }

    private HtmlPage Build()
    {
        var problem = comparison.Sides[0].Problem;
        PlanDifference[] mapped = [.. comparison.Differences.Take(MostMaps)];
        var atlas =
            mapped.Length > 0 ? new Atlas([.. mapped.Select(each => new Report(each.Side.Problem, each.After))]) : null;
        var tables = new ComparisonTables(comparison, measures);
        Section[] sections =
        [
            tables.Plans(),
            new WarningSection("What stands in the way", [.. comparison.Sides.SelectMany(FaultsOf)]),
            tables.Changes(),
            tables.Costs(),
            .. atlas is null ? [] : Maps(atlas, mapped, comparison.Differences.Count),
            tables.Sites(),
            tables.Network(),
            tables.Fleet(),
            tables.Reassignments(),
            tables.Moves(),
        ];
        return new(problem.Name is { Length: > 0 } name ? name : $"Plans for a {problem.Model} problem", sections)
        {
            Subtitle = comparison.Baseline is { } baseline
                ? $"{Count(comparison.Sides.Count, "scenario")}, each set against {baseline.Name}"
                : "No scenario has a plan",
            Figures = [.. comparison.Differences.Take(MostKeyFigures).Select(KeyFigureOf)],
            Note = measures.Explanation,
            Atlas = atlas,
        };
    }

    private KeyFigure KeyFigureOf(PlanDifference difference, int index)
    {
        var total = difference.Total;
        string name = difference.Side.IsFeasible ? difference.Side.Name : $"{difference.Side.Name}, which breaks rules";
        if (index == 0)
            return new(measures.Money(total.After), $"{name}: cost {measures.Whole}");
        if (total.Change == 0)
            return new("Same cost", name);
        string amount = $"{measures.Money(Math.Abs(total.Change))} {(total.Change < 0 ? "less" : "more")}";
        return new(amount, total.Share is { } share ? $"{name}: {ComparisonTables.SignedPercent(share)}" : name);
    }
}

namespace LrpEngine.Modelling;

/// <summary>Plans of one problem, each set against the first.</summary>
internal sealed class Comparison
{
    /// <param name="sides">At least one. A name that comes again gets a number.</param>
    public Comparison(IEnumerable<ScenarioPlan> sides)
    {
        HashSet<string> names = [];
        Sides = [.. sides.Select(side => side with { Name = Unused(side.Name, names) })];
        var planned = Sides.Where(side => side.Plan is not null).Select(side => new ServedNetwork(side)).ToList();
        Differences = planned.ConvertAll(network => new PlanDifference(planned[0], network));
    }

    public IReadOnlyList<ScenarioPlan> Sides { get; }

    /// <summary>One for each side that has a plan. The first is that of the baseline from itself.</summary>
    public IReadOnlyList<PlanDifference> Differences { get; }

    /// <summary>The first side that has a plan, if any does.</summary>
    public ScenarioPlan? Baseline => Differences is [var first, ..] ? first.Side : null;

    /// <summary>The parts of the cost that any plan has.</summary>
    public IEnumerable<string> CostParts =>
        Differences.SelectMany(each => each.After.Cost.Parts).Select(part => part.Name).Distinct();

    public IReadOnlyList<NetworkFigure> Figures =>
        field ??= NetworkFigure.For([.. Differences.Select(each => each.After)]);

    /// <summary>Null for a side without a plan.</summary>
    public PlanDifference? DifferenceOf(ScenarioPlan side) =>
        Differences.FirstOrDefault(each => ReferenceEquals(each.Side, side));

    private static string Unused(string name, HashSet<string> taken)
    {
        string unused = name;
        for (int number = 2; !taken.Add(unused); number++)
            unused = $"{name} ({number})";
        return unused;
    }
}

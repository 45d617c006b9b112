namespace LrpEngine.Modelling;

/// <summary>How much of a plan's routes rests on legs that its problem's table lacks.</summary>
internal static class EstimatedLegs
{
    /// <summary>A clause for a message. Null unless the problem has a table, and estimates beside it.</summary>
    public static string? Describe(Instance problem, CheckedPlan plan)
    {
        if (problem.Distances is not { Table: { } table, EstimatesMissing: true })
            return null;
        var sites = new SiteIndex(problem, plan);
        var ruler = new CheckedLegs(problem.Distances, speed: 1);
        (int Legs, double Length) all = default;
        (int Legs, double Length) estimated = default;
        foreach (var (start, end) in sites.Paths(plan).SelectMany(path => path.Zip(path.Skip(1))))
        {
            var (from, to) = (sites.All[start].Site, sites.All[end].Site);
            if (start == end || ruler.Between(from, to) is not var (length, _))
                continue;
            all = (all.Legs + 1, all.Length + length);
            if (!table.TryFind(from, to, out _))
                estimated = (estimated.Legs + 1, estimated.Length + length);
        }
        if (estimated.Legs == 0)
            return "none of the routes' legs is estimated";
        double percent = all.Length > 0 ? 100 * estimated.Length / all.Length : 0;
        string verb = estimated.Legs == 1 ? "is" : "are";
        return $"{estimated.Legs:N0} of the routes' {all.Legs:N0} legs {verb} estimated, "
            + $"which is {percent:0.##}% of their length";
    }
}

namespace LrpEngine.Search;

/// <summary>The cheapest feasible solution of each of the few best sets of depots.</summary>
internal sealed class RunnersUp
{
    /// <summary>The winner, and three others.</summary>
    public const int Most = 4;

    private readonly List<(int[] Depots, double Cost, object Solution)> best = [];

    /// <summary>Cheapest first.</summary>
    public IEnumerable<object> Solutions => best.Select(entry => entry.Solution);

    public void Offer<TSolution>(TSolution solution)
        where TSolution : class, ISolution
    {
        if (best.Count == Most && solution.Cost >= best[^1].Cost)
            return;
        int[] depots = solution.OpenDepots;
        int same = best.FindIndex(entry => entry.Depots.AsSpan().SequenceEqual(depots));
        if (same >= 0 && best[same].Cost <= solution.Cost)
            return;
        if (same >= 0)
            best.RemoveAt(same);
        else if (best.Count == Most)
            best.RemoveAt(Most - 1);

        int rank = best.FindLastIndex(entry => entry.Cost <= solution.Cost) + 1;
        best.Insert(rank, (depots, solution.Cost, solution));
    }
}

namespace LrpEngine.Modelling;

/// <summary>Which sites a table's roads join.</summary>
internal static class RoadReach
{
    /// <summary>Whether roads lead from a site to another and back, by way of <paramref name="others"/>.</summary>
    public static Func<Node, bool> From(Distances distances, Node start, IEnumerable<Node> others)
    {
        if (distances is not { Table: { } table, EstimatesMissing: false })
            return _ => true;
        HashSet<int> passable = [.. others.Select(site => table.Places[site.Id])];
        HashSet<int> there = Flood(outward: true);
        HashSet<int> back = Flood(outward: false);
        return site => there.Contains(table.Places[site.Id]) && back.Contains(table.Places[site.Id]);

        HashSet<int> Flood(bool outward)
        {
            HashSet<int> reached = [table.Places[start.Id]];
            for (var waiting = new Queue<int>(reached); waiting.TryDequeue(out int place); )
            {
                foreach (int next in table.Roads.EndsFrom(place))
                {
                    if (!passable.Contains(next) || reached.Contains(next))
                        continue;
                    table.Roads.TryFind(outward ? place : next, outward ? next : place, out var road);
                    if (double.IsFinite(road.Distance) && reached.Add(next))
                        waiting.Enqueue(next);
                }
            }
            return reached;
        }
    }
}

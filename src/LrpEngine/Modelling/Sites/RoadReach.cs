using LrpEngine.Geometry;

namespace LrpEngine.Modelling;

/// <summary>Which sites a table's roads join.</summary>
internal static class RoadReach
{
    /// <summary>Whether roads lead from a site to another and back, by way of <paramref name="others"/>.</summary>
    public static Func<Node, bool> From(Distances distances, Node start, IEnumerable<Node> others)
    {
        if (distances is not { Table: { } table, EstimatesMissing: false })
            return _ => true;
        HashSet<int> passable = [.. others.Select(site => table.Places[site.Place])];
        var there = Reached(table.Roads, table.Places[start.Place], passable, outward: true);
        var back = Reached(table.Roads, table.Places[start.Place], passable, outward: false);
        return site => there.Contains(table.Places[site.Place]) && back.Contains(table.Places[site.Place]);
    }

    /// <summary>A breadth-first search, along the roads if <paramref name="outward"/> and else against them.</summary>
    private static HashSet<int> Reached(Roads roads, int start, HashSet<int> passable, bool outward)
    {
        HashSet<int> reached = [start];
        var waiting = new Queue<int>(reached);
        while (waiting.TryDequeue(out int place))
        {
            foreach (int next in roads.EndsFrom(place))
            {
                if (!passable.Contains(next) || reached.Contains(next))
                    continue;
                var (from, to) = outward ? (place, next) : (next, place);
                if (!roads.TryFind(from, to, out var road) || !double.IsFinite(road.Distance))
                    continue;
                reached.Add(next);
                waiting.Enqueue(next);
            }
        }
        return reached;
    }
}

using LrpEngine.Routing.Chains;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// The shortest route from one depot through each set of customers that fits a vehicle (Held and Karp 1962).
/// </summary>
internal sealed class ShortestRoutes(RouteEngine engine, int depot)
{
    private readonly int home = engine.Network.SiteOf(depot);

    // For each set, the shortest path through it to each of its customers, in the order of their numbers.
    private readonly Dictionary<CustomerSet, double[]> paths = [];

    /// <summary>To be called for a set after its subsets. Null if no roads make a route of it.</summary>
    public int[]? Through(CustomerSet set)
    {
        paths[set] = Array.ConvertAll(set.Members(), last => ShortestPath(set.Without(last), last).Length);

        // Walks back from the depot.
        var stops = new int[set.Count];
        var rest = set;
        int next = home;
        for (int i = stops.Length - 1; i >= 0; i--)
        {
            var path = ShortestPath(rest, next);
            if (double.IsInfinity(path.Length))
                return null;
            stops[i] = path.LastStop;
            rest = rest.Without(path.LastStop);
            next = path.LastStop;
        }
        return stops;
    }

    /// <summary>From the depot through a set to a further site.</summary>
    private PathEnd ShortestPath(CustomerSet set, int site)
    {
        if (set.IsEmpty)
            return new(home, Leg(home, site));
        var shortest = new PathEnd(home, double.PositiveInfinity);
        var rest = set;
        foreach (double lengthToLast in paths[set])
        {
            int last = rest.Lowest;
            double length = lengthToLast + Leg(last, site);
            if (length < shortest.Length)
                shortest = new(last, length);
            rest = rest.Without(last);
        }
        return shortest;
    }

    private double Leg(int from, int to)
    {
        double length = engine.Length(from, to);
        return length < engine.Blocked ? length : double.PositiveInfinity;
    }

    private readonly record struct PathEnd(int LastStop, double Length);
}

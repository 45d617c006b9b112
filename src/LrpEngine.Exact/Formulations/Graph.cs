using LrpEngine.Exact.Mip;

namespace LrpEngine.Exact.Formulations;

/// <summary>Arcs between depots and stops, with the constraints that make routes of them.</summary>
internal sealed class Graph<TArc>(LinearModel model, IReadOnlyList<TArc> arcs)
    where TArc : Arc
{
    // The clusters' entries grow with the cube of the stops.
    private const int MostClusteredStops = 40;

    private readonly ILookup<int, TArc> leaving = arcs.ToLookup(arc => arc.From);
    private readonly ILookup<int, TArc> entering = arcs.ToLookup(arc => arc.To);

    public IReadOnlyList<TArc> Arcs => arcs;

    public IEnumerable<int> Stops => Ends.Where(end => !Arc.IsDepot(end));

    private IEnumerable<int> Ends => entering.Concat(leaving).Select(group => group.Key).Distinct();

    public IEnumerable<TArc> From(int end) => leaving[end];

    public IEnumerable<TArc> To(int end) => entering[end];

    public Sum Departures(int end) => Arc.Used(leaving[end]);

    public Sum Arrivals(int end) => Arc.Used(entering[end]);

    public IEnumerable<TArc> Between(int from, int to) => leaving[from].Where(arc => arc.To == to);

    /// <summary>A vehicle that comes to a place also leaves it.</summary>
    public void Balance()
    {
        foreach (int end in Ends)
            model.Equal("balance", Arrivals(end), Departures(end));
    }

    /// <summary>Cuts off driving to and fro between two stops, which a flow forbids only in whole solutions.</summary>
    public void ForbidPairs()
    {
        static (int Low, int High) PairOf(TArc arc) => (Math.Min(arc.From, arc.To), Math.Max(arc.From, arc.To));
        foreach (var pair in arcs.Where(arc => arc.JoinsStops).GroupBy(PairOf))
        {
            var driven = Arc.Used(pair);
            model.AtMost("pair", driven, Arrivals(pair.Key.Low));
            model.AtMost("pair", driven, Arrivals(pair.Key.High));
        }
    }

    /// <summary>
    /// Makes a vehicle enter each cluster of near stops that has a visit. A fractional solution would circle in just
    /// these, so they are the few subtour constraints worth listing.
    /// </summary>
    public void EnterClusters()
    {
        var clusters = Stops.ToDictionary(stop => stop, stop => new HashSet<int> { stop });
        if (clusters.Count > MostClusteredStops)
            return;

        // The clusters are those that Kruskal's algorithm forms on its way to a spanning tree.
        foreach (var link in arcs.Where(arc => arc.JoinsStops).OrderBy(arc => model.CostOf(arc.IsUsed)))
        {
            var cluster = clusters[link.From];
            if (cluster.Contains(link.To))
                continue;
            cluster.UnionWith(clusters[link.To]);
            foreach (int stop in cluster)
                clusters[stop] = cluster;
            EnterCluster(cluster);
        }
    }

    /// <summary>
    /// Joins every visited stop to a depot: each takes one unit of a flow that only depots send (Gavish and Graves
    /// 1978). It stands for the subtour constraints, which are too many to list. The flow into a stop is the number of
    /// stops that are left on arriving there.
    /// </summary>
    public Flow<TArc> Connect()
    {
        int stops = Stops.Count();
        var left = AddFlow("left", StopsLeft);
        foreach (int stop in Stops)
            model.Equal("connect", left.Into(stop) - left.OutOf(stop), Arrivals(stop));
        return left;

        FlowRange StopsLeft(TArc arc)
        {
            if (arc.EntersDepot)
                return FlowRange.Empty;
            return new(1, arc.LeavesDepot ? stops : stops - 1);
        }
    }

    /// <summary>Keeps every route within a duration, by a flow of the time used on arriving over each arc.</summary>
    public void LimitDuration(double most)
    {
        double longestPossible = leaving.Sum(group => group.Max(arc => arc.Time));
        if (most >= longestPossible)
            return;
        var time = AddFlow("time", arc => new(arc.Time, arc.LeavesDepot ? Math.Min(arc.Time, most) : most));
        foreach (int stop in Stops)
            model.Equal("time", time.OutOf(stop) - time.Into(stop), Arc.TimeUsed(From(stop)));
    }

    public Flow<TArc> AddFlow(string name, Func<TArc, FlowRange> rangeOf) => new(model, this, name, rangeOf);

    /// <summary>Each route of a solution, as its arcs in driving order.</summary>
    public IEnumerable<List<TArc>> Routes(Values values) =>
        arcs.Where(arc => arc.LeavesDepot && values.IsSet(arc.IsUsed)).Select(first => Follow(first, values));

    /// <summary>Sets the arcs of a route from a depot's row.</summary>
    public void Drive(int depot, IEnumerable<int> stops, Values values)
    {
        int[] path = [Arc.Depot(depot), .. stops, Arc.Depot(depot)];
        for (int i = 1; i < path.Length; i++)
        {
            foreach (var arc in Between(path[i - 1], path[i]))
                values.Set(arc.IsUsed);
        }
    }

    private void EnterCluster(HashSet<int> cluster)
    {
        var entries = model.Real($"arrivals_{model.Columns.Count}");
        var fromOutside = cluster.SelectMany(To).Where(arc => !cluster.Contains(arc.From));
        model.Equal("cluster", Arc.Used(fromOutside), entries);
        foreach (int stop in cluster)
            model.AtLeast("cluster", entries, Arrivals(stop));
    }

    /// <summary>
    /// It ends even on a faulty solution that never returns to a depot, which the checker then refuses.
    /// </summary>
    private List<TArc> Follow(TArc first, Values values)
    {
        List<TArc> route = [first];
        while (!route[^1].EntersDepot && route.Count <= arcs.Count)
        {
            var next = leaving[route[^1].To].MaxBy(arc => values[arc.IsUsed]);
            route.Add(next ?? first);
        }
        return route;
    }
}

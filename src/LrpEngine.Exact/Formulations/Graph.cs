using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;

namespace LrpEngine.Exact.Formulations;

/// <summary>A leg that may be driven. An end below 0 is a depot, and any other is a stop.</summary>
/// <param name="Time">From the start of the service at its first end to the arrival at its second.</param>
internal record Arc(int From, int To, Var IsUsed, double Time = 0)
{
    /// <summary>The end that stands for a depot's row.</summary>
    public static int Depot(int row) => ~row;
}

/// <summary>Arcs between depots and stops, with the constraints that make routes of them.</summary>
internal sealed class Graph<TArc>(LinearModel model, IReadOnlyList<TArc> arcs)
    where TArc : Arc
{
    // The clusters' entries grow with the cube of the stops.
    private const int MostClusteredStops = 40;

    private readonly ILookup<int, TArc> leaving = arcs.ToLookup(arc => arc.From);
    private readonly ILookup<int, TArc> entering = arcs.ToLookup(arc => arc.To);

    public IReadOnlyList<TArc> Arcs => arcs;

    public IEnumerable<int> Stops =>
        entering.Select(group => group.Key).Union(leaving.Select(group => group.Key)).Where(end => end >= 0);

    public IEnumerable<TArc> From(int end) => leaving[end];

    public IEnumerable<TArc> To(int end) => entering[end];

    public Sum Departures(int end) => leaving[end].Select(arc => arc.IsUsed).Total();

    public Sum Arrivals(int end) => entering[end].Select(arc => arc.IsUsed).Total();

    public IEnumerable<TArc> Between(int from, int to) => leaving[from].Where(arc => arc.To == to);

    /// <summary>A vehicle that comes to a place also leaves it.</summary>
    public void Balance()
    {
        foreach (int end in entering.Concat(leaving).Select(group => group.Key).Distinct())
            model.Equal("balance", Arrivals(end), Departures(end));
    }

    /// <summary>Cuts off driving to and fro between two stops, which a flow forbids only in whole solutions.</summary>
    public void ForbidPairs()
    {
        foreach (
            var pair in arcs.Where(arc => arc is { From: >= 0, To: >= 0 })
                .GroupBy(arc => (Low: Math.Min(arc.From, arc.To), High: Math.Max(arc.From, arc.To)))
        )
        {
            var driven = pair.Select(arc => arc.IsUsed).Total();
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
        foreach (
            var link in arcs.Where(arc => arc is { From: >= 0, To: >= 0 })
                .OrderBy(arc => model.Columns[arc.IsUsed.Index].Cost)
        )
        {
            var cluster = clusters[link.From];
            if (cluster.Contains(link.To))
                continue;
            cluster.UnionWith(clusters[link.To]);
            foreach (int stop in cluster)
                clusters[stop] = cluster;
            var entries = model.Real($"arrivals_{model.Columns.Count}");
            model.Equal(
                "cluster",
                cluster.SelectMany(To).Where(arc => !cluster.Contains(arc.From)).Select(arc => arc.IsUsed).Total(),
                entries
            );
            foreach (int stop in cluster)
                model.AtLeast("cluster", entries, Arrivals(stop));
        }
    }

    /// <summary>
    /// Joins every visited stop to a depot: each takes one unit of a flow that only depots send (Gavish and Graves
    /// 1978). It stands for the subtour constraints, which are too many to list. Returns the stops that are left on
    /// arriving at each.
    /// </summary>
    public Func<int, Sum> Connect()
    {
        int stops = Stops.Count();
        var flows = Flows("left", arc => arc.To < 0 ? (0, 0) : (1, arc.From < 0 ? stops : stops - 1));
        foreach (int stop in Stops)
            model.Equal("connect", flows.Into(stop) - flows.OutOf(stop), Arrivals(stop));
        return flows.Into;
    }

    /// <summary>Keeps every route within a duration, by a flow of the time used on arriving over each arc.</summary>
    public void LimitDuration(double most)
    {
        if (most >= leaving.Sum(group => group.Max(arc => arc.Time)))
            return;
        var flows = Flows("time", arc => (arc.Time, arc.From < 0 ? Math.Min(arc.Time, most) : most));
        foreach (int stop in Stops)
            model.Equal("time", flows.OutOf(stop) - flows.Into(stop), From(stop).Total(arc => arc.Time * arc.IsUsed));
    }

    /// <summary>A quantity on each arc: within its range if the arc is used, and otherwise 0.</summary>
    public Flow Flows(string name, Func<TArc, (double Least, double Most)> range)
    {
        Dictionary<Var, Sum> amounts = [];
        foreach (var arc in arcs)
        {
            var (least, most) = range(arc);
            var amount = amounts[arc.IsUsed] = least * arc.IsUsed;
            if (!CheckedLegs.IsWithin(least, most))
                model.AtMost(name, arc.IsUsed, 0);
            if (CheckedLegs.IsWithin(most, least))
                continue;
            var above = model.Real($"{name}_{model.Columns[arc.IsUsed.Index].Name}");
            model.AtMost(name, above, (most - least) * arc.IsUsed);
            amounts[arc.IsUsed] = amount + above;
        }

        return new(this, amounts);
    }

    /// <summary>Each route of a solution, as its arcs in driving order.</summary>
    public IEnumerable<List<TArc>> Routes(Values values) =>
        arcs.Where(arc => arc.From < 0 && values.IsSet(arc.IsUsed))
            .Select(first =>
            {
                List<TArc> route = [first];
                while (route[^1].To >= 0 && route.Count <= arcs.Count)
                    route.Add(leaving[route[^1].To].MaxBy(arc => values[arc.IsUsed]) ?? first);
                return route;
            });

    /// <summary>Sets the arcs of a route from a depot's row.</summary>
    public void Drive(int depot, IEnumerable<int> stops, Values values)
    {
        int[] path = [Arc.Depot(depot), .. stops, Arc.Depot(depot)];
        foreach (var arc in path.Zip(path[1..], Between).SelectMany(found => found))
            values[arc.IsUsed] = 1;
    }

    internal sealed class Flow(Graph<TArc> graph, Dictionary<Var, Sum> amounts)
    {
        public Sum On(TArc arc) => amounts[arc.IsUsed];

        public Sum Into(int end) => graph.To(end).Total(On);

        public Sum OutOf(int end) => graph.From(end).Total(On);
    }
}

using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Trunks;

/// <summary>The depots that need supply, in ascending order, and the positive load of each.</summary>
internal sealed class TrunkOrders
{
    // A ruin, and an insertion among many routes, looks at so many of the nearest depots.
    private const int Neighbours = 12;

    private readonly Dictionary<int, int> places;
    private int[]?[]? near;
    private KdTree? tree;

    /// <param name="loads">By depot. Those without a load are left out.</param>
    public TrunkOrders(IEnumerable<KeyValuePair<int, double>> loads)
    {
        List<int> depots = [];
        List<double> amounts = [];
        foreach (var (depot, load) in loads)
        {
            if (load <= 0)
                continue;
            depots.Add(depot);
            amounts.Add(load);
        }

        Depots = [.. depots];
        Loads = [.. amounts];
        Array.Sort(Depots, Loads);
        places = new(Depots.Length);
        for (int place = 0; place < Depots.Length; place++)
        {
            places[Depots[place]] = place;
            Total += Loads[place];
        }
    }

    public int[] Depots { get; }

    public double[] Loads { get; }

    public double Total { get; }

    public int Count => Depots.Length;

    public static Dictionary<int, double> LoadsOf(Route[] routes)
    {
        Dictionary<int, double> loads = [];
        foreach (var route in routes)
            loads[route.Depot] = loads.GetValueOrDefault(route.Depot) + route.Load;
        return loads;
    }

    /// <summary>A depot's place among these; -1 if it needs nothing.</summary>
    public int PlaceOf(int depot) => places.TryGetValue(depot, out int place) ? place : -1;

    /// <summary>The places of the depots nearest to one, which is among them itself.</summary>
    public int[] Near(int place, Point[] points)
    {
        near ??= new int[Count][];
        if (near[place] is { } known)
            return known;
        tree ??= new(points, Depots);
        var found = new int[Math.Min(Neighbours, Count)];
        tree.Nearest(points[Depots[place]], found);
        for (int i = 0; i < found.Length; i++)
            found[i] = places[found[i]];
        near[place] = found;
        return found;
    }
}

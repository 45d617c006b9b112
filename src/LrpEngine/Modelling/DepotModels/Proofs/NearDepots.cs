using LrpEngine.Geometry;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>The few depots that are likeliest to be within a customer's reach. No proof rests on the choice.</summary>
internal sealed class NearDepots
{
    // The very nearest may be too small, or keep the wrong hours.
    private const int Wanted = 4;

    private readonly DepotInstance instance;
    private readonly int[] found = new int[Wanted];
    private readonly Point[] points = [];
    private readonly KdTree? tree;
    private readonly Dictionary<int, int> depotAt = [];

    public NearDepots(DepotInstance instance, DepotNode[] depots)
    {
        this.instance = instance;
        var distances = instance.Distances;
        Node[] sites = [.. depots, .. instance.Customers];
        bool usesPositions = distances.EstimatesMissing && Array.TrueForAll(sites, site => site.HasPosition);
        if (distances.Table is { } table && !usesPositions)
        {
            foreach (var (index, depot) in depots.Index())
                depotAt[table.Places[depot.Place]] = index;
            return;
        }
        var positions = Array.ConvertAll(sites, site => (site.X, site.Y));
        var rule = new LegRule(distances.Scale, distances.Detour, Rounding.None, 1);
        bool isSphere = distances.Coordinates == Coordinates.Sphere;
        var projected = isSphere ? SphereMetric.Project(positions, rule) : PlaneMetric.Project(positions, rule);
        tree = new(projected, [.. Enumerable.Range(0, depots.Length)]);
        points = projected[depots.Length..];
    }

    /// <summary>Nearest first. It holds until the next call.</summary>
    public ReadOnlySpan<int> Of(int customer)
    {
        if (tree is not null)
            return found.AsSpan(0, tree.Nearest(points[customer], found));
        var table = instance.Distances.Table!;
        int place = table.Places[instance.Customers[customer].Place];
        var roads = table.Roads.RoadsFrom(place);
        var ends = table.Roads.EndsFrom(place);
        List<(int Depot, double Distance)> joined = [];
        for (int road = 0; road < ends.Length; road++)
        {
            if (depotAt.TryGetValue(ends[road], out int depot))
                joined.Add((depot, roads[road].Distance));
        }
        return joined.OrderBy(each => each.Distance).Take(Wanted).Select(each => each.Depot).ToArray();
    }
}

using CommunityToolkit.HighPerformance;
using LrpEngine.Geometry;
using LrpEngine.Search;

namespace LrpEngine.Modelling;

/// <summary>
/// Numbers a problem's sites for the search, and gives their points, neighbours and metric. Customers come first, near
/// ones together.
/// </summary>
internal sealed class Geography
{
    private readonly Distances distances;
    private readonly LegRule rule;
    private readonly (double X, double Y)[] positions;
    private readonly RoadLegs? roads;

    public Geography(
        IReadOnlyList<Node> customers,
        IReadOnlyList<Node> others,
        Distances distances,
        double speed,
        WorkerPool workers
    )
    {
        this.distances = distances;
        rule = new(distances.Scale, distances.Detour, distances.Rounding, speed);
        Node[] sites = [.. customers, .. others];
        var points = Project(sites);
        var tree = new KdTree(points, [.. Enumerable.Range(0, customers.Count)]);
        CustomerRows = tree.Renumber();
        Points = new Point[sites.Length];
        positions = new (double, double)[sites.Length];
        int[] placeOf = distances.Table is null ? [] : new int[sites.Length];
        for (int i = 0; i < sites.Length; i++)
        {
            int row = i < customers.Count ? CustomerRows[i] : i;
            Points[i] = points[row];
            positions[i] = (sites[row].X, sites[row].Y);
            if (distances.Table is not null)
                placeOf[i] = distances.Table.Places[sites[row].Id];
        }
        if (distances.Table is not null)
            roads = new(
                distances.Table.Roads,
                placeOf,
                rule,
                distances.EstimatesMissing ? Beeline() : null,
                LongestBeeline()
            );
        Neighbours = FindNeighbours(tree, placeOf, workers);
    }

    /// <summary>For each customer of the search, its index among those given.</summary>
    public int[] CustomerRows { get; }

    public Point[] Points { get; }

    public NeighbourLists Neighbours { get; }

    public bool MayBlock => roads is { MayBlock: true };

    /// <inheritdoc cref="RoadLegs.Prohibitive"/>
    public double ProhibitiveLeg => roads?.Prohibitive ?? double.PositiveInfinity;

    private bool IsSphere => distances.Coordinates == Coordinates.Sphere;

    public TResult WithMetric<TResult>(IMetricUser<TResult> user, bool timed) =>
        roads switch
        {
            null => IsSphere ? user.Use(new SphereMetric(positions, rule)) : user.Use(new PlaneMetric(positions, rule)),
            { Sites: <= DenseTableMetric.MostSites } => user.Use(new DenseTableMetric(roads, timed)),
            _ => user.Use(new SparseTableMetric(roads)),
        };

    /// <summary>Measures legs without building a metric. One that cannot be driven is infinite.</summary>
    public Func<int, int, double> Ruler() =>
        roads is null
            ? Beeline()
            : (from, to) =>
                roads.Length(from, to) is var length && length < roads.Blocked ? length : double.PositiveInfinity;

    /// <summary>Like <see cref="Ruler"/>, with each leg's time. One that cannot be driven takes none.</summary>
    public Func<int, int, (double Length, double Time)> LegsWithTimes()
    {
        var ruler = Ruler();
        double pace = 1 / rule.Speed;
        return (from, to) =>
        {
            double length = ruler(from, to);
            return (length, roads?.Time(from, to) ?? length * pace);
        };
    }

    private Point[] Project(Node[] sites)
    {
        if (
            distances.Table is { } table
            && !(distances.EstimatesMissing && Array.TrueForAll(sites, site => site.HasPosition))
        )
        {
            var places = RoadMap.Project(table.Roads, distances.Scale);
            return Array.ConvertAll(sites, site => places[table.Places[site.Id]]);
        }
        var given = new (double, double)[sites.Length];
        for (int i = 0; i < given.Length; i++)
            given[i] = (sites[i].X, sites[i].Y);
        return IsSphere ? SphereMetric.Project(given, rule) : PlaneMetric.Project(given, rule);
    }

    private Func<int, int, double> Beeline() =>
        IsSphere ? new SphereMetric(positions, rule).Length : new PlaneMetric(positions, rule).Length;

    /// <summary>A bound, by the triangle inequality through any one site.</summary>
    private double LongestBeeline()
    {
        int hub = Array.FindIndex(positions, position => !double.IsNaN(position.X));
        if (!distances.EstimatesMissing || hub < 0)
            return 0;
        var beeline = Beeline();
        return 2 * Enumerable.Range(0, positions.Length).Select(site => beeline(hub, site)).Where(double.IsFinite).Max()
            + 2;
    }

    private NeighbourLists FindNeighbours(KdTree tree, int[] placeOf, WorkerPool workers)
    {
        const int Chunk = 256;
        int customers = CustomerRows.Length;

        // Long lists let a ruin reach several routes; on a large problem they would cost more in set-up and memory than
        // they give.
        var lists = new NeighbourLists(
            customers,
            customers <= 5_000 ? 64
                : customers <= 200_000 ? 40
                : 20
        );
        var customerAt = new int[distances.Table?.Places.Count ?? 0];
        Array.Fill(customerAt, -1);
        for (int customer = 0; customer < customers && roads is not null; customer++)
            customerAt[placeOf[customer]] = customer;
        workers.ForEach((customers + Chunk - 1) / Chunk, (_, chunk) =>
        {
            List<int> joined = [];
            for (int customer = chunk * Chunk; customer < Math.Min(customers, (chunk + 1) * Chunk); customer++)
            {
                lists.Fill(customer, Points, tree);
                if (roads is null || distances.Table is null)
                    continue;
                joined.Clear();
                foreach (int place in distances.Table.Roads.EndsFrom(placeOf[customer]))
                {
                    if (customerAt[place] >= 0)
                        joined.Add(customerAt[place]);
                }
                lists.Refine(customer, joined.AsSpan(), roads);
            }
        });
        return lists;
    }
}

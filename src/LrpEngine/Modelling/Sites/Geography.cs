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
    private const int CustomersPerTask = 256;
    private const int NoCustomer = -1;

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
        rule = new(distances.Scale, distances.Detour, distances.Rounding, speed) { Decimals = distances.Decimals };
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

            // A new depot is not in the table, and gets a place beyond it.
            if (distances.Table is { } table)
                placeOf[i] = table.Places.GetValueOrDefault(sites[row].Place, table.Roads.Places + i);
        }
        if (distances.Table is not null)
        {
            var estimate = distances.EstimatesMissing ? Beeline() : null;
            roads = new(distances.Table.Roads, placeOf, rule, estimate, LongestBeeline());
        }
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

    private double Diameter =>
        IsSphere ? 2 * SphereMetric.EarthRadiusKm * rule.Scale * rule.Detour : double.PositiveInfinity;

    public TResult WithMetric<TResult>(IMetricUser<TResult> user, bool timed)
    {
        if (roads is null)
            return IsSphere ? user.Use(new SphereMetric(positions, rule)) : user.Use(new PlaneMetric(positions, rule));
        return roads.Sites <= DenseTableMetric.MostSites
            ? user.Use(new DenseTableMetric(roads, timed))
            : user.Use(new SparseTableMetric(roads, PointsOfEstimates(), rule, Diameter));
    }

    /// <summary>Measures legs without building a metric. One that cannot be driven is infinite.</summary>
    public Func<int, int, double> Ruler()
    {
        if (roads is null)
            return Beeline();
        return (from, to) =>
        {
            double length = roads.Length(from, to);
            return length < roads.Blocked ? length : double.PositiveInfinity;
        };
    }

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

    /// <summary>
    /// Long lists let a ruin reach several routes; on a large problem they would cost more in set-up and memory than
    /// they give.
    /// </summary>
    private static int NeighboursWanted(int customers) =>
        customers switch
        {
            <= 5_000 => 64,
            <= 200_000 => 40,
            _ => 20,
        };

    /// <summary>From the positions, unless a table says more about which sites are near each other.</summary>
    private Point[] Project(Node[] sites)
    {
        bool estimatesFromPositions = distances.EstimatesMissing && Array.TrueForAll(sites, site => site.HasPosition);
        if (distances.Table is { } table && !estimatesFromPositions)
        {
            var places = RoadMap.Project(table.Roads, distances.Scale);
            return Array.ConvertAll(sites, site => places[table.Places[NearestListed(site, sites, table).Place]]);
        }
        var given = new (double, double)[sites.Length];
        for (int i = 0; i < given.Length; i++)
            given[i] = (sites[i].X, sites[i].Y);
        return IsSphere ? SphereMetric.Project(given, rule) : PlaneMetric.Project(given, rule);
    }

    /// <summary>A site without a position has all its legs in the table, so it may stand anywhere.</summary>
    private Point[] PointsOfEstimates()
    {
        var anywhere = Array.Find(positions, position => !double.IsNaN(position.X));
        var placed = Array.ConvertAll(positions, position => double.IsNaN(position.X) ? anywhere : position);
        return IsSphere ? SphereMetric.Project(placed, rule) : PlaneMetric.Project(placed, rule);
    }

    /// <summary>The site itself, unless it is a new depot, which the table does not place.</summary>
    private Node NearestListed(Node site, Node[] sites, DistanceTable table)
    {
        if (table.Places.ContainsKey(site.Place))
            return site;
        var legs = new CheckedLegs(distances, speed: 1);
        var listed = sites.Where(other => table.Places.ContainsKey(other.Place));
        return listed.MinBy(other => other.HasPosition ? legs.Beeline(site, other) : double.MaxValue)!;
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
        var fromHub = Enumerable.Range(0, positions.Length).Select(site => beeline(hub, site));

        // Rounding may have taken up to 1 off each of the two legs through the hub.
        return 2 * fromHub.Where(double.IsFinite).Max() + 2;
    }

    /// <summary>By straight lines, and then also among the customers that a table's roads lead to.</summary>
    private NeighbourLists FindNeighbours(KdTree tree, int[] placeOf, WorkerPool workers)
    {
        int customers = CustomerRows.Length;
        var lists = new NeighbourLists(customers, NeighboursWanted(customers));
        int[] customerAt = CustomerAtEachPlace(placeOf);
        int tasks = (customers + CustomersPerTask - 1) / CustomersPerTask;
        workers.ForEach(tasks, (_, task) => FillLists(task * CustomersPerTask));
        return lists;

        void FillLists(int first)
        {
            List<int> joined = [];
            int end = Math.Min(customers, first + CustomersPerTask);
            for (int customer = first; customer < end; customer++)
            {
                lists.Fill(customer, Points, tree);
                if (roads is null || distances.Table is null)
                    continue;
                joined.Clear();
                foreach (int place in distances.Table.Roads.EndsFrom(placeOf[customer]))
                {
                    if (customerAt[place] != NoCustomer)
                        joined.Add(customerAt[place]);
                }
                lists.Refine(customer, joined.AsSpan(), roads);
            }
        }
    }

    private int[] CustomerAtEachPlace(int[] placeOf)
    {
        if (distances.Table is null)
            return [];
        var customerAt = new int[distances.Table.Places.Count];
        Array.Fill(customerAt, NoCustomer);
        for (int customer = 0; customer < CustomerRows.Length; customer++)
            customerAt[placeOf[customer]] = customer;
        return customerAt;
    }
}

using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots;

/// <summary>
/// Shares each depot's spare capacity and spare routes among the regions that use it, so that feasible regions merge
/// into a feasible plan.
/// </summary>
internal static class DepotSharing
{
    // Covers the rounding in a chain's running load, and is far inside the tolerance of a limit.
    private const double Margin = 1 + 1e-13;

    // Spare capacity is ample if it gives each region room for so many more routes.
    private const double AmpleRoutes = 2;

    /// <summary>The depots of each region. A usable depot without routes goes whole to a region near it.</summary>
    public static DepotShare[][] Divide(Network network, List<Route[]> regions, DepotShare[] usable, ref Rng random)
    {
        var users = UsersOf(network, regions);
        var shares = new List<DepotShare>[regions.Count];
        for (int region = 0; region < shares.Length; region++)
            shares[region] = [];

        KdTree? centres = null;
        Span<int> nearest = stackalloc int[1];
        foreach (var depot in usable)
        {
            if (users[depot.Depot] is { } uses)
            {
                Divide(depot, uses, shares, ref random);
                continue;
            }

            centres ??= OneCustomerEach(network, regions, ref random);
            centres.Nearest(network.PointOf(depot.Depot), nearest);
            shares[nearest[0]].Add(depot);
        }

        return [.. shares.Select(list => list.ToArray())];
    }

    /// <summary>For each depot, what each region that has a route there takes of it.</summary>
    private static List<Use>?[] UsersOf(Network network, List<Route[]> regions)
    {
        var users = new List<Use>?[network.Depots.Length];
        for (int region = 0; region < regions.Count; region++)
        {
            foreach (var route in regions[region])
            {
                var uses = users[route.Depot] ?? [];
                users[route.Depot] = uses;
                if (uses.Count == 0 || uses[^1].Region != region)
                    uses.Add(new(region, network.Depots[route.Depot].Storage?.Length ?? 0));
                uses[^1].Add(route);
            }
        }

        return users;
    }

    /// <summary>
    /// Unless it is ample, one lucky region gets all that is spare: slivers of a tight depot would be of use to none. A
    /// deficit is shared by load.
    /// </summary>
    private static void Divide(DepotShare depot, List<Use> uses, List<DepotShare>[] shares, ref Rng random)
    {
        int lucky = random.Below(uses.Count);
        if (uses is [var only])
        {
            shares[only.Region].Add(depot);
            return;
        }

        double load = uses.Sum(use => use.Load);
        int routes = uses.Sum(use => use.Routes);
        double spare = depot.Capacity - load;
        bool isAmple = spare >= AmpleRoutes * load / routes * uses.Count;
        var (routesEach, routesLeft) = Math.DivRem(depot.MaxRoutes - routes, uses.Count);
        double[][]? storage = depot.Storage is null ? null : DivideStorage(depot.Storage, uses, lucky);
        for (int i = 0; i < uses.Count; i++)
        {
            double capacity =
                (uses[i].Load + PartOf(spare, uses[i].Load / load, isAmple, uses.Count, i == lucky)) * Margin;
            int moreRoutes = routesEach + ((i + lucky) % uses.Count < routesLeft ? 1 : 0);
            shares[uses[i].Region]
                .Add(new(depot.Depot, capacity, uses[i].Routes + moreRoutes) { Storage = storage?[i] });
        }
    }

    /// <summary>
    /// Likewise for each column of usage, so that the regions' overflows add up to the depot's, and can only overstate
    /// it later.
    /// </summary>
    private static double[][] DivideStorage(double[] storage, List<Use> uses, int lucky)
    {
        double[][] shares = [.. uses.Select(use => use.Usage.ToArray())];
        for (int column = 0; column < storage.Length; column++)
        {
            double used = 0;
            foreach (var use in uses)
                used += use.Usage[column];
            double spare = storage[column] - used;
            for (int i = 0; i < shares.Length; i++)
                shares[i][column] += PartOf(
                    spare,
                    uses[i].Usage[column] / used,
                    isAmple: spare > used,
                    uses.Count,
                    i == lucky
                );
        }

        return shares;
    }

    /// <summary>One region's part of what is spare.</summary>
    /// <param name="loadShare">Its part of what is used.</param>
    private static double PartOf(double spare, double loadShare, bool isAmple, int regions, bool isLucky)
    {
        if (spare < 0)
            return loadShare * spare;
        if (isAmple)
            return spare / regions;
        return isLucky ? spare : 0;
    }

    /// <summary>A lone region may have no routes, and then any point will do for it.</summary>
    private static KdTree OneCustomerEach(Network network, List<Route[]> regions, ref Rng random)
    {
        var points = new Point[regions.Count];
        for (int i = 0; i < points.Length; i++)
        {
            if (regions[i].Length > 0)
                points[i] = network.Points[regions[i][random.Below(regions[i].Length)].Stops[0]];
        }

        return new(points, [.. Enumerable.Range(0, points.Length)]);
    }

    private sealed class Use(int region, int columns)
    {
        public int Region { get; } = region;

        public double[] Usage { get; } = new double[columns];

        public double Load { get; private set; }

        public int Routes { get; private set; }

        public void Add(Route route)
        {
            Load += route.Load;
            Routes++;
            if (columns > 0)
                Rows.Add(Usage, route.Usage);
        }
    }
}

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
    /// <summary>A usable depot without routes goes whole to a region near it.</summary>
    public static DepotShare[][] Divide(Network network, List<Route[]> regions, DepotShare[] usable, ref Rng random)
    {
        var users = new List<Use>?[network.Depots.Length];
        for (int region = 0; region < regions.Count; region++)
        {
            foreach (var route in regions[region])
            {
                var uses = users[route.Depot] ??= [];
                if (uses.Count == 0 || uses[^1].Region != region)
                    uses.Add(new(region, network.Goods?.Width ?? 0));
                uses[^1].Load += route.Load;
                uses[^1].Routes++;
                if (network.Goods is not null)
                    Rows.Add(uses[^1].Goods, route.Usage);
            }
        }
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
            centres.Nearest(network.Points[network.SiteOf(depot.Depot)], nearest);
            shares[nearest[0]].Add(depot);
        }
        return [.. shares.Select(list => list.ToArray())];
    }

    /// <summary>
    /// One lucky region gets all that is spare: slivers of a tight depot would be of use to none. A deficit is shared
    /// by load.
    /// </summary>
    private static void Divide(DepotShare depot, List<Use> uses, List<DepotShare>[] shares, ref Rng random)
    {
        double load = 0.0;
        int routes = 0;
        foreach (var use in uses)
        {
            load = load + use.Load;
            routes = routes + use.Routes;
        }
        double spare = depot.Capacity - load;
        int spareRoutes = depot.MaxRoutes - routes;
        int lucky = random.Below(uses.Count);
        bool isAmple = spare >= 2 * load / routes * uses.Count;
        double[][]? storage =
            depot.Storage is null || uses.Count == 1 ? null : DivideStorage(depot.Storage, uses, lucky);
        for (int i = 0; i < uses.Count; i++)
        {
            double part =
                spare < 0 ? uses[i].Load / load
                : isAmple ? 1.0 / uses.Count
                : i == lucky ? 1
                : 0;
            int moreRoutes = spareRoutes / uses.Count + ((i + lucky) % uses.Count < spareRoutes % uses.Count ? 1 : 0);

            // The margin covers the rounding in a chain's running load, and is far inside the tolerance of a limit.
            double capacity = (uses[i].Load + part * spare) * (1 + 1e-13);
            shares[uses[i].Region]
                .Add(
                    uses.Count == 1
                        ? depot
                        : new(depot.Depot, capacity, uses[i].Routes + moreRoutes) { Storage = storage?[i] }
                );
        }
    }

    /// <summary>
    /// Likewise for each product, so that the regions' overflows add up to the depot's, and can only overstate it
    /// later.
    /// </summary>
    private static double[][] DivideStorage(double[] storage, List<Use> uses, int lucky)
    {
        double[][] shares = [.. uses.Select(use => use.Goods.ToArray())];
        for (int product = 0; product < storage.Length; product++)
        {
            double demand = 0;
            foreach (var use in uses)
                demand += use.Goods[product];
            double spare = storage[product] - demand;
            for (int i = 0; i < shares.Length; i++)
                shares[i][product] +=
                    spare < 0 ? spare * uses[i].Goods[product] / demand
                    : spare > demand ? spare / uses.Count
                    : i == lucky ? spare
                    : 0;
        }
        return shares;
    }

    private static KdTree OneCustomerEach(Network network, List<Route[]> regions, ref Rng random)
    {
        var points = new Point[regions.Count];
        for (int i = 0; i < points.Length; i++)
            points[i] = network.Points[regions[i][random.Below(regions[i].Length)].Stops[0]];
        return new(points, [.. Enumerable.Range(0, points.Length)]);
    }

    private sealed class Use(int region, int products)
    {
        public int Region { get; } = region;

        public double[] Goods { get; } = new double[products];

        public double Load { get; set; }

        public int Routes { get; set; }
    }
}

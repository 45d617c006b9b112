using System.Numerics;
using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Cuts a plan into regions and joins them again. A region owns whole routes, and a share of the shortages, the spare
/// stock and the spare vehicles, so no two can use the same.
/// </summary>
internal sealed class SupplyRegions(SupplyNetwork network)
{
    // A region with less than this has too little to rearrange.
    private const int FewestRoutes = 4;
    private const int FewestSites = 60;

    // What is spare or unmet at a site goes to the region of one of so many neighbours.
    private const int NearNeighbours = 8;

    public SupplyPlan[] Divide(SupplyPlan plan, int wanted, ref Rng random)
    {
        int most = Math.Min(plan.Routes.Length / FewestRoutes, network.Sites.Length / FewestSites);
        int count = Math.Min(wanted, most);
        if (count <= 1)
            return [plan];
        Vector3[] centres = Array.ConvertAll(plan.Routes, route => Bisection.Centre(network.Points, route.Stops));
        int[] sizes = Array.ConvertAll(plan.Routes, route => route.Stops.Length);
        var groups = Bisection.Split(centres, sizes, count, ref random);
        var regions = groups.ConvertAll(group => new Share(
            network,
            Array.ConvertAll(group, route => plan.Routes[route])
        ));
        var map = new RegionMap(network, regions);
        foreach (var shortage in plan.Shortages)
            map.DrawNear(network.Demands[shortage.Demand].Site, ref random).Shortages.Add(shortage);
        ShareStock(plan, map, ref random);
        ShareVehicles(plan, map, ref random);
        return [.. regions.Select((region, i) => region.ToPlan(spareRoutes: (plan.SpareRoutes + i) / regions.Count))];
    }

    public SupplyPlan Join(SupplyPlan[] regions)
    {
        Itinerary[] routes = [.. regions.SelectMany(region => region.Routes)];
        var byDemand = regions.SelectMany(region => region.Shortages).GroupBy(shortage => shortage.Demand);
        Shortage[] shortages = [.. byDemand.Select(parts => new Shortage(parts.Key, parts.Sum(part => part.Quantity)))];
        var whole = SupplyPlan.Whole(network, routes, shortages);
        return whole with { SpareRoutes = regions.Sum(region => region.SpareRoutes) };
    }

    /// <summary>Each stock is handed out in two halves. One is rounded down, so that whole units stay whole.</summary>
    private void ShareStock(SupplyPlan plan, RegionMap map, ref Rng random)
    {
        for (int stock = 0; stock < network.Stocks.Length; stock++)
        {
            int site = network.Stocks[stock].Site;
            double spare = Math.Max(0, plan.SpareStock[stock]);
            double smallerHalf = Math.Floor(spare / 2);
            map.DrawNear(site, ref random).Stock[stock] += spare - smallerHalf;
            map.DrawNear(site, ref random).Stock[stock] += smallerHalf;
        }
    }

    /// <summary>A vehicle goes to a region near one of its bases; to any, where all routes start at one.</summary>
    private void ShareVehicles(SupplyPlan plan, RegionMap map, ref Rng random)
    {
        foreach (var (kind, spare) in plan.SpareVehicles.Index())
        {
            int[] bases = network.Kinds[kind].Bases;
            for (int i = 0; i < spare; i++)
            {
                var region = network.IsDeliveryOnly
                    ? map.DrawAny(ref random)
                    : map.DrawNear(random.OneOf(bases), ref random);
                region.Vehicles[kind]++;
            }
        }
    }

    /// <summary>What one region has been given so far.</summary>
    private sealed class Share(SupplyNetwork network, Itinerary[] routes)
    {
        public readonly List<Shortage> Shortages = [];
        public readonly double[] Stock = new double[network.Stocks.Length];
        public readonly int[] Vehicles = new int[network.Kinds.Length];

        public Itinerary[] Routes => routes;

        public SupplyPlan ToPlan(int spareRoutes) =>
            SupplyPlan.Of(network, routes, [.. Shortages], Stock, Vehicles) with
            {
                SpareRoutes = spareRoutes,
            };
    }

    /// <summary>For each site, a region whose routes call there.</summary>
    private sealed class RegionMap
    {
        private readonly SupplyNetwork network;
        private readonly List<Share> regions;
        private readonly Share?[] regionAt;

        public RegionMap(SupplyNetwork network, List<Share> regions)
        {
            this.network = network;
            this.regions = regions;
            regionAt = new Share?[network.Sites.Length];
            foreach (var region in regions)
            {
                foreach (int site in region.Routes.SelectMany(route => route.Stops))
                    regionAt[site] = region;
            }
        }

        public Share DrawAny(ref Rng random) => regions[random.Below(regions.Count)];

        public Share DrawNear(int site, ref Rng random) =>
            regionAt[random.OneOfFirst(NearNeighbours, network.Neighbours[site])] ?? DrawAny(ref random);
    }
}

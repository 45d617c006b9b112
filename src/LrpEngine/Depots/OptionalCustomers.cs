using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots;

/// <summary>
/// A plan lists only its routes. These find the customers that it leaves unserved, so that chains can try them again.
/// </summary>
internal static class OptionalCustomers
{
    /// <summary>The customers who may go unserved, and are on none of the routes.</summary>
    public static int[] Missing(Network network, IEnumerable<Route> routes)
    {
        if (network.UnservedPrices is null)
            return [];
        double[] served = network.SharesOn(routes);
        return
        [
            .. Enumerable
                .Range(0, served.Length)
                .Where(customer => served[customer] == 0 && network.IsOptional(customer)),
        ];
    }

    /// <summary>
    /// Gives each missing customer to the region of its nearest served neighbour, or else to a random one.
    /// </summary>
    public static ILookup<int, int> ByRegion(Network network, List<Route[]> regions, ref Rng random)
    {
        int[] missing = Missing(network, regions.SelectMany(routes => routes));
        Dictionary<int, int> regionOf = [];
        for (int region = 0; region < regions.Count && missing.Length > 0; region++)
        {
            foreach (int customer in regions[region].SelectMany(route => route.Stops))
                regionOf[customer] = region;
        }

        List<(int Region, int Customer)> given = [];
        foreach (int customer in missing)
        {
            int served = network.Neighbours[customer].ToArray().FirstOrDefault(regionOf.ContainsKey, -1);
            given.Add((served >= 0 ? regionOf[served] : random.Below(regions.Count), customer));
        }

        return given.ToLookup(each => each.Region, each => each.Customer);
    }
}

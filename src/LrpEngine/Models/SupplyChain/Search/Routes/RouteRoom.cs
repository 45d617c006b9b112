namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// The memory that a work unit takes before its first step: what it starts with, and room to grow in.
/// </summary>
/// <param name="Slots">The most routes.</param>
/// <param name="Visits">The most visits of one route, without its ends.</param>
/// <param name="Lots">The most lots, with those that a transaction has dropped.</param>
internal readonly record struct RouteRoom(int Slots, int Visits, int Lots)
{
    // Beyond twice what a unit starts with, so that a small one can grow too.
    private const int SpareRoutes = 32;
    private const int SpareVisits = 32;
    private const int SpareLots = 512;

    // Lots split, and one that is moved holds two places until the commit.
    private const int PlacesPerLot = 3;

    // A route may get so many times its even share of the lots that are still to be placed.
    private const int MostEvenShares = 4;

    // Keeps the sizes within an int, however bulky the demands are.
    private const double MostNewLots = 1e6;

    // Placing a lot takes time with the square of a route's reloads, so a route has at most so many visits beyond two
    // for each site.
    private const int MostFurtherVisits = 400;

    public static RouteRoom For(SupplyNetwork network, SupplyPlan start)
    {
        int routes = start.Routes.Length;
        int newLots = LotsToPlace(network, start);
        int allowedRoutes = Math.Min(start.SpareVehicles.Sum(), start.SpareRoutes);
        int slots = routes + Math.Min(allowedRoutes, routes + newLots + SpareRoutes);

        int longestNow = start.Routes.Select(route => route.Stops.Length).DefaultIfEmpty().Max();
        int newLotsPerRoute = Math.Min(newLots, MostEvenShares * newLots / Math.Max(1, slots));
        int wantedVisits = 2 * Math.Max(longestNow, newLotsPerRoute) + SpareVisits;
        int allowedVisits = Math.Max(2 * network.Sites.Length + MostFurtherVisits, longestNow + 1);
        int visits = Math.Min(wantedVisits, allowedVisits);

        int newLotsThatFit = (int)Math.Min(newLots, (long)slots * visits + network.Demands.Length);
        int lots = PlacesPerLot * (start.CountLots() + newLotsThatFit) + SpareLots;

        // Blocks of an odd size do not all begin in the same sets of the cache.
        return new(slots, visits | 1, lots);
    }

    /// <summary>An estimate: one for each shortage, and one for each full load that it lacks.</summary>
    private static int LotsToPlace(SupplyNetwork network, SupplyPlan start)
    {
        double lots = 0;
        foreach (var (demand, quantity) in start.Shortages)
            lots += 1 + network.Scales.Bulk[demand] * quantity / network.Demands[demand].Quantity;
        return (int)Math.Min(lots, MostNewLots);
    }
}

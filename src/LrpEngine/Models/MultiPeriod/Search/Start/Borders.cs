using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// Straightens the borders that one round of routes has drawn between depots. A round bends them to fill its vehicles,
/// but other periods have other routes. The chains would not undo that, as a customer changes depot only with all of
/// its visits at once.
/// </summary>
internal static class Borders
{
    // With fewer routes for each depot, those of all periods are much alike, and a round knows best.
    private const int ManyRoutes = 3;

    // So many that are near on the map are compared by their real legs.
    private const int NearDepots = 4;

    /// <summary>
    /// Gives each customer the nearest of the round's depots that has room. A route may so fall apart.
    /// </summary>
    public static UsualRoute[] Straighten(RouteEngine round, Route[] routes)
    {
        var network = round.Network;
        int[] open = [.. routes.Select(route => route.Depot).Distinct()];
        if (network.MayBlock || routes.Length < ManyRoutes * open.Length)
            return Array.ConvertAll(routes, route => new UsualRoute(route.Depot, route.Stops));

        var room = Array.ConvertAll(network.Depots, depot => network.Throughput(depot.Depot));
        foreach (var route in routes)
            room[route.Depot] -= route.Stops.Sum(stop => network.Demand[stop]);
        var tree = new KdTree(Array.ConvertAll(open, network.PointOf), [.. Enumerable.Range(0, open.Length)]);
        var near = new int[Math.Min(open.Length, NearDepots)];
        return
        [
            .. routes.SelectMany(route =>
                route.Stops.GroupBy(
                    stop => Move(stop, route.Depot),
                    (depot, stops) => new UsualRoute(depot, [.. stops])
                )
            ),
        ];

        int Move(int customer, int own)
        {
            tree.Nearest(network.Points[customer], near);
            double demand = network.Demand[customer];
            int chosen = near.Select(place => open[place])
                .Where(depot => room[depot] >= demand && network.MayServe(depot, customer))
                .Prepend(own)
                .MinBy(depot => round.RoundTrip(customer, depot));
            room[own] += demand;
            room[chosen] -= demand;
            return chosen;
        }
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LrpEngine.Modelling.Bounds;

namespace LrpEngine.Models.ReorderPoint.Bound;

/// <summary>
/// Equal shares over each depot's listed routes, or radial ones where they were too many. A depot takes one thread at a
/// time.
/// </summary>
internal sealed class ListedShares(ReorderPointInstance problem, RelaxedNetwork network, Func<bool> mustStopListing)
    : IRouteShares
{
    // For all depots together. They keep the lists to a few hundred MB, and a run without a time limit finite.
    private const int MostStops = 25_000_000;
    private const long MostWork = 10_000_000_000;

    private readonly (RouteList? Listed, Share[]? Radial)[] depots = new (RouteList?, Share[]?)[network.Depots.Length];

    public Share[] At(int depot, double[] prices, double routePrice)
    {
        if (depots[depot] is (null, null))
        {
            var routes = new StockRoutes(problem, network, depot);
            depots[depot] = (
                mustStopListing()
                    ? null
                    : routes.List(MostStops / depots.Length, MostWork / depots.Length, mustStopListing),
                [.. prices.Select((_, customer) => new Share(routes.RadialShare(customer), [customer], 1))]
            );
        }
        return depots[depot].Listed is { } listed
            ? Over(listed, prices, routePrice)
            : Array.ConvertAll(depots[depot].Radial ?? [], share => share with { Cost = share.Cost - routePrice });
    }

    [MethodImpl(Compile.Hot)]
    private static Share[] Over(RouteList listed, double[] prices, double routePrice)
    {
        var least = Array.ConvertAll(prices, _ => (Excess: double.PositiveInfinity, Start: 0, Count: 0));
        var stops = CollectionsMarshal.AsSpan(listed.Stops);
        int start = 0;
        foreach (var (cost, count) in CollectionsMarshal.AsSpan(listed.Routes))
        {
            double excess = cost - routePrice;
            foreach (short stop in stops.Slice(start, count))
                excess -= prices[stop];
            excess /= count;
            foreach (short stop in stops.Slice(start, count))
            {
                if (excess < least[stop].Excess)
                    least[stop] = (excess, start, count);
            }
            start += count;
        }
        return
        [
            .. least.Select(
                (route, customer) =>
                    route.Count == 0
                        ? Share.Unreachable
                        : new(
                            prices[customer] + route.Excess,
                            [.. listed.Stops.GetRange(route.Start, route.Count)],
                            1.0 / route.Count
                        )
            ),
        ];
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LrpEngine.Modelling.Bounds;

namespace LrpEngine.Models.ReorderPoint.Bound;

/// <summary>
/// Equal shares over each depot's listed routes, or radial ones where they were too many. A depot takes one thread at a
/// time.
/// </summary>
internal sealed class ListedShares(ReorderPointInstance instance, RelaxedNetwork network, Func<bool> mustStopListing)
    : IRouteShares
{
    // For all depots together. They keep the lists to a few hundred MB, and a run without a time limit finite.
    private const int MostStops = 25_000_000;
    private const long MostWork = 10_000_000_000;

    private readonly DepotRoutes?[] depots = new DepotRoutes?[network.Depots.Length];

    public Share[] At(int depot, double[] prices, double routePrice)
    {
        var routes = RoutesFrom(depot);
        if (routes.Listed is { } listed)
            return Over(listed, prices, routePrice);
        return Array.ConvertAll(routes.Radial, share => share with { Cost = share.Cost - routePrice });
    }

    private static Share[] Over(RouteList listed, double[] prices, double routePrice)
    {
        var cheapest = CheapestRoutes(listed, prices, routePrice);
        var shares = new Share[prices.Length];
        for (int customer = 0; customer < shares.Length; customer++)
        {
            var (excess, start, count) = cheapest[customer];
            int[] stops = [.. listed.Stops.GetRange(start, count)];
            shares[customer] = count == 0 ? Share.Unreachable : new(prices[customer] + excess, stops, 1.0 / count);
        }
        return shares;
    }

    /// <summary>
    /// For each customer, the route through it whose cost exceeds its stops' prices least, for a stop.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private static PricedRoute[] CheapestRoutes(RouteList listed, double[] prices, double routePrice)
    {
        var cheapest = new PricedRoute[prices.Length];
        Array.Fill(cheapest, new(double.PositiveInfinity, Start: 0, Count: 0));
        var allStops = CollectionsMarshal.AsSpan(listed.Stops);
        int start = 0;
        foreach (var (cost, count) in CollectionsMarshal.AsSpan(listed.Routes))
        {
            var stops = allStops.Slice(start, count);
            double excess = cost - routePrice;
            foreach (short stop in stops)
                excess -= prices[stop];
            excess /= count;
            foreach (short stop in stops)
            {
                if (excess < cheapest[stop].ExcessPerStop)
                    cheapest[stop] = new(excess, start, count);
            }
            start += count;
        }
        return cheapest;
    }

    /// <summary>They are listed when first asked for, so that the threads share the work.</summary>
    private DepotRoutes RoutesFrom(int depot)
    {
        if (depots[depot] is { } known)
            return known;
        var routes = new StockRoutes(instance, network, depot);
        RouteList? listed = null;
        if (!mustStopListing())
            listed = routes.List(MostStops / depots.Length, MostWork / depots.Length, mustStopListing);
        var radial = new Share[network.Customers.Length];
        for (int customer = 0; customer < radial.Length; customer++)
            radial[customer] = new(routes.RadialShare(customer), [customer], Part: 1);
        var found = new DepotRoutes(listed, radial);
        depots[depot] = found;
        return found;
    }

    /// <param name="Listed">Null if they were too many.</param>
    private sealed record DepotRoutes(RouteList? Listed, Share[] Radial);

    /// <param name="Start">Among the stops of the list.</param>
    private readonly record struct PricedRoute(double ExcessPerStop, int Start, int Count);
}

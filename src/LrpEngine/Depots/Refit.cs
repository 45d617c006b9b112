using System.Runtime.CompilerServices;
using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots;

/// <summary>
/// Fits routes from elsewhere to a set of depots. A route that no depot of the set can take gives up its customers.
/// </summary>
internal sealed class Refit(RouteEngine engine, int[] depots, double[]? plantPrices)
{
    private readonly Network network = engine.Network;
    private readonly (double Load, int Routes)[] uses = new (double, int)[depots.Length];
    private readonly DepotStores? stores = DepotStores.Of(engine.Network, depots, plantPrices);

    public List<Route> Routes { get; } = [];

    public List<int> Unrouted { get; } = [];

    /// <summary>Keeps a route at its depot if that is in the set and may have one more; false if not.</summary>
    public bool TryKeep(Route route)
    {
        int index = Array.BinarySearch(depots, route.Depot);
        if (index < 0 || uses[index].Routes >= network.Depots[route.Depot].MaxRoutes)
            return false;
        uses[index] = (uses[index].Load + route.Load, uses[index].Routes + 1);
        stores?.Add(index, route.Usage);
        Routes.Add(route);
        return true;
    }

    /// <summary>Closes a route into a ring, and cuts it open where a depot of the set is cheapest to put in.</summary>
    [MethodImpl(Compile.Hot)]
    public void Reroot(Route route)
    {
        int[] stops = route.Stops;
        double least = double.PositiveInfinity;
        int chosen = -1;
        int cut = 0;
        bool isPinned = false;
        foreach (int stop in stops)
            isPinned |= network.PinnedDepot[stop] != Network.NotPinned;
        for (int index = 0; index < depots.Length; index++)
        {
            var depot = network.Depots[depots[index]];
            if (uses[index].Routes >= depot.MaxRoutes || (isPinned && depot.Depot != route.Depot))
                continue;
            double overload =
                engine.Scales.PerLoad * Penalty.Overflow(uses[index].Load, route.Load, depot.Capacity)
                + (stores?.Increase(index, route.Usage) ?? 0);
            for (int i = 0, last = stops[^1], site = network.SiteOf(depot.Depot); i < stops.Length; last = stops[i++])
            {
                double detour =
                    engine.Length(last, site) + engine.Length(site, stops[i]) - engine.Length(last, stops[i]);
                double price = engine.Price(depot.Depot, detour, route.Load) + overload;
                if (price < least)
                {
                    least = price;
                    chosen = depot.Depot;
                    cut = i;
                }
            }
        }
        if (chosen < 0)
            Unrouted.AddRange(stops);
        else
            TryKeep(engine.Evaluate(chosen, [.. stops.AsSpan(cut), .. stops.AsSpan(0, cut)]));
    }

    public void KeepOrReroot(List<Route> routes)
    {
        foreach (var route in routes.FindAll(route => !TryKeep(route)))
            Reroot(route);
    }
}

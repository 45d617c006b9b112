using System.Runtime.CompilerServices;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Breeding;

/// <summary>
/// Fits routes from elsewhere to a set of depots. A route that no depot of the set can take gives up its customers.
/// </summary>
/// <param name="depots">In ascending order.</param>
internal sealed class Refit(RouteEngine engine, int[] depots, double[]? shadowPrices)
{
    private readonly Network network = engine.Network;
    private readonly DepotLoad[] uses = new DepotLoad[depots.Length];
    private readonly IDepotLoads? depotLoads = engine.Network.DepotCost?.EmptyLoads(depots, shadowPrices);

    public List<Route> Routes { get; } = [];

    public List<int> Unrouted { get; } = [];

    /// <summary>A unit that makes a whole plan of what has been fitted.</summary>
    public RouteUnit ToUnit(DepotShare[] shares, double[]? prices) =>
        new([.. Routes], shares)
        {
            Unrouted = [.. Unrouted.Union(OptionalCustomers.Missing(network, Routes))],
            ShadowPrices = prices,
        };

    /// <summary>Routes that can stay at their depots go first, so that the others take no place from them.</summary>
    public void KeepOrReroot(List<Route> routes)
    {
        List<Route> displaced = [];
        foreach (var route in routes)
        {
            if (!TryKeep(route))
                displaced.Add(route);
        }

        displaced.ForEach(Reroot);
    }

    /// <summary>Closes a route into a ring, and cuts it open where a depot of the set is cheapest to put in.</summary>
    [MethodImpl(Compile.Hot)]
    public void Reroot(Route route)
    {
        int[] stops = route.Stops;
        bool isPinned = false;
        foreach (int stop in stops)
            isPinned |= network.PinnedDepot[stop] != Network.NotPinned;

        double least = double.PositiveInfinity;
        int chosen = -1;
        int cut = 0;
        for (int place = 0; place < depots.Length; place++)
        {
            var depot = network.Depots[depots[place]];
            if (uses[place].Routes >= depot.MaxRoutes || (isPinned && depot.Depot != route.Depot))
                continue;
            double atDepot = engine.Scales.PerLoad * Penalty.Overflow(uses[place].Load, route.Load, depot.Capacity);
            atDepot += depotLoads?.Increase(place, route.Usage) ?? 0;
            int site = network.SiteOf(depot.Depot);
            for (int i = 0; i < stops.Length; i++)
            {
                int last = i > 0 ? stops[i - 1] : stops[^1];
                double detour =
                    engine.Length(last, site) + engine.Length(site, stops[i]) - engine.Length(last, stops[i]);
                double price = engine.Price(depot.Depot, detour, route.Load) + atDepot;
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
            TryKeep(
                engine.Evaluate(route.Home with { Depot = chosen }, [.. stops.AsSpan(cut), .. stops.AsSpan(0, cut)])
            );
    }

    /// <summary>Keeps a route at its depot if that is in the set and may have one more; false if not.</summary>
    private bool TryKeep(Route route)
    {
        int place = Array.BinarySearch(depots, route.Depot);
        if (place < 0 || uses[place].Routes >= network.Depots[route.Depot].MaxRoutes)
            return false;
        uses[place].Add(route);
        depotLoads?.Add(place, route.Usage);
        Routes.Add(route);
        return true;
    }
}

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

    /// <summary>Gives a unit what has been fitted, to make a whole plan of.</summary>
    public RouteUnit Fill(RouteUnit unit) =>
        unit with
        {
            Routes = [.. Routes],
            Unrouted = [.. Unrouted.Union(Lacking())],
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

        if (network.Days is not null)
        {
            RerootDay(route, isPinned);
            return;
        }

        double least = double.PositiveInfinity;
        int chosen = -1;
        int cut = 0;
        for (int place = 0; place < depots.Length; place++)
        {
            var depot = network.Depots[depots[place]];
            if (uses[place].Routes >= depot.MaxRoutes || (isPinned && !MayServeAll(depot.Depot, stops)))
                continue;
            double atDepot = PriceAt(place, route);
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

    /// <summary>
    /// A day keeps its order. It gives up its customers if it would break its limits further at every depot.
    /// </summary>
    private void RerootDay(Route route, bool isPinned)
    {
        Route? best = null;
        double least = double.PositiveInfinity;
        for (int place = 0; place < depots.Length; place++)
        {
            int depot = depots[place];
            if (uses[place].Routes >= network.Depots[depot].MaxRoutes || (isPinned && !MayServeAll(depot, route.Stops)))
                continue;
            var moved = depot == route.Depot ? route : engine.Evaluate(HomeAt(depot, route), route.Stops, route.Visits);
            double price = moved.Cost + moved.Excess + PriceAt(place, route);
            if (price < least)
            {
                least = price;
                best = moved;
            }
        }

        if (best is null || best.Excess > route.Excess)
            Unrouted.AddRange(route.Stops);
        else
            TryKeep(best);
    }

    private bool MayServeAll(int depot, int[] stops) => Array.TrueForAll(stops, stop => network.MayServe(depot, stop));

    /// <summary>
    /// With the route's own kind of vehicle, unless that has another base and some kind has this one.
    /// </summary>
    private Home HomeAt(int depot, Route route)
    {
        int own = route.Home.Vehicle;
        int based = network.Vehicles[own].MayStartAt(depot)
            ? own
            : Array.FindIndex(network.Vehicles, kind => kind.MayStartAt(depot));
        return new(depot, based < 0 ? own : based);
    }

    /// <summary>What a route adds at a depot of the set, beside its own cost.</summary>
    [MethodImpl(Compile.Inline)]
    private double PriceAt(int place, Route route) =>
        engine.Scales.PerLoad * Penalty.Overflow(uses[place].Load, route.Load, network.Depots[depots[place]].Capacity)
        + (depotLoads?.Increase(place, network.UsageOf(route)) ?? 0);

    /// <summary>The optional and the split customers who are not, or not wholly, on the routes.</summary>
    private IEnumerable<int> Lacking()
    {
        if (network.UnservedPrices is null && !network.HasSplits)
            return [];
        double[] served = network.SharesOn(Routes);
        return Enumerable.Range(0, served.Length).Where(customer => served[customer] <= Visit.NearlyAll);
    }

    /// <summary>Keeps a route at its depot if that is in the set and may have one more; false if not.</summary>
    private bool TryKeep(Route route)
    {
        int place = Array.BinarySearch(depots, route.Depot);
        if (place < 0 || uses[place].Routes >= network.Depots[route.Depot].MaxRoutes)
            return false;
        uses[place].Add(route);
        depotLoads?.Add(place, network.UsageOf(route));
        Routes.Add(route);
        return true;
    }
}

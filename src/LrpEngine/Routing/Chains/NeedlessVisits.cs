using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Moves.Gaps;
using LrpEngine.Routing.Rules.Days;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Chains;

/// <summary>
/// Rounded legs can make a way through a split customer as short as the direct one, or shorter. A chain then calls
/// there for no other reason, and no planner wants that visit. So it goes, if the customer's others have room.
/// </summary>
internal sealed class NeedlessVisits(RouteEngine engine, DayTerms terms, Route[] routes)
{
    // As a part of a route's cost, what is more than the rounding in a sum.
    private const double Tolerance = 1e-12;

    private readonly ILookup<int, int> routesOf = Enumerable
        .Range(0, routes.Length)
        .SelectMany(
            route => routes[route].Stops.Where((_, stop) => routes[route].ShareAt(stop) < 1),
            (route, customer) => (route, customer)
        )
        .ToLookup(visit => visit.customer, visit => visit.route);

    /// <summary>Replaces the routes that change. A table's shortcuts are real, and stay.</summary>
    public static void Drop(RouteEngine engine, Route[] routes)
    {
        if (engine.IsDirected || engine.Network.Days is not { HasSplits: true } terms)
            return;
        var visits = new NeedlessVisits(engine, terms, routes);
        for (int route = 0; route < routes.Length; route++)
        {
            for (int stop = routes[route].Stops.Length - 1; stop >= 0; stop--)
                visits.TryDrop(route, stop);
        }
    }

    private void TryDrop(int index, int stop)
    {
        var route = routes[index];
        double share = route.ShareAt(stop);
        if (share == 1 || route.Stops.Length == 1)
            return;
        var shorter = Without(route, stop);
        if (shorter.Length < route.Length || shorter.Excess > route.Excess)
            return;

        int customer = route.Stops[stop];
        Dictionary<int, Route> changed = new() { [index] = shorter };
        foreach (int other in routesOf[customer].Distinct().Where(other => routes[other].Depot == route.Depot))
            changed[other] = Fill(changed.GetValueOrDefault(other, routes[other]), customer, ref share);
        if (share > 0 || CostsMoreBesideLength(changed, index))
            return;
        foreach (var (other, replacement) in changed)
            routes[other] = replacement;
    }

    /// <summary>Unloading takes time, which may cost more on another route.</summary>
    private bool CostsMoreBesideLength(Dictionary<int, Route> changed, int giver)
    {
        double perLength = terms.Costs[routes[giver].Home.Vehicle].PerLength;
        double lostShortcut = perLength * (changed[giver].Length - routes[giver].Length);
        double before = changed.Keys.Sum(route => routes[route].Cost);
        return changed.Values.Sum(route => route.Cost) > (before + lostShortcut) * (1 + Tolerance);
    }

    private Route Without(Route route, int gone)
    {
        var left = new StopList(hasVisits: true);
        for (int stop = 0; stop < route.Stops.Length; stop++)
        {
            if (stop == gone)
                left.PassOver(route.Visits[stop]);
            else
                left.Add(route.Stops[stop], route.Visits[stop]);
        }

        return engine.Evaluate(route.Home, left.Customers, left.Visits);
    }

    /// <summary>Adds what fits of a share to a route's visit to the customer, and leaves the rest in it.</summary>
    private Route Fill(Route route, int customer, ref double share)
    {
        int stop = Array.IndexOf(route.Stops, customer);
        if (stop < 0 || share == 0)
            return route;
        var vehicle = engine.Network.Vehicles[route.Home.Vehicle];
        var place = new GapPlace(stop + 1, TripPlace.Follows);
        double added = Math.Clamp(
            FittingShare.InGap(terms, vehicle, route.Stops, route.Visits, place, customer),
            0,
            share
        );
        if (share - added < Tolerance)
            added = share;
        Visit[] visits = [.. route.Visits];
        double total = visits[stop].Share + added;
        visits[stop] = visits[stop] with { Share = total > Visit.NearlyAll ? 1 : total };
        var fuller = engine.Evaluate(route.Home, route.Stops, visits);
        if (fuller.Excess > route.Excess)
            return route;
        share -= added;
        return fuller;
    }
}

using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// Hands all routes of a depot to a twin, such as a smaller size, wherever that makes a plan better. A chain cannot: it
/// moves a few customers at a time, and would pay for both depots meanwhile.
/// </summary>
internal sealed class Resizing(RouteEngine engine, DepotChoice choice)
{
    // Of a crowd of twins, a depot's routes are priced at so many: those that fit and are cheapest by their terms.
    private const int MostTried = 16;

    // As a part of a depot's cost, a gain that is more than rounding.
    private const double LeastGain = 1e-12;

    private readonly Network network = engine.Network;

    /// <summary>Returns the plan itself if no twin is better.</summary>
    public Solution Improve(Solution plan)
    {
        while (true)
        {
            var handovers = Handovers(plan);
            var next = After(plan, handovers);

            // Depots may draw on limits that they share, and then gain less together than each would alone.
            for (int i = 0; i < handovers.Count && handovers.Count > 1 && !next.Beats(plan); i++)
                next = After(plan, [handovers[i]]);
            if (!next.Beats(plan))
                return plan;
            plan = next;
        }
    }

    private Solution After(Solution plan, List<Handover> handovers)
    {
        if (handovers.Count == 0)
            return plan;
        HashSet<int> closed = [.. handovers.Select(handover => handover.From)];
        var kept = plan.Routes.Where(route => !closed.Contains(route.Depot));
        var twinOf = handovers.ToDictionary(handover => handover.From, handover => handover.Routes[0].Depot);
        var supply = plan.Supply?.Select(route => route.Renamed(twinOf)).ToArray();
        return choice.Price([.. kept, .. handovers.SelectMany(handover => handover.Routes)], SupplySearch.Fit(supply));
    }

    /// <summary>The best twin of each depot that has a better one. No two take the same site.</summary>
    private List<Handover> Handovers(Solution plan)
    {
        HashSet<int> openSites = [.. plan.OpenDepots.Select(network.Sizes.SiteOf)];
        var replaceable = plan.Routes.Where(route =>
            network.Sizes.TwinsOf(route.Depot).Length > 1 && !network.MustOpen[route.Depot]
        );
        List<Handover> handovers = [];
        foreach (var routes in replaceable.GroupBy(route => route.Depot))
        {
            if (BestHandover([.. routes], openSites, plan.ShadowPrices) is not { } handover)
                continue;
            handovers.Add(handover);
            openSites.Add(network.Sizes.SiteOf(handover.Routes[0].Depot));
        }

        return handovers;
    }

    private Handover? BestHandover(Route[] routes, HashSet<int> openSites, double[]? shadowPrices)
    {
        int depot = routes[0].Depot;
        var (leastExcess, leastCost) = Standing(routes, shadowPrices);
        leastCost -= LeastGain * Math.Abs(leastCost);
        Handover? best = null;
        foreach (int twin in TwinsToTry(routes, openSites))
        {
            var moved = Array.ConvertAll(routes, route =>
                engine.Evaluate(route.Home with { Depot = twin }, route.Stops, route.Visits)
            );
            var (excess, cost) = Standing(moved, shadowPrices);
            if (excess > leastExcess || (excess == leastExcess && cost >= leastCost))
                continue;
            (leastExcess, leastCost) = (excess, cost);
            best = new(depot, moved);
        }

        return best;
    }

    private IEnumerable<int> TwinsToTry(Route[] routes, HashSet<int> openSites)
    {
        int depot = routes[0].Depot;
        double load = routes.Sum(route => route.Load);
        double overload = Overload(depot, load, routes.Length);
        int[] tied =
        [
            .. routes.SelectMany(route => route.Stops).Where(stop => network.PinnedDepot[stop] != Network.NotPinned),
        ];
        return network
            .Sizes.StandInsFor(depot, openSites.Contains)
            .Where(twin => Array.BinarySearch(choice.Candidates, twin) >= 0)
            .Where(twin => Overload(twin, load, routes.Length) <= overload)
            .Where(twin => network.Depots[twin].MaxRoutes >= routes.Length)
            .Where(twin => Array.TrueForAll(tied, customer => network.MayServe(twin, customer)))
            .OrderBy(twin => network.OpeningCost[twin] + engine.Price(twin, 0, load))
            .Take(MostTried);
    }

    /// <summary>How far one depot and its routes are over their limits, and what they cost.</summary>
    private (double Excess, double Cost) Standing(Route[] routes, double[]? shadowPrices)
    {
        int depot = routes[0].Depot;
        double excess =
            routes.Sum(route => route.Excess) + Overload(depot, routes.Sum(route => route.Load), routes.Length);
        double bill = network.DepotCost?.BillOfPart(routes, [network.Depots[depot]], shadowPrices).Cost ?? 0;
        return (excess, network.OpeningCost[depot] + routes.Sum(route => route.Cost) + bill);
    }

    private double Overload(int depot, double load, int routes) =>
        engine.Scales.PerLoad * Math.Max(0, load - network.Depots[depot].Capacity)
        + engine.Scales.PerBlockedLeg * Math.Max(0, routes - network.Depots[depot].MaxRoutes);

    /// <param name="Routes">Those of the depot, at its twin.</param>
    private sealed record Handover(int From, Route[] Routes);
}

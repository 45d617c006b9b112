using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>Proofs that some customer cannot be reached, or not in time.</summary>
internal sealed class Reachability(DepotInstance instance, DepotSearchProblem search)
{
    // Where every pair is a leg, shortest paths take quadratic time; past this many legs in all, the search is left to
    // find out.
    private const long MostLegs = 30_000_000;

    private readonly RouteEngine engine = search.Engine;
    private readonly Network network = search.Engine.Network;
    private readonly int[] depots = Serving(search.Engine.Network);
    private readonly ShortestWays ways = new(instance.Distances, search.Customers, search.Depots, MostLegs);

    public Func<int, bool> NeedsVisit { get; init; } = _ => true;

    /// <summary>What to say of a customer that no road leads to.</summary>
    public Func<int, string> Unreached { get; init; } = _ => "cannot be reached";

    public IEnumerable<Reason> Reasons()
    {
        foreach (var group in Doubtful().GroupBy(customer => network.PinnedDepot[customer]))
        {
            bool isTied = group.Key != Network.NotPinned;
            var leastDriving = LeastDriving(isTied ? [group.Key] : depots);
            foreach (int customer in group)
            {
                string origin = search.Customers[customer].Depot is { } name
                    ? $"its depot {Quote.Text(name)}"
                    : "a depot";
                double leastTime = leastDriving(customer) + network.ServiceTime[customer];
                if (Fault(customer, origin, leastTime) is not { } fault)
                    continue;
                var site = search.Customers[customer];
                yield return Reason.OfCustomer(site, null, $"customer {Quote.Text(site.Id)} {fault}");
            }
        }
    }

    private string? Fault(int customer, string origin, double leastTime)
    {
        if (double.IsInfinity(leastTime))
            return $"{Unreached(customer)}: no roads lead from {origin} to it and back";
        if (CheckedLegs.IsWithin(leastTime, instance.Vehicle.MaxDuration))
            return null;
        return $"cannot be served in time: a trip from {origin} takes at least {Quote.Number(leastTime)}, "
            + $"over the maxDuration of {Quote.Number(instance.Vehicle.MaxDuration)}";
    }

    /// <summary>For a customer, a lower bound on the time from any of some depots to it and back.</summary>
    private Func<int, double> LeastDriving(int[] sources)
    {
        if (instance.Distances.IsMetric)
            return customer => sources.Min(depot => RoundTrip(customer, depot));
        if (Quickest(sources, outward: true) is { } there && Quickest(sources, outward: false) is { } back)
            return customer => there[customer] + back[customer];
        return _ => 0;
    }

    /// <summary>
    /// The depots that may have a route. If those that must open reach the limit on their number, no other may.
    /// </summary>
    private static int[] Serving(Network network)
    {
        bool mayOpenMore = network.MustOpen.Count(must => must) < network.MostOpen;
        var serving = network.Depots.Where(depot =>
            depot.MaxRoutes > 0 && (mayOpenMore || network.NeedsSiteOf(depot.Depot))
        );
        return [.. serving.Select(depot => depot.Depot)];
    }

    /// <summary>The customers whose own or nearest depot cannot serve them on a route of their own.</summary>
    private List<int> Doubtful()
    {
        List<int> doubtful = [];
        var tree = new KdTree(network.Points, Array.ConvertAll(depots, network.SiteOf));
        var nearest = new int[1];
        for (int customer = 0; customer < network.Customers; customer++)
        {
            if (!NeedsVisit(customer))
                continue;
            int depot = network.PinnedDepot[customer];
            if (depot == Network.NotPinned)
            {
                tree.Nearest(network.Points[customer], nearest);
                depot = nearest[0] - network.Customers;
            }
            double trip = RoundTrip(customer, depot);
            if (double.IsInfinity(trip) || trip + network.ServiceTime[customer] > network.Vehicles[0].MaxDuration)
                doubtful.Add(customer);
        }
        return doubtful;
    }

    private double RoundTrip(int customer, int depot) =>
        Leg(network.SiteOf(depot), customer) + Leg(customer, network.SiteOf(depot));

    private double Leg(int from, int to) =>
        engine.Length(from, to) < engine.Blocked ? engine.Time(from, to) : double.PositiveInfinity;

    /// <summary>
    /// The least time between the depots and each customer, serving those on the way; null if that would take too long
    /// to work out.
    /// </summary>
    private double[]? Quickest(int[] sources, bool outward) =>
        ways.From(
            sources,
            (site, next) => outward ? Leg(site, next) : Leg(next, site),
            site => network.ServiceTime[site]
        );
}

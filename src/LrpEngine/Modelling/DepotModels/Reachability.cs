using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>Proofs that some customer cannot be reached, or not in time.</summary>
internal sealed class Reachability(DepotInstance problem, DepotSearchProblem search)
{
    // Where every pair is a leg, shortest paths take quadratic time; past this many legs in all, the search is left to
    // find out.
    private const long MostLegs = 30_000_000;

    private readonly RouteEngine engine = search.Engine;
    private readonly Network network = search.Engine.Network;
    private readonly int[] depots = Serving(search.Engine.Network);

    public Func<int, bool> NeedsVisit { get; init; } = _ => true;

    /// <summary>What to say of a customer that no road leads to.</summary>
    public Func<int, string> Unreached { get; init; } = _ => "cannot be reached";

    public IEnumerable<Reason> Reasons()
    {
        var doubtful = Doubtful();

        bool directIsQuickest = problem.Distances.IsMetric;
        long legsLeft = MostLegs;
        foreach (var group in doubtful.GroupBy(customer => network.PinnedDepot[customer]))
        {
            int[] sources = group.Key == Network.NotPinned ? depots : [group.Key];
            double[]? there = directIsQuickest ? null : Quickest(sources, outward: true, ref legsLeft);
            double[]? back = there is null ? null : Quickest(sources, outward: false, ref legsLeft);
            foreach (int customer in group)
            {
                double driving =
                    directIsQuickest ? sources.Min(depot => RoundTrip(customer, depot))
                    : there is null || back is null ? 0
                    : there[customer] + back[customer];
                double least = driving + network.ServiceTime[customer];
                string name = $"customer {Quote.Text(search.Customers[customer].Id)}";
                string from =
                    group.Key == Network.NotPinned ? "a depot" : $"its depot {Quote.Text(search.Depots[group.Key].Id)}";
                if (double.IsInfinity(least))
                    yield return Reason.OfCustomer(
                        search.Customers[customer],
                        null,
                        $"{name} {Unreached(customer)}: no roads lead from {from} to it and back"
                    );
                else if (!CheckedLegs.IsWithin(least, problem.Vehicle.MaxDuration))
                {
                    yield return Reason.OfCustomer(
                        search.Customers[customer],
                        null,
                        $"{name} cannot be served in time: a trip from {from} takes at least {Quote.Number(least)}, "
                            + $"over the maxDuration of {Quote.Number(problem.Vehicle.MaxDuration)}"
                    );
                }
            }
        }
    }

    /// <summary>
    /// The depots that may have a route. If those that must open reach the limit on their number, no other may.
    /// </summary>
    private static int[] Serving(Network network)
    {
        bool mayOpenMore = network.MustOpen.Count(must => must) < network.MostOpen;
        return
        [
            .. network
                .Depots.Where(depot => depot.MaxRoutes > 0 && (mayOpenMore || network.MustOpen[depot.Depot]))
                .Select(depot => depot.Depot),
        ];
    }

    /// <summary>The customers that no depot can serve on a route of their own.</summary>
    private List<int> Doubtful()
    {
        List<int> doubtful = [];
        var tree = new KdTree(network.Points, Array.ConvertAll(depots, network.SiteOf));
        var nearest = new int[1];
        for (int customer = 0; customer < network.Customers; customer++)
        {
            if (!NeedsVisit(customer))
                continue;
            int pin = network.PinnedDepot[customer];
            if (pin == Network.NotPinned)
                tree.Nearest(network.Points[customer], nearest);
            double trip = RoundTrip(customer, pin == Network.NotPinned ? nearest[0] - network.Customers : pin);
            if (double.IsInfinity(trip) || trip + network.ServiceTime[customer] > network.MaxDuration)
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
    private double[]? Quickest(int[] sources, bool outward, ref long legsLeft)
    {
        var times = new double[network.Customers];
        Array.Fill(times, double.PositiveInfinity);
        var open = new PriorityQueue<int, double>();
        foreach (int depot in sources)
            open.Enqueue(network.SiteOf(depot), 0);
        var joined = JoinedCustomers();
        while (open.TryDequeue(out int site, out double time))
        {
            if (site < times.Length && time > times[site])
                continue;
            double leaves = time + (site < times.Length ? network.ServiceTime[site] : 0);
            foreach (int next in joined(site))
            {
                if (--legsLeft < 0)
                    return null;
                double arrives = leaves + (outward ? Leg(site, next) : Leg(next, site));
                if (arrives < times[next])
                    open.Enqueue(next, times[next] = arrives);
            }
        }
        return times;
    }

    /// <summary>For a site, the customers that may be one leg away.</summary>
    private Func<int, int[]> JoinedCustomers()
    {
        int[] all = [.. Enumerable.Range(0, network.Customers)];
        if (problem.Distances is not { Table: { } table, EstimatesMissing: false })
            return _ => all;
        var customerAt = all.ToDictionary(customer => table.Places[search.Customers[customer].Id]);
        return site =>
        {
            int place = table.Places[
                site < all.Length ? search.Customers[site].Id : search.Depots[site - all.Length].Id
            ];
            int[] places = [place, .. table.Roads.EndsFrom(place)];
            return [.. places.Where(customerAt.ContainsKey).Select(end => customerAt[end])];
        };
    }
}

using System.Runtime.CompilerServices;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots.Breeding;

/// <summary>Ways to combine the routes of two solutions.</summary>
internal static class Crossover
{
    // An exchange takes between the first part of the donor's routes and that much more, of those that a cross
    // may reach.
    private const double LeastDonated = 0.1;
    private const double DonatedSpread = 0.4;

    // As a part of the plan's cost, a gain that is more than rounding.
    private const double LeastGain = 1e-9;

    /// <summary>
    /// The donor's routes around a random customer, and what they leave of the host's (selective route exchange, Nagata
    /// and Kobayashi 2010).
    /// </summary>
    /// <param name="crossed">See <see cref="RouteTuning.CrossedCustomers"/>.</param>
    [MethodImpl(Compile.Hot)]
    public static Refit Exchange(
        RouteEngine engine,
        Solution host,
        Solution donor,
        int[] depots,
        double crossed,
        ref Rng random
    )
    {
        var routes = RoutesAround(engine.Network, donor.Routes, crossed, ref random);
        var isDonated = new bool[engine.Network.Customers];
        foreach (var route in routes)
        {
            foreach (int stop in route.Stops)
                isDonated[stop] = true;
        }

        var child = new Refit(engine, depots, host.ShadowPrices);
        List<int> left = [];
        foreach (var route in host.Routes)
        {
            left.Clear();
            foreach (int stop in route.Stops)
            {
                if (!isDonated[stop])
                    left.Add(stop);
            }

            // A route that has lost half of its customers is not worth keeping.
            if (left.Count == route.Stops.Length)
                routes.Add(route);
            else if (2 * left.Count > route.Stops.Length)
                routes.Add(engine.Without(route, isDonated));
            else
                child.Unrouted.AddRange(left);
        }

        child.KeepOrReroot(routes);
        return child;
    }

    /// <summary>
    /// Where some routes of the donor serve just the customers of some routes of the host, for less, the host takes
    /// them (partition crossover, Whitley, Hains and Howe 2009). Returns the host itself if nothing is gained.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static Solution Partition(Network network, DepotChoice choice, Solution host, Solution donor)
    {
        var groups = new RouteGroups(network.Customers, host.Routes, donor.Routes);
        var gain = new double[host.Routes.Length + donor.Routes.Length];
        for (int i = 0; i < host.Routes.Length; i++)
            gain[groups.OfHost[i]] += NetCost(network, host.Routes[i]);
        for (int i = 0; i < donor.Routes.Length; i++)
            gain[groups.OfDonor[i]] -=
                donor.Routes[i].Excess > 0 ? double.PositiveInfinity : NetCost(network, donor.Routes[i]);

        // A group may overload a depot or open one, so each is tried on top of those that were taken.
        var best = host;
        var isTaken = new bool[gain.Length];
        for (int group = 0; group < gain.Length; group++)
        {
            if (!(gain[group] > LeastGain * host.Cost))
                continue;
            isTaken[group] = true;
            var mixed = choice.Price(groups.Mix(isTaken), SupplySearch.Fit(best.Supply));
            if (mixed.IsFeasible && mixed.Beats(best))
                best = mixed;
            else
                isTaken[group] = false;
        }

        return best;
    }

    /// <summary>A route's cost, less what its customers would cost unserved.</summary>
    private static double NetCost(Network network, Route route)
    {
        double cost = route.Cost;
        for (int stop = 0; stop < route.Stops.Length && network.UnservedPrices is { } prices; stop++)
            cost -= network.IsOptional(route.Stops[stop]) ? route.ShareAt(stop) * prices[route.Stops[stop]] : 0;
        return cost;
    }

    /// <summary>A random number of the routes whose stops are nearest, on average, to a random customer.</summary>
    [MethodImpl(Compile.Hot)]
    private static List<Route> RoutesAround(Network network, Route[] routes, double crossed, ref Rng random)
    {
        var centre = network.Points[random.Below(network.Customers)];
        var order = new long[routes.Length];
        for (int i = 0; i < order.Length; i++)
        {
            float sum = 0;
            foreach (int stop in routes[i].Stops)
                sum += centre.DistanceTo(network.Points[stop]);
            order[i] = SortKey.Ascending(sum / routes[i].Stops.Length, i);
        }

        Array.Sort(order);
        double scale = Math.Min(1, crossed / network.Customers);
        int count = 1 + (int)(scale * order.Length * (LeastDonated + DonatedSpread * random.NextDouble()));
        List<Route> near = [];
        for (int i = 0; i < Math.Min(count, order.Length); i++)
            near.Add(routes[SortKey.IndexOf(order[i])]);
        return near;
    }
}

using System.Runtime.CompilerServices;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>Ways to combine the routes of two solutions.</summary>
internal static class Crossover
{
    /// <summary>
    /// The donor's routes around a random customer, and what they leave of the host's (selective route exchange, Nagata
    /// and Kobayashi 2010).
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public static Refit Exchange(RouteEngine engine, Solution host, Solution donor, int[] depots, ref Rng random)
    {
        var network = engine.Network;
        var centre = network.Points[random.Below(network.Customers)];
        var order = new long[donor.Routes.Length];
        for (int i = 0; i < order.Length; i++)
        {
            float sum = 0;
            foreach (int stop in donor.Routes[i].Stops)
                sum += centre.DistanceTo(network.Points[stop]);
            order[i] = SortKey.Ascending(sum / donor.Routes[i].Stops.Length, i);
        }
        Array.Sort(order);

        List<Route> routes = [];
        var isDonated = new bool[network.Customers];
        foreach (long key in order.AsSpan(0, 1 + (int)(order.Length * (0.1 + 0.4 * random.NextDouble()))))
        {
            routes.Add(donor.Routes[SortKey.IndexOf(key)]);
            foreach (int stop in routes[^1].Stops)
                isDonated[stop] = true;
        }
        var child = new Refit(engine, depots, host.PlantPrices);
        List<int> left = [];
        foreach (var route in host.Routes)
        {
            left.Clear();
            foreach (int stop in route.Stops)
            {
                if (!isDonated[stop])
                    left.Add(stop);
            }
            if (left.Count == route.Stops.Length)
                routes.Add(route);
            else if (2 * left.Count > route.Stops.Length)
                routes.Add(engine.Evaluate(route.Depot, [.. left]));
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
        var (hostGroup, donorGroup) = Groups(network, host.Routes, donor.Routes);
        var gain = new double[host.Routes.Length];
        for (int i = 0; i < hostGroup.Length; i++)
            gain[hostGroup[i]] += host.Routes[i].Cost;
        for (int i = 0; i < donorGroup.Length; i++)
            gain[donorGroup[i]] -= donor.Routes[i].Excess > 0 ? double.PositiveInfinity : donor.Routes[i].Cost;

        var best = host;
        var isTaken = new bool[gain.Length];
        for (int group = 0; group < gain.Length; group++)
        {
            if (!(gain[group] > 1e-9 * host.Cost))
                continue;
            isTaken[group] = true;
            List<Route> routes = [];
            for (int i = 0; i < hostGroup.Length; i++)
            {
                if (!isTaken[hostGroup[i]])
                    routes.Add(host.Routes[i]);
            }
            for (int i = 0; i < donorGroup.Length; i++)
            {
                if (isTaken[donorGroup[i]])
                    routes.Add(donor.Routes[i]);
            }
            var mixed = choice.Price([.. routes]);
            if (mixed.IsFeasible && mixed.Beats(best))
                best = mixed;
            else
                isTaken[group] = false;
        }
        return best;
    }

    /// <summary>Names each route by one host route, the same for all routes that shared customers link.</summary>
    [MethodImpl(Compile.Hot)]
    private static (int[] Host, int[] Donor) Groups(Network network, Route[] host, Route[] donor)
    {
        var routeOf = new int[network.Customers];
        var parent = new int[host.Length];
        var donorGroup = new int[donor.Length];
        for (int i = 0; i < host.Length; i++)
        {
            parent[i] = i;
            foreach (int stop in host[i].Stops)
                routeOf[stop] = i;
        }
        foreach (var route in donor)
        {
            foreach (int stop in route.Stops)
                parent[Root(parent, routeOf[stop])] = Root(parent, routeOf[route.Stops[0]]);
        }
        for (int i = 0; i < host.Length; i++)
            parent[i] = Root(parent, i);
        for (int i = 0; i < donor.Length; i++)
            donorGroup[i] = parent[routeOf[donor[i].Stops[0]]];
        return (parent, donorGroup);
    }

    [MethodImpl(Compile.Inline)]
    private static int Root(int[] parent, int member)
    {
        while (parent[member] != member)
            member = parent[member] = parent[parent[member]];
        return member;
    }
}

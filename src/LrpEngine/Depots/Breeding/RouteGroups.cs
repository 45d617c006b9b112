using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Breeding;

/// <summary>
/// Groups the routes of two plans so that routes which share a customer are together. A group is named by one of its
/// routes, counted through the host's and then the donor's.
/// </summary>
internal sealed class RouteGroups
{
    private readonly Route[] host;
    private readonly Route[] donor;

    // A disjoint-set forest: each route points towards the one that names its group.
    private readonly int[] parents;

    [MethodImpl(Compile.Hot)]
    public RouteGroups(int customers, Route[] host, Route[] donor)
    {
        this.host = host;
        this.donor = donor;

        parents = new int[host.Length + donor.Length];
        var routeOf = new int[customers];
        Array.Fill(routeOf, -1);
        for (int route = 0; route < parents.Length; route++)
        {
            parents[route] = route;
            foreach (int stop in (route < host.Length ? host[route] : donor[route - host.Length]).Stops)
            {
                if (routeOf[stop] < 0)
                    routeOf[stop] = route;
                else
                    Join(route, routeOf[stop]);
            }
        }

        for (int route = 0; route < parents.Length; route++)
            parents[route] = Root(route);
        OfHost = parents[..host.Length];
        OfDonor = parents[host.Length..];
    }

    /// <summary>The group of each of the host's routes.</summary>
    public int[] OfHost { get; }

    public int[] OfDonor { get; }

    /// <summary>The donor's routes in the groups that are taken, and the host's in the others.</summary>
    public Route[] Mix(bool[] isTaken)
    {
        List<Route> routes = [];
        for (int i = 0; i < host.Length; i++)
        {
            if (!isTaken[OfHost[i]])
                routes.Add(host[i]);
        }

        for (int i = 0; i < donor.Length; i++)
        {
            if (isTaken[OfDonor[i]])
                routes.Add(donor[i]);
        }

        return [.. routes];
    }

    /// <summary>The group keeps the name that the first has, unless that is a donor's.</summary>
    [MethodImpl(Compile.Inline)]
    private void Join(int one, int other)
    {
        int own = Root(one);
        int met = Root(other);
        if (own < host.Length)
            parents[met] = own;
        else
            parents[own] = met;
    }

    /// <summary>It halves the path as it goes.</summary>
    [MethodImpl(Compile.Inline)]
    private int Root(int route)
    {
        while (parents[route] != route)
        {
            parents[route] = parents[parents[route]];
            route = parents[route];
        }

        return route;
    }
}

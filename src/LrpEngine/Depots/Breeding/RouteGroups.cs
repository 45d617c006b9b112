using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Breeding;

/// <summary>
/// Groups the routes of two plans so that routes which share a customer are together. A group is named by one of its
/// host routes.
/// </summary>
internal sealed class RouteGroups
{
    private readonly Route[] host;
    private readonly Route[] donor;

    [MethodImpl(Compile.Hot)]
    public RouteGroups(int customers, Route[] host, Route[] donor)
    {
        this.host = host;
        this.donor = donor;

        // Until the end, a disjoint-set forest: each host route points towards the one that names its group.
        OfHost = new int[host.Length];
        var routeOf = new int[customers];
        for (int i = 0; i < host.Length; i++)
        {
            OfHost[i] = i;
            foreach (int stop in host[i].Stops)
                routeOf[stop] = i;
        }

        foreach (var route in donor)
        {
            foreach (int stop in route.Stops)
                OfHost[Root(routeOf[stop])] = Root(routeOf[route.Stops[0]]);
        }

        for (int i = 0; i < host.Length; i++)
            OfHost[i] = Root(i);
        OfDonor = new int[donor.Length];
        for (int i = 0; i < donor.Length; i++)
            OfDonor[i] = OfHost[routeOf[donor[i].Stops[0]]];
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

    /// <summary>It halves the path as it goes.</summary>
    [MethodImpl(Compile.Inline)]
    private int Root(int route)
    {
        while (OfHost[route] != route)
        {
            OfHost[route] = OfHost[OfHost[route]];
            route = OfHost[route];
        }

        return route;
    }
}

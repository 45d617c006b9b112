using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots.FirstPlans;

/// <summary>
/// Routes one depot's customers by a chain's own greedy insertion, farthest first, and so keeps every rule that a chain
/// does. It serves one thread.
/// </summary>
internal sealed class FirstInsertion(RouteEngine engine)
{
    // Each customer tries every route, so a large depot's are routed in groups of about so many near ones.
    private const int GroupSize = 1000;

    // With windows, one large group gets a few long and tangled routes. A chain joins routes far more easily than it
    // opens them, so it starts from groups of about so many, if the fleet allows that.
    private const int TimedGroupSize = 100;

    private readonly Workspace workspace = engine.NewWorkspace(profile: null);

    /// <summary>
    /// Each group may use the whole fleet. The chain that gets its routes keeps those that it has vehicles for.
    /// </summary>
    /// <param name="customers">In ascending order.</param>
    public List<Route> Route(int depot, List<int> customers)
    {
        var network = engine.Network;
        if (network.Days is { HasDeadlines: true } && customers.Count >= 2 * TimedGroupSize)
        {
            var local = InGroups(depot, customers, TimedGroupSize);
            if (local.TrueForAll(route => route.Excess == 0) && FleetSharing.Missing(network, [.. local], null) == 0)
                return local;
        }

        return InGroups(depot, customers, GroupSize);
    }

    /// <summary>Some routes of one depot again, with only so many vehicles of each kind.</summary>
    public Route[] Limit(Route[] routes, int[]? vehicles)
    {
        var share = engine.Network.Depots[routes[0].Depot] with { Capacity = double.PositiveInfinity };
        workspace.Load(
            new(routes, [share])
            {
                Vehicles = vehicles,
                IsFirst = true,
                PenaltyFactor = ChainUnit.InsertingFactor,
            }
        );
        return workspace.Finish();
    }

    private List<Route> InGroups(int depot, List<int> customers, int size)
    {
        var share = engine.Network.Depots[depot];
        int groups = Math.Clamp((customers.Count + size / 2) / size, 1, Math.Max(1, share.MaxRoutes));
        share = share with { Capacity = double.PositiveInfinity, MaxRoutes = share.MaxRoutes / groups };
        List<Route> routes = [];
        foreach (int[] group in customers.Chunk((customers.Count + groups - 1) / groups))
        {
            workspace.Load(
                new([], [share])
                {
                    Unrouted = FarthestFirst(depot, group),
                    IsFirst = true,
                    PenaltyFactor = ChainUnit.InsertingFactor,
                }
            );
            routes.AddRange(workspace.Finish());
        }

        return routes;
    }

    private int[] FarthestFirst(int depot, int[] customers)
    {
        var order = new long[customers.Length];
        for (int i = 0; i < order.Length; i++)
            order[i] = SortKey.Descending((float)engine.RoundTrip(customers[i], depot), customers[i]);
        Array.Sort(order);
        return Array.ConvertAll(order, SortKey.IndexOf);
    }
}

using LrpEngine.Depots.FirstPlans;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Baselines.Sajjadi;

/// <summary>The two savings procedures with which Sajjadi and Cheraghi order a route's customers.</summary>
internal sealed class Sequencing(RouteEngine engine)
{
    private readonly int[] scratch = new int[engine.Network.Customers];

    /// <summary>Puts a customer where it adds least (Wu, Low and Bai 2002).</summary>
    public Route Insert(int depot, int[] stops, int customer)
    {
        int home = engine.Network.SiteOf(depot);
        int[] sites = [home, .. stops, home];
        int gap = Enumerable.Range(0, stops.Length + 1).MinBy(i => Detour(sites[i], customer, sites[i + 1]));
        return engine.Evaluate(depot, [.. stops.AsSpan(0, gap), customer, .. stops.AsSpan(gap)]);
    }

    /// <summary>Puts a depot into the ring of a route's customers where it adds least, by the same rule.</summary>
    public Route Reroot(Route route, int depot)
    {
        var stops = route.Stops;
        int home = engine.Network.SiteOf(depot);
        int[] ring = [stops[^1], .. stops];
        int cut = Enumerable.Range(0, stops.Length).MinBy(i => Detour(ring[i], home, ring[i + 1]));
        return engine.Evaluate(depot, [.. stops.AsSpan(cut), .. stops.AsSpan(0, cut)]);
    }

    /// <summary>The same customers in the order of Clarke and Wright's savings, if that is cheaper.</summary>
    public Route Rebuild(Route route)
    {
        var rebuilt = Savings.Build(engine, route.Depot, [.. route.Stops.Order()], 1, scratch)[0];
        return rebuilt.Cost + rebuilt.Excess < route.Cost + route.Excess ? rebuilt : route;
    }

    private double Detour(int from, int via, int to) =>
        engine.Length(from, via) + engine.Length(via, to) - engine.Length(from, to);
}

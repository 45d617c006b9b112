using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Chains;

/// <summary>The ids of the best feasible state of one work unit.</summary>
internal sealed class BestRoutes
{
    private int[] stops = [];

    // For each route, its home and where its customers end among the stops.
    private (Home Home, int End)[] routes = [];
    private int count;

    public void Reset(int customers)
    {
        if (stops.Length >= customers)
            return;
        stops = new int[customers];
        routes = new (Home, int)[customers];
    }

    [MethodImpl(Compile.Hot)]
    public void Record<TMetric>(RouteStore<TMetric> store)
        where TMetric : struct, IMetric
    {
        count = 0;
        int end = 0;
        for (int slot = 0; slot < store.Slots; slot++)
        {
            if (store.Routes[slot].Count == 0)
                continue;
            foreach (int customer in store.CustomersOf(slot))
                stops[end++] = customer;
            routes[count++] = (store.Routes[slot].Home, end);
        }
    }

    public Route[] ToRoutes(RouteEngine engine)
    {
        var result = new Route[count];
        int start = 0;
        for (int i = 0; i < count; i++)
        {
            result[i] = engine.Evaluate(routes[i].Home, stops[start..routes[i].End]);
            start = routes[i].End;
        }

        return result;
    }
}

using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Chains;

/// <summary>The ids of the best feasible state of one work unit.</summary>
internal sealed class BestRoutes
{
    private int[] stops = [];
    private (int Depot, int End)[] routes = [];
    private int count;

    public void Reset(int customers)
    {
        if (stops.Length < customers)
        {
            stops = new int[customers];
            routes = new (int, int)[customers];
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Record<TMetric>(RouteStore<TMetric> store)
        where TMetric : struct, IMetric
    {
        count = 0;
        for (int slot = 0, end = 0; slot < store.Slots; slot++)
        {
            if (store.Routes[slot].Count == 0)
                continue;
            foreach (int customer in store.CustomersOf(slot))
                stops[end++] = customer;
            routes[count++] = (store.Routes[slot].Depot, end);
        }
    }

    public Route[] ToRoutes(RouteEngine engine)
    {
        var result = new Route[count];
        for (int i = 0; i < count; i++)
            result[i] = engine.Evaluate(routes[i].Depot, stops[(i == 0 ? 0 : routes[i - 1].End)..routes[i].End]);
        return result;
    }
}

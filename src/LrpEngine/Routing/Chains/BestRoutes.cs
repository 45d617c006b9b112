using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Chains;

/// <summary>The ids of the best feasible state of one work unit.</summary>
internal sealed class BestRoutes
{
    private int[] stops = [];
    private Visit[] visits = [];

    // For each route, its home and where its customers end among the stops.
    private (Home Home, int End)[] routes = [];
    private int count;

    public void Reset(int customers, bool hasVisits)
    {
        if (stops.Length >= customers)
            return;
        stops = new int[customers];
        visits = new Visit[hasVisits ? customers : 0];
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
            if (visits.Length > 0)
                store.VisitsOf(slot).CopyTo(visits.AsSpan(end));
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
            result[i] = ToRoute(engine, routes[i].Home, start, routes[i].End);
            start = routes[i].End;
        }

        return result;
    }

    private Route ToRoute(RouteEngine engine, Home home, int start, int end)
    {
        if (visits.Length == 0)
            return engine.Evaluate(home, stops[start..end]);
        var list = new StopList(hasVisits: true);
        for (int stop = start; stop < end; stop++)
            list.Add(stops[stop], visits[stop]);
        return engine.Evaluate(home, list.Customers, list.Visits);
    }
}

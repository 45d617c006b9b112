using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Tests.Routing.Storage;

public sealed class RouteStoreTests
{
    [Fact]
    public void A_route_that_keeps_outgrowing_its_home_never_fills_the_arena_or_harms_another()
    {
        const int Longest = 3000;
        var store = new RouteStore<PlaneMetric>(Longest + 1);
        int other = store.Open(0, 1);
        int growing = store.Open(0, 1);
        Append(store, other, 77_777);
        for (int customer = 0; customer < Longest; customer++)
        {
            Append(store, growing, customer);
            store.Commit();
        }
        Assert.Equal(Enumerable.Range(0, Longest), store.CustomersOf(growing).ToArray());
        Assert.Equal([77_777], store.CustomersOf(other).ToArray());
    }

    private static void Append(RouteStore<PlaneMetric> store, int slot, int customer)
    {
        ref var route = ref store.Touch(slot);
        store.Stops.Set<PlaneMetric>(route.Start + ++route.Count, customer, default);
    }
}

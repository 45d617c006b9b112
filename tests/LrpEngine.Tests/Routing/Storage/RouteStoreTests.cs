using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Tests.Routing.Storage;

public sealed class RouteStoreTests
{
    [Fact]
    public void A_route_that_keeps_outgrowing_its_block_never_fills_the_arena_or_harms_another()
    {
        const int Longest = 3000;
        var store = new RouteStore<PlaneMetric>(new Point[Longest + 2], Longest + 1);
        int other = store.Add(new(0), Longest + 1, [Longest]);
        int growing = store.Add(new(0), Longest + 1, []);
        for (int customer = 0; customer < Longest; customer++)
        {
            store.Insert(growing, after: customer, customer, 0, 0);
            store.Commit();
        }
        Assert.Equal(Enumerable.Range(0, Longest), store.CustomersOf(growing).ToArray());
        Assert.Equal([Longest], store.CustomersOf(other).ToArray());
    }
}

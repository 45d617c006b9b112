using LrpEngine.Depots;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots;

public sealed class DepotSharingTests
{
    private const double Rounding = 1e-9;

    /// <summary>Depots 0 to 2 have routes, and are overloaded, full, tight or roomy. Depot 3 has none.</summary>
    [SeededProperty]
    public void Shares_add_up_to_the_depot_and_a_region_is_short_only_where_the_depot_is(int seed)
    {
        var random = new Random(seed);
        var engine = PlainProblems.Draw(random, 30, 4).ToEngine();
        var routes = engine.RandomRoutes(random, [0, 1, 2]);
        for (int depot = 0; depot < 4; depot++)
        {
            var own = At(depot, routes);
            double capacity = own.Sum(route => route.Load) + random.GetItems([-2, 0, 3, 500], 1)[0];
            engine.LimitDepot(depot, Math.Max(0, capacity), own.Length + random.Next(8));
        }
        var regions = routes.GroupBy(_ => random.Next(4)).Select(region => region.ToArray()).ToList();

        var shares = Divide(engine, regions, seed);
        foreach (var depot in engine.Network.Depots)
        {
            var parts = shares.SelectMany(own => own).Where(share => share.Depot == depot.Depot).ToList();
            Assert.Equal(depot.Capacity, parts.Sum(share => share.Capacity), Rounding);
            Assert.Equal(depot.MaxRoutes, parts.Sum(share => share.MaxRoutes));

            double overload = 0;
            foreach (var (region, own) in regions.Zip(shares).Where(pair => At(depot.Depot, pair.First).Length > 0))
            {
                var share = Assert.Single(own, share => share.Depot == depot.Depot);
                Assert.InRange(At(depot.Depot, region).Length, 1, share.MaxRoutes);
                overload += Math.Max(0, At(depot.Depot, region).Sum(route => route.Load) - share.Capacity);
            }
            double load = At(depot.Depot, routes).Sum(route => route.Load);
            Assert.Equal(Math.Max(0, load - depot.Capacity), overload, Rounding);
        }
    }

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(100, 50, 50)]
    public void A_little_spare_capacity_goes_to_one_region_and_much_is_shared(double spare, double least, double most)
    {
        var engine = PlainProblems.Draw(new(1), [5, 5], 1).ToEngine();
        engine.LimitDepot(0, 10 + spare);
        var shares = Divide(
            engine,
            [
                [engine.Evaluate(0, [0])],
                [engine.Evaluate(0, [1])],
            ],
            seed: 1
        );
        Assert.Equal([least, most], shares.Select(own => Math.Round(own[0].Capacity - 5, 6)).Order());
    }

    [SeededProperty]
    public void The_overflows_of_the_regions_add_up_to_that_of_the_depot_in_each_column(int seed)
    {
        var random = new Random(seed);
        var engine = PlainProblems.Draw(random, 4, 1).ToEngine();
        double[] storage = Row(40);
        engine.Network.Depots[0] = engine.Network.Depots[0] with { Storage = storage };
        var routes = Array.ConvertAll(engine.AllCustomers(), stop =>
            engine.Evaluate(0, [stop]) with
            {
                Usage = Row(8),
            }
        );

        var shares = Divide(engine, [.. routes.Chunk(1)], seed);
        for (int column = 0; column < storage.Length; column++)
        {
            double[] used = Array.ConvertAll(routes, route => route.Usage[column]);
            double[] room = Array.ConvertAll(shares, own => own[0].Storage![column]);
            double overflow = used.Zip(room, (usage, limit) => Math.Max(0, usage - limit)).Sum();
            Assert.Equal(storage[column], room.Sum(), Rounding);
            Assert.Equal(Math.Max(0, used.Sum() - storage[column]), overflow, Rounding);
        }

        double[] Row(int bound) => [.. Enumerable.Range(0, Rows.WidthFor(8)).Select(_ => (double)random.Next(bound))];
    }

    private static Route[] At(int depot, Route[] routes) => Array.FindAll(routes, route => route.Depot == depot);

    private static DepotShare[][] Divide(RouteEngine engine, List<Route[]> regions, int seed)
    {
        var random = Rng.FromSeed(seed);
        return DepotSharing.Divide(engine.Network, regions, engine.Network.Depots, ref random);
    }
}

using LrpEngine.Depots;
using LrpEngine.Depots.Breeding;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots.Breeding;

public sealed class CrossoverTests
{
    [SeededProperty]
    public void An_exchange_has_every_customer_once_and_keeps_to_its_depots_and_their_fleets(int seed)
    {
        var random = new Random(seed);
        var engine = PlainProblems.Draw(random, 30, 3).ToEngine();
        int fleet = random.Next(4, 12);
        engine.LimitDepot(0, maxRoutes: fleet);
        engine.LimitDepot(1, maxRoutes: fleet);

        var child = Exchange(engine, engine.RandomRoutes(random, [0, 1]), engine.RandomRoutes(random, [1, 2]), seed);
        Assert.Equal(engine.AllCustomers(), child.Routes.Served().Concat(child.Unrouted).Order());
        Assert.All(child.Routes, route => Assert.InRange(route.Depot, 0, 1));
        Assert.All(child.Routes.CountBy(route => route.Depot), depot => Assert.InRange(depot.Value, 1, fleet));
        Assert.All(child.Routes, route => Assert.Equal(engine.Evaluate(route.Home, route.Stops).Cost, route.Cost));
    }

    [SeededProperty]
    public void An_exchange_takes_some_routes_of_the_donor_and_every_route_of_the_host_that_they_spare(int seed)
    {
        var random = new Random(seed);
        var engine = PlainProblems.Draw(random, 30, 2).ToEngine();
        var host = engine.RandomRoutes(random, [0, 1]);
        var donor = engine.RandomRoutes(random, [0, 1]);

        var child = Exchange(engine, host, donor, seed);
        var donated = child.Routes.Intersect(donor).ToList();
        Assert.InRange(donated.Count, 1, 1 + donor.Length / 2);
        Assert.Equal(host.Where(route => !route.Stops.Intersect(donated.Served()).Any()), host.Intersect(child.Routes));
    }

    [SeededProperty]
    public void On_one_depot_a_partition_is_the_cheapest_plan_of_its_parents_routes(int seed)
    {
        var random = new Random(seed);
        var engine = PlainProblems.Draw(random, 16, 1).ToEngine();
        var choice = DepotChoice.Whole(engine);
        var host = choice.Price(InDistricts(engine, random, [0]));
        var donor = choice.Price(InDistricts(engine, random, [0]));

        var child = Crossover.Partition(engine.Network, choice, host, donor);
        Assert.Equal(engine.AllCustomers(), child.Routes.Served());
        Problems.AssertClose(
            CheapestCover([.. host.Routes, .. donor.Routes], engine.AllCustomers()),
            child.Routes.Sum(route => route.Cost)
        );
    }

    [SeededProperty]
    public void A_partition_overloads_no_depot_and_is_the_host_itself_unless_it_is_cheaper(int seed)
    {
        var random = new Random(seed);
        var engine = PlainProblems.Draw(random, 16, 3).ToEngine();
        var routes = InDistricts(engine, random, [0, 1]);
        engine.LimitDepot(1, routes.Where(route => route.Depot == 1).Sum(route => route.Load) + 3);
        var choice = DepotChoice.Whole(engine);
        var host = choice.Price(routes);

        var child = Crossover.Partition(
            engine.Network,
            choice,
            host,
            choice.Price(InDistricts(engine, random, [1, 2]))
        );
        Assert.Equal(engine.AllCustomers(), child.Routes.Served());
        Assert.Equal(0, choice.Price(child.Routes).Excess);
        Assert.True(ReferenceEquals(child, host) || choice.Price(child.Routes).Cost < host.Cost);
    }

    private static Refit Exchange(RouteEngine engine, Route[] host, Route[] donor, int seed)
    {
        var random = Rng.FromSeed(seed);
        var choice = DepotChoice.Whole(engine);
        return Crossover.Exchange(engine, choice.Price(host), choice.Price(donor), [0, 1], crossed: 1000, ref random);
    }

    /// <summary>No route leaves its district of four customers, so two such plans have parts to trade.</summary>
    private static Route[] InDistricts(RouteEngine engine, Random random, int[] depots) =>
        [.. engine.AllCustomers().Chunk(4).SelectMany(district => engine.RandomRoutes(random, depots, district))];

    private static double CheapestCover(Route[] routes, int[] customers) =>
        customers.Length == 0
            ? 0
            : routes
                .Where(route => route.Stops.Contains(customers[0]) && route.Stops.All(customers.Contains))
                .Select(route => route.Cost + CheapestCover(routes, [.. customers.Except(route.Stops)]))
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
}

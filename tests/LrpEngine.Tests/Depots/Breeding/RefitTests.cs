using LrpEngine.Depots.Breeding;
using LrpEngine.Routing.Chains;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots.Breeding;

public sealed class RefitTests
{
    private readonly RouteEngine small = PlainProblems.Draw(new(1), 4, 3).ToEngine();

    [SeededProperty]
    public void A_route_is_rerooted_at_the_cheapest_of_all_depots_and_cuts(int seed)
    {
        var random = new Random(seed);
        var engine = PlainProblems.Draw(random, random.Next(1, 8), 5, mostDemand: 4).ToEngine();
        int[] depots = [1, 2, 4];
        int[] stops = engine.AllCustomers();
        random.Shuffle(stops);

        var refit = new Refit(engine, depots, null);
        refit.Reroot(engine.Evaluate(0, stops));
        var costs =
            from depot in depots
            from cut in Enumerable.Range(0, stops.Length)
            select engine.Evaluate(depot, [.. stops[cut..], .. stops[..cut]]).Cost;
        Assert.Equal(engine.AllCustomers(), refit.Routes.Served());
        Problems.AssertClose(costs.Min(), Assert.Single(refit.Routes).Cost);
    }

    [Fact]
    public void A_route_that_can_stay_keeps_its_place_and_one_that_finds_none_gives_up_its_customers()
    {
        small.LimitDepot(1, maxRoutes: 1);
        var staying = small.Evaluate(1, [2, 3]);
        var refit = new Refit(small, [1], null);
        refit.KeepOrReroot([small.Evaluate(0, [0, 1]), staying]);

        var unit = refit.Fill(new([], [small.Network.Depots[1]]));
        Assert.Same(staying, Assert.Single(unit.Routes));
        Assert.Equal([0, 1], unit.Unrouted);
    }

    [Fact]
    public void A_route_with_a_pinned_customer_goes_to_no_other_depot()
    {
        small.Network.PinnedDepot[0] = 0;
        var refit = new Refit(small, [1, 2], null);
        refit.Reroot(small.Evaluate(0, [0, 1]));
        Assert.Empty(refit.Routes);
        Assert.Equal([0, 1], refit.Unrouted);
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 1)]
    public void A_route_avoids_a_depot_without_room(int full, int roomy)
    {
        var drawn = PlainProblems.Draw(new(1), 3, 3);
        var problem = drawn with { Depots = [.. drawn.Depots.Select(depot => depot with { X = 0, Y = 0 })] };
        var engine = problem.ToEngine();
        engine.LimitDepot(full, capacity: 1);
        var refit = new Refit(engine, [1, 2], null);
        refit.Reroot(engine.Evaluate(0, [0, 1, 2]));
        Assert.Equal(roomy, Assert.Single(refit.Routes).Depot);
    }
}

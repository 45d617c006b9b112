using LrpEngine.Depots;
using LrpEngine.Depots.Ranking;
using LrpEngine.Depots.Siting;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Routing.Chains;
using LrpEngine.Search;
using LrpEngine.Testing.Drawing;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots.Siting;

public sealed class SiteSearchTests
{
    /// <summary>No window of a few depots has a whole depot's worth of room.</summary>
    [Fact]
    public void Room_that_is_spread_over_the_whole_map_closes_depots()
    {
        var drawn = new LocationRoutingGenerator(2000, 100, IsClustered: true, IsTight: false, 1).Generate();
        double capacity = Math.Ceiling(1.01 * drawn.Customers.Sum(customer => customer.Demand) / 40);
        var problem = drawn with
        {
            Depots = [.. drawn.Depots.Select(depot => depot with { Capacity = capacity, OpeningCost = 50_000 })],
        };
        Assert.Equal(40, problem.Solve(100_000).Plan().OpenDepots.Count);
    }

    [Fact]
    public void One_large_depot_takes_the_place_of_many_small_ones()
    {
        var drawn = PlainProblems.Draw(new(1), Enumerable.Repeat(5, 160), 12);
        var depots = drawn.Depots.Select(
            (depot, i) =>
                i == 0
                    ? depot with
                    {
                        Capacity = 800,
                        OpeningCost = 50_000,
                    }
                    : depot with
                    {
                        Capacity = 100,
                        OpeningCost = 10_000,
                    }
        );
        var engine = (drawn with { Depots = [.. depots] }).ToEngine();
        Assert.Equal([0], Anneal(engine, start: [.. Enumerable.Range(1, 8)], seed: 1).Set.Depots);
    }

    [SeededProperty(MaxTest = 30)]
    public void A_set_keeps_its_count_its_forced_depots_and_room_for_all(int seed)
    {
        var random = new Random(seed);
        var drawn = PlainProblems.Draw(random, 120, 30);
        var depots = drawn.Depots.Select(
            (depot, i) =>
                depot with
                {
                    Capacity = random.Next(100, 200),
                    OpeningCost = random.Next(2000),
                    Status = i == 3 ? SiteStatus.Required : default,
                }
        );
        var engine = (drawn with { Depots = [.. depots], FewestDepots = 7, MostDepots = 9 }).ToEngine();
        var (set, _, promising) = Anneal(engine, DepotChoice.Whole(engine).Widest(), seed);
        Assert.InRange(set.Depots.Length, 7, 9);
        Assert.Contains(3, set.Depots);
        Assert.True(set.Depots.Sum(engine.Network.Throughput) >= engine.Network.Demand.Sum());
        Assert.Equal(Enumerable.Range(0, 30), promising.Order());
    }

    [SeededProperty(MaxTest = 12)]
    public void Many_candidates_give_a_feasible_plan_with_any_parts_of_a_network(int seed, Support.Ground ground)
    {
        var problem = Drawn.Network(seed, 90, 70, ground, isRoomy: true, NetworkParts.Sizes | NetworkParts.Plants);
        Assert.Empty(problem.Solve(12_000).Plan().BrokenRules);
    }

    [SeededProperty(MaxTest = 20)]
    public void Parts_have_every_candidate_and_every_customer_once(int seed)
    {
        var random = new Random(seed);
        var engine = PlainProblems.Draw(random, 100, 300).ToEngine();
        var plan = DepotChoice.Whole(engine).Price(engine.RandomRoutes(random, [.. Enumerable.Range(10, 30)]));
        var draws = Rng.FromSeed(seed);
        var parts = DepotWindows.Bisect(engine, plan, 3, ref draws);
        Assert.Equal(3, parts.Count);
        Assert.Equal(Enumerable.Range(0, 300), parts.SelectMany(part => part.Choice.Candidates).Order());
        Assert.Equal(engine.AllCustomers(), parts.SelectMany(part => part.Incumbent.Routes).Served());
    }

    private static SitedDepots Anneal(RouteEngine engine, int[] start, int seed)
    {
        var choice = DepotChoice.Whole(engine);
        var problem = new SitingProblem(engine, choice, engine.AllCustomers(), start, VehicleShare.ByDemand(engine));
        return new SiteAnnealing(problem, new(double.PositiveInfinity), (ulong)seed).Run(Effort.OfSteps(4000));
    }
}

using LrpEngine.Depots;
using LrpEngine.Depots.FirstPlans;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots.FirstPlans;

public sealed class RepackingTests
{
    private const int Full = PlainProblems.VehicleCapacity;
    private const int Loads = 6;

    /// <summary>The demands are cut from full loads, so a packing exists, and it leaves no room.</summary>
    [SeededProperty(MaxTest = 40)]
    public void Vehicles_or_depots_with_no_room_to_spare_are_packed(int seed, bool limitsDepots)
    {
        var random = new Random(seed);
        var engine = PlainProblems.Draw(random, CutLoads(random), 2).ToEngine();
        for (int depot = 0; depot < 2; depot++)
        {
            if (limitsDepots)
                engine.LimitDepot(depot, capacity: Full * Loads / 2);
            else
                engine.LimitDepot(depot, maxRoutes: Loads / 2);
        }
        int[] heaviestFirst = [.. engine.AllCustomers().OrderByDescending(stop => engine.Network.Demand[stop])];
        engine.Network.PinnedDepot[heaviestFirst[0]] = 0;
        Route[] routes = [.. heaviestFirst.Chunk(3).Select((stops, i) => engine.Evaluate(i % 2, stops))];

        var packed = Repack(engine, routes, seed);
        Assert.NotNull(packed);
        Assert.Equal(engine.AllCustomers(), packed.Served());
        Assert.Equal(0, DepotChoice.Whole(engine).Price(packed).Excess);
        Assert.Equal(0, packed.Single(route => route.Stops.Contains(heaviestFirst[0])).Depot);
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public void A_further_vehicle_is_used_only_if_the_fleet_has_one(int fleet, bool isPacked)
    {
        var engine = PlainProblems.Draw(new(1), [20, 20, 20], 1).ToEngine();
        engine.LimitDepot(0, maxRoutes: fleet);
        var packed = Repack(engine, [engine.Evaluate(0, [0, 1]), engine.Evaluate(0, [2])], seed: 1);
        Assert.Equal(isPacked ? 3 : null, packed?.Length);
    }

    private static List<int> CutLoads(Random random)
    {
        List<int> demands = [];
        for (int load = 0; load < Loads; load++)
        {
            int first = random.Next(1, Full - 1);
            int second = random.Next(1, Full - first);
            demands.AddRange(first, second, Full - first - second);
        }
        return demands;
    }

    private static Route[]? Repack(RouteEngine engine, Route[] routes, int seed)
    {
        var random = Rng.FromSeed(seed);
        var repacking = new Repacking(engine, DepotChoice.Whole(engine).Price(routes));
        return repacking.Run(exchanges: 50_000, new(double.PositiveInfinity), ref random);
    }
}

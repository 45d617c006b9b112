using LrpEngine.Depots;
using LrpEngine.Depots.Ranking;
using LrpEngine.Depots.Siting;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots.Siting;

public sealed class ParcelFlowTests
{
    private const int Candidates = 12;

    [SeededProperty(MaxTest = 60)]
    public void After_any_openings_and_closings_the_bound_is_the_cheapest_transport(int seed, bool isEqual)
    {
        var random = new Random(seed);
        var (table, flow, balance) = Draw(random, isEqual);
        Problems.AssertClose(Cheapest(table, flow), flow.Bound, scale: 1e4);
        for (int move = 0; move < 15; move++)
        {
            Toggle(flow, DrawToggled(random));
            Assert.True(flow.Bound <= Cheapest(table, flow) + 1e-4, "it is a bound before it is balanced");
            Assert.True(balance.Restore(double.PositiveInfinity));
            flow.Commit();
            Problems.AssertClose(Cheapest(table, flow), flow.Bound, scale: 1e4);
            Assert.All(Enumerable.Range(0, Candidates), depot => Assert.True(flow.Surplus[depot] <= 0));
        }
    }

    [SeededProperty(MaxTest = 60)]
    public void A_set_is_given_up_only_above_the_limit_and_an_undo_restores_all(int seed, bool isEqual, bool isAbove)
    {
        var random = new Random(seed);
        var (table, flow, balance) = Draw(random, isEqual);
        var before = (flow.Bound, Flows: flow.Flow.ToArray(), Prices: flow.Price.ToArray());

        Toggle(flow, DrawToggled(random));
        double limit = Cheapest(table, flow) + (isAbove ? -0.01 : 0.01);
        Assert.Equal(!isAbove, flow.Bound <= limit && balance.Restore(limit));

        flow.Undo();
        Assert.Equal(before.Bound, flow.Bound);
        Assert.Equal(before.Flows, flow.Flow);
        Assert.Equal(before.Prices, flow.Price);
        Assert.All(flow.UsedCell, cell => Assert.True(flow.Flow[cell] > 0));
    }

    private static (ParcelTable, ParcelFlow, FlowBalance) Draw(Random random, bool isEqual)
    {
        var engine = PlainProblems.Draw(random, 60, Candidates).ToEngine();
        for (int depot = 0; depot < Candidates; depot++)
            engine.LimitDepot(depot, random.Next(20, 90));
        var choice = DepotChoice.Whole(engine);
        var problem = new SitingProblem(engine, choice, engine.AllCustomers(), [], VehicleShare.ByDemand(engine));
        var draws = Rng.FromSeed(random.Next());
        var parcels = isEqual
            ? Parcels.Equal(problem, 25, ref draws)
            : Parcels.OfCustomers(engine.Network, problem.Customers);
        var table = new ParcelTable(problem, choice.Candidates, parcels, choices: 8);
        double[] prices =
        [
            .. choice.Candidates.Select(depot => depot % 2 == 0 ? random.NextDouble() : double.PositiveInfinity),
        ];
        var flow = new ParcelFlow(table, prices);
        var balance = new FlowBalance(table, flow);
        balance.RestoreAll(new Budget(double.PositiveInfinity));
        return (table, flow, balance);
    }

    private static int[] DrawToggled(Random random) =>
        [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => random.Next(Candidates)).Distinct()];

    private static void Toggle(ParcelFlow flow, int[] depots)
    {
        int[] closed = Array.FindAll(depots, depot => !flow.IsOpen(depot));
        Array.ForEach(Array.FindAll(depots, flow.IsOpen), flow.Close);
        Array.ForEach(closed, flow.Open);
    }

    /// <summary>By the solver for plants, which shares no code with the flow.</summary>
    private static double Cheapest(ParcelTable table, ParcelFlow flow)
    {
        var transport = new Transport(table.Weights.Length, Candidates + 1);
        transport.Costs.Fill(double.PositiveInfinity);
        transport.PriceShortfall(1e9);
        for (int cell = 0; cell < table.DepotAt.Length; cell++)
            transport.Costs[cell / table.Width, table.DepotAt[cell]] = (double)table.CostAt[cell] / Parcels.Units;
        var all = Enumerable.Range(0, Candidates + 1);
        double[] capacities = [.. all.Select(depot => flow.IsOpen(depot) ? (double)table.Capacity[depot] : 0)];
        double carriage = transport.Solve(capacities, Array.ConvertAll(table.Weights, weight => (double)weight)).Cost;
        return carriage + all.Where(flow.IsOpen).Sum(depot => table.Opening[depot]);
    }
}

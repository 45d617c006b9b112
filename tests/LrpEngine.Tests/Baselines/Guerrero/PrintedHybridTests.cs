using LrpEngine.Baselines.Guerrero;
using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Baselines.Guerrero;

public sealed class PrintedHybridTests
{
    // Each customer is 1 from one depot, and 99 from the other. An order costs far more than holding its goods.
    private const string TwoEnds = """
        {
          "model": "multi-period",
          "periods": 2,
          "vehicle": {"capacity": 50},
          "depots": [
            {"id": "A", "x": 0, "y": 0, "orderCost": 100, "holdingCost": 1},
            {"id": "B", "x": 100, "y": 0, "orderCost": 100, "holdingCost": 1}
          ],
          "customers": [
            {"id": "a", "x": 1, "y": 0, "capacity": 20, "holdingCost": 1},
            {"id": "b", "x": 99, "y": 0, "capacity": 20, "holdingCost": 1}
          ],
          "demands": [
            {"customer": "a", "period": 1, "quantity": 5}, {"customer": "a", "period": 2, "quantity": 5},
            {"customer": "b", "period": 1, "quantity": 5}, {"customer": "b", "period": 2, "quantity": 5}
          ]
        }
        """;

    [Theory]
    [InlineData(true, 4)]
    [InlineData(false, 2)]
    public void As_printed_a_depot_keeps_its_orders_though_fewer_would_be_cheaper(bool isPrinted, int orders)
    {
        // The solver holds the search's cost to the checker's.
        var plan = Solve(isPrinted, run => DailyTrips(run, [0, 1]));
        Assert.Equal(orders, plan.Source.Receipts.Count);
    }

    [Theory]
    [InlineData(0, 99, new double[] { 1, 0, 1 }, new double[] { 9, 0, 6 })]
    [InlineData(0, 99, new double[] { 0, 0, 0 }, new double[] { 15, 0, 0 })]
    [InlineData(0, 10, new double[] { 1, 0, 0 }, new double[] { 9, 0, 6 })]
    [InlineData(9, 99, new double[] { 1, 1, 0 }, new double[] { 0, 6, 0 })]
    public void A_shortage_raises_the_latest_order_while_the_depot_holds_it(
        double stock,
        double capacity,
        double[] earlier,
        double[] expected
    )
    {
        var depot = new DepotTerms(0, 100, capacity, stock, null, [1, 1, 1]) { MaxRoutes = 1, IsRequired = false };
        Assert.Equal(expected, KeptOrders.Fit(depot, earlier, shipped: [4, 5, 6]));
    }

    [Theory]
    [InlineData(true, 20)]
    [InlineData(false, 10)]
    public void As_printed_a_shifted_delivery_fills_the_customer(bool isPrinted, double quantity) =>
        Inspect(isPrinted, run => Assert.Equal([quantity, null], new Descent(run).EarlySchedule(0)));

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 8)]
    public void As_printed_all_first_visit_costs_are_one_fraction_of_their_legs(bool isPrinted, int count) =>
        Inspect(isPrinted, run =>
        {
            var costs = new VisitCosts(run);
            costs.Draw();
            double[] fractions = Fractions(run, costs);
            Assert.All(fractions, fraction => Assert.InRange(fraction, 0.4, 0.8));
            Assert.Equal(count, fractions.Distinct().Count());
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void As_printed_an_intensification_ignores_its_start_follows_its_plans_and_keeps_visits_free(
        bool isPrinted
    ) => Inspect(isPrinted, run =>
        {
            int[] crossed = [1, 0];
            var costs = new VisitCosts(run);
            costs.Draw();
            var unbeatable = DailyTrips(run, crossed) with { Cost = 0 };
            var intensification = new Intensification(run, costs, crossed);
            Assert.Equal(isPrinted, intensification.From(unbeatable)!.Cost > 0);
            Assert.Equal(isPrinted, !intensification.Homes.SequenceEqual(crossed));
            Assert.Equal(isPrinted, Fractions(run, costs).Contains(0));
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_printed_H1_gives_its_MIP_no_cost_of_a_route(bool isPrinted) => Inspect(isPrinted, run =>
        {
            var hybrid = new Hybrid(run);
            hybrid.RunSequential();

            // A drawn cost is under the direct leg, and a detour here is over it.
            Assert.Equal(isPrinted, Fractions(run, hybrid.VisitCosts).Max() < 1);
        });

    /// <summary>Each day's demand comes on that day, and the depots have ordered in both periods.</summary>
    private static Timetable DailyTrips(GuerreroRun run, int[] homes)
    {
        List<Tour> tours = [];
        foreach (var (customer, depot) in homes.Index())
            run.Insert(tours, customer, depot, [5, 5]);
        double[] daily = [5, 5];
        return run.Price(tours, [daily, daily]);
    }

    private static double[] Fractions(GuerreroRun run, VisitCosts costs)
    {
        List<double> fractions = [];
        for (int cell = 0; cell < costs.Table.Length; cell++)
        {
            int depot = cell / 4;
            int customer = cell / 2 % 2;
            double leg = run.Length(run.SiteOf(depot), customer);
            fractions.Add(Math.Round(costs.Table[depot, customer, cell % 2] / leg, 9));
        }
        return [.. fractions];
    }

    private static void Inspect(bool isPrinted, Action<GuerreroRun> assert) => Solve(isPrinted, run =>
        {
            assert(run);
            return DailyTrips(run, [0, 1]);
        });

    private static CheckedPlan Solve(bool isPrinted, Func<GuerreroRun, Timetable> search) =>
        MultiPeriodSolver
            .Solve(
                (MultiPeriodInstance)Problems.Read(TwoEnds),
                new() { Seconds = 1e6, Threads = 1 },
                (problem, run) => search(new(problem.Engine, problem.Horizon, run, isPrinted)),
                default
            )
            .Plan();
}

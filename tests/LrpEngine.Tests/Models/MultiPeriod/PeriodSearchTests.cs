using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.MultiPeriod;

public sealed class PeriodSearchTests
{
    [SeededProperty(MaxTest = 80)]
    public void A_tiny_problem_is_solved_as_a_MIP_solves_it(int seed, Ground ground)
    {
        var problem = Drawn.Periods(seed, 1 + seed % 3, 1 + seed / 3 % 3, 1 + seed / 9 % 3, ground, isRoomy: false);
        var result = problem.Solve(20_000);
        if (PeriodOptimum.Of(problem) is { } optimum)
            AssertNear(optimum, result.Plan().Cost.Total);
        else
            Assert.NotEqual(SolveStatus.Feasible, result.Status);
    }

    /// <summary>So few steps leave the visits far from the best, and the quantities to the flow.</summary>
    [SeededProperty(MaxTest = 80)]
    public void Quantities_are_optimal_for_the_visits_and_orders_for_the_deliveries(int seed, Ground ground)
    {
        var problem = Drawn.Periods(seed, 4 + seed % 9, 2, 2 + seed / 9 % 6, ground, isRoomy: true);
        var plan = problem.Solve(200).Plan();
        StatedRoute[] routes = [.. plan.Routes.Select(route => route.Route)];
        AssertNear(PeriodOptimum.Of(problem, routes)!.Value, plan.Cost.Total);
        AssertNear(
            PeriodOptimum.Of(problem, Array.ConvertAll(routes, route => route with { Quantities = null }))!.Value,
            plan.Cost.Total
        );
    }

    /// <summary>
    /// The solver throws if its cost is not the checker's, or if the checker refuses a plan that it holds feasible.
    /// </summary>
    [SeededProperty(MaxTest = 40)]
    public void A_larger_problem_with_every_optional_field_gets_a_checked_plan(int seed, Ground ground, bool isTabu)
    {
        var problem = Drawn.Periods(
            seed,
            25 + seed % 30,
            1 + seed / 32 % 6,
            1 + seed / 256 % 14,
            ground,
            isRoomy: true
        );
        Assert.Empty(problem.Solve(3000, Kind(isTabu)).Plan().BrokenRules);
    }

    [Theory]
    [InlineData(12, 4, 5, 70_000, false)]
    [InlineData(12, 4, 5, 3_000, true)]
    [InlineData(40, 4, 1, 20_000, false)]
    [InlineData(400, 12, 6, 40_000, false)]
    [InlineData(400, 1, 8, 30_000, false)]
    public void A_seed_gives_the_same_plan_on_any_number_of_threads(
        int customers,
        int depots,
        int periods,
        long iterations,
        bool isTabu
    )
    {
        var problem = new MultiPeriodGenerator(customers, depots, periods, 2).Generate();
        string[] RoutesOn(int threads) =>
            [.. problem.Solve(iterations, Kind(isTabu), threads).Plan().Routes.Select(each => Describe(each.Route))];
        Assert.Equal(RoutesOn(threads: 1), RoutesOn(threads: 3));
    }

    /// <summary>
    /// Filling up brings 10 and 9, and holding costs 11 + 9. A depot that holds 14 orders twice, and holding costs 5.
    /// </summary>
    [Theory]
    [InlineData(188)]
    [InlineData(197, "'minDelivery': 1", "'policy': 'order-up-to'")]
    [InlineData(212, "'capacity': 40", "'capacity': 14")]
    public void The_example_has_the_cost_worked_out_by_hand(double cost, params string[] changes) =>
        Assert.Equal(cost, SolveExample(changes).Cost.Total, 1e-9);

    [Fact]
    public void A_demand_beyond_one_vehicle_is_stocked_in_advance() =>
        Assert.Equal(
            [10, 12, 12],
            SolveExample("'capacity': 10,", "", "'quantity': 6", "'quantity': 25").Routes.Select(route => route.Load)
        );

    [Fact]
    public void A_fleet_is_paid_for_by_its_busiest_period()
    {
        var plan = SolveExample(
            "'capacity': 10, 'holdingCost': 1}",
            "'holdingCost': 1}, {'id': 'c2', 'x': -10, 'y': 0, 'holdingCost': 1}",
            "'quantity': 4",
            "'quantity': 0",
            "'quantity': 5",
            "'quantity': 0",
            "'quantity': 6}",
            "'quantity': 7}, {'customer': 'c2', 'period': 3, 'quantity': 7}",
            "'fixedCost': 7",
            "'fixedCost': 50"
        );
        Assert.Equal([2, 3], plan.Routes.Select(route => route.Route.Period));
    }

    [Fact]
    public void Decimals_that_add_up_to_the_initial_stock_need_no_visit()
    {
        var plan = SolveExample(
            "'quantity': 4",
            "'quantity': 0.1",
            "'quantity': 5",
            "'quantity': 0.2",
            "'quantity': 6",
            "'quantity': 0",
            "'holdingCost': 1",
            "'initialStock': 0.3, 'depot': 'A'"
        );
        Assert.Empty(plan.OpenDepots);
    }

    /// <summary>The first customer is nearer to B, which must stay closed all the same.</summary>
    [Theory]
    [InlineData("'depot': 'A'", "")]
    [InlineData("'capacity': 10", ", 'capacity': 4")]
    public void The_one_depot_that_may_open_is_the_one_that_can_serve_everyone(string customer, string depot)
    {
        var plan = SolveExample(
            "'periods': 3",
            "'periods': 3, 'depotCount': {'max': 1}",
            "0.5}",
            $"0.5}}, {{'id': 'B', 'x': 10, 'y': 0{depot}}}",
            "1}],",
            $"1}}, {{'id': 'c2', 'x': 11, 'y': 0, {customer}}}],",
            "'quantity': 6}",
            "'quantity': 6}, {'customer': 'c2', 'period': 1, 'quantity': 3}"
        );
        Assert.Equal("A", Assert.Single(plan.OpenDepots).Depot.Id);
    }

    [Fact]
    public void A_route_passes_through_idle_customers_where_no_other_road_leads()
    {
        string[] ring = ["A", "p", "q", "c1", "r", "s", "A"];
        string roads = string.Join(
            ", ",
            ring.Zip(ring[1..], (from, to) => $"{{'from': '{from}', 'to': '{to}', 'distance': 1}}")
        );
        var plan = SolveExample(
            "1}],",
            "1}, {'id': 'p'}, {'id': 'q'}, {'id': 'r'}, {'id': 's'}],",
            "'minDelivery': 1",
            "",
            "'demands'",
            $"'distances': [{roads}], 'demands'"
        );
        Assert.NotEmpty(plan.Routes);
        Assert.All(plan.Routes, route => Assert.Equal(6, route.Length));
    }

    private static CheckedPlan SolveExample(params string[] changes) =>
        Problems.Parse(Problems.Periods.With(changes)).Solve().Plan();

    private static string Describe(StatedRoute route) =>
        $"{route.Depot} {route.Period} {string.Join(' ', route.Stops)} {string.Join(' ', route.Quantities!)}";

    private static SearchKind Kind(bool isTabu) => isTabu ? SearchKind.Tabu : SearchKind.Both;

    private static void AssertNear(double expected, double actual) =>
        Assert.Equal(expected, actual, 1e-6 * expected + 1e-6);
}

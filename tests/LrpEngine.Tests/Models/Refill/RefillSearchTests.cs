using LrpEngine.Baselines;
using LrpEngine.Modelling;
using LrpEngine.Models.Refill;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.Refill;

public sealed class RefillSearchTests
{
    [SeededProperty(MaxTest = 60)]
    public void A_tiny_problem_is_solved_at_least_as_well_as_by_brute_force(int seed, Ground ground)
    {
        var problem = Draw(seed, 1 + seed % 5, 2, ground, isCoupled: true);
        double optimum = RefillOptimum.Of(problem);
        var result = problem.Solve(8000);
        if (double.IsFinite(optimum))
            Assert.InRange(result.Plan().Cost.Total, 0, optimum * (1 + 1e-9));
    }

    [SeededProperty(MaxTest = 40)]
    public void Refills_are_optimal_for_the_order_even_without_a_search(int seed, Ground ground)
    {
        var problem = Draw(seed, 4, 2, ground, isCoupled: false) with { Vehicles = 1 };
        var result = problem.Solve(iterations: 0);
        string[] order = result.Plan is null ? FirstOrder(problem) : CustomersOf(result.Plan, problem);
        double least = RefillOptimum.OfOrder(problem, order);
        if (result.Plan is null)
            Assert.Equal(double.PositiveInfinity, least);
        else
            Problems.AssertClose(least, result.Plan.Cost.Total, 1);
    }

    [SeededProperty(MaxTest = 20)]
    public void Every_search_and_method_finds_a_sure_plan_and_otherwise_ends_with_one_or_with_reasons(
        int seed,
        Ground ground
    )
    {
        // Without limits on time or on facilities, every order of the customers has a plan.
        int customers = 5 + seed % 8;
        var sure = (new RefillGenerator(customers, seed) with { Facilities = 1 + seed / 8 % 4 }).Generate();
        Assert.All(SolveBothWays(sure, seed), result =>
            Assert.Equal(customers, CustomersOf(result.Plan(), sure).Length)
        );

        var drawn = Draw(seed, customers, seed / 8 % 5, ground, isCoupled: true);
        Assert.All(SolveBothWays(drawn, seed), result => Assert.Equal(result.Plan is null, result.Reasons.Count > 0));
    }

    [Theory]
    [InlineData(30, 1)]
    [InlineData(400, 1)]
    [InlineData(400, 30)]
    public void A_seed_gives_the_same_plan_on_any_number_of_threads(int customers, int vehicles)
    {
        var drawn = new RefillGenerator(customers, 3).Generate();
        var problem =
            vehicles == 1
                ? drawn
                : drawn with
                {
                    Vehicles = vehicles,
                    Vehicle = drawn.Vehicle with { MaxDuration = 400, FixedCost = 20 },
                    Facilities =
                    [
                        .. drawn.Facilities.Select(facility => facility with { Capacity = 500, OpeningCost = 60 }),
                    ],
                };
        CheckedPlan one = problem.Solve(70_000).Plan();
        CheckedPlan three = problem.Solve(70_000, threads: 3).Plan();
        Assert.Equal(
            one.Routes.SelectMany(route => route.Route.Stops),
            three.Routes.SelectMany(route => route.Route.Stops)
        );
        Assert.True(one.Cost.Total < (problem.Solve(0).Plan?.Cost.Total ?? double.PositiveInfinity));
    }

    [Theory]
    [InlineData("setak-ga")]
    [InlineData("setak-ts")]
    public void A_method_of_the_paper_comes_near_the_engine_on_a_small_problem(string method)
    {
        var problem = new RefillGenerator(9, 1).Generate();
        double engine = problem.Solve().Plan().Cost.Total;
        Assert.InRange(
            Method.Find(method, problem.Model)!.Solve(problem, new(), default).Plan().Cost.Total,
            engine - 1e-9,
            1.1 * engine
        );
    }

    internal static RefillInstance Draw(int seed, int customers, int facilities, Ground ground, bool isCoupled) =>
        Drawn.Refill(seed, customers, facilities, ground, isCoupled);

    /// <summary>By one of the engine's searches, and by one of the paper's methods.</summary>
    private static SearchResult[] SolveBothWays(RefillInstance problem, int seed) =>
        [
            problem.Solve(2000, (SearchKind)(seed / 7 % 3)),
            Method.Find(seed % 2 == 0 ? "setak-ga" : "setak-ts", problem.Model)!.Solve(problem, new(), default),
        ];

    private static string[] CustomersOf(CheckedPlan plan, RefillInstance problem)
    {
        var customers = problem.Customers.Select(customer => customer.Id).ToHashSet();
        return [.. plan.Routes.SelectMany(route => route.Route.Stops).Where(customers.Contains)];
    }

    /// <summary>The order that the first plan of a small problem has.</summary>
    private static string[] FirstOrder(RefillInstance problem)
    {
        using var workers = new WorkerPool(1);
        var sites = new RefillSearchProblem(problem, workers).Sites;
        return [.. sites.Take(problem.Customers.Length).Select(site => site.Id)];
    }
}

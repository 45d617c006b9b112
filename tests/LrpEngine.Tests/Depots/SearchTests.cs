using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots;

public sealed class SearchTests
{
    /// <summary>
    /// The depots hold the demand and half a percent, and those near the customers are not the ones with room.
    /// </summary>
    [Fact]
    public void A_first_plan_fits_many_depots_that_must_be_almost_full()
    {
        var drawn = new LocationRoutingGenerator(2000, 60, IsClustered: true, IsTight: false, 1).Generate();
        double capacity = Math.Ceiling(1.005 * drawn.Customers.Sum(customer => customer.Demand) / 60);
        var problem = drawn with { Depots = [.. drawn.Depots.Select(depot => depot with { Capacity = capacity })] };
        Assert.Empty(problem.Solve(0).Plan().BrokenRules);
    }

    [SeededProperty(MaxTest = 150)]
    public void A_tiny_problem_is_solved_as_brute_force_solves_it(int seed, Ground ground)
    {
        var problem = Drawn.WithDepots(
            seed,
            Model.LocationRouting,
            1 + (seed & 0xffff) % 5,
            2 + (seed >> 16 & 1),
            ground
        );
        var result = problem.Solve(50_000);
        if (BruteForce.Optimum(problem) is { } optimum)
            Problems.AssertClose(optimum, result.Plan().Cost.Total);
        else
            Assert.NotEqual(SolveStatus.Feasible, result.Status);
    }

    [SeededProperty(MaxTest = 30)]
    public void Every_kind_of_search_gives_a_feasible_plan_with_every_optional_field(
        int seed,
        Model model,
        Ground ground,
        bool hasManyDepots
    )
    {
        var problem = Drawn.WithDepots(
            seed,
            model,
            ground == Ground.Table ? 60 : 250,
            hasManyDepots ? 70 : 6,
            ground,
            isRoomy: true
        );
        Assert.All(Enum.GetValues<SearchKind>(), search =>
            Assert.Empty(
                problem
                    .Solve(model != Model.LocationRouting && search == SearchKind.Tabu ? 1000 : 8000, search)
                    .Plan()
                    .BrokenRules
            )
        );
    }

    [Theory]
    [InlineData(60, 8, 150_000, "Both")]
    [InlineData(450, 12, 30_000, "Anneal")]
    [InlineData(450, 12, 4_000, "Tabu")]
    [InlineData(3000, 120, 90_000, "Both")]
    public void A_seed_gives_the_same_plan_on_any_number_of_threads(
        int customers,
        int depots,
        long iterations,
        string search
    )
    {
        var problem = new LocationRoutingGenerator(customers, depots, IsClustered: true, IsTight: true, 3).Generate();
        string Plan(int threads, long seed)
        {
            var result = problem.Solve(iterations, Enum.Parse<SearchKind>(search), threads, seed);
            Assert.Equal(iterations, result.Iterations);
            return string.Join(
                ' ',
                result.Plan().Routes.Select(route => $"{route.Route.Depot}:{string.Join(',', route.Route.Stops)}")
            );
        }
        string alone = Plan(1, 7);
        Assert.All((int[])[2, 5], threads => Assert.Equal(alone, Plan(threads, 7)));
        Assert.NotEqual(alone, Plan(1, 8));
    }

    [Fact]
    public void The_lanes_change_the_schedule_and_the_threads_still_do_not()
    {
        var problem = new LocationRoutingGenerator(900, 80, IsClustered: true, IsTight: true, 3).Generate();
        double Cost(int lanes, int threads) =>
            problem
                .Solve(
                    new SolveSettings
                    {
                        Iterations = 40_000,
                        Lanes = lanes,
                        Threads = threads,
                    }
                )
                .Plan()
                .Cost.Total;
        Assert.Equal(Cost(lanes: 16, threads: 1), Cost(lanes: 16, threads: 3));
        Assert.NotEqual(Cost(lanes: 16, threads: 1), Cost(lanes: 1, threads: 1));
    }

    /// <summary>Each of its depots is overloaded now and then, so they would not all hold by chance.</summary>
    [Fact]
    public void A_hot_chain_among_many_full_depots_ends_in_a_feasible_state_and_not_at_its_start()
    {
        var engine = PlainProblems.Draw(new(1), Enumerable.Range(0, 480).Select(i => 3 + i % 5), 40).ToEngine();
        var routes = engine.RandomRoutes(new(1), [.. Enumerable.Range(0, 40)]);
        foreach (var depot in routes.GroupBy(route => route.Depot))
            engine.LimitDepot(depot.Key, depot.Sum(route => route.Load) + 1);
        var work = engine.NewWorkspace(null);
        work.Load(new(routes, engine.Network.Depots, new(1, 1), Effort.OfSteps(40_000), 1) { IsContinued = true });
        work.Run(new(double.PositiveInfinity));
        var plan = DepotChoice.Whole(engine).Price(work.Finish());
        Assert.True(plan.IsFeasible);
        Assert.True(plan.Routes.Sum(route => route.Cost) < 0.5 * routes.Sum(route => route.Cost));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(7)]
    public void The_smallest_budgets_give_a_plan_and_are_kept(long iterations)
    {
        foreach (int depots in (int[])[5, 90])
        {
            var result = new LocationRoutingGenerator(300, depots, false, false, 1).Generate().Solve(iterations);
            Assert.Equal((SolveStatus.Feasible, iterations), (result.Status, result.Iterations));
        }
    }

    [Theory]
    [InlineData("Anneal")]
    [InlineData("Tabu")]
    public void Each_kind_of_chain_improves_the_first_plan(string search)
    {
        var problem = new LocationRoutingGenerator(200, 1, true, false, 2).Generate();
        Assert.True(
            problem.Solve(20_000, Enum.Parse<SearchKind>(search)).Plan().Cost.Total
                < 0.995 * problem.Solve(0).Plan().Cost.Total
        );
    }

    [Fact]
    public void The_one_cheap_depot_of_each_town_is_found_among_many_candidates()
    {
        const int Towns = 30;
        var random = new Random(1);
        var depots = Enumerable
            .Range(0, 20 * Towns)
            .Select(i => new DepotNode($"{i}")
            {
                X = i / 20 * 1000 + random.Next(20),
                Y = random.Next(20),
                OpeningCost = i % 20 == 7 ? 500 : 900,
            });
        var customers = Enumerable
            .Range(0, 30 * Towns)
            .Select(i => new CustomerNode($"{i}", 1) { X = i / 30 * 1000 + random.Next(20), Y = random.Next(20) });
        var plan = new LocationRoutingInstance([.. depots], [.. customers], new(10)).Solve(400_000, threads: 2).Plan();
        Assert.Equal(
            Enumerable.Range(0, Towns).Select(town => $"{20 * town + 7}"),
            plan.OpenDepots.Select(use => use.Depot.Id)
        );
    }

    [Theory]
    [InlineData(0, 20)]
    [InlineData(70, 100)]
    [InlineData(25, 25)]
    public void A_large_plan_keeps_the_limits_on_the_number_of_depots(int fewest, int most)
    {
        var problem = new LocationRoutingGenerator(1800, 100, false, false, 4).Generate() with
        {
            FewestDepots = fewest,
            MostDepots = most,
        };
        var plan = problem.Solve(60_000).Plan();
        Assert.InRange(plan.OpenDepots.Count, fewest, most);
        Assert.True(plan.Cost.Total < problem.Solve(0).Plan().Cost.Total);
    }

    [Fact]
    public void A_large_sparse_table_without_positions_is_solved_on_its_roads()
    {
        var problem = Problems.Parse(RoadGrid.Json(46));
        var plan = problem.Solve(30_000).Plan();
        Assert.Equal(2, plan.OpenDepots.Count);
        Assert.True(plan.Cost.Total < problem.Solve(0).Plan().Cost.Total);
    }

    [Fact]
    public void Far_customers_get_full_vehicles_in_the_first_plan()
    {
        var generated = new LocationRoutingGenerator(4000, 1, true, false, 1).Generate();
        var problem = generated with
        {
            Depots = [new("far") { X = 1e5, Y = 0 }],
            Customers = [.. generated.Customers.Select(customer => customer with { Demand = 1 })],
            Vehicle = new(25),
        };
        Assert.Equal(4000 / 25, problem.Solve(0).Plan().Routes.Count);
    }

    [Fact]
    public void A_cancelled_solve_returns_the_best_plan_so_far()
    {
        using var source = new CancellationTokenSource();
        List<double> costs = [];
        void Improved(Improvement improvement)
        {
            costs.Add(improvement.Cost);
            if (costs.Count == 2)
                source.Cancel();
        }
        var result = new LocationRoutingGenerator(300, 10, false, false, 1)
            .Generate()
            .Solve(
                new()
                {
                    Seconds = 1e6,
                    Threads = 2,
                    Improved = Improved,
                },
                source.Token
            );
        Assert.True(result.WasCancelled);
        Problems.AssertClose(costs.Min(), result.Plan().Cost.Total);
    }
}

using System.Text.Json;
using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.SupplyChain;

public sealed class SupplySearchTests
{
    /// <summary>A solve throws if the checker refuses the search's plan, or prices it otherwise.</summary>
    [SeededProperty(MaxTest = 100)]
    public void With_a_price_on_every_shortage_a_search_ends_with_a_checked_plan(int seed, Ground ground)
    {
        var drawn = Draw(seed, 2 + seed % 9, ground);
        var problem = drawn with
        {
            Demands = [.. drawn.Demands.Select(each => each with { ShortageCost = each.ShortageCost ?? 500 })],
        };
        var plan = problem.Solve(seed % 4 == 0 ? 15_000 : 1500, (SearchKind)(seed / 7 % 3)).Plan();
        Assert.InRange(
            plan.Cost.Total,
            0,
            problem.Demands.Sum(each => each.Quantity * each.ShortageCost!.Value) + 1e-6
        );
    }

    [Fact]
    public void Most_drawn_problems_get_a_plan_and_the_others_reasons()
    {
        var results = Drawings(120, 9).Select(problem => problem.Solve(1500)).ToList();
        Assert.All(results.Where(result => result.Plan is null), result => Assert.NotEmpty(result.Reasons));
        Assert.InRange(results.Count(result => result.Plan is not null), 90, 119);
    }

    [Fact]
    public void A_refused_problem_has_no_plan_that_the_search_can_find()
    {
        // Short days and early closing give the proofs something to refuse.
        var refused = Drawings(400, 5)
            .Select(
                (problem, i) =>
                    problem with
                    {
                        Sites =
                        [
                            .. problem.Sites.Select(site =>
                                site with
                                {
                                    Latest = Math.Max(site.Earliest, site.Latest / (1 + i % 11)),
                                }
                            ),
                        ],
                        Vehicles =
                        [
                            .. problem.Vehicles.Select(truck =>
                                truck with
                                {
                                    MaxDuration = truck.MaxDuration / (1 + i % 17),
                                }
                            ),
                        ],
                    }
            )
            .Where(problem => new SupplyChainInfeasibility(problem, () => false).Reasons().Any())
            .ToList();
        Assert.InRange(refused.Count, 20, 180);
        Assert.All(refused, problem =>
        {
            using var run = new SearchRun(new() { Iterations = 2000, Threads = 1 }, 60, default);
            var search = new SupplySearchProblem(problem, run.Workers);
            Assert.False(new SupplySearch(search.Network, search.NewWorkspace, run).Solve().IsFeasible);
            Assert.True(run.Budget.Spent > 0, "it took no step");
        });
    }

    [SeededProperty(MaxTest = 60)]
    public void A_unit_gives_the_same_plan_whatever_its_workspace_ran_before(int seed, Ground ground)
    {
        // A short day with a price makes it matter whether a step avoids overtime.
        var drawn = Draw(seed, 8 + seed % 20, ground);
        var problem = seed % 2 == 0 ? drawn : WithOvertime(drawn, 60 + seed % 100, 0.5);
        using var workers = new WorkerPool(1);
        var search = new SupplySearchProblem(problem, workers);
        var draft = RouteExchange.Draft(search.Network, []) with { IsDraft = true };
        SupplyPlan Run(SupplyWorkspace workspace, SupplyPlan start, int steps, int unitSeed)
        {
            bool isTabu = unitSeed % 3 == 2;
            workspace.Load(new(start, new(1, 0.1), Effort.OfSteps(steps), (ulong)unitSeed) { IsTabu = isTabu });
            workspace.Run(new(600));
            return workspace.Finish();
        }
        string expected = JsonSerializer.Serialize(search.ToPlan(Run(search.NewWorkspace(null), draft, 100, seed)));
        var used = search.NewWorkspace(null);
        for (int round = 1; round <= 4; round++)
        {
            Run(used, Run(used, draft, 20, round), 50 + round, round);
            Assert.Equal(expected, JsonSerializer.Serialize(search.ToPlan(Run(used, draft, 100, seed))));
        }
    }

    [Fact]
    public void A_visit_may_unload_very_many_products()
    {
        var ids = Enumerable.Range(0, 200).ToList();
        var problem = new
        {
            model = "supply-chain",
            products = ids.Select(id => new { id }),
            sites = Enumerable
                .Range(0, 2)
                .Select(id => new
                {
                    id,
                    x = 10 * id,
                    y = 0,
                }),
            stocks = ids.Select(product => new
            {
                site = 0,
                product,
                quantity = 1,
            }),
            demands = ids.Select(product => new
            {
                site = 1,
                product,
                quantity = 1,
            }),
            vehicles = new[] { new { id = "V" } },
            bases = new[] { new { vehicle = "V", site = 0 } },
        };
        Assert.Equal(20, Problems.Read(JsonSerializer.Serialize(problem)).Solve(50).Plan().Cost.Total);
    }

    [Fact]
    public void Cheap_overtime_gives_a_few_long_routes_at_a_low_cost()
    {
        var plan = WithOvertime(new SupplyChainGenerator(120, 1).Generate(), 20, 20).Solve(5000).Plan();
        Assert.InRange(plan.Routes.Max(route => route.Route.Stops.Count), 50, 400);
        Assert.InRange(plan.Cost.Total, 50_000, 65_000);
    }

    [Fact]
    public void A_large_problem_has_a_first_plan_from_near_routes_and_bases() =>
        Assert.Empty(new SupplyChainGenerator(8000, 1).Generate().Solve(1).Plan().BrokenRules);

    [Fact]
    public void A_few_vehicles_drive_the_pieces_of_a_large_first_plan_in_turn()
    {
        var generated = new SupplyChainGenerator(5500, 1).Generate();
        var problem = WithOvertime(generated with { Vehicles = generated.Vehicles[..3] }, 20, 20);
        using var workers = new WorkerPool(1);
        Assert.True(Pieces.Suit(new SupplySearchProblem(problem, workers).Network));
        Assert.InRange(problem.Solve(1).Plan().Routes.Count, 2, 3);
    }

    [Fact]
    public void Mending_a_draft_and_placing_its_demands_stop_when_told()
    {
        var problem = new SupplyChainGenerator(100, 1).Generate();
        using var workers = new WorkerPool(1);
        var search = new SupplySearchProblem(problem, workers);
        var start = new KeptRoutes(search).Of(problem.Solve(10_000).Plan().Source);
        var workspace = search.NewWorkspace(null);
        workspace.LoadUntil(new(start, default, default, 1), () => true);
        var cut = workspace.Finish();
        Assert.Equal((0, search.Demands.Length), (cut.Routes.Length, cut.Shortages.Length));

        // The next unit has its own budget.
        workspace.Load(new(start, default, default, 1), new Budget(600));
        Assert.True(workspace.Finish().IsFeasible);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(130)]
    public void A_seed_gives_the_same_plan_on_any_number_of_threads(int sites)
    {
        var problem = new SupplyChainGenerator(sites, 2).Generate();
        CheckedPlan one = problem.Solve(20_000).Plan();
        CheckedPlan three = problem.Solve(20_000, threads: 3).Plan();
        Assert.Equal(
            one.Routes.SelectMany(route => route.Route.Stops),
            three.Routes.SelectMany(route => route.Route.Stops)
        );
        Assert.Equal(one.Cost.Total, three.Cost.Total);
    }

    [SeededProperty(MaxTest = 15)]
    public void A_small_generated_problem_is_feasible(int seed) =>
        Assert.NotNull(new SupplyChainGenerator(2 + seed % 25, seed).Generate().Solve().Plan);

    internal static SupplyChainInstance Draw(int seed, int sites, Ground ground) =>
        Drawn.Supply(seed, sites, 1 + seed / 16 % 3, 1 + seed / 64 % 4, ground);

    private static IEnumerable<SupplyChainInstance> Drawings(int count, int sizes)
    {
        var grounds = Enum.GetValues<Ground>();
        return Enumerable.Range(0, count).Select(i => Draw(7 * i, 2 + i % sizes, grounds[i / sizes % grounds.Length]));
    }

    private static SupplyChainInstance WithOvertime(SupplyChainInstance problem, double day, double price) =>
        problem with
        {
            Vehicles = [.. problem.Vehicles.Select(truck => truck with { MaxDuration = day, OvertimeCost = price })],
        };
}

using LrpEngine.Models.Shared;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Supply;

public sealed class SupplySearchTests
{
    /// <summary>A solve throws if the checker refuses the search's plan, or prices it otherwise.</summary>
    [SeededProperty(MaxTest = 150)]
    public void Every_search_ends_with_a_checked_plan_or_with_reasons(int seed, Ground ground)
    {
        var result = Draw(seed, 2 + seed % 9, ground).Solve(seed % 4 == 0 ? 15_000 : 1500, (SearchKind)(seed / 7 % 3));
        Assert.Equal(result.Plan is null, result.Reasons.Count > 0);
    }

    [SeededProperty(MaxTest = 150)]
    public void A_refused_problem_has_no_plan_that_the_search_can_find(int seed, Ground ground)
    {
        var problem = Draw(seed, 2 + seed % 5, ground);
        if (!new Unsuppliable(problem).Reasons().Any()) return;
        using var run = new SearchRun(new() { Iterations = 2000, Threads = 1 }, 0, default);
        var search = new SupplySearchProblem(problem, run.Workers);
        Assert.False(new LrpEngine.Supply.SupplySearch(search.Network, search.NewWorkspace, run).Solve().IsFeasible);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(130)]
    public void A_seed_gives_the_same_plan_on_any_number_of_threads(int sites)
    {
        var problem = new SupplyChainGenerator(sites, 2).Generate();
        CheckedPlan one = problem.Solve(20_000).Plan(), three = problem.Solve(20_000, threads: 3).Plan();
        Assert.Equal(one.Routes.SelectMany(route => route.Route.Stops), three.Routes.SelectMany(route => route.Route.Stops));
        Assert.Equal(one.Cost.Total, three.Cost.Total);
    }

    [SeededProperty(MaxTest = 15)]
    public void A_small_generated_problem_is_feasible(int seed) =>
        Assert.NotNull(new SupplyChainGenerator(2 + seed % 25, seed).Generate().Solve().Plan);

    internal static SupplyChainInstance Draw(int seed, int sites, Ground ground) =>
        Drawn.Supply(seed, sites, 1 + seed / 16 % 3, 1 + seed / 64 % 4, ground);
}

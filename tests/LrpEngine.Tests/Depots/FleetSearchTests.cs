using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots;

/// <summary>The search against brute force, on tiny problems with random mixes of the rules of a fleet.</summary>
public sealed class FleetSearchTests : Scratch
{
    private const int Iterations = 10_000;

    // The checker and the search may add in different orders.
    private const double Tolerance = 1e-7;

    [SeededProperty(MaxTest = 100)]
    public void The_search_finds_the_optimum_or_no_plan_where_there_is_none(int seed, Ground ground)
    {
        var problem = Drawn.TinyFleet(seed, ground).WithoutSplits();
        var found = problem.Solve(Iterations);
        if (FleetOptimum.Of(problem) is { } best)
            Assert.Equal(best, found.Plan().Cost.Total, Tolerance * best);
        else
            Assert.Null(found.Plan);
    }

    [SeededProperty(MaxTest = 40)]
    public void Leave_to_split_never_makes_a_plan_dearer(int seed, Ground ground)
    {
        var problem = Drawn.TinyFleet(seed, ground).WithTerms(terms => terms with { Split = true });
        var found = problem.Solve(Iterations);
        if (found.Plan is { } plan)
            Assert.Empty(problem.Check(plan.Source).BrokenRules);
        if (FleetOptimum.Of(problem.WithoutSplits()) is { } best)
            Assert.InRange(found.Plan().Cost.Total, 0, best * (1 + Tolerance));
    }

    [Theory]
    [MemberData(nameof(SmallFleet.Feasible), MemberType = typeof(SmallFleet))]
    public void A_small_fleet_problem_gets_its_known_optimum(string name)
    {
        var problem = Problems.Read(File.ReadAllText(SmallFleet.ProblemPath(name)));
        double best = problem.Check(File.ReadAllText(SmallFleet.PlanPath(name))).Cost.Total;
        Assert.Equal(best, problem.Solve(Iterations).Plan().Cost.Total, Tolerance * best);
    }

    [Fact]
    public void The_infeasible_small_fleet_problem_gets_no_plan()
    {
        var problem = Problems.Read(File.ReadAllText(SmallFleet.ProblemPath(SmallFleet.Infeasible)));
        Assert.Null(problem.Solve(Iterations).Plan);
    }

    [Fact]
    public void The_exact_method_proves_the_plan_that_the_search_starts_it_with()
    {
        string problem = SmallFleet.ProblemPath("13");
        var outcome = Run("solve", problem, "--method", "exact", "--threads", "1", "--out", PathOf("plan.json"));
        Assert.Contains("It is proven optimal.", outcome.Output);
        Assert.Equal(0, Run("check", problem, PathOf("plan.json")).Exit);
        Assert.Equal(0, Run("export", problem, "--out", PathOf("model.lp")).Exit);
    }
}

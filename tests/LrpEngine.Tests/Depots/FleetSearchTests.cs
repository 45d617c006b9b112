using LrpEngine.Modelling;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots;

/// <summary>The search against brute force, on tiny problems with random mixes of the rules of a fleet.</summary>
public sealed class FleetSearchTests : Scratch
{
    // Most problems need only the first. The second is still less than a second of search.
    private const int Iterations = 10_000;
    private const int MostIterations = 150_000;

    // The checker and the search may add in different orders.
    private const double Tolerance = 1e-7;

    [SeededProperty(MaxTest = 100)]
    public void The_search_finds_the_optimum_or_no_plan_where_there_is_none(int seed, Ground ground)
    {
        var problem = Drawn.TinyFleet(seed, ground).WithoutSplits();
        if (FleetOptimum.Of(problem) is { } best)
            Assert.Equal(best, Reach(problem, best).Cost.Total, Tolerance * best);
        else
            Assert.Null(problem.Solve(Iterations).Plan);
    }

    [SeededProperty(MaxTest = 40)]
    public void Leave_to_split_never_makes_a_plan_dearer(int seed, Ground ground)
    {
        var problem = Drawn.TinyFleet(seed, ground).WithTerms(terms => terms with { Split = true });
        if (FleetOptimum.Of(problem.WithoutSplits()) is { } best)
            Assert.InRange(Reach(problem, best).Cost.Total, 0, best * (1 + Tolerance));
        else if (problem.Solve(Iterations).Plan is { } plan)
            Assert.Empty(problem.Check(plan.Source).BrokenRules);
    }

    [Fact]
    public void No_split_customer_is_visited_only_as_a_shortcut()
    {
        // Rounded, the way to b is 3, and 2 by way of a. The vehicle for a has room for all of it.
        var problem = Problems.Read(
            """
            {"model": "location-routing", "formatVersion": 2, "distance": {"rounding": "nearest"},
             "vehicle": {"capacity": 10}, "depots": [{"id": "D", "x": 0, "y": 0}],
             "customers": [{"id": "a", "x": 1.4, "y": 0, "demand": 9, "split": true},
                           {"id": "b", "x": 2.8, "y": 0, "demand": 9}]}
            """
        );
        var plan = problem.Solve(Iterations).Plan();
        Assert.Equal(2, plan.Source.Routes.Sum(route => route.Stops.Count));
        Assert.Equal(8, plan.Cost.Total);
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

    private static CheckedPlan Reach(Instance problem, double cost) =>
        problem.Solve(Iterations).Plan is { } plan && plan.Cost.Total <= cost * (1 + Tolerance)
            ? plan
            : problem.Solve(MostIterations).Plan();
}

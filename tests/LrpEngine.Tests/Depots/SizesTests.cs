using LrpEngine.Formats;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots;

/// <summary>The search among the sizes of a site, and among unrelated depots at one position.</summary>
public sealed class SizesTests : Scratch
{
    private const double Tolerance = 1e-7;

    // The routes cost 2 × 5 + 20 + 60 = 90, and carry 16.
    private static readonly string Line = Problems.Line.With(
        "'model': 'location-routing',",
        "'model': 'location-routing', 'formatVersion': 2,",
        "{'id': 'A', 'x': 0, 'y': 0, 'openingCost': 100, 'capacity': 50},",
        """
        {'id': 'S', 'site': 'A', 'x': 0, 'y': 0, 'openingCost': 10, 'capacity': 8},
        {'id': 'S2', 'site': 'A', 'x': 0, 'y': 0, 'openingCost': 11, 'capacity': 10},
        {'id': 'M', 'site': 'A', 'x': 0, 'y': 0, 'openingCost': 60, 'capacity': 16},
        {'id': 'L', 'site': 'A', 'x': 0, 'y': 0, 'openingCost': 100, 'capacity': 50},
        """
    );

    [SeededProperty(MaxTest = 15)]
    public void A_tiny_problem_costs_what_its_best_choice_of_sizes_does(int seed, DepotModel model, Ground ground)
    {
        var problem = Sized.Draw(seed, model, 2 + seed % 3, 4, ground, isRoomy: seed % 2 == 0).InSites(2);
        double? best = problem.InEachSize().Min(each => each.Solve(1000).Plan?.Cost.Total);
        var found = problem.Solve(model == DepotModel.MultiPeriod ? 30_000 : 10_000);
        if (best is { } least)
            Assert.InRange(found.Plan().Cost.Total, 0, least * (1 + Tolerance));
    }

    [SeededProperty(MaxTest = 25)]
    public void No_plan_keeps_a_depot_that_a_twin_replaces_more_cheaply(int seed, DepotModel model, bool areSizes)
    {
        var problem = Sized.Draw(seed, model, 10 + seed % 40, 9, Ground.Plane, isRoomy: true).InSites(3);
        problem = areSizes ? problem : problem.Unrelated();
        if (problem.Solve(iterations: seed % 3 * 1000).Plan is { } plan)
            AssertNoCheaperTwin(problem, plan);
    }

    [Theory]
    [InlineData(DepotModel.LocationRouting)]
    [InlineData(DepotModel.ReorderPoint)]
    [InlineData(DepotModel.MultiProduct)]
    [InlineData(DepotModel.MultiPeriod)]
    [InlineData(DepotModel.Fleet)]
    public void Windows_among_many_sites_open_one_size_of_each(DepotModel model)
    {
        var problem = Sized.Draw(seed: 4, model, customers: 120, depots: 210, Ground.Plane, isRoomy: true).InSites(3);
        AssertNoCheaperTwin(problem, problem.Solve(3000).Plan());
    }

    [Fact]
    public void Two_small_sizes_do_not_open_together_though_that_would_be_cheapest()
    {
        var problem = Problems.Parse(Line);
        Assert.Equal(["M"], problem.Solve().Plan().Sites);
        Assert.Equal(["S", "S2"], problem.Unrelated().Solve().Plan().Sites);
    }

    [Theory]
    [InlineData("'demand': 6}", "'demand': 6, 'depot': 'A'}", "M")]
    [InlineData("'demand': 6}", "'demand': 6, 'depot': 'L'}", "L")]
    [InlineData("'fixedCost': 5}", "'fixedCost': 5, 'depot': 'A'}", "M")]
    [InlineData("'fixedCost': 5}", "'fixedCost': 5, 'depot': 'L'}", "L")]
    public void A_tie_to_a_site_leaves_the_size_free_and_one_to_a_row_does_not(string from, string to, string size) =>
        Assert.Equal([size], Problems.Parse(Line.With(from, to)).Solve().Plan().Sites);

    [Fact]
    public void A_site_that_a_customer_needs_opens_in_a_size_that_may_have_routes()
    {
        string problem = Line.With(
            "'demand': 6}",
            "'demand': 6, 'depot': 'A'}",
            "'capacity': 8}",
            "'maxRoutes': 0}",
            "'openingCost': 300",
            "'openingCost': 1"
        );
        Assert.Equal(["S2", "B"], Problems.Parse(problem).Solve().Plan().Sites);
    }

    [Fact]
    public void A_start_with_two_sizes_open_is_mended()
    {
        var problem = Problems.Parse(Line);
        var start = problem.Unrelated().Solve().Plan().Source;
        var plan = problem
            .Solve(
                new()
                {
                    Iterations = 100,
                    Threads = 1,
                    Start = start,
                }
            )
            .Plan();
        Assert.Equal(150, plan.Cost.Total, Tolerance);
    }

    [Fact]
    public void Twenty_five_sites_in_three_sizes_are_raced()
    {
        var problem = Sized.Draw(seed: 2, DepotModel.LocationRouting, 30, 75, Ground.Plane, isRoomy: true).InSites(3);
        var profile = new Profile();
        problem.Solve(
            new()
            {
                Iterations = 2000,
                Threads = 1,
                Profile = profile,
            }
        );
        Assert.Contains(profile.Finish().Phases, phase => phase.Name == "race depot sets");
    }

    [Fact]
    public void The_workbook_of_three_rows_at_each_town_keeps_no_large_depot_nearly_empty()
    {
        var pinned = (DepotInstance)ProblemSource.Read(Fault("depot-sizes.xlsx")).Problem;
        var problem = pinned with { Customers = [.. pinned.Customers.Select(each => each with { Depot = null })] };
        var plan = problem.Solve(iterations: 30_000, seed: 2).Plan();
        Assert.NotEmpty(problem.Handovers(plan));
        AssertNoCheaperTwin(problem, plan);
    }

    private static void AssertNoCheaperTwin(DepotInstance problem, CheckedPlan plan) =>
        Assert.All(problem.Handovers(plan), other =>
            Assert.True(
                other.Cost.Total >= plan.Cost.Total * (1 - Tolerance),
                $"{string.Join(' ', other.Sites)} costs {other.Cost.Total}, below {plan.Cost.Total}"
            )
        );
}

using System.Text.Json;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots;

/// <summary>Fleets that go through the schedules that a tiny problem never meets.</summary>
public sealed class LargeFleetTests
{
    [Theory]
    [InlineData("as generated")]
    [InlineData("all split")]
    [InlineData("all optional")]
    [InlineData("all counted")]
    public void Depot_windows_and_regions_give_a_checked_plan(string variant)
    {
        var drawn = Drawn.WithAllRules(5, 2000, 70);
        var problem = variant switch
        {
            "all split" => drawn.WithTerms(terms => terms with { Split = true }),
            "all optional" => drawn.WithTerms(terms => terms with { SkipCost = terms.SkipCost ?? 60 }),
            "all counted" => drawn with { Vehicles = [drawn.Vehicle with { Count = 170 }, .. drawn.Vehicles.Skip(1)] },
            _ => drawn,
        };
        var found = problem.Solve(30_000, threads: 2).Plan();
        Assert.Empty(problem.Check(found.Source).BrokenRules);

        // The first plan keeps every limit and count already.
        Assert.True(found.Cost.Total < drawn.Solve(0).Plan().Cost.Total);
    }

    [Theory]
    [InlineData(12, 3, 25_000)]
    [InlineData(200, 8, 8000)]
    [InlineData(1600, 70, 12_000)]
    public void A_seed_gives_the_same_plan_on_one_thread_and_on_two(int customers, int depots, int iterations)
    {
        var problem = Drawn.WithAllRules(6, customers, depots);
        string PlanOn(int threads) =>
            JsonSerializer.Serialize(problem.Solve(iterations, threads: threads).Plan().Source);
        Assert.Equal(PlanOn(1), PlanOn(2));
    }

    /// <summary>A solve throws if the search and the checker disagree on its plan.</summary>
    [SeededProperty(MaxTest = 60)]
    public void Any_mix_of_rules_gets_a_checked_plan_if_it_is_roomy(int seed, Ground ground, SearchKind kind)
    {
        bool isRoomy = seed % 2 == 0;
        var problem = Drawn.Fleet(seed, 10 + seed % 41, 4, ground, isRoomy);
        var found = problem.Solve(2500, kind);
        if (isRoomy || found.Plan is not null)
            Assert.Empty(problem.Check(found.Plan().Source).BrokenRules);
    }
}

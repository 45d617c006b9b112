using LrpEngine.Depots;
using LrpEngine.Depots.Ranking;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots;

public sealed class DepotWindowsTests
{
    private const int Open = 30;

    [SeededProperty(MaxTest = 40)]
    public void Windows_share_no_depot_and_together_are_the_plan_with_its_limits(int seed, bool hasManyCandidates)
    {
        var random = new Random(seed);
        var problem = PlainProblems.Draw(random, 100, hasManyCandidates ? 300 : 50) with
        {
            FewestDepots = Open - random.Next(8),
            MostDepots = Open + random.Next(8),
        };
        var engine = problem.ToEngine();
        var plan = DepotChoice.Whole(engine).Price(engine.RandomRoutes(random, [.. Enumerable.Range(10, Open)]));

        var draws = Rng.FromSeed(seed);
        var windows = DepotWindows.Cut(engine, plan, ref draws);
        int[] candidates = [.. windows.SelectMany(window => window.Choice.Candidates)];
        Assert.Distinct(candidates);
        Assert.True(hasManyCandidates || candidates.Length == 50, "no candidate is left out where all fit");
        Assert.Equal(engine.AllCustomers(), windows.SelectMany(window => window.Incumbent.Routes).Served());
        Problems.AssertClose(plan.Cost, windows.Sum(window => window.Incumbent.Cost));
        Assert.Equal(problem.FewestDepots, windows.Sum(window => window.Choice.Fewest));
        Assert.Equal(problem.MostDepots, windows.Sum(window => window.Choice.Most));
        foreach (var (choice, incumbent, customers) in windows)
        {
            Assert.Equal(choice.Candidates.Order(), choice.Candidates);
            Assert.InRange(choice.Candidates.Length, 1, DepotEstimate.MostCandidates);
            Assert.InRange(incumbent.OpenDepots.Length, choice.Fewest, choice.Most);
            Assert.Equal(incumbent.Routes.Served().Length, customers);
        }
    }
}

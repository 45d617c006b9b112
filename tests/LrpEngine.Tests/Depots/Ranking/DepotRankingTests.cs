using LrpEngine.Depots;
using LrpEngine.Depots.Ranking;
using LrpEngine.Routing.Chains;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Depots.Ranking;

public sealed class DepotRankingTests
{
    private const int Wanted = 3;

    private static readonly int[] Candidates = [1, 2, 3, 5, 6, 7];

    [SeededProperty(MaxTest = 40)]
    public void Without_capacities_the_ranking_is_that_of_all_allowed_sets(int seed, bool isOneRequired)
    {
        var random = new Random(seed);
        var engine = PlainProblems.Draw(random, 20, 8).ToEngine();
        engine.Network.MustOpen[5] = isOneRequired;
        var choice = new DepotChoice(engine, Candidates, fewest: random.Next(1, 4), most: random.Next(3, 7));

        var best = Enumerable
            .Range(0, 1 << Candidates.Length)
            .Select(set => Candidates.Where((_, place) => (set >> place & 1) == 1).ToArray())
            .Where(set => set.Length >= choice.Fewest && set.Length <= choice.Most)
            .Where(set => !isOneRequired || set.Contains(5))
            .OrderBy(set => RadialCosts.Uncapacitated(engine, set));
        Assert.Equal(best.Take(Wanted), Rank(engine, choice, Wanted, seed).Select(set => set.Depots));
    }

    [SeededProperty(MaxTest = 40)]
    public void Every_ranked_set_holds_the_demand_however_many_are_wanted(int seed)
    {
        var random = new Random(seed);
        var engine = PlainProblems.Draw(random, 20, 8).ToEngine();
        double demand = engine.Network.Demand.Sum();
        foreach (int depot in Candidates)
            engine.LimitDepot(depot, demand * random.Next(21, 40) / 100);

        var sets = Rank(engine, new(engine, Candidates, 1, Candidates.Length), wanted: 1 << Candidates.Length, seed);
        Assert.NotEmpty(sets);
        Assert.Distinct(sets.Select(set => set.Key));
        Assert.All(sets, set => Assert.True(set.Depots.Sum(engine.Network.Throughput) >= demand));
    }

    private static List<DepotSet> Rank(RouteEngine engine, DepotChoice choice, int wanted, int seed)
    {
        var random = Rng.FromSeed(seed);
        var ranking = new DepotRanking(engine.Network, choice, RadialCosts.EstimateOf(engine, Candidates), wanted);
        return ranking.Rank(choice.Widest(), steps: 10_000, new(double.PositiveInfinity), ref random);
    }
}

using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Search.Schedules;

public sealed class PopulationTests
{
    [SeededProperty]
    public void Members_are_distinct_and_in_order_and_the_best_plan_ever_added_leads(int seed)
    {
        var random = new Random(seed);
        int size = random.Next(1, 7);
        var population = NewPopulation(size);
        List<Linked> added = [];
        for (int i = 0; i < 40; i++)
        {
            added.Add(new(new(random.GetItems<char>("ab", 4)), random.NextDouble(), Excess: random.Next(2)));
            population.Add(added[^1], random.NextDouble());

            var members = Members(population);
            Assert.Equal(Math.Min(size, added.DistinctBy(plan => plan.Links).Count()), members.Length);
            Assert.Distinct(members.Select(plan => plan.Links));
            Assert.Equal(members.OrderBy(plan => (plan.Excess, plan.Cost)), members);
            Assert.Same(added.MinBy(plan => (plan.Excess, plan.Cost)), members[0]);
        }
    }

    /// <summary>The plans that cost 2 and 3 differ in a quarter of their links, and those of 1 and 4 in half.</summary>
    [Theory]
    [InlineData(0, 4)]
    [InlineData(0.1, 4)]
    [InlineData(0.25, 3)]
    [InlineData(1, 3)]
    public void The_worse_of_the_two_most_alike_leaves_if_they_are_too_near_or_else_the_worst(
        double spacing,
        double leaving
    )
    {
        Linked[] plans = [new("bbbc", 3), new("aaaa", 1), new("aadd", 4), new("bbbb", 2)];
        var population = NewPopulation(3);
        foreach (var plan in plans)
            population.Add(plan, spacing);
        Assert.Equal(leaving, Assert.Single(plans.Except(Members(population))).Cost);
    }

    [Fact]
    public void A_tournament_picks_the_better_of_two_three_times_in_four()
    {
        var population = NewPopulation(2);
        population.Add(new("a", 1), 0);
        population.Add(new("b", 2), 0);
        var random = Rng.FromSeed(1);
        Assert.InRange(Enumerable.Range(0, 4000).Count(_ => population.Select(ref random) == 0), 2900, 3100);
    }

    private static Population<Linked> NewPopulation(int size) =>
        new(size, plan => [.. plan.Links.Select(link => (int)link)]);

    private static Linked[] Members(Population<Linked> population) =>
        [.. Enumerable.Range(0, population.Count).Select(rank => population[rank])];

    /// <param name="Links">A letter for each customer.</param>
    private sealed record Linked(string Links, double Cost, double Excess = 0) : ISolution
    {
        public int[] OpenDepots => [];
    }
}

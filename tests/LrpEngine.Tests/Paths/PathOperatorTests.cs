using System.Text.Json;
using LrpEngine.Models.Refill;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Refills;
using LrpEngine.Search;
using LrpEngine.Supply;
using LrpEngine.Tests.Refills;
using LrpEngine.Tests.Supply;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Paths;

/// <summary>The laws of every operator of the refill and supply-chain models.</summary>
public sealed class PathOperatorTests
{
    [SeededProperty(MaxTest = 160)]
    public void Refill_operators_keep_the_laws(int seed, Ground ground) =>
        RefillMoves(RefillSearchTests.Draw(seed, 3 + seed % 20, 1 + seed / 32 % 4, ground, isCoupled: true), seed / 256 % 4, seed);

    [SeededProperty(MaxTest = 240)]
    public void Supply_operators_keep_the_laws(int seed, Ground ground) =>
        SupplyMoves(SupplySearchTests.Draw(seed, 3 + seed % 10, ground), seed / 256 % 4, seed);

    [Fact]
    public void Every_operator_makes_moves_for_the_laws_to_judge() => Assert.All(Enumerable.Range(0, 4), activity =>
    {
        // Without opening costs each refill already has its best facility, and the search never changes facilities.
        var refill = new RefillGenerator(40, 1) { Facilities = 15 }.Generate();
        refill = refill with { Facilities = Array.ConvertAll(refill.Facilities, facility => facility with { UseCost = 0, OpeningCost = 60 }) };
        Assert.InRange(RefillMoves(refill, activity, 1), 5, 100);
        Assert.True(SupplyMoves(new SupplyChainGenerator(30, 1) { Vehicles = 8 }.Generate(), activity, 1) >= 3, "supply");
    });

    private static int RefillMoves(RefillInstance problem, int activity, int seed)
    {
        using var workers = new WorkerPool(1);
        var search = new RefillSearchProblem(problem, workers);
        var work = search.NewWorkspace(null);
        work.Load(new(FirstTours.Of(search.Network, [.. Enumerable.Range(0, problem.CustomerCount)]), new(1, 1), Effort.OfSteps(0), 0));
        return Walk(work, activity, seed, () =>
        {
            var state = work.Current();
            var plan = problem.Check(search.ToPlan(state));
            Assert.DoesNotContain(plan.BrokenRules, rule =>
                rule.StartsWith("customer", StringComparison.Ordinal) || rule.Contains("count", StringComparison.Ordinal));
            Assert.Equal(plan.BrokenRules.Count == 0, work.IsFeasible);
            if (plan.IsWhole) Problems.AssertClose(plan.Cost.Total, work.Cost, 1e5);

            // Until they adapt, the penalties are the moderate prices of a plan's excess.
            return (JsonSerializer.Serialize(search.ToPlan(state)), state.Cost + state.Excess);
        });
    }

    private static int SupplyMoves(SupplyChainInstance hard, int activity, int seed)
    {
        // With a price on every shortage, the checker gives the whole of a change.
        var problem = hard with { Demands = [.. hard.Demands.Select(demand => demand with { ShortageCost = demand.ShortageCost ?? 500 })] };
        using var workers = new WorkerPool(1);
        var search = new SupplySearchProblem(problem, workers);
        if (search.Demands.Length == 0) return 0;
        var work = search.NewWorkspace(null);
        work.Load(new(RouteExchange.Draft(search.Network, []) with { IsDraft = true }, new(1, 1), Effort.OfSteps(0), 0));
        return Walk(work, activity, seed, () =>
        {
            var state = search.ToPlan(work.Current());
            var plan = problem.Check(state);
            Assert.Empty(plan.BrokenRules);
            Problems.AssertClose(plan.Cost.Total, work.Cost, 1e5);
            return (JsonSerializer.Serialize(state), plan.Cost.Total);
        });
    }

    /// <summary>A move changes the price by what it says, and an undo leaves no trace. Returns how many moves were made.</summary>
    private static int Walk(MoveWorkspace work, int activity, int seed, Func<(string Picture, double Price)> read)
    {
        var (random, made, before) = (new Rng((ulong)seed), 0, read());
        for (int step = 0; step < 100; step++)
        {
            bool isMade = work.TryMove(step % 4 == 3 ? 0 : activity, work.DrawCustomer(ref random), 1e12, ref random);
            double change = work.Change;
            if (!isMade || random.Chance(0.4))
            {
                work.Undo();
                Assert.Equal(before, read());
                continue;
            }
            work.Commit(activity);
            var after = read();
            Problems.AssertClose(after.Price - before.Price, change, 1e5 + before.Price + after.Price);
            (made, before) = (step % 4 == 3 ? made : made + 1, after);
        }
        return made;
    }
}

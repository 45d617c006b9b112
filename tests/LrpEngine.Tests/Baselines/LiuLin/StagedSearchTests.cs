using LrpEngine.Baselines;
using LrpEngine.Baselines.LiuLin;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.ReorderPoint;

namespace LrpEngine.Tests.Baselines.LiuLin;

/// <summary>Each test watches the moves that a search draws, under the printed rules and under ours.</summary>
public sealed class StagedSearchTests
{
    // Enough for the printed searches to end. Ours are cut short.
    private const int MostDraws = 30_000;

    [Fact]
    public void A_printed_tabu_step_takes_the_first_move_however_dear()
    {
        var printed = Watch(StageRules.H4.AsPrinted());
        Assert.All(printed, draw => Assert.True(draw.IsTaken));
        Assert.Contains(printed, draw => draw.After > draw.Before + 500);

        var ours = Watch(StageRules.H4);
        int changes = ours.Zip(ours.Skip(1)).Count(pair => pair.First.Before != pair.Second.Before);
        Assert.InRange(changes, 1, ours.Count / 10);
    }

    [Fact]
    public void In_the_printed_hybrid_a_tabu_step_comes_between_any_two_annealing_moves()
    {
        // A tabu step takes any move, so only annealing refuses one.
        var printed = Watch(StageRules.H1.AsPrinted());
        Assert.Contains(printed, draw => !draw.IsTaken);
        Assert.False(RefusesTwoInARow(printed));
        Assert.True(RefusesTwoInARow(Watch(StageRules.H1 with { TakesFirstMove = true })));

        static bool RefusesTwoInARow(List<Draw> draws) =>
            draws.Zip(draws.Skip(1)).Any(pair => !pair.First.IsTaken && !pair.Second.IsTaken);
    }

    [Fact]
    public void A_printed_stage_starts_where_the_last_one_ended()
    {
        var printed = StageChanges(Watch(StageRules.H4.AsPrinted()));
        Assert.NotEmpty(printed);
        Assert.All(printed, change => Assert.Equal(change.Last.After, change.First.Before, 6));

        var fromBest = StageChanges(Watch(StageRules.H4 with { TakesFirstMove = true }));
        Assert.Contains(fromBest, change => change.First.Before < change.Last.After - 1);

        static (Draw Last, Draw First)[] StageChanges(List<Draw> draws) =>
            [.. draws.Zip(draws.Skip(1)).Where(pair => pair.Second.Stage > pair.First.Stage)];
    }

    [Fact]
    public void Printed_annealing_takes_no_tabu_move()
    {
        // All moves have one key, so all are tabu once one is taken.
        Assert.Equal(1, MostInAStage(Watch(StageRules.H3.AsPrinted(), hasOneKey: true)));
        Assert.True(MostInAStage(Watch(StageRules.H3, hasOneKey: true)) > 1);

        static int MostInAStage(List<Draw> draws) =>
            draws.Where(draw => draw.IsTaken).CountBy(draw => draw.Stage).Max(stage => stage.Value);
    }

    /// <summary>The moves that it draws on a problem in which none breaks a limit.</summary>
    /// <param name="hasOneKey">Otherwise each has its own, and none is tabu.</param>
    private static List<Draw> Watch(StageRules rules, bool hasOneKey = false)
    {
        var problem = new ReorderPointGenerator(6, 3, 1).Generate();
        using CancellationTokenSource stop = new();
        List<Draw> draws = [];
        Move? latest = null;
        RouteSet? changed = null;
        int stage = 0;
        DepotSolver.Solve(
            problem,
            new() { Seconds = 1e6, Threads = 1 },
            (search, run) =>
            {
                var rival = new RivalRun(search.Engine, run);
                var moves = new RandomMoves(rival);
                return new StagedSearch(rival, rules).Run(
                    plan => Note(plan, moves.OfDepots(plan), parity: 0),
                    plan => Note(plan, moves.OfRoutes(plan), parity: 1)
                );
            },
            stop.Token
        );

        // What became of the last move is not known.
        return draws[..^1];

        Move? Note(RouteSet plan, Move? move, int parity)
        {
            if (stage % 2 != parity)
                stage++;
            if (move is null)
                return null;
            if (draws.Count == MostDraws)
                stop.Cancel();
            if (latest is not null && changed is not null)
                draws[^1] = draws[^1] with { IsTaken = changed.Routes.Contains(latest.Added[0]) };
            draws.Add(new(stage, plan.Score.Cost, plan.ScoreAfter(move).Cost));
            changed = plan;
            latest = move with { Key = TabuKey.Of(hasOneKey ? 0 : draws.Count) };
            return latest;
        }
    }

    private sealed record Draw(int Stage, double Before, double After, bool IsTaken = false);
}

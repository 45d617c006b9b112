using LrpEngine.Depots;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Baselines.LiuLin;

/// <summary>
/// Routes first and depots second (H2): the method of Liu and Lee 2003, as appendix B of Liu and Lin gives it.
/// </summary>
internal sealed class TwoPhase(RivalRun run)
{
    private readonly Network network = run.Network;

    public Solution Run()
    {
        CloseDepots(new(run, run.Offer(run.Price(Locate(Tours()))).Routes));
        SwapDepots(new(run, run.Best.Routes));
        return run.Best;
    }

    /// <summary>
    /// Steps 1 to 5: a tour takes the customer that adds least, until that one does not fit and starts the next.
    /// </summary>
    private List<int[]> Tours()
    {
        List<int> free = [.. Enumerable.Range(0, network.Customers)];
        List<int> tour = [];
        List<int[]> tours = [];
        double load = 0;
        for (
            int next = run.Random.Below(free.Count);
            ;
            next = run.MustStop ? free.Count - 1 : Cheapest(free, tour, load)
        )
        {
            if (!run.Fits(tour, load, free[next]))
            {
                tours.Add([.. tour]);
                tour = [];
                load = 0;
            }
            tour.Add(free[next]);
            load += network.Demand[free[next]];
            free.RemoveAt(next);
            if (free.Count == 0)
                return [.. tours, [.. tour]];
        }
    }

    /// <summary>
    /// The position of the customer whose place at the end of a tour, closed without a depot, raises its cost least.
    /// </summary>
    private int Cheapest(List<int> free, List<int> tour, double load)
    {
        var engine = run.Engine;
        double path = tour.Zip(tour.Skip(1), engine.Length).Sum();
        run.Count();
        return Enumerable
            .Range(0, free.Count)
            .MinBy(i =>
                engine.Price(
                    0,
                    path + engine.Length(tour[^1], free[i]) + engine.Length(free[i], tour[0]),
                    load + network.Demand[free[i]]
                )
            );
    }

    /// <summary>Steps 6 to 8: each tour takes the nearest depot that no other has, while there is one.</summary>
    private IEnumerable<Route> Locate(List<int[]> tours)
    {
        List<int> unused = [];
        foreach (int[] tour in tours)
        {
            if (unused.Count == 0)
                unused.AddRange(run.FirstDepots());
            int depot = run.DepotFor(tour, unused);
            unused.Remove(depot);
            yield return run.Engine.Evaluate(depot, tour);
        }
    }

    /// <summary>Steps 10 to 12.</summary>
    private void CloseDepots(RouteSet plan)
    {
        while (plan.OpenDepots.ToArray() is { Length: > 1 } open)
        {
            (Move Move, Standing After)? best = null;
            foreach (int depot in open)
            {
                if (run.MustStop)
                    return;
                if (plan.Reassign(depot, [.. open.Where(other => other != depot)]) is not { } move)
                    continue;
                var after = plan.After(move);
                if (best is null || after.Beats(best.Value.After))
                    best = (move, after);
            }
            if (best is null)
                return;
            plan.Make(best.Value.Move);
            run.Offer(run.Price(plan.Routes));
        }
    }

    /// <summary>Steps 13 to 15.</summary>
    private void SwapDepots(RouteSet plan)
    {
        for (int failures = 0; failures <= network.Depots.Length / 2 && !run.MustStop; )
        {
            int[] open = [.. plan.OpenDepots];
            int[] closed = [.. Enumerable.Range(0, network.Depots.Length).Except(open)];
            if (closed.Length == 0)
                return;
            var move = plan.Reassign(open[run.Random.Below(open.Length)], [closed[run.Random.Below(closed.Length)]]);
            if (move is null || !plan.After(move).Beats(plan.Standing))
                failures++;
            else
            {
                plan.Make(move);
                run.Offer(run.Price(plan.Routes));
            }
        }
    }
}

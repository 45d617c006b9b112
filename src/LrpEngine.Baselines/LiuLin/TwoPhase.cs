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
        var first = run.Price(Locate(BuildTours()));
        run.Offer(first);
        CloseDepots(new(run, first.Routes));
        SwapDepots(new(run, run.Best.Routes));
        return run.Best;
    }

    /// <summary>
    /// Steps 1 to 5: a tour takes the customer that adds least, until that one does not fit and starts the next.
    /// </summary>
    private List<int[]> BuildTours()
    {
        List<int> free = [.. Enumerable.Range(0, network.Customers)];
        List<int> tour = [];
        List<int[]> tours = [];
        double load = 0;
        int next = run.Random.Below(free.Count);
        while (true)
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
            next = run.MustStop ? free.Count - 1 : Cheapest(free, tour, load);
        }
    }

    /// <summary>
    /// The position of the customer whose place at the end of a tour, closed without a depot, raises its cost least.
    /// </summary>
    private int Cheapest(List<int> free, List<int> tour, double load)
    {
        var engine = run.Engine;
        double path = tour.Zip(tour.Skip(1), engine.Length).Sum();
        run.CountStep();
        return Enumerable.Range(0, free.Count).MinBy(i => CostWith(free[i]));

        double CostWith(int customer)
        {
            double length = path + engine.Length(tour[^1], customer) + engine.Length(customer, tour[0]);
            return engine.Price(0, length, load + network.Demand[customer]);
        }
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

    /// <summary>Steps 10 to 12: depots close one by one, down to the last, even where that costs more.</summary>
    private void CloseDepots(RouteSet plan)
    {
        while (BestClosing(plan) is { } move)
            Apply(plan, move);
    }

    /// <summary>Null if no depot can close, or the time is up.</summary>
    private Move? BestClosing(RouteSet plan)
    {
        int[] open = [.. plan.OpenDepots];
        if (open.Length < 2)
            return null;
        ScoredMove? best = null;
        foreach (int depot in open)
        {
            if (run.MustStop)
                return null;
            if (plan.Reassign(depot, [.. open.Where(other => other != depot)]) is not { } move)
                continue;
            var after = plan.ScoreAfter(move);
            if (best is null || after.Beats(best.After))
                best = new(move, after);
        }
        return best?.Move;
    }

    /// <summary>Steps 13 to 15: a random closed depot takes the routes of a random open one, if that pays.</summary>
    private void SwapDepots(RouteSet plan)
    {
        int mostFailures = network.Depots.Length / 2;
        int failures = 0;
        while (failures <= mostFailures && !run.MustStop)
        {
            int[] open = [.. plan.OpenDepots];
            int[] closed = [.. Enumerable.Range(0, network.Depots.Length).Except(open)];
            if (closed.Length == 0)
                return;
            int closing = open[run.Random.Below(open.Length)];
            int opening = closed[run.Random.Below(closed.Length)];
            if (plan.Reassign(closing, [opening]) is { } move && plan.ScoreAfter(move).Beats(plan.Score))
                Apply(plan, move);
            else
                failures++;
        }
    }

    private void Apply(RouteSet plan, Move move)
    {
        plan.Apply(move);
        run.Offer(run.Price(plan.Routes));
    }
}

using LrpEngine.Depots;

namespace LrpEngine.Baselines.LiuLin;

/// <summary>
/// Liu and Lin's search, which turns from depots to routes and back: by tabu search and annealing on one tabu list
/// (H1), by annealing alone (H3) or by tabu search alone (H4). docs/baselines.md lists what the paper left open.
/// </summary>
internal sealed class StagedSearch(RivalRun run, bool usesTabu, bool usesAnnealing)
{
    // The paper's values.
    private const int Rounds = 5;
    private const int Tenure = 7;
    private const int MostDepotFailures = 150;
    private const int MostRouteFailures = 2000;
    private const double FirstTemperature = 70;
    private const double Cooling = 0.9;
    private const double LastTemperature = 10;

    // Ours: the candidates of a tabu step; for each customer, the accepted moves and the tries of an epoch; and the
    // test of equilibrium.
    private const int Candidates = 200;
    private const int EpochMoves = 1;
    private const int EpochTries = 50;
    private const int MostEpochs = 20;
    private const double Equilibrium = 0.01;

    private readonly Procedures procedures = new(run);
    private readonly Queue<(int, int)?> tabu = new();
    private Standing best;

    public Solution Run()
    {
        int[] depots = run.FirstDepots();
        run.Offer(
            run.Price(
                Enumerable
                    .Range(0, run.Network.Customers)
                    .Select(one => run.Engine.Evaluate(run.DepotFor([one], depots), [one]))
            )
        );
        for (int round = 0; round < Rounds && !run.MustStop; round++)
        {
            Stage(procedures.OfDepots, MostDepotFailures);
            Stage(procedures.OfRoutes, MostRouteFailures);
        }
        return run.Best;
    }

    private void Stage(Func<RouteSet, Move?> draw, int mostFailures)
    {
        var plan = new RouteSet(run, run.Best.Routes);
        best = plan.Standing;
        tabu.Clear();
        if (usesAnnealing)
            Anneal(plan, draw);
        else
            for (int failures = 0; failures < mostFailures && !run.MustStop; )
                failures += TabuStep(plan, draw) ? 0 : 1;
    }

    /// <summary>Steps 11 to 18, and 23 to 30. The hybrid takes a tabu step before each epoch.</summary>
    private void Anneal(RouteSet plan, Func<RouteSet, Move?> draw)
    {
        for (double temperature = FirstTemperature; temperature >= LastTemperature; temperature *= Cooling)
        {
            double before = plan.Standing.Cost;
            for (int epoch = 0; epoch < MostEpochs && !run.MustStop; epoch++)
            {
                if (usesTabu)
                    TabuStep(plan, draw);
                if (Epoch(plan, draw, temperature) is not { } mean || Math.Abs(mean - before) <= Equilibrium * before)
                    break;
                before = mean;
            }
        }
    }

    /// <summary>The mean cost of the plans that it accepted, if any.</summary>
    private double? Epoch(RouteSet plan, Func<RouteSet, Move?> draw, double temperature)
    {
        int customers = Math.Max(run.Network.Customers, 20);
        int accepted = 0;
        double sum = 0.0;
        for (
            long tries = 0;
            tries < (long)EpochTries * customers && accepted < EpochMoves * customers && !run.MustStop;
            tries++
        )
        {
            if (draw(plan) is not { } move || (usesTabu && tabu.Contains(move.Key)))
                continue;
            var after = plan.After(move);
            if (after.BreaksMoreThan(plan.Standing))
                continue;
            if (
                !after.Beats(plan.Standing)
                && !run.Random.Chance(Math.Exp((plan.Standing.Cost - after.Cost) / temperature))
            )
                continue;
            Make(plan, move);
            accepted = accepted + 1;
            sum = sum + after.Cost;
        }
        return accepted > 0 ? sum / accepted : null;
    }

    /// <summary>Steps 7 to 10, and 19 to 22. True if it found a new best plan.</summary>
    private bool TabuStep(RouteSet plan, Func<RouteSet, Move?> draw)
    {
        (Move Move, Standing After)? chosen = null;
        for (int i = 0; i < Candidates && !run.MustStop; i++)
        {
            if (draw(plan) is not { } move)
                continue;
            var after = plan.After(move);
            if (after.BreaksMoreThan(plan.Standing) || (tabu.Contains(move.Key) && !after.Beats(best)))
                continue;
            if (chosen is null || after.Beats(chosen.Value.After))
                chosen = (move, after);
        }
        if (chosen is not null)
            return Make(plan, chosen.Value.Move);

        // The list ages without a move too, or a small problem's few moves would stay on it for ever.
        Remember(null);
        return false;
    }

    private bool Make(RouteSet plan, Move move)
    {
        plan.Make(move);
        Remember(move.Key);
        if (!plan.Standing.Beats(best))
            return false;
        best = plan.Standing;
        run.Offer(run.Price(plan.Routes));
        return true;
    }

    private void Remember((int, int)? key)
    {
        tabu.Enqueue(key);
        if (tabu.Count > Tenure)
            tabu.Dequeue();
    }
}

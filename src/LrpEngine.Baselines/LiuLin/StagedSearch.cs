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

    // The rest are ours. A tabu step takes the best of so many random moves.
    private const int Candidates = 200;

    // An epoch ends after so many accepted moves, or tries. A tiny problem counts as one of FewestCustomers.
    private const int EpochMovesPerCustomer = 1;
    private const int EpochTriesPerCustomer = 50;
    private const int FewestCustomers = 20;

    // The temperature falls once an epoch changes the mean cost by no more than this share, or after MostEpochs.
    private const double Equilibrium = 0.01;
    private const int MostEpochs = 20;

    private readonly RandomMoves moves = new(run);
    private readonly Queue<TabuKey?> tabuList = new();
    private Score best;

    public Solution Run()
    {
        OfferDirectTrips();
        for (int round = 0; round < Rounds && !run.MustStop; round++)
        {
            RunStage(moves.OfDepots, MostDepotFailures);
            RunStage(moves.OfRoutes, MostRouteFailures);
        }
        return run.Best;
    }

    /// <summary>The first plan: each customer alone, from the nearest depot.</summary>
    private void OfferDirectTrips()
    {
        int[] depots = run.FirstDepots();
        var customers = Enumerable.Range(0, run.Network.Customers);
        var routes = customers.Select(customer => run.Engine.Evaluate(run.DepotFor([customer], depots), [customer]));
        run.Offer(run.Price(routes));
    }

    private void RunStage(Func<RouteSet, Move?> draw, int mostFailures)
    {
        var plan = new RouteSet(run, run.Best.Routes);
        best = plan.Score;
        tabuList.Clear();
        if (usesAnnealing)
            Anneal(plan, draw);
        else
            SearchByTabu(plan, draw, mostFailures);
    }

    private void SearchByTabu(RouteSet plan, Func<RouteSet, Move?> draw, int mostFailures)
    {
        int failures = 0;
        while (failures < mostFailures && !run.MustStop)
        {
            if (!TabuStep(plan, draw))
                failures++;
        }
    }

    /// <summary>Steps 11 to 18, and 23 to 30. The hybrid takes a tabu step before each epoch.</summary>
    private void Anneal(RouteSet plan, Func<RouteSet, Move?> draw)
    {
        for (double temperature = FirstTemperature; temperature >= LastTemperature; temperature *= Cooling)
        {
            double lastMean = plan.Score.Cost;
            for (int epoch = 0; epoch < MostEpochs && !run.MustStop; epoch++)
            {
                if (usesTabu)
                    TabuStep(plan, draw);
                if (RunEpoch(plan, draw, temperature) is not { } mean)
                    break;
                if (Math.Abs(mean - lastMean) <= Equilibrium * lastMean)
                    break;
                lastMean = mean;
            }
        }
    }

    /// <summary>The mean cost of the plans that it accepted, if any.</summary>
    private double? RunEpoch(RouteSet plan, Func<RouteSet, Move?> draw, double temperature)
    {
        long customers = Math.Max(run.Network.Customers, FewestCustomers);
        long mostTries = EpochTriesPerCustomer * customers;
        long mostAccepted = EpochMovesPerCustomer * customers;
        int accepted = 0;
        double totalCost = 0;
        for (long tries = 0; tries < mostTries && accepted < mostAccepted && !run.MustStop; tries++)
        {
            if (draw(plan) is not { } move || (usesTabu && tabuList.Contains(move.Key)))
                continue;
            var after = plan.ScoreAfter(move);
            if (!Accepts(plan.Score, after, temperature))
                continue;
            Apply(plan, move);
            accepted++;
            totalCost += after.Cost;
        }
        return accepted > 0 ? totalCost / accepted : null;
    }

    /// <summary>The Metropolis rule, among plans that break no more than the current one.</summary>
    private bool Accepts(Score current, Score next, double temperature)
    {
        if (next.BreaksMoreThan(current))
            return false;
        return next.Beats(current) || run.Random.Chance(Math.Exp((current.Cost - next.Cost) / temperature));
    }

    /// <summary>Steps 7 to 10, and 19 to 22. True if it found a new best plan.</summary>
    private bool TabuStep(RouteSet plan, Func<RouteSet, Move?> draw)
    {
        ScoredMove? chosen = null;
        for (int i = 0; i < Candidates && !run.MustStop; i++)
        {
            if (draw(plan) is not { } move)
                continue;
            var after = plan.ScoreAfter(move);
            bool isForbidden = tabuList.Contains(move.Key) && !after.Beats(best);
            if (isForbidden || after.BreaksMoreThan(plan.Score))
                continue;
            if (chosen is null || after.Beats(chosen.After))
                chosen = new(move, after);
        }
        if (chosen is not null)
            return Apply(plan, chosen.Move);

        // The list ages without a move too, or a small problem's few moves would stay on it for ever.
        Forbid(null);
        return false;
    }

    /// <summary>True if the move leads to a new best plan.</summary>
    private bool Apply(RouteSet plan, Move move)
    {
        plan.Apply(move);
        Forbid(move.Key);
        if (!plan.Score.Beats(best))
            return false;
        best = plan.Score;
        run.Offer(run.Price(plan.Routes));
        return true;
    }

    private void Forbid(TabuKey? key)
    {
        tabuList.Enqueue(key);
        if (tabuList.Count > Tenure)
            tabuList.Dequeue();
    }
}

using LrpEngine.Depots;

namespace LrpEngine.Baselines.LiuLin;

/// <summary>
/// Liu and Lin's search, which turns from depots to routes and back: by tabu search and annealing on one tabu list
/// (H1), by annealing alone (H3) or by tabu search alone (H4). docs/baselines.md lists what the paper left open.
/// </summary>
internal sealed class StagedSearch(RivalRun run, StageRules rules)
{
    // The paper's values.
    private const int Rounds = 5;
    private const int Tenure = 7;
    private const int MostDepotFailures = 150;
    private const int MostRouteFailures = 2000;
    private const double FirstTemperature = 70;
    private const double Cooling = 0.9;
    private const double LastTemperature = 10;

    // The rest are ours. A tabu step draws at most so many moves.
    private const int MostDraws = 200;

    // An epoch ends after so many accepted moves, or tries. A tiny problem counts as one of FewestCustomers.
    private const int EpochMovesPerCustomer = 1;
    private const int EpochTriesPerCustomer = 50;
    private const int FewestCustomers = 20;

    // The temperature falls once an epoch changes the mean cost by no more than this share, or after MostEpochs.
    private const double Equilibrium = 0.01;
    private const int MostEpochs = 20;

    private readonly Queue<TabuKey?> tabuList = new();
    private Score best;

    public Solution Run()
    {
        var moves = new RandomMoves(run);
        return Run(moves.OfDepots, moves.OfRoutes);
    }

    public Solution Run(Func<RouteSet, Move?> drawDepotMove, Func<RouteSet, Move?> drawRouteMove)
    {
        OfferDirectTrips();
        var plan = new RouteSet(run, run.Best.Routes);
        for (int round = 0; round < Rounds && !run.MustStop; round++)
        {
            plan = RunStage(plan, drawDepotMove, MostDepotFailures);
            plan = RunStage(plan, drawRouteMove, MostRouteFailures);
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

    /// <summary>The plan at which it ends.</summary>
    private RouteSet RunStage(RouteSet latest, Func<RouteSet, Move?> draw, int mostFailures)
    {
        var bestPlan = new RouteSet(run, run.Best.Routes);
        var plan = rules.ContinuesLastStage ? latest : bestPlan;
        best = bestPlan.Score;
        tabuList.Clear();
        if (rules.Anneals)
            Anneal(plan, draw);
        else
            SearchByTabu(plan, draw, mostFailures);
        return plan;
    }

    private void SearchByTabu(RouteSet plan, Func<RouteSet, Move?> draw, int mostFailures)
    {
        int failures = 0;
        while (failures < mostFailures && !run.MustStop)
        {
            var bestBefore = best;
            TabuStep(plan, draw);
            if (best == bestBefore)
                failures++;
        }
    }

    /// <summary>Steps 11 to 18, and 23 to 30.</summary>
    private void Anneal(RouteSet plan, Func<RouteSet, Move?> draw)
    {
        for (double temperature = FirstTemperature; temperature >= LastTemperature; temperature *= Cooling)
        {
            double lastMean = plan.Score.Cost;
            for (int epoch = 0; epoch < MostEpochs && !run.MustStop; epoch++)
            {
                if (rules.TakesTabuSteps && !rules.AlternatesMoves)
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
        bool isTabuStepDue = rules.AlternatesMoves;
        for (long tries = 0; tries < mostTries && accepted < mostAccepted && !run.MustStop; tries++)
        {
            if (isTabuStepDue && !TabuStep(plan, draw))
                break;
            isTabuStepDue = false;
            if (draw(plan) is not { } move || (rules.AnnealingHeedsTabuList && tabuList.Contains(move.Key)))
                continue;
            var after = plan.ScoreAfter(move);
            if (after.BreaksMoreThan(plan.Score))
                continue;
            isTabuStepDue = rules.AlternatesMoves;
            if (!Accepts(plan.Score, after, temperature))
                continue;
            Apply(plan, move);
            accepted++;
            totalCost += after.Cost;
        }
        return accepted > 0 ? totalCost / accepted : null;
    }

    /// <summary>The Metropolis rule.</summary>
    private bool Accepts(Score current, Score next, double temperature) =>
        next.Beats(current) || run.Random.Chance(Math.Exp((current.Cost - next.Cost) / temperature));

    /// <summary>Steps 7 to 10, and 19 to 22. False if it drew no allowed move.</summary>
    private bool TabuStep(RouteSet plan, Func<RouteSet, Move?> draw)
    {
        ScoredMove? chosen = null;
        for (int i = 0; i < MostDraws && !run.MustStop; i++)
        {
            if (draw(plan) is not { } move)
                continue;
            var after = plan.ScoreAfter(move);
            bool isForbidden = tabuList.Contains(move.Key) && !after.Beats(best);
            if (isForbidden || after.BreaksMoreThan(plan.Score))
                continue;
            if (chosen is null || after.Beats(chosen.After))
                chosen = new(move, after);
            if (rules.TakesFirstMove)
                break;
        }
        if (chosen is not null)
        {
            Apply(plan, chosen.Move);
            return true;
        }

        // The list ages without a move too, or a small problem's few moves would stay on it for ever.
        Forbid(null);
        return false;
    }

    private void Apply(RouteSet plan, Move move)
    {
        plan.Apply(move);
        Forbid(move.Key);
        if (!plan.Score.Beats(best))
            return;
        best = plan.Score;
        run.Offer(run.Price(plan.Routes));
    }

    private void Forbid(TabuKey? key)
    {
        tabuList.Enqueue(key);
        if (tabuList.Count > Tenure)
            tabuList.Dequeue();
    }
}

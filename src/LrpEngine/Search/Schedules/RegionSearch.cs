namespace LrpEngine.Search;

/// <summary>A part of a plan that shares nothing with the others, as a unit that has yet to be scheduled.</summary>
/// <param name="Weight">Its claim on the round's effort: about its number of customers.</param>
internal sealed record Region<TUnit>(TUnit Unit, double Weight);

/// <summary>How a model's cooling is cut into rounds.</summary>
/// <param name="LeastSteps">
/// What a round takes however few the customers, so that its penalties have time to settle.
/// </param>
/// <param name="Quenching">
/// From this part of the way on, each round cools to the end and keeps its best, so that the plan only gets cheaper.
/// </param>
internal sealed record RoundTuning(double LeastSteps, int FewestRounds, int MostRounds, double Quenching)
{
    /// <summary>
    /// For each customer: enough that cutting and loading regions costs little, and no more, so that boundaries keep
    /// moving.
    /// </summary>
    public double Steps { get; init; } = 40;
}

/// <summary>
/// Cools one plan on all threads. Each round cuts it into new regions, runs a chain on each, and joins them again. A
/// model says how its plans are cut and joined.
/// </summary>
internal abstract class RegionSearch<TUnit, TResult, TPlan>(ChainPool<TUnit, TResult, TPlan> chains, RoundTuning tuning)
    where TUnit : ChainUnit
    where TResult : class
    where TPlan : class, ISolution
{
    // A round that would leave less than half of another takes that too.
    private const double LongestRound = 1.5;

    // Penalties double after each round that ends infeasible, at most so often.
    private const int MostEscalations = 12;

    /// <summary>The part of the budget that a round should take.</summary>
    public double RoundShare => StepsOfRound / chains.ExpectedSteps;

    /// <summary>How many rounds in a row have ended infeasible.</summary>
    protected int InfeasibleRounds { get; private set; }

    private double StepsOfRound => tuning.Steps * chains.Customers + tuning.LeastSteps;

    /// <summary>
    /// Runs rounds until the budget's progress is <paramref name="until"/>, and returns the last plan.
    /// </summary>
    public TPlan Cool(TPlan plan, Cooling cooling, double until, bool isTabu)
    {
        var budget = chains.Budget;
        double start = budget.Progress;
        double span = until - start;
        int rounds = (int)
            Math.Clamp(chains.ExpectedSteps * span / StepsOfRound, tuning.FewestRounds, tuning.MostRounds);
        bool isLast = false;
        while (!isLast && !budget.IsOver && budget.Progress < until)
        {
            double done = (budget.Progress - start) / span;
            isLast = done + LongestRound / rounds >= 1;
            double next = isLast ? 1 : done + 1.0 / rounds;
            double share = (next - done) * span;
            bool isContinued = done < tuning.Quenching && !isLast;
            var slice = cooling.Slice(done, isContinued ? next : 1);
            plan = Round(plan, slice, share, unit =>
                Escalated(unit) with
                {
                    IsTabu = isTabu,
                    IsContinued = isContinued,
                }
            );
            plan = Mend(plan, share);
            InfeasibleRounds = plan.IsFeasible ? 0 : Math.Min(InfeasibleRounds + 1, MostEscalations);
        }

        return plan;
    }

    /// <summary>Runs one round for a share of the budget, and offers its plan to the aggregator.</summary>
    /// <param name="adjust">Has the last word on each unit.</param>
    public TPlan Round(TPlan plan, Cooling cooling, double share, Func<TUnit, TUnit> adjust)
    {
        var regions = Divide(plan);
        int rivals = RivalsIn(regions.Length);
        var weights = new double[regions.Length * rivals];
        for (int i = 0; i < weights.Length; i++)
            weights[i] = regions[i / rivals].Weight;
        var efforts = chains.Budget.Divide(share, weights);
        var units = new TUnit[weights.Length];
        for (int i = 0; i < units.Length; i++)
            units[i] = adjust(chains.Schedule(regions[i / rivals].Unit, cooling, efforts[i]));

        var results = chains.Run.Workers.Map(units.Length, (worker, i) =>
            chains.Budget.MustStop() ? StartOf(units[i]) : chains.Execute(worker, units[i])
        );
        var winners = new TResult[regions.Length];
        for (int i = 0; i < winners.Length; i++)
        {
            var tries = results[(i * rivals)..((i + 1) * rivals)];
            winners[i] = rivals == 1 ? tries[0] : BestOf(tries, regions[i].Unit, isWhole: regions.Length == 1);
        }

        var next = Price(Join(winners), plan);
        chains.Aggregator.Offer(next);
        return next;
    }

    /// <summary>Cuts a plan into regions, each with its own share of what they would compete for.</summary>
    protected abstract Region<TUnit>[] Divide(TPlan plan);

    /// <summary>The result of a unit that there was no time to run.</summary>
    protected abstract TResult StartOf(TUnit unit);

    /// <summary>The best of the results of several chains on one region.</summary>
    /// <param name="isWhole">Whether the region is the whole plan.</param>
    protected abstract TResult BestOf(TResult[] rivals, TUnit region, bool isWhole);

    /// <summary>The regions' results as one.</summary>
    protected abstract TResult Join(TResult[] regions);

    /// <summary>The plan that a round has made of another.</summary>
    protected virtual TPlan Price(TResult joined, TPlan before) => chains.Price(joined);

    /// <summary>How many chains try each region. Spare threads run rivals, of which the best goes on.</summary>
    protected virtual int RivalsIn(int regions) => Math.Max(1, chains.Budget.Lanes / regions);

    /// <summary>
    /// A model's chance to make a round's plan feasible by other means, in about the round's share of the budget.
    /// </summary>
    protected virtual TPlan Mend(TPlan plan, double share) => plan;

    private TUnit Escalated(TUnit unit) =>
        unit with
        {
            PenaltyFactor = Math.Max(unit.PenaltyFactor, 1 << InfeasibleRounds),
        };
}

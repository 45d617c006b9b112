namespace LrpEngine.Search;

/// <summary>A stretch of one chain on a plan, or on a region that is a plan in itself.</summary>
internal sealed record PlanUnit<TPlan>(TPlan Start, Cooling Cooling, Effort Effort, ulong Seed)
    : ChainUnit(Cooling, Effort, Seed);

/// <summary>
/// How a model is searched. Temperatures are in costs of a leg between near customers, and steps are for each customer.
/// </summary>
/// <param name="StepWeight">How many steps of location-routing take the time of one of its steps.</param>
/// <param name="RegionSize">The most customers that a chain works on at its best.</param>
internal sealed record PathTuning(
    Cooling Whole,
    Cooling Raising,
    double FounderSteps,
    double ChildSteps,
    double StepWeight,
    int RegionSize
);

/// <summary>
/// The whole search of a model in which a vehicle's day is one long path: a tournament on a small plan, regions on a
/// large one.
/// </summary>
internal abstract class PathSearch<TPlan>(SearchRun run, int customers, PathTuning tuning)
    : ChainPool<PlanUnit<TPlan>, TPlan>(run)
    where TPlan : class, ISolution
{
    // For each customer: enough that cutting and loading regions costs little, and no more, so that boundaries keep
    // moving.
    private const double RoundSteps = 40;
    private const int FewestRounds = 4;

    // A budget for fewer founders than this goes into one cooling. Of the later chains, most start from a cross.
    private const double FewestFounders = 2;
    private const double CrossChance = 0.8;

    // From this part of the way on, a round keeps its best state, so that the plan only gets cheaper.
    private const double Quenching = 0.9;

    /// <summary>The part of the budget that a round should take.</summary>
    protected double RoundShare => (RoundSteps * customers + 2000) / ExpectedSteps;

    private double ExpectedSteps => Budget.ExpectedStepsOf(tuning.StepWeight);

    /// <summary>The best plan found. It is infeasible only if all were.</summary>
    /// <param name="warmth">Multiplies the first temperature, for a plan that should not melt.</param>
    public TPlan ImproveOn(TPlan first, double warmth = 1)
    {
        var whole = tuning.Whole with { Start = warmth * tuning.Whole.Start };
        Aggregator.Offer(first);
        if (customers == 0)
            return first;
        var kind = Run.Options.Search;
        double until = kind == SearchKind.Both ? 1 - TabuChain.Share : 1;
        double steps = ExpectedSteps * (until - Budget.Progress);
        if (customers <= tuning.RegionSize && steps >= FewestFounders * tuning.FounderSteps * customers)
            Run.Phase("race plans", () => new Race(this, customers, tuning with { Whole = whole }).Run(first, until));
        else
            Run.Phase("cool regions", () => Cool(first, whole, until, kind == SearchKind.Tabu));
        var polishing = new Cooling(tuning.Raising.End, tuning.Raising.End / 4);
        if (kind == SearchKind.Both)
            Run.Phase("tabu on the best", () => Cool(Aggregator.Best ?? first, polishing, 1, isTabu: true));
        return Aggregator.Best ?? first;
    }

    /// <summary>
    /// Cuts a plan into at most so many regions, each with its own share of what they would compete for.
    /// </summary>
    protected abstract TPlan[] Divide(TPlan plan, int regions);

    /// <summary>The plan that the regions make.</summary>
    protected abstract TPlan Join(TPlan[] regions);

    protected abstract int CustomersIn(TPlan region);

    protected PlanUnit<TPlan> NewUnit(TPlan start, Cooling cooling, Effort effort) =>
        Usual(new(start, cooling, effort, Random.NextBits()));

    /// <summary>
    /// A plan with parts of two others, for a chain to make whole; the first, in a model that cannot cross them.
    /// </summary>
    protected virtual TPlan Cross(TPlan host, TPlan donor) => host;

    /// <summary>
    /// Runs rounds until the budget's progress is <paramref name="until"/>, and returns the last plan.
    /// </summary>
    protected TPlan Cool(TPlan plan, Cooling cooling, double until, bool isTabu)
    {
        int rounds = (int)Math.Clamp((until - Budget.Progress) / RoundShare, FewestRounds, 1e6);
        for (int round = 0; round < rounds && !Budget.IsOver && Budget.Progress < until; round++)
        {
            var slice = cooling.Slice((double)round / rounds, (round + 1.0) / rounds);
            bool isContinued = round + 1 < Quenching * rounds;
            plan = Round(plan, slice, (until - Budget.Progress) / (rounds - round), unit =>
                unit with
                {
                    IsTabu = isTabu,
                    IsContinued = isContinued,
                }
            );
        }
        return plan;
    }

    /// <summary>
    /// Cuts a plan into new regions, runs a chain on each for a share of the budget, and joins them again.
    /// </summary>
    protected TPlan Round(TPlan plan, Cooling cooling, double share, Func<PlanUnit<TPlan>, PlanUnit<TPlan>> adjust)
    {
        // What a plan lacks may be spare far away, so while none is feasible some rounds have the largest regions.
        int lanes = Budget.Lanes;
        int wanted = (customers / tuning.RegionSize / lanes + 1) * lanes;
        var regions = Divide(
            plan,
            Aggregator.Best is { IsFeasible: false } && Random.Chance(0.5)
                ? 1 + customers / (4 * tuning.RegionSize)
                : wanted
        );
        int copies = Math.Max(1, lanes / regions.Length);
        var efforts = Budget.Divide(
            share,
            [.. regions.SelectMany(region => Enumerable.Repeat(1.0 + CustomersIn(region), copies))]
        );
        PlanUnit<TPlan>[] units =
        [
            .. efforts.Select((effort, i) => adjust(NewUnit(regions[i / copies], cooling, effort))),
        ];
        var results = Run.Workers.Map(units.Length, (worker, i) =>
            Budget.MustStop() ? units[i].Start : Improve(worker, units[i])
        );
        var joined = Join([.. results.Chunk(copies).Select(rivals => rivals.Best())]);
        Aggregator.Offer(joined);
        return joined;
    }

    private sealed class Race(PathSearch<TPlan> search, int customers, PathTuning tuning)
        : Tournament<PlanUnit<TPlan>, TPlan>(search, search.ExpectedSteps)
    {
        protected override double FounderSteps => tuning.FounderSteps * customers;

        protected override double ChildSteps => tuning.ChildSteps * customers;

        protected override PlanUnit<TPlan> Founder(TPlan start, Effort effort) =>
            search.NewUnit(start, tuning.Whole, effort) with
            {
                IsContinued = true,
            };

        protected override PlanUnit<TPlan> Child(IReadOnlyList<TPlan> field, int parent, Effort effort)
        {
            ref var random = ref search.Random;
            var start =
                field.Count > 1 && random.Chance(CrossChance)
                    ? search.Cross(field[parent], field[(parent + 1 + random.Below(field.Count - 1)) % field.Count])
                    : field[parent];
            return search.NewUnit(
                start,
                tuning.Raising.Times(Math.Exp(WarmthSpread * random.NextGaussian())),
                effort
            ) with
            {
                IsContinued = true,
            };
        }
    }
}

namespace LrpEngine.Search;

/// <summary>How a model is searched. Temperatures are in costs of a leg between near customers.</summary>
/// <param name="Whole">The cooling of a chain that starts afresh.</param>
/// <param name="Rewarming">That of a chain that goes on from a good plan.</param>
/// <param name="FounderSteps">For each customer, the steps of a chain that starts afresh in a race.</param>
/// <param name="LaterSteps">For each customer, those of a chain that goes on.</param>
/// <param name="StepWeight">How many steps of location-routing take the time of one of its steps.</param>
/// <param name="RegionSize">The most customers that a chain works on at its best.</param>
internal sealed record PlanTuning(
    Cooling Whole,
    Cooling Rewarming,
    double FounderSteps,
    double LaterSteps,
    double StepWeight,
    int RegionSize
);

/// <summary>
/// The whole search of a model whose regions are plans in themselves: a race on a small plan, regions on a large one,
/// and tabu chains at the end.
/// </summary>
internal abstract class PlanSearch<TPlan>(
    SearchRun run,
    UnitRunner<PlanUnit<TPlan>, TPlan> runner,
    int customers,
    PlanTuning tuning
) : ChainPool<PlanUnit<TPlan>, TPlan, TPlan>(run, runner, customers, tuning.StepWeight)
    where TPlan : class, ISolution
{
    // A budget for fewer founders than this goes into one cooling.
    private const double FewestFounders = 2;

    // The part of a race's later chains that start from a cross of two plans.
    private const double CrossChance = 0.8;

    // The tabu chains at the end cool by this factor.
    private const double TabuCooling = 4;

    // What a plan lacks may be spare far away, so while none is feasible some rounds have regions so many times as
    // large.
    private const double WideningChance = 0.5;
    private const int Widening = 4;

    private static readonly RoundTuning Rounds = new(
        LeastSteps: 2000,
        FewestRounds: 4,
        MostRounds: int.MaxValue,
        Quenching: 0.9
    );

    protected RegionSearch<PlanUnit<TPlan>, TPlan, TPlan> Regions => field ??= new PlanRegions(this, tuning);

    /// <summary>The best plan found. It is infeasible only if all were.</summary>
    /// <param name="warmth">Multiplies the first temperature, for a plan that should not melt.</param>
    public TPlan ImproveOn(TPlan first, double warmth = 1)
    {
        Aggregator.Offer(first);
        if (Customers == 0)
            return first;
        var whole = tuning.Whole with { Start = warmth * tuning.Whole.Start };
        double until = 1 - TabuShare;
        double steps = ExpectedSteps * (until - Budget.Progress);
        if (Customers <= tuning.RegionSize && steps >= FewestFounders * tuning.FounderSteps * Customers)
            Run.Phase("race plans", () => new PlanRace(this, tuning with { Whole = whole }).Run(first, until));
        else
            Run.Phase("cool regions", () => Regions.Cool(first, whole, until, IsTabu));

        var polishing = new Cooling(tuning.Rewarming.End, tuning.Rewarming.End / TabuCooling);
        if (TabuShare > 0)
            Run.Phase("tabu on the best", () => Regions.Cool(Aggregator.Best ?? first, polishing, 1, isTabu: true));
        return Aggregator.Best ?? first;
    }

    public override TPlan Price(TPlan result) => result;

    /// <summary>
    /// Cuts a plan into at most so many regions, each with its own share of what they would compete for.
    /// </summary>
    protected abstract TPlan[] Divide(TPlan plan, int regions);

    /// <summary>The plan that the regions make.</summary>
    protected abstract TPlan Join(TPlan[] regions);

    protected abstract int CustomersIn(TPlan region);

    /// <summary>
    /// A plan with parts of two others, for a chain to make whole; the first, in a model that cannot cross them.
    /// </summary>
    protected virtual TPlan Cross(TPlan host, TPlan donor) => host;

    protected PlanUnit<TPlan> NewUnit(TPlan start, Cooling cooling, Effort effort) =>
        Schedule(UnitOn(start), cooling, effort);

    private static PlanUnit<TPlan> UnitOn(TPlan start) => new(start, default, default, 0);

    private sealed class PlanRegions(PlanSearch<TPlan> search, PlanTuning tuning)
        : RegionSearch<PlanUnit<TPlan>, TPlan, TPlan>(search, Rounds)
    {
        protected override Region<PlanUnit<TPlan>>[] Divide(TPlan plan) =>
            Array.ConvertAll(search.Divide(plan, RegionCount()), region => new Region<PlanUnit<TPlan>>(
                UnitOn(region),
                1.0 + search.CustomersIn(region)
            ));

        protected override TPlan StartOf(PlanUnit<TPlan> unit) => unit.Start;

        protected override TPlan BestOf(TPlan[] rivals, PlanUnit<TPlan> region, bool isWhole) => rivals.Best();

        protected override TPlan Join(TPlan[] regions) => search.Join(regions);

        /// <summary>Usually whole waves of threads.</summary>
        private int RegionCount()
        {
            if (search.Aggregator.Best is { IsFeasible: false } && search.Random.Chance(WideningChance))
                return 1 + search.Customers / (Widening * tuning.RegionSize);
            int lanes = search.Budget.Lanes;
            return (search.Customers / tuning.RegionSize / lanes + 1) * lanes;
        }
    }

    private sealed class PlanRace(PlanSearch<TPlan> search, PlanTuning tuning)
        : RestartRace<PlanUnit<TPlan>, TPlan, TPlan>(search, tuning.FounderSteps, tuning.LaterSteps)
    {
        protected override PlanUnit<TPlan> Founder(TPlan start, Effort effort) =>
            search.NewUnit(start, tuning.Whole, effort) with
            {
                IsContinued = true,
            };

        protected override PlanUnit<TPlan> Continue(IReadOnlyList<TPlan> field, int runner, Effort effort)
        {
            var start = field[runner];
            if (field.Count > 1 && search.Random.Chance(CrossChance))
                start = search.Cross(start, field[search.Random.OtherThan(runner, field.Count)]);
            return search.NewUnit(start, Varied(tuning.Rewarming), effort) with { IsContinued = true };
        }
    }
}

namespace LrpEngine.Search;

/// <summary>
/// A race for a budget in which one chain would settle many times over. A plan's outline is settled early in a chain,
/// so many founding chains start afresh; then the best are warmed and cooled again, in an ever smaller field.
/// </summary>
/// <param name="founderSteps">For each customer, the steps of a founding chain.</param>
/// <param name="laterSteps">For each customer, the steps of a chain in a heat.</param>
internal abstract class RestartRace<TUnit, TResult, TPlan>(
    ChainPool<TUnit, TResult, TPlan> chains,
    double founderSteps,
    double laterSteps
) : Race<TUnit, TResult, TPlan>(chains)
    where TUnit : ChainUnit
    where TResult : class
    where TPlan : class, ISolution
{
    // The founders' part of the race's budget.
    private const double FoundingShare = 0.5;

    // A wave is one chain for each lane.
    private const int MostFoundingWaves = 256;

    // Two waves to a round leave a thread something to take up when its first chain ends early.
    private const int WavesPerRound = 2;

    // The deviation of the logarithm of a later chain's temperatures.
    private const double WarmthSpread = 0.5;

    private readonly ChainPool<TUnit, TResult, TPlan> pool = chains;
    private readonly double expectedSteps = chains.ExpectedSteps;

    // The budget's progress at which the heats end, the part of it that they have, and the size of their first field.
    private double end;
    private double heatsShare;
    private int widest;

    /// <summary>Runs until the budget's progress is <paramref name="until"/>.</summary>
    public void Run(TPlan start, double until)
    {
        double span = until - pool.Budget.Progress;
        if (span <= 0)
            return;
        var field = Found(start, span);
        end = until;
        heatsShare = until - pool.Budget.Progress;
        widest = Math.Max(pool.Budget.Lanes, field.Count / 2);
        RunHeats(field);
    }

    protected abstract TUnit Founder(TPlan start, Effort effort);

    /// <summary>A cooling made warmer or colder by chance, since no one temperature suits every plan.</summary>
    protected Cooling Varied(Cooling cooling) => cooling.Times(Math.Exp(WarmthSpread * pool.Random.NextGaussian()));

    /// <summary>The field shrinks geometrically, to the last two plans.</summary>
    protected override Heat<TPlan>? NextHeat(List<TPlan> field)
    {
        if (pool.Budget.Progress >= end)
            return null;
        double left = (end - pool.Budget.Progress) / heatsShare;
        var leaders = Leaders(field, Math.Max(1, (int)Math.Ceiling(Math.Pow(widest, left))));
        var runners = new int[WavesPerRound * pool.Budget.Lanes];
        for (int i = 0; i < runners.Length; i++)
            runners[i] = pool.Random.Below(leaders.Count);
        double steps = runners.Length * (laterSteps * pool.Customers);
        return new(leaders, runners, Math.Min(left * heatsShare, steps / expectedSteps));
    }

    /// <summary>Plans of one cost are taken to be the same plan.</summary>
    private static List<TPlan> Leaders(List<TPlan> field, int count)
    {
        var ranked = field.OrderBy(plan => plan.Excess).ThenBy(plan => plan.Cost);
        return [.. ranked.DistinctBy(plan => (float)(plan.Cost + plan.Excess)).Take(count)];
    }

    private List<TPlan> Found(TPlan start, double span)
    {
        var budget = pool.Budget;
        double founders = expectedSteps * span * FoundingShare / (founderSteps * pool.Customers);
        int allWaves = (int)Math.Clamp(founders / budget.Lanes, 1, MostFoundingWaves);
        List<TPlan> field = [start];
        for (int done = 0; done < allWaves && !budget.IsOver; done += WavesPerRound)
        {
            int waves = Math.Min(WavesPerRound, allWaves - done);
            var efforts = budget.Divide(span * FoundingShare * waves / allWaves, waves * budget.Lanes);
            field.AddRange(pool.ExecuteAll(Array.ConvertAll(efforts, effort => Founder(start, effort))));
        }

        return field;
    }
}

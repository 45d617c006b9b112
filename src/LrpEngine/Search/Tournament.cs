namespace LrpEngine.Search;

/// <summary>
/// For a budget in which one chain would settle many times over. A plan's outline is settled early in a chain, so many
/// chains start afresh; then the best are warmed and cooled again, in an ever smaller field.
/// </summary>
/// <param name="steps">How many steps the whole search is expected to take.</param>
internal abstract class Tournament<TUnit, TPlan>(ChainPool<TUnit, TPlan> chains, double steps)
    where TUnit : ChainUnit
    where TPlan : class, ISolution
{
    // The founders' part of the budget.
    private const double FoundingShare = 0.5;
    private const int MostFounders = 256;

    /// <summary>The deviation of the logarithm of a later chain's temperatures.</summary>
    protected const double WarmthSpread = 0.5;

    protected abstract double FounderSteps { get; }

    protected abstract double ChildSteps { get; }

    /// <summary>Runs until the budget's progress is <paramref name="until"/>.</summary>
    public void Run(TPlan start, double until)
    {
        var budget = chains.Budget;
        double span = until - budget.Progress;
        if (span <= 0)
            return;
        int founders = (int)Math.Clamp(steps * span * FoundingShare / FounderSteps / budget.Lanes, 1, MostFounders);
        List<TPlan> field = [start];
        for (int wave = 0; wave < founders && !budget.IsOver; wave += 2)
        {
            int waves = Math.Min(2, founders - wave);
            var efforts = budget.Divide(span * FoundingShare * waves / founders, waves * budget.Lanes);
            field.AddRange(chains.ExecuteAll(Array.ConvertAll(efforts, effort => Founder(start, effort))));
        }

        double raising = until - budget.Progress;
        int widest = Math.Max(budget.Lanes, field.Count / 2);
        while (!budget.IsOver && budget.Progress < until)
        {
            double left = (until - budget.Progress) / raising;
            field = Leaders(field, Math.Max(1, (int)Math.Ceiling(Math.Pow(widest, left))));
            var efforts = budget.Divide(
                Math.Min(left * raising, 2 * budget.Lanes * ChildSteps / steps),
                2 * budget.Lanes
            );
            int[] parents = Array.ConvertAll(efforts, _ => chains.Random.Below(field.Count));
            var children = chains.ExecuteAll([.. parents.Select((parent, i) => Child(field, parent, efforts[i]))]);
            for (int i = 0; i < children.Length; i++)
            {
                if (children[i].Beats(field[parents[i]]))
                    field[parents[i]] = children[i];
            }
        }
    }

    protected abstract TUnit Founder(TPlan start, Effort effort);

    /// <summary>Its result takes the place of <paramref name="parent"/> in the field if it is better.</summary>
    protected abstract TUnit Child(IReadOnlyList<TPlan> field, int parent, Effort effort);

    private static List<TPlan> Leaders(List<TPlan> field, int count) =>
        [
            .. field
                .OrderBy(plan => plan.Excess)
                .ThenBy(plan => plan.Cost)
                .DistinctBy(plan => (float)(plan.Cost + plan.Excess))
                .Take(count),
        ];
}

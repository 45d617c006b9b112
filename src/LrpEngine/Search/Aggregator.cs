namespace LrpEngine.Search;

/// <summary>What the aggregator needs to know of a solution.</summary>
internal interface ISolution
{
    double Cost { get; }

    /// <summary>The moderate price of every limit that it breaks.</summary>
    double Excess { get; }

    /// <summary>The sites that it has chosen, in ascending order.</summary>
    int[] OpenDepots { get; }
}

internal static class Solutions
{
    extension(ISolution solution)
    {
        public bool IsFeasible => solution.Excess == 0;

        /// <summary>Whether it is nearer to feasible, or as near and cheaper.</summary>
        public bool Beats(ISolution other) =>
            solution.Excess != other.Excess ? solution.Excess < other.Excess : solution.Cost < other.Cost;
    }

    /// <summary>The first of some solutions that no other beats.</summary>
    public static TSolution Best<TSolution>(this IEnumerable<TSolution> solutions)
        where TSolution : ISolution => solutions.Aggregate((best, other) => other.Beats(best) ? other : best);
}

/// <summary>A new best cost, and when it was found.</summary>
internal readonly record struct Improvement(double Seconds, long Iterations, double Cost);

/// <summary>
/// Keeps the best solution of all chains. Under a budget in iterations, it gets them in the order of the work units.
/// </summary>
internal sealed class Aggregator<TSolution>(SearchRun run)
    where TSolution : class, ISolution
{
    // While no plan is feasible, limits count for ever more against cost, up to this factor at the end of the budget.
    private const double FinalPenaltyFactor = 1e5;

    private readonly Lock gate = new();

    public TSolution? Best { get; private set; }

    /// <summary>What the next chains multiply their penalties by.</summary>
    public double PenaltyFactor =>
        run.Options.PenaltyFactor
        * (Best is { IsFeasible: false } ? Math.Pow(FinalPenaltyFactor, run.Budget.Progress) : 1);

    public void Offer(TSolution solution) => Offer(solution, isRival: true);

    /// <param name="isRival">Whether it has had the effort to be compared with the best as another choice.</param>
    public void Offer(TSolution solution, bool isRival)
    {
        lock (gate)
        {
            bool isBest = Best is null || solution.Beats(Best);
            if (isBest && solution.IsFeasible && !run.Trusts(solution, solution.Cost))
                return;

            // A first plan that no chain has worked on would make its depots look far worse than they are.
            if (isRival && solution.IsFeasible && run.Budget.Spent > 0)
                run.RunnersUp?.Offer(solution);
            if (!isBest)
                return;
            Best = solution;
            if (solution.IsFeasible)
                run.OnImproved(solution.Cost, solution);
            else
                run.OnNearer(solution);
        }
    }
}

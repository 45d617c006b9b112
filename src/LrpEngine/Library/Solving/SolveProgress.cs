namespace LrpEngine;

/// <summary>A new best plan of a solve that is running.</summary>
public sealed class SolveProgress
{
    private readonly Lazy<Plan> plan;

    internal SolveProgress(double cost, TimeSpan elapsed, long iterations, Func<Plan> present)
    {
        Cost = cost;
        Elapsed = elapsed;
        Iterations = iterations;
        plan = new(present);
    }

    /// <summary>By the search's own reckoning, which is within a millionth of the checker's.</summary>
    public double Cost { get; }

    /// <summary>Since the call.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The steps of all chains so far.</summary>
    public long Iterations { get; }

    /// <summary>
    /// Checks and builds the plan, which takes time on a large problem. Any thread may call it, also after the solve.
    /// </summary>
    public Plan GetPlan() => plan.Value;
}

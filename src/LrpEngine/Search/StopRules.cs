namespace LrpEngine.Search;

/// <summary>
/// What can end a search before its <see cref="Budget"/> is spent. All its parts and threads share it.
/// </summary>
/// <param name="stepCap">A limit on the steps of a search that is scheduled by its time.</param>
internal sealed class StopRules(double? targetCost, long? stepCap, CancellationToken cancellation)
{
    private const int NotMet = -1;

    private readonly bool isCapped = stepCap is not null;
    private long stepsLeft = stepCap ?? 0;
    private volatile int met = NotMet;

    /// <summary>The first rule that was met.</summary>
    public StopReason? Met
    {
        get
        {
            if (met != NotMet)
                return (StopReason)met;
            return cancellation.IsCancellationRequested ? StopReason.Cancelled : null;
        }
    }

    /// <summary>As many of a batch's steps as may still be taken.</summary>
    public int Allow(int steps)
    {
        if (!isCapped)
            return steps;
        long left = Interlocked.Add(ref stepsLeft, -steps);
        if (left <= 0)
            Meet(StopReason.IterationLimit);
        return (int)Math.Clamp(steps + left, 0, steps);
    }

    public void OnImproved(double cost)
    {
        // The checker may find the plan a rounding error dearer, and the target may be the checker's cost of this very
        // plan.
        if (cost * (1 - 1e-9) <= targetCost)
            Meet(StopReason.TargetCost);
    }

    private void Meet(StopReason reason)
    {
        if (Met is null)
            met = (int)reason;
    }
}

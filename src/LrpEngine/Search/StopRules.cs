namespace LrpEngine.Search;

/// <summary>What can end a solve before its <see cref="Budget"/> is spent. All parts and threads of the solve share it.</summary>
/// <param name="stepCap">A limit on the steps of a search that is scheduled by its time.</param>
internal sealed class StopRules(SearchSettings options, long? stepCap, CancellationToken cancellation)
{
    private const int NotMet = -1;

    private readonly bool isCapped = stepCap is not null;
    private long stepsLeft = stepCap ?? 0, stallsAt = long.MaxValue, idleSteps = long.MinValue;
    private volatile int met = NotMet;

    /// <summary>The first rule that was met.</summary>
    public StopReason? Met => met != NotMet ? (StopReason)met : cancellation.IsCancellationRequested ? StopReason.Cancelled : null;

    /// <summary>Only cancellation.</summary>
    public static StopRules Of(CancellationToken cancellation) => new(new(), null, cancellation);

    /// <summary>Whether running chains must stop.</summary>
    public bool MustStop(long timestamp) =>
        met != NotMet || cancellation.IsCancellationRequested || (timestamp >= Volatile.Read(ref stallsAt) && Meet(StopReason.NoImprovement));

    /// <summary>To be asked between rounds alone, so that a search by iterations still repeats.</summary>
    public bool HasStalled() => Interlocked.Read(ref idleSteps) >= options.StallIterations && Meet(StopReason.NoImprovement);

    /// <summary>As many of a batch's steps as may still be taken.</summary>
    public int Allow(int steps)
    {
        long left = isCapped ? Interlocked.Add(ref stepsLeft, -steps) : 1;
        if (left <= 0) Meet(StopReason.IterationLimit);
        return (int)Math.Clamp(steps + left, 0, steps);
    }

    public void Spend(long steps) => Interlocked.Add(ref idleSteps, steps);

    /// <summary>Nothing stalls before the first call.</summary>
    /// <param name="cost">Null for a plan of another problem, which the solve works on along the way.</param>
    public void OnImproved(double? cost)
    {
        Interlocked.Exchange(ref idleSteps, 0);
        if (options.StallSeconds is { } seconds) Volatile.Write(ref stallsAt, Budget.After(seconds));

        // The checker may find the plan a rounding error dearer, and the target may be the checker's cost of this very plan.
        if (cost * (1 - 1e-9) <= options.TargetCost) Meet(StopReason.TargetCost);
    }

    private bool Meet(StopReason reason)
    {
        if (Met is null) met = (int)reason;
        return true;
    }
}

using System.Diagnostics;

namespace LrpEngine.Search;

/// <summary>
/// Hands out an <see cref="Effort"/> in batches of steps, so that a chain looks at the clock only between them.
/// </summary>
/// <param name="largestBatch">For steps so slow that a usual batch would overrun the time.</param>
internal struct Pace(Effort effort, Budget budget, int largestBatch = int.MaxValue)
{
    private readonly long start = budget.Now;

    public long Steps { get; private set; }

    /// <summary>The part of the effort that was used before this batch, from 0 to 1.</summary>
    public double Progress { get; private set; }

    /// <summary>False when the effort is used, the time is up or the search was cancelled.</summary>
    public bool TryNextBatch(int size, out int steps)
    {
        steps = 0;
        long now = budget.Now;
        if (Steps >= effort.Steps || budget.MustStop(now))
            return false;
        Progress = effort.IsTimed
            ? (now - start) / (effort.Seconds * Stopwatch.Frequency)
            : (double)Steps / effort.Steps;
        if (!(Progress < 1))
            return false;
        long wanted = Math.Min(Math.Min(size, largestBatch), effort.Steps - Steps);
        steps = budget.Rules.Allow((int)wanted);
        Steps += steps;
        return steps > 0;
    }
}

using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace LrpEngine.Search;

/// <summary>What one operator or phase has done.</summary>
/// <param name="Gain">The sum of the falls in cost that its accepted steps made. Rises are not set against it.</param>
internal record struct Activity(long Evaluations, long Ticks, long Accepted, double Gain)
{
    public readonly double Seconds => (double)Ticks / Stopwatch.Frequency;

    public static Activity operator +(Activity a, Activity b) =>
        new(a.Evaluations + b.Evaluations, a.Ticks + b.Ticks, a.Accepted + b.Accepted, a.Gain + b.Gain);
}

/// <summary>
/// One thread's timings of its operators. A chain that is not profiled has none, and pays one predictable branch.
/// </summary>
internal sealed class OperatorTimer(string[] names)
{
    private readonly Activity[] activities = new Activity[names.Length];
    private long last;

    /// <summary>Bytes allocated while a chain was running.</summary>
    public long AllocatedBytes { get; set; }

    public IEnumerable<(string Name, Activity Activity)> Activities => names.Zip(activities);

    public void Restart() => last = Stopwatch.GetTimestamp();

    /// <summary>Charges an operator with the time since the last call.</summary>
    [MethodImpl(Compile.Hot)]
    public void Lap(int number, long evaluations)
    {
        long now = Stopwatch.GetTimestamp();
        activities[number].Ticks += now - last;
        activities[number].Evaluations += evaluations;
        last = now;
    }

    [MethodImpl(Compile.Hot)]
    public void Accept(int number, double change)
    {
        activities[number].Accepted++;
        activities[number].Gain += Math.Max(0, -change);
    }
}

/// <summary>Collects where a solve's time went, for <c>lrp profile</c>.</summary>
internal sealed class Profile
{
    private readonly List<OperatorTimer> timers = [];
    private readonly OrderedDictionary<string, Activity> phases = [];

    public List<Improvement> Improvements { get; } = [];

    /// <summary>
    /// Each phase's wall time, the chain steps in it, the new bests that it found and what they saved.
    /// </summary>
    public IEnumerable<(string Name, Activity Activity)> Phases => phases.Select(phase => (phase.Key, phase.Value));

    /// <summary>The operators that ran, summed over the threads.</summary>
    public IEnumerable<(string Name, Activity Activity)> Operators =>
        timers
            .SelectMany(timer => timer.Activities)
            .GroupBy(entry => entry.Name, entry => entry.Activity)
            .Select(group => (group.Key, Sum: group.Aggregate((a, b) => a + b)))
            .Where(entry => entry.Sum.Evaluations > 0);

    public long BytesAllocatedInChains => timers.Sum(timer => timer.AllocatedBytes);

    public OperatorTimer NewTimer(string[] names)
    {
        var timer = new OperatorTimer(names);
        lock (timers)
            timers.Add(timer);
        return timer;
    }

    public void AddPhase(string name, Activity activity) => phases[name] = phases.GetValueOrDefault(name) + activity;
}

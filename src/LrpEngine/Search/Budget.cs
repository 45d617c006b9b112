using System.Diagnostics;

namespace LrpEngine.Search;

/// <summary>
/// What a whole search may spend, in time or in iterations. A schedule speaks only of shares of it, so under iterations
/// its work units follow from the problem alone, whatever the number of threads.
/// </summary>
internal sealed class Budget
{
    // Turns seconds into an expected number of steps, for choosing how many chains to race. It need only be roughly
    // right.
    public const double NominalStepsPerSecond = 550_000;

    // Up to so many waves of threads, the units of a timed round are made equally long.
    public const int FewWaves = 4;

    private readonly long? iterations;
    private readonly long deadline;
    private readonly Func<int> threadsNow;
    private readonly TimeProvider clock;
    private long start;
    private long spent;

    /// <param name="seconds">Under a budget in iterations, only a deadline.</param>
    /// <param name="threads">How many run chains. In a cluster it changes between rounds.</param>
    public Budget(double seconds, long? iterations, Func<int> threads, StopRules rules, TimeProvider? clock = null)
    {
        this.clock = clock ?? TimeProvider.System;
        start = Now;
        this.iterations = iterations;
        threadsNow = threads;
        Rules = rules;
        deadline = After(seconds);
    }

    /// <summary>For one thread that runs units which were scheduled elsewhere.</summary>
    public Budget(double seconds, CancellationToken cancellation = default)
        : this(seconds, null, () => 1, new(null, null, cancellation)) { }

    public StopRules Rules { get; }

    /// <summary>A timestamp, in a <see cref="Stopwatch"/>'s ticks.</summary>
    public long Now => clock.GetTimestamp();

    /// <summary>Whether it is in iterations, so that the threads must not matter.</summary>
    public bool Repeats => iterations is not null;

    /// <summary>How many work units a round needs to keep every thread busy.</summary>
    public int Lanes => iterations is null || IsOneLane ? Threads : RepeatableLanes;

    /// <summary>The steps that all chains have taken.</summary>
    public long Spent => Interlocked.Read(ref spent);

    /// <summary>About how many steps the whole search will take.</summary>
    public double ExpectedSteps => ExpectedStepsOf(1);

    /// <summary>The part that is used, from 0 to 1.</summary>
    public double Progress
    {
        get
        {
            if (IsOver)
                return 1;
            return iterations is { } total ? (double)Spent / total : clock.GetElapsedTime(start).TotalSeconds / Seconds;
        }
    }

    public bool IsOver => Spent >= iterations || MustStop();

    public double SecondsLeft => Math.Max(0.0, deadline - Now) / Stopwatch.Frequency;

    public bool WasCancelled => Rules.Met == StopReason.Cancelled;

    /// <summary>To be read when the search has ended.</summary>
    public StopReason StopReason
    {
        get
        {
            bool usedItsSteps = Repeats && (Spent >= iterations || SecondsLeft > 0);
            return Rules.Met ?? (usedItsSteps ? StopReason.IterationLimit : StopReason.TimeLimit);
        }
    }

    /// <summary>Whether it has one thread on any machine.</summary>
    private bool IsOneLane { get; init; }

    private int RepeatableLanes { get; init; } = SearchSettings.UsualLanes;

    private int Threads => threadsNow();

    private double Seconds => Math.Max(deadline - start, 1.0) / Stopwatch.Frequency;

    /// <summary>
    /// With both limits, the search is scheduled by the one that it is likely to meet first, and the other only cuts it
    /// short.
    /// </summary>
    public static Budget For(
        SearchSettings options,
        double seconds,
        Func<int> threads,
        CancellationToken cancellation
    ) =>
        options.Iterations > Math.Max(0, seconds) * NominalStepsPerSecond
            ? new(seconds, null, threads, new(options.TargetCost, options.Iterations, cancellation), options.Machine)
            : new(seconds, options.Iterations, threads, new(options.TargetCost, null, cancellation), options.Machine)
            {
                RepeatableLanes = options.Lanes,
            };

    /// <summary>The timestamp so many seconds from now, or after some years if that is sooner.</summary>
    private long After(double seconds) => Now + (long)(Math.Clamp(seconds, 0, 1e9) * Stopwatch.Frequency);

    /// <summary>
    /// About how many steps the whole search will take, if each takes <paramref name="weight"/> times as long as a
    /// usual one.
    /// </summary>
    public double ExpectedStepsOf(double weight) => iterations ?? Seconds * Threads * NominalStepsPerSecond / weight;

    /// <summary>A budget for a search within this one. <see cref="Absorb"/> counts its steps afterwards.</summary>
    public Budget Part(double share)
    {
        double seconds = Repeats ? SecondsLeft : Math.Min(share, 1 - Progress) * Seconds;
        return new(seconds, (long?)(share * iterations), threadsNow, Rules, clock)
        {
            IsOneLane = IsOneLane,
            RepeatableLanes = RepeatableLanes,
        };
    }

    /// <summary>Like <see cref="Part"/>, for a search on one thread.</summary>
    public Budget Lane(Effort effort) =>
        new(Math.Min(effort.Seconds, SecondsLeft), effort.IsTimed ? null : effort.Steps, () => 1, Rules, clock)
        {
            IsOneLane = true,
        };

    public void Absorb(Budget part) => Interlocked.Add(ref spent, part.Spent);

    /// <summary>Makes shares count from now, after the work that precedes the chains.</summary>
    public void BeginSearch() => start = Now;

    /// <summary>
    /// Whether the time is up or a stopping rule is met. Unlike <see cref="IsOver"/>, it does not depend on other
    /// threads' steps.
    /// </summary>
    public bool MustStop() => MustStop(Now);

    public bool MustStop(long timestamp) => timestamp >= deadline || Rules.Met is not null;

    /// <summary>Counts the steps of a finished work unit.</summary>
    public void Spend(long steps)
    {
        Interlocked.Add(ref spent, steps);
        SearchMetrics.UnitEnded(steps);
    }

    /// <summary>Divides a share of the budget among the units of a round, in proportion to their weights.</summary>
    public Effort[] Divide(double share, double[] weights)
    {
        if (iterations is { } total)
            return DivideSteps(share * total, weights);

        // A few long units are made equal, and fill whole waves of threads, so that none runs alone at the end.
        double seconds = Math.Min(share, 1 - Progress) * Seconds;
        double sum = weights.Sum();
        int waves = (weights.Length + Threads - 1) / Threads;
        var efforts = new Effort[weights.Length];
        for (int i = 0; i < efforts.Length; i++)
            efforts[i] = Effort.OfSeconds(waves <= FewWaves ? seconds / waves : seconds * Threads * weights[i] / sum);
        return efforts;
    }

    /// <summary>
    /// Divides a number of steps in proportion to the weights, or as many of them as the budget has left.
    /// </summary>
    public Effort[] DivideSteps(double wanted, double[] weights)
    {
        var efforts = new Effort[weights.Length];
        long steps = (long)Math.Min(Math.Ceiling(wanted), iterations - Spent ?? double.MaxValue);
        long given = 0;
        double sum = weights.Sum();
        double before = 0;
        for (int i = 0; i < efforts.Length; i++)
        {
            before += weights[i];
            long upTo = i == efforts.Length - 1 ? steps : Math.Min(steps, (long)(steps * (before / sum)));
            efforts[i] = Effort.OfSteps(upTo - given);
            given = upTo;
        }
        return efforts;
    }

    /// <summary>Divides a share of the budget evenly.</summary>
    public Effort[] Divide(double share, int units)
    {
        var weights = new double[units];
        Array.Fill(weights, 1);
        return Divide(share, weights);
    }
}

using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace LrpEngine.Search;

/// <summary>
/// Books a workspace's time and moves to its operators, and hands the sums to the profile as each chain ends. A chain
/// that is not profiled has none, and pays one predictable branch.
/// </summary>
internal sealed class OperatorTimer(Profile profile, string[] names)
{
    private readonly Activity[] activities = new Activity[names.Length];
    private readonly int leftOut = Array.IndexOf(names, profile.LeftOut);

    // Over all of its chains, for the length of a usual lap.
    private readonly (long Count, long Ticks)[] laps = new (long, long)[names.Length];

    private CompilationWatch compilation;
    private AllocationWatch allocation;
    private GainLedger gains;
    private long last;
    private long nextSample;

    // The move that is being committed: its operator, and what it adds to cost and penalties.
    private int accepted;
    private double penalisedChange;

    /// <param name="negligible">Changes in cost below it are rounding.</param>
    public void BeginChain(double cost, bool isFeasible, double negligible)
    {
        gains = new(cost, isFeasible, negligible);
        allocation = default;
        allocation.BeginBatch();
        compilation.Begin();
        last = Stopwatch.GetTimestamp();
    }

    public void EndChain()
    {
        allocation.EndBatch();
        compilation.End();
        profile.AddChain(names, activities, allocation.Bytes);
        Array.Clear(activities);
    }

    /// <summary>Notes that an operator was drawn, and tells whether it may run.</summary>
    [MethodImpl(Compile.Hot)]
    public bool Admits(int number)
    {
        activities[number].WasDrawn = true;
        return number != leftOut;
    }

    /// <summary>Charges an operator with the time since the last call.</summary>
    [MethodImpl(Compile.Hot)]
    public void Lap(int number, long evaluations)
    {
        long now = Stopwatch.GetTimestamp();
        long lap = now - last;
        last = now;
        ref var activity = ref activities[number];
        ref var earlier = ref laps[number];
        if (compilation.HasCompiled)
        {
            long lost = compilation.TicksIn(lap, usualLap: earlier.Ticks / Math.Max(1, earlier.Count));
            activity.CompilationTicks += lost;
            lap -= lost;
        }

        activity.Ticks += lap;
        activity.Evaluations += evaluations;
        earlier.Ticks += lap;
        earlier.Count++;
    }

    /// <summary>Before a commit, with what the move adds to cost and penalties.</summary>
    [MethodImpl(Compile.Hot)]
    public void Accept(int number, double change)
    {
        accepted = number;
        penalisedChange = change;
    }

    /// <summary>After the commit, with the new state. It ends a lap of <paramref name="settling"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public void Committed(int settling, double cost, bool isFeasible)
    {
        gains.Book(ref activities[accepted], penalisedChange, cost, isFeasible);
        Lap(settling, 1);
    }

    /// <summary>Between batches of steps. Only some calls reach the timeline, which all threads share.</summary>
    [MethodImpl(Compile.Hot)]
    public void Sample(double temperature)
    {
        allocation.EndBatch();
        allocation.BeginBatch();
        if (last >= nextSample)
            nextSample = profile.Timeline.AddChain(last, temperature, gains.IsFeasible);
    }
}

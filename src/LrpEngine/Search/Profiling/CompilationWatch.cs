using System.Diagnostics;
using System.Runtime;
using System.Runtime.CompilerServices;

namespace LrpEngine.Search;

/// <summary>
/// Finds the part of a thread's laps that went into compiling code. The runtime counts what each thread compiles, but
/// not how long it waits for a method that another is compiling, so that is inferred.
/// </summary>
internal struct CompilationWatch
{
    // A lap has waited if it is so many times as long as usual, and the process compiled for at least half of it.
    private const int Outlier = 20;

    [ThreadStatic]
    private static long uncountedOnThread;

    private TimeSpan byProcess;
    private TimeSpan byThread;
    private long uncounted;

    /// <summary>
    /// The ticks that the calling thread has lost so far: by its own compiling, and by waiting in the chains that have
    /// ended.
    /// </summary>
    public static long TicksOnThread => TicksOf(JitInfo.GetCompilationTime(currentThread: true)) + uncountedOnThread;

    /// <summary>Whether any thread has compiled a method since the last look. It takes a few nanoseconds.</summary>
    public readonly bool HasCompiled
    {
        [MethodImpl(Compile.Inline)]
        get => JitInfo.GetCompilationTime() != byProcess;
    }

    public void Begin()
    {
        byProcess = JitInfo.GetCompilationTime();
        byThread = JitInfo.GetCompilationTime(currentThread: true);
    }

    /// <summary>
    /// The ticks that compiling took of the lap which has just ended: all beyond the usual, as loading and linking the
    /// new code are not counted either.
    /// </summary>
    public long TicksIn(long lap, long usualLap)
    {
        var before = this;
        Begin();
        long own = TicksOf(byThread - before.byThread);
        long anyone = TicksOf(byProcess - before.byProcess);
        bool hasWaited = lap > Outlier * usualLap && 2 * anyone >= lap;
        long lost = own > 0 || hasWaited ? Math.Max(0, lap - usualLap) : 0;
        uncounted += lost - own;
        return lost;
    }

    public void End()
    {
        uncountedOnThread += uncounted;
        uncounted = 0;
    }

    private static long TicksOf(TimeSpan time) => (long)(time.TotalSeconds * Stopwatch.Frequency);
}

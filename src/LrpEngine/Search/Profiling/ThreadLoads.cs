using System.Diagnostics;

namespace LrpEngine.Search;

/// <summary>When each worker of a solve was busy, and for how long compilation held it up.</summary>
internal sealed class ThreadLoads(Timeline timeline)
{
    private readonly List<Load> loads = [];

    // The scheduling thread's reading at the last TakeCompilationTicks.
    private long compiledWhenTaken = CompilationWatch.TicksOnThread;

    public IEnumerable<double> BusyShares => loads.Select(load => (double)load.Busy / Math.Max(1, timeline.Length));

    /// <summary>Before the workers' threads start. Each then touches only its own load.</summary>
    public void GrowTo(int workers)
    {
        while (loads.Count < workers)
            loads.Add(new());
    }

    /// <summary>On the worker's thread, as it takes up work.</summary>
    public void Begin(int worker)
    {
        loads[worker].BusySince = Stopwatch.GetTimestamp();
        loads[worker].CompiledBefore = CompilationWatch.TicksOnThread;
    }

    /// <summary>On the worker's thread, before it waits.</summary>
    public void End(int worker)
    {
        var load = loads[worker];
        long now = Stopwatch.GetTimestamp();
        load.Busy += now - load.BusySince;
        load.Compilation += CompilationWatch.TicksOnThread - load.CompiledBefore;
        timeline.AddWork(load.BusySince, now);
    }

    /// <summary>
    /// On the scheduling thread, between rounds: by how much compilation has delayed the solve since the last call. The
    /// threads mostly wait for the same methods, so that is the most that any one has lost.
    /// </summary>
    public long TakeCompilationTicks()
    {
        long compiled = CompilationWatch.TicksOnThread;
        long most = compiled - compiledWhenTaken;
        compiledWhenTaken = compiled;
        foreach (var helper in loads.Skip(1))
        {
            most = Math.Max(most, helper.Compilation);
            helper.Compilation = 0;
        }
        return most;
    }

    private sealed class Load
    {
        public long Busy;
        public long BusySince;
        public long Compilation;
        public long CompiledBefore;
    }
}

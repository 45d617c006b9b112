using System.Runtime.ExceptionServices;

namespace LrpEngine.Search;

/// <summary>
/// Threads that last for one solve and run rounds of independent jobs. The caller's thread is worker 0.
/// </summary>
/// <remarks>
/// The shared thread pool adds threads too slowly for rounds of milliseconds, and a worker needs an index for its
/// arena.
/// </remarks>
internal sealed class WorkerPool : IDisposable
{
    // A unit that runs elsewhere has a thread here that waits for it. With two for each remote thread, the next unit is
    // there in time.
    private const int WaitersPerRemoteThread = 2;
    private const int MostWaiters = 2048;

    private readonly List<Thread> helpers = [];
    private readonly List<Thread> others = [];
    private readonly Barrier barrier = new(1);
    private readonly IRemoteThreads? remote;
    private readonly SimulatedMachine? machine;
    private readonly ThreadLoads? loads;
    private Action<int, int>? job;
    private ExceptionDispatchInfo? failure;
    private int jobs;
    private int taken;

    public WorkerPool(
        int workers,
        IRemoteThreads? remote = null,
        SimulatedMachine? machine = null,
        ThreadLoads? loads = null
    )
    {
        this.loads = loads;
        this.machine = machine;
        this.remote = remote;
        Workers = remote is null ? workers : MostWaiters;
        ChainThreads = workers;
        loads?.GrowTo(Workers);
        loads?.Begin(0);
        GrowTo(machine is null ? workers : 1);
        FollowCluster();
    }

    /// <summary>Every worker's index is below this.</summary>
    public int Workers { get; }

    /// <summary>How many threads run chains, here or in the cluster. It changes only as a round ends.</summary>
    public int ChainThreads { get; private set; }

    /// <summary>Runs something on one more thread, which the pool waits for at its end.</summary>
    public void RunBeside(Action work) => others.Add(Start(work));

    /// <summary>
    /// Calls <paramref name="run"/> with a worker and each index below <paramref name="count"/>, and waits for all.
    /// </summary>
    public void ForEach(int count, Action<int, int> run)
    {
        if (machine is not null)
        {
            machine.RunRound(count, run);
            return;
        }

        if (remote is not null)
            GrowTo(Math.Min(count, Math.Min(WaitersPerRemoteThread * remote.Threads, MostWaiters)));
        job = run;
        jobs = count;
        taken = 0;
        barrier.SignalAndWait();
        Drain(0, run);
        loads?.End(0);
        barrier.SignalAndWait();
        loads?.Begin(0);
        FollowCluster();
        Interlocked.Exchange(ref failure, null)?.Throw();
    }

    /// <summary>Like <see cref="ForEach"/>, with the results in the order of their indices.</summary>
    public T[] Map<T>(int count, Func<int, int, T> run)
    {
        var results = new T[count];
        ForEach(count, (worker, index) => results[index] = run(worker, index));
        return results;
    }

    public void Dispose()
    {
        loads?.End(0);
        job = null;
        barrier.SignalAndWait();
        foreach (var helper in helpers.Concat(others))
            helper.Join();
        barrier.Dispose();
    }

    private static Thread Start(Action work)
    {
        var thread = new Thread(work.Invoke) { IsBackground = true, Name = "lrp worker" };
        thread.Start();
        return thread;
    }

    private void FollowCluster()
    {
        if (remote is { Threads: > 0 and int threads })
            ChainThreads = Math.Min(threads, MostWaiters);
    }

    private void GrowTo(int workers)
    {
        while (helpers.Count + 1 < workers)
        {
            int worker = helpers.Count + 1;
            barrier.AddParticipant();
            helpers.Add(Start(() => Serve(worker)));
        }
    }

    private void Serve(int worker)
    {
        while (true)
        {
            barrier.SignalAndWait();
            if (job is not { } run)
                return;
            loads?.Begin(worker);
            Drain(worker, run);
            loads?.End(worker);
            barrier.SignalAndWait();
        }
    }

    private void Drain(int worker, Action<int, int> run)
    {
        try
        {
            while (failure is null)
            {
                int index = Interlocked.Increment(ref taken) - 1;
                if (index >= jobs)
                    return;
                run(worker, index);
            }
        }
        catch (Exception thrown)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(thrown), null);
        }
    }
}

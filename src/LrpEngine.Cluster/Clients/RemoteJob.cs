using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using LrpEngine.Cluster.Protocol;
using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Cluster.Clients;

/// <summary>
/// One solve's use of a cluster. It gives each unit to the worker with the most room, and again to another if that one
/// is lost.
/// </summary>
internal sealed class RemoteJob : ICheckedThreads, IDisposable
{
    // A budget gives no signal when it ends, so whoever waits looks at it this often.
    private const int PollMilliseconds = 10;

    // A unit is short by either measure. It may wait at a busy worker, which then loses no time between two.
    private const double ShortUnitSeconds = 0.25;
    private const double ShortUnitSteps = 100_000;
    private const int ShortUnitsPerThread = 2;

    // The share of its time that a unit keeps, however late it is run again.
    private const double LeastRetryShare = 0.25;

    // How long a unit may take to come back after the deadline.
    private const double DeadlineGraceSeconds = 0.08;

    // The same after Ctrl-C, when there is no deadline to keep.
    private const double InterruptGraceSeconds = 1;

    // How soon a worker that the connection has found gets a link.
    private static readonly TimeSpan LinkInterval = TimeSpan.FromSeconds(0.25);

    // After so long without any worker, the solve stops with what it has.
    private static readonly TimeSpan ClusterTimeout = TimeSpan.FromSeconds(5);

    // Enough to send the goodbye, and too little to make the command late.
    private static readonly TimeSpan ReleaseTimeout = TimeSpan.FromSeconds(0.02);

    private readonly Guid id = Guid.NewGuid();
    private readonly ConcurrentDictionary<IPEndPoint, WorkerLink> links = [];
    private readonly CancellationTokenSource ended = new();
    private readonly CancellationTokenSource stop;
    private readonly Action<string> tell;

    // Guards the links' loads, and wakes the units that wait for room.
    private readonly object room = new();

    private int rejectedPlans;
    private volatile bool wasWanted;
    private volatile bool hasResult;

    /// <param name="problem">In JSON.</param>
    public RemoteJob(Connection connection, byte[] problem, Action<string> tell, CancellationToken cancellation)
    {
        this.tell = tell;
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        WatchCluster(connection, problem).Ignore();
    }

    /// <summary>For the solve. It is also cancelled when the whole cluster is lost.</summary>
    public CancellationToken Stop => stop.Token;

    /// <summary>Whether units were wanted and none came back.</summary>
    public bool GotNoResult => wasWanted && !hasResult;

    public int Threads => links.Sum(link => link.Value.Card?.Threads ?? 0);

    public TResult? Run<TUnit, TResult>(UnitCodec<TUnit, TResult> codec, TUnit unit, Budget budget)
        where TUnit : ChainUnit
        where TResult : class
    {
        // A unit without steps builds a first plan, which should not wait for any worker.
        if (unit.Effort.Steps == 0)
            return null;
        byte[] bytes = codec.EncodeUnit(unit);
        if (bytes.Length > Calls.MostUnitBytes)
            return null;
        wasWanted = true;
        Stopwatch? sinceFirstTry = null;
        while (ReserveWorker(unit.Effort, budget) is { } link)
        {
            if (sinceFirstTry is null)
                sinceFirstTry = Stopwatch.StartNew();
            else
                bytes = codec.EncodeUnit(unit with { Effort = ForRetry(unit.Effort, sinceFirstTry.Elapsed) });
            var reply = RunOn(link, bytes, budget);
            FreeWorker(link);
            if (reply?.Result is null)
                continue;
            try
            {
                var result = codec.DecodeResult(reply.Result, unit);
                budget.Spend(Math.Clamp(reply.Steps, 0, unit.Effort.Steps));
                hasResult = true;
                return result;
            }
            catch (InvalidDataException fault)
            {
                link.Ban($"sent a result in which {fault.Message}");
            }
        }

        return null;
    }

    public bool Accepts(CheckedPlan plan, double? cost)
    {
        bool isPricedRight =
            cost is not { } claimed
            || Math.Abs(plan.Cost.Total - claimed) <= SearchResult.ProofTolerance * (1 + claimed);
        if (isPricedRight && plan.BrokenRules.Count == 0)
            return true;
        bool isFirstRejected = Interlocked.Increment(ref rejectedPlans) == 1;
        if (isFirstRejected)
        {
            string reason = plan.BrokenRules is [var rule, ..] ? rule : "its cost is wrong";
            tell($"warning: a plan from the cluster is not taken, as {reason}.");
        }
        return false;
    }

    /// <summary>A worker that misses the goodbye stops when the lease runs out.</summary>
    public void Dispose()
    {
        ended.Cancel();
        var releases = Task.WhenAll(links.Values.Select(link => link.Release()));
        Task.WaitAny([releases], ReleaseTimeout);
    }

    /// <summary>
    /// A timed unit that is run again gets what is left of its time, so that the rounds after it keep theirs.
    /// </summary>
    private static Effort ForRetry(Effort effort, TimeSpan used)
    {
        double seconds = Math.Max(LeastRetryShare * effort.Seconds, effort.Seconds - used.TotalSeconds);
        return effort with { Seconds = seconds };
    }

    /// <summary>Null if the worker is lost, or is too late.</summary>
    private static Reply? RunOn(WorkerLink link, byte[] unit, Budget budget)
    {
        var hurry = new CancellationTokenSource();
        var running = link.Run(unit, budget.SecondsLeft, hurry.Token);
        while (!running.Wait(PollMilliseconds))
        {
            if (budget.MustStop())
                break;
        }
        if (!running.IsCompleted)
        {
            hurry.Cancel();
            double graceSeconds = Math.Min(InterruptGraceSeconds, budget.SecondsLeft + DeadlineGraceSeconds);
            running.Wait(TimeSpan.FromSeconds(graceSeconds));
        }
        return running.IsCompleted ? running.Result : null;
    }

    /// <summary>Links each worker that the cluster lists, and stops the solve if all are lost.</summary>
    private async Task WatchCluster(Connection connection, byte[] problem)
    {
        while (connection.TimeWithoutWorkers < ClusterTimeout)
        {
            foreach (var gateway in connection.Gateways.Where(gateway => !links.ContainsKey(gateway)))
            {
                var link = new WorkerLink(connection, gateway, id, problem, tell, WakeWaitingUnits, ended.Token);
                links[gateway] = link;
                KeepLink(link).Ignore();
            }
            await Task.Delay(LinkInterval, ended.Token);
        }

        await stop.CancelAsync();
    }

    private async Task KeepLink(WorkerLink link)
    {
        await link.SendHeartbeats();

        // At the job's end the links stay, so that their workers can be released.
        if (!ended.IsCancellationRequested)
            links.TryRemove(link.Gateway, out _);
    }

    private void WakeWaitingUnits()
    {
        lock (room)
            Monitor.PulseAll(room);
    }

    /// <summary>Waits for a worker with room; null if the budget ends first.</summary>
    private WorkerLink? ReserveWorker(Effort effort, Budget budget)
    {
        bool isShort = effort.Seconds <= ShortUnitSeconds || effort.Steps <= ShortUnitSteps;
        int unitsPerThread = isShort ? ShortUnitsPerThread : 1;
        lock (room)
        {
            while (!budget.MustStop())
            {
                var idlest = links.Select(each => each.Value).MinBy(link => link.LoadPerThread);
                if (idlest is not null && idlest.LoadPerThread < unitsPerThread)
                {
                    idlest.Load++;
                    return idlest;
                }
                Monitor.Wait(room, PollMilliseconds);
            }
        }

        return null;
    }

    private void FreeWorker(WorkerLink link)
    {
        lock (room)
        {
            link.Load--;
            Monitor.Pulse(room);
        }
    }
}

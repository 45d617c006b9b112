using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using LrpEngine.Cluster.Protocol;
using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Search;

namespace LrpEngine.Cluster.Clients;

/// <summary>
/// One solve's use of a cluster. It gives each unit to the worker with the most room, and again to another if that one
/// is lost.
/// </summary>
internal sealed class RemoteJob : ICheckedThreads, IDisposable
{
    private const int PollMilliseconds = 10;

    // A unit of up to this many seconds or steps may wait at a busy worker, which then loses no time between two.
    private const double ShortSeconds = 0.25;
    private const double ShortSteps = 100_000;

    // The part of its time that a unit keeps, however late it is run again.
    private const double LeastRetry = 0.25;

    // How long a unit may take to come back after the deadline, and after Ctrl-C.
    private const double LateSeconds = 0.08;
    private const double InterruptedSeconds = 1;

    private static readonly TimeSpan Listing = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan Lost = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Goodbye = TimeSpan.FromSeconds(0.02);

    private readonly Guid id = Guid.NewGuid();
    private readonly ConcurrentDictionary<IPEndPoint, WorkerLink> links = [];
    private readonly CancellationTokenSource ended = new();
    private readonly CancellationTokenSource stop;
    private readonly Action<string> tell;

    // Guards the links' loads, and wakes the units that wait for room.
    private readonly object room = new();
    private int rejected;
    private volatile bool wasWanted;
    private volatile bool hasResult;

    /// <param name="problem">In JSON.</param>
    public RemoteJob(Connection connection, byte[] problem, Action<string> tell, CancellationToken cancellation)
    {
        this.tell = tell;
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Watch(connection, problem).Ignore();
    }

    /// <summary>For the solve. It is also cancelled when the whole cluster is lost.</summary>
    public CancellationToken Stop => stop.Token;

    /// <summary>Whether units were wanted and none came back.</summary>
    public bool WasInVain => wasWanted && !hasResult;

    public int Threads => links.Sum(link => link.Value.Card?.Threads ?? 0);

    public TResult? Run<TUnit, TResult>(UnitCodec<TUnit, TResult> codec, TUnit unit, Budget budget)
        where TUnit : ChainUnit
        where TResult : class
    {
        // A unit without steps builds a first plan, which should not wait for any worker.

        if (unit.Effort.Steps == 0 || codec.EncodeUnit(unit) is not { Length: <= Calls.MostUnitBytes } bytes)
            return null;
        wasWanted = true;
        for (long sentAt = 0; Take(unit.Effort, budget) is { } link; )
        {
            // A timed unit that is run again gets what is left of its time, so that the rounds after it keep theirs.
            if (sentAt == 0)
                sentAt = Stopwatch.GetTimestamp();
            else
                bytes = codec.EncodeUnit(
                    unit with
                    {
                        Effort = Shortened(unit.Effort, Stopwatch.GetElapsedTime(sentAt)),
                    }
                );
            if (Attempt(link, bytes, budget) is not { Result: { } result } reply)
                continue;
            try
            {
                var found = codec.DecodeResult(result, unit);
                budget.Spend(Math.Clamp(reply.Steps, 0, unit.Effort.Steps));
                hasResult = true;
                return found;
            }
            catch (InvalidDataException fault)
            {
                link.Ban($"sent a result in which {fault.Message}");
            }
        }

        return null;
    }

    public bool Accepts(CheckedPlan plan, double cost)
    {
        // The other models' routes have been priced here already.
        bool isPricedRight =
            plan.Routes is not [DriverSchedule, ..]
            || Math.Abs(plan.Cost.Total - cost) <= SearchResult.ProofTolerance * (1 + cost);
        if (isPricedRight && plan.BrokenRules.Count == 0)
            return true;
        if (Interlocked.Increment(ref rejected) == 1)
            tell(
                $"warning: a plan from the cluster is not taken, as {(plan.BrokenRules is [var rule, ..] ? rule : "its cost is wrong")}."
            );
        return false;
    }

    /// <summary>A worker that misses the goodbye stops when the lease runs out.</summary>
    public void Dispose()
    {
        ended.Cancel();
        Task.WaitAny([Task.WhenAll(links.Values.Select(link => link.Release()))], Goodbye);
    }

    private static Effort Shortened(Effort effort, TimeSpan used) =>
        effort with
        {
            Seconds = Math.Max(LeastRetry * effort.Seconds, effort.Seconds - used.TotalSeconds),
        };

    private async Task Watch(Connection connection, byte[] problem)
    {
        for (; connection.Deserted < Lost; await Task.Delay(Listing, ended.Token))
        {
            foreach (var gateway in connection.Gateways.Where(gateway => !links.ContainsKey(gateway)))
                Keep(links[gateway] = new(connection, gateway, id, problem, tell, Wake, ended.Token)).Ignore();
        }

        await stop.CancelAsync();
    }

    private async Task Keep(WorkerLink link)
    {
        await link.Keep();
        if (!ended.IsCancellationRequested)
            links.TryRemove(link.Gateway, out _);
    }

    private void Wake()
    {
        lock (room)
            Monitor.PulseAll(room);
    }

    /// <summary>Waits for a worker with room; null if the budget ends first.</summary>
    private WorkerLink? Take(Effort effort, Budget budget)
    {
        double depth = effort.Seconds <= ShortSeconds || effort.Steps <= ShortSteps ? 2 : 1;
        static double Busy(WorkerLink link) =>
            link is { IsReady: true, Card.Threads: var threads }
                ? (double)link.Load / threads
                : double.PositiveInfinity;
        lock (room)
        {
            for (; !budget.MustStop(); Monitor.Wait(room, PollMilliseconds))
            {
                if (links.Select(each => each.Value).MinBy(Busy) is not { } link || Busy(link) >= depth)
                    continue;
                link.Load++;
                return link;
            }
        }

        return null;
    }

    /// <summary>Null if the worker is lost, or is too late.</summary>
    private Reply? Attempt(WorkerLink link, byte[] unit, Budget budget)
    {
        var hurry = new CancellationTokenSource();
        var running = link.Run(unit, budget.SecondsLeft, hurry.Token);
        while (!running.Wait(PollMilliseconds) && !budget.MustStop())
            continue;
        if (!running.IsCompleted)
        {
            hurry.Cancel();
            running.Wait(TimeSpan.FromSeconds(Math.Min(InterruptedSeconds, budget.SecondsLeft + LateSeconds)));
        }

        lock (room)
        {
            link.Load--;
            Monitor.Pulse(room);
        }

        return running.IsCompleted ? running.Result : null;
    }
}

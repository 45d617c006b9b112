using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using LrpEngine.Cluster.Protocol;
using LrpEngine.Search;

namespace LrpEngine.Cluster.Workers;

/// <summary>
/// One client's solve, on a worker: its problem, and its units that are queued, running or not yet fetched.
/// </summary>
/// <param name="enqueue">Has one of the worker's threads do something, given that thread's number.</param>
internal sealed class Job(int problemBytes, int threads, Action<Action<int>> enqueue)
{
    // A call answers that its ticket is pending well before the client would take it for lost.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<long, Ticket> tickets = [];
    private readonly List<byte> received = [];
    private long renewedAt = Stopwatch.GetTimestamp();
    private long units;
    private long bytesIn;
    private long bytesOut;
    private int receivedBytes;
    private Runners? runners;

    private delegate Reply Work(int thread, CancellationToken hurry);

    public bool HasLapsed => Stopwatch.GetElapsedTime(Volatile.Read(ref renewedAt)) > Calls.Lease;

    public string Traffic => $"{units:N0} units, of {bytesIn:N0} bytes in and {bytesOut:N0} out";

    public void Renew() => Volatile.Write(ref renewedAt, Stopwatch.GetTimestamp());

    /// <summary>
    /// A chunk that comes twice is taken once. Memory grows with what has come, not with what was announced.
    /// </summary>
    public Reply Append(int offset, byte[] chunk)
    {
        if (offset < receivedBytes)
            return new(Outcome.Done);
        if (offset > receivedBytes || chunk.Length > problemBytes - receivedBytes)
            return new(Outcome.Failed, Fault: "got a problem's chunks out of order");
        received.AddRange(chunk);
        receivedBytes += chunk.Length;
        if (receivedBytes == problemBytes)
            Start(Calls.ProblemTicket, (_, _) => ReadProblem());
        return new(Outcome.Done);
    }

    /// <param name="seconds">Until the solve's deadline. The time in the queue counts towards them.</param>
    public void Queue(long ticket, double seconds, byte[] unit)
    {
        long arrivedAt = Stopwatch.GetTimestamp();
        units++;
        bytesIn += unit.Length;
        Start(ticket, (thread, hurry) =>
        {
            double waited = Stopwatch.GetElapsedTime(arrivedAt).TotalSeconds;
            return RunUnit(thread, unit, new Budget(seconds - waited, hurry));
        });
    }

    public async Task<Reply> Await(long number)
    {
        if (!tickets.TryGetValue(number, out var ticket))
            return new(Outcome.Unknown);
        Task finished = ticket.Reply.Task;
        const ConfigureAwaitOptions QuietlyOnOrleansScheduler =
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext;
        await finished.WaitAsync(LongestWait).ConfigureAwait(QuietlyOnOrleansScheduler);
        if (!finished.IsCompleted)
            return new(Outcome.Pending);

        // The problem's ticket stays, for a client that sends the problem again.
        if (number != Calls.ProblemTicket)
            tickets.TryRemove(number, out _);
        return await ticket.Reply.Task;
    }

    public void Hurry(long number) => tickets.GetValueOrDefault(number)?.Hurry.Cancel();

    /// <summary>The client has given up on the units below this number, and runs them elsewhere.</summary>
    public void DropTickets(long firstWanted)
    {
        foreach (long number in tickets.Keys.Where(number => number != Calls.ProblemTicket && number < firstWanted))
            Drop(number);
    }

    public void End()
    {
        foreach (long number in tickets.Keys)
            Drop(number);
    }

    private void Drop(long number)
    {
        if (!tickets.TryRemove(number, out var ticket))
            return;
        ticket.Reply.TrySetResult(new(Outcome.Unknown));
        ticket.Hurry.Cancel();
    }

    private Reply ReadProblem()
    {
        runners = new(CollectionsMarshal.AsSpan(received), threads);
        received.Clear();
        received.TrimExcess();
        return new(Outcome.Done);
    }

    private Reply RunUnit(int thread, byte[] unit, Budget budget)
    {
        if (runners is null)
            throw new InvalidDataException("a unit came before its problem");
        byte[] result = runners.Serve(thread, unit, budget);
        Interlocked.Add(ref bytesOut, result.Length);
        return new(Outcome.Done, budget.Spent, result);
    }

    private void Start(long number, Work work)
    {
        var ticket = new Ticket();
        if (!tickets.TryAdd(number, ticket))
            return;
        enqueue(thread =>
        {
            bool wasDropped = ticket.Reply.Task.IsCompleted;
            if (!wasDropped)
                ticket.Reply.TrySetResult(RunGuarded(work, number, thread, ticket.Hurry.Token));
        });
    }

    /// <summary>Whatever goes wrong fails the ticket, and not the worker.</summary>
    private static Reply RunGuarded(Work work, long number, int thread, CancellationToken hurry)
    {
        try
        {
            return work(thread, hurry);
        }
        catch (SearchStoppedException)
        {
            // The client's time is up as well, so it will not ask again.
            return new(Outcome.Unknown);
        }
        catch (Exception failure)
        {
            string what = number == Calls.ProblemTicket ? "refuses the problem" : "failed";
            return new(Outcome.Failed, Fault: $"{what}: {failure.Message}");
        }
    }

    private sealed class Ticket
    {
        public TaskCompletionSource<Reply> Reply { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public CancellationTokenSource Hurry { get; } = new();
    }
}

using System.Collections.Concurrent;
using System.Diagnostics;
using LrpEngine.Cluster.Protocol;
using LrpEngine.Search;

namespace LrpEngine.Cluster.Workers;

/// <summary>
/// One client's solve, on a worker: its problem, and its units that are queued, running or not yet fetched.
/// </summary>
/// <param name="total">The problem's bytes.</param>
/// <param name="enqueue">Has one of the worker's threads do something, given that thread's number.</param>
internal sealed class Job(int total, int threads, Action<Action<int>> enqueue)
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<long, Ticket> tickets = [];
    private readonly List<byte> received = [];
    private long renewedAt = Stopwatch.GetTimestamp();
    private long units;
    private long bytesIn;
    private long bytesOut;
    private int length;
    private Runners? runners;

    public bool HasLapsed => Stopwatch.GetElapsedTime(Volatile.Read(ref renewedAt)) > Calls.Lease;

    public string Traffic => $"{units:N0} units, of {bytesIn:N0} bytes in and {bytesOut:N0} out";

    public void Renew() => Volatile.Write(ref renewedAt, Stopwatch.GetTimestamp());

    /// <summary>
    /// A chunk that comes twice is taken once. Memory grows with what has come, not with what was announced.
    /// </summary>
    public Reply Append(int offset, byte[] chunk)
    {
        if (offset < length)
            return new(Outcome.Done);
        if (offset > length || chunk.Length > total - length)
            return new(Outcome.Failed, Fault: "got a problem's chunks out of order");
        received.AddRange(chunk);
        if ((length += chunk.Length) == total)
            Start(Calls.ProblemTicket, (_, _) => Prepare());
        return new(Outcome.Done);
    }

    public void Queue(long ticket, double seconds, byte[] unit)
    {
        long arrived = Stopwatch.GetTimestamp();
        units = units + 1;
        bytesIn = bytesIn + unit.Length;
        Start(ticket, (thread, hurry) =>
        {
            var budget = new Budget(seconds - Stopwatch.GetElapsedTime(arrived).TotalSeconds, hurry);
            byte[] result = (runners ?? throw new InvalidDataException("a unit came before its problem")).Serve(
                thread,
                unit,
                budget
            );
            Interlocked.Add(ref bytesOut, result.Length);
            return new(Outcome.Done, budget.Spent, result);
        });
    }

    public async Task<Reply> Await(long number)
    {
        if (!tickets.TryGetValue(number, out var ticket))
            return new(Outcome.Unknown);
        await ((Task)ticket.Reply.Task)
            .WaitAsync(LongestWait)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (!ticket.Reply.Task.IsCompleted)
            return new(Outcome.Pending);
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

    private Reply Prepare()
    {
        runners = new(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(received), threads);
        received.Clear();
        received.TrimExcess();
        return new(Outcome.Done);
    }

    /// <summary>Whatever goes wrong fails the ticket, and not the worker.</summary>
    private void Start(long number, Func<int, CancellationToken, Reply> work)
    {
        var ticket = new Ticket();
        if (!tickets.TryAdd(number, ticket))
            return;
        enqueue(thread =>
        {
            try
            {
                if (!ticket.Reply.Task.IsCompleted)
                    ticket.Reply.TrySetResult(work(thread, ticket.Hurry.Token));
            }
            catch (SearchStoppedException)
            {
                // The client's time is up as well, so it will not ask again.
                ticket.Reply.TrySetResult(new(Outcome.Unknown));
            }
            catch (Exception failure)
            {
                ticket.Reply.TrySetResult(
                    new(
                        Outcome.Failed,
                        Fault: $"{(number == Calls.ProblemTicket ? "refuses the problem" : "failed")}: {failure.Message}"
                    )
                );
            }
        });
    }

    private sealed class Ticket
    {
        public TaskCompletionSource<Reply> Reply { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public CancellationTokenSource Hurry { get; } = new();
    }
}

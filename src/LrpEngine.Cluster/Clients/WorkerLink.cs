using System.Net;
using LrpEngine.Cluster.Protocol;
using LrpEngine.Tables;

namespace LrpEngine.Cluster.Clients;

/// <summary>
/// One job's tie to one worker: it sends the problem, renews the lease, and knows whether the worker can take units.
/// </summary>
/// <param name="changed">Called when it becomes ready or stops being so.</param>
internal sealed class WorkerLink(
    Connection connection,
    IPEndPoint gateway,
    Guid job,
    byte[] problem,
    Action<string> tell,
    Action changed,
    CancellationToken ended
)
{
    // A run cannot wait the seconds that Orleans takes to declare a worker dead. To be wrong only costs a unit that is
    // run twice.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(0.4);
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(1.5);

    private const string Silent = "is out of touch; its units go to any others";
    private const int MostUploads = 4;

    private readonly IWorkerService worker = connection.WorkerAt(gateway);
    private readonly Lock gate = new();
    private long lastTicket;
    private long firstWanted;
    private int failedUploads;
    private Task upload = Task.CompletedTask;
    private TaskCompletionSource down = new();
    private volatile bool hasProblem;
    private volatile bool isBanned;

    public IPEndPoint Gateway => gateway;

    /// <summary>Set while it answers.</summary>
    public WorkerCard? Card { get; private set; } = connection.Cards.GetValueOrDefault(gateway);

    public bool IsReady => hasProblem && Card is not null;

    /// <summary>The units that it has been given and has not returned. The job keeps it.</summary>
    public int Load { get; set; }

    /// <summary>Runs until the job ends, or the cluster no longer lists a worker that has gone silent.</summary>
    public async Task Keep()
    {
        while (!ended.IsCancellationRequested && (Card is not null || connection.Gateways.Contains(gateway)))
        {
            try
            {
                if (!isBanned)
                    await Beat();
            }
            catch (Exception failure) when (failure is not OutOfMemoryException)
            {
                Lose(Silent);
            }

            await Task.Delay(Heartbeat, ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>The reply, or null if the worker is lost first.</summary>
    /// <param name="hurry">Makes the unit end with what it has.</param>
    public async Task<Reply?> Run(byte[] unit, double seconds, CancellationToken hurry)
    {
        long ticket;
        Task lost;
        lock (gate)
        {
            ticket = ++lastTicket;
            lost = Card is null ? Task.CompletedTask : down.Task;
        }
        var call = Follow(worker.Run(job, ticket, seconds, unit), ticket);
        await using var registration = hurry.Register(() => worker.Hurry(job, ticket).Ignore());
        call.Ignore();
        if (await Task.WhenAny(call, lost) != call)
            return null;
        if (ended.IsCancellationRequested)
            return null;
        if (!call.IsCompletedSuccessfully || call.Result.Outcome == Outcome.Unknown)
            Lose(Silent);
        else if (call.Result.Outcome == Outcome.Failed)
            Ban($"{call.Result.Fault}");
        else
            return call.Result;
        return null;
    }

    /// <summary>It gets no more of this job's units.</summary>
    public void Ban(string fault)
    {
        if (!isBanned)
            tell($"warning: worker {gateway} {Quote.Printable(fault)}. It is left out.");
        isBanned = true;
        Lose(null);
    }

    public Task Release() => Card is null ? Task.CompletedTask : worker.Release(job);

    private async Task Beat()
    {
        var card = Card ?? await worker.Describe().WaitAsync(Silence);
        if (card.Version != Calls.Version)
        {
            Ban(Calls.Mismatch(card.Version, Calls.Version));
            return;
        }

        if (!await worker.Renew(job, Volatile.Read(ref firstWanted)).WaitAsync(Silence))
            hasProblem = false;
        if (ended.IsCancellationRequested)
            return;
        if (upload.IsFaulted && ++failedUploads == MostUploads)
            Ban("could not be sent the problem");
        else if (!hasProblem && upload.IsCompleted)
            (upload = Upload()).Ignore();
        if (Card is not null || isBanned)
            return;
        connection.Cards[gateway] = Card = card;
        tell($"Worker {gateway} joins, with {card.Threads} {(card.Threads == 1 ? "thread" : "threads")}.");
        changed();
    }

    private async Task Upload()
    {
        var reply = new Reply(Outcome.Done);
        for (int offset = 0; offset < problem.Length && reply.Outcome == Outcome.Done; offset += Calls.ChunkBytes)
            reply = await worker.Upload(
                job,
                Calls.Version,
                offset,
                problem.Length,
                problem[offset..Math.Min(problem.Length, offset + Calls.ChunkBytes)]
            );
        if (reply.Outcome == Outcome.Done)
            reply = await Follow(worker.Await(job, Calls.ProblemTicket), Calls.ProblemTicket);
        if (reply.Outcome == Outcome.Failed)
            Ban($"{reply.Fault}");
        hasProblem = reply.Outcome == Outcome.Done;
        changed();
    }

    private async Task<Reply> Follow(Task<Reply> first, long ticket)
    {
        var reply = await first;
        while (reply.Outcome == Outcome.Pending)
            reply = await worker.Await(job, ticket);
        return reply;
    }

    private void Lose(string? news)
    {
        TaskCompletionSource was;
        lock (gate)
        {
            if (Card is null)
                return;
            Card = null;
            was = down;
            down = new();
            firstWanted = lastTicket + 1;
        }

        connection.Forget(gateway);
        if (news is not null)
            tell($"warning: worker {gateway} {news}.");
        was.SetResult();
        changed();
    }
}

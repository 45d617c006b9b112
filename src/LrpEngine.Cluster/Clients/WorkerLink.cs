using System.Net;
using LrpEngine.Cluster.Hosting;
using LrpEngine.Cluster.Protocol;
using LrpEngine.Tables;

namespace LrpEngine.Cluster.Clients;

/// <summary>
/// One job's tie to one worker: it sends the problem, renews the lease, and knows whether the worker can take units.
/// </summary>
/// <param name="changed">Called when it becomes ready or stops being so.</param>
/// <param name="ended">Cancelled when the job ends.</param>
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
    private const string OutOfTouch = "is out of touch; its units go to any others";

    // An upload that breaks off is started again, but not for ever.
    private const int MostUploads = 4;

    // Several beats fit in a lease, so one that is lost does not end the job.
    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(0.4);

    // A run cannot wait the seconds that Orleans takes to declare a worker dead. To be wrong only costs a unit that is
    // run twice.
    private static readonly TimeSpan HeartbeatTimeout = TimeSpan.FromSeconds(1.5);

    private readonly IWorkerService worker = connection.WorkerAt(gateway);
    private readonly Lock gate = new();
    private long lastTicket;

    // The tickets below this were given up when the worker was last lost.
    private long firstWanted;
    private int failedUploads;
    private Task upload = Task.CompletedTask;

    // Completes when the worker is lost, and is then replaced.
    private TaskCompletionSource nextLoss = new();
    private volatile bool hasProblem;
    private volatile bool isBanned;

    public IPEndPoint Gateway => gateway;

    /// <summary>Set while it answers.</summary>
    public WorkerCard? Card { get; private set; } = connection.Cards.GetValueOrDefault(gateway);

    /// <summary>The units that it has been given and has not returned. The job keeps it.</summary>
    public int Load { get; set; }

    /// <summary>Infinite while it cannot take units.</summary>
    public double LoadPerThread =>
        hasProblem && Card is { } card ? (double)Load / card.Threads : double.PositiveInfinity;

    private bool MayAnswer => Card is not null || connection.Gateways.Contains(gateway);

    /// <summary>Runs until the job ends, or the cluster no longer lists a worker that has gone silent.</summary>
    public async Task SendHeartbeats()
    {
        while (!ended.IsCancellationRequested && MayAnswer)
        {
            try
            {
                if (!isBanned)
                    await Beat();
            }
            catch (Exception failure) when (failure is not OutOfMemoryException)
            {
                Lose(OutOfTouch);
            }

            await Task.Delay(HeartbeatInterval, ended).WithoutThrowing();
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
            lastTicket++;
            ticket = lastTicket;
            lost = Card is null ? Task.CompletedTask : nextLoss.Task;
        }
        var call = FinalReply(worker.Run(job, ticket, seconds, unit), ticket);
        await using var registration = hurry.Register(() => worker.Hurry(job, ticket).Ignore());
        call.Ignore();
        var first = await Task.WhenAny(call, lost);
        if (first != call || ended.IsCancellationRequested)
            return null;
        if (!call.IsCompletedSuccessfully || call.Result.Outcome == Outcome.Unknown)
        {
            Lose(OutOfTouch);
            return null;
        }
        if (call.Result.Outcome == Outcome.Failed)
        {
            Ban($"{call.Result.Fault}");
            return null;
        }
        return call.Result;
    }

    /// <summary>It gets no more of this job's units.</summary>
    public void Ban(string fault)
    {
        if (!isBanned)
            tell($"warning: worker {gateway} {Quote.Printable(fault)}. It is left out.");
        isBanned = true;
        Lose(warning: null);
    }

    public Task Release() => Card is null ? Task.CompletedTask : worker.Release(job);

    private async Task Beat()
    {
        var card = Card ?? await worker.Describe().WaitAsync(HeartbeatTimeout);
        if (card.Version != Calls.Version)
        {
            Ban(Calls.Mismatch(card.Version, Calls.Version));
            return;
        }

        bool knowsJob = await worker.Renew(job, Volatile.Read(ref firstWanted)).WaitAsync(HeartbeatTimeout);
        if (!knowsJob)
            hasProblem = false;
        if (ended.IsCancellationRequested)
            return;
        UploadIfNeeded();
        if (Card is null && !isBanned)
            Join(card);
    }

    /// <summary>Does not wait for the upload, since the heartbeats must go on.</summary>
    private void UploadIfNeeded()
    {
        if (upload.IsFaulted)
        {
            failedUploads++;
            if (failedUploads == MostUploads)
            {
                Ban("could not be sent the problem");
                return;
            }
        }
        if (hasProblem || !upload.IsCompleted)
            return;
        upload = Upload();
        upload.Ignore();
    }

    private async Task Upload()
    {
        var reply = await SendChunks();
        if (reply.Outcome == Outcome.Done)
            reply = await FinalReply(worker.Await(job, Calls.ProblemTicket), Calls.ProblemTicket);
        if (reply.Outcome == Outcome.Failed)
            Ban($"{reply.Fault}");
        hasProblem = reply.Outcome == Outcome.Done;
        changed();
    }

    /// <summary>Stops at the first chunk that is not taken.</summary>
    private async Task<Reply> SendChunks()
    {
        for (int offset = 0; offset < problem.Length; offset += Calls.ChunkBytes)
        {
            int end = Math.Min(problem.Length, offset + Calls.ChunkBytes);
            var reply = await worker.Upload(job, Calls.Version, offset, problem.Length, problem[offset..end]);
            if (reply.Outcome != Outcome.Done)
                return reply;
        }
        return new(Outcome.Done);
    }

    /// <summary>Asks again for as long as a ticket is pending.</summary>
    private async Task<Reply> FinalReply(Task<Reply> first, long ticket)
    {
        var reply = await first;
        while (reply.Outcome == Outcome.Pending)
            reply = await worker.Await(job, ticket);
        return reply;
    }

    private void Join(WorkerCard card)
    {
        Card = card;
        connection.Cards[gateway] = card;
        string threads = card.Threads == 1 ? "thread" : "threads";
        tell($"Worker {gateway} joins, with {card.Threads} {threads}.");
        changed();
    }

    /// <summary>Gives up the units that the worker has. It may join again at a later heartbeat.</summary>
    private void Lose(string? warning)
    {
        TaskCompletionSource loss;
        lock (gate)
        {
            if (Card is null)
                return;
            Card = null;
            loss = nextLoss;
            nextLoss = new();
            firstWanted = lastTicket + 1;
        }

        connection.Forget(gateway);
        if (warning is not null)
            tell($"warning: worker {gateway} {warning}.");
        loss.SetResult();
        changed();
    }
}

using System.Collections.Concurrent;
using LrpEngine.Cluster.Protocol;
using LrpEngine.Formats;

namespace LrpEngine.Cluster.Workers;

/// <summary>
/// A worker's jobs, their leases, and the threads that they share in the order of their units' arrival.
/// </summary>
internal sealed class Jobs : IDisposable
{
    // Each job holds its problem and its workspaces in memory.
    private const int MostJobs = 32;

    // Enough of a job's id to tell it from the others in the log.
    private const int NameLength = 8;

    // A job outlives its lease by at most this long.
    private static readonly TimeSpan SweepInterval = Calls.Lease / 10;

    private readonly ConcurrentDictionary<Guid, Job> jobs = [];
    private readonly BlockingCollection<Action<int>> queue = [];
    private readonly WorkerSettings settings;
    private readonly Timer sweeper;

    public Jobs(WorkerSettings settings)
    {
        this.settings = settings;
        foreach (int thread in Enumerable.Range(0, settings.Threads))
            new Thread(() => Serve(thread)) { IsBackground = true, Name = "lrp chains" }.Start();
        sweeper = new(_ => EndLapsedJobs(), null, SweepInterval, SweepInterval);
    }

    /// <summary>Any word from its client renews a job's lease.</summary>
    public Job? Find(Guid id)
    {
        var job = jobs.GetValueOrDefault(id);
        job?.Renew();
        return job;
    }

    public Reply Upload(Guid id, int offset, int total, byte[] chunk)
    {
        if (total is <= 0 or > InputFile.MostBytes)
            return new(Outcome.Failed, Fault: "refuses a problem of over 1 GiB, the most that the engine reads");
        if (offset == 0 && !jobs.ContainsKey(id))
        {
            if (jobs.Count >= MostJobs)
                return new(Outcome.Failed, Fault: $"has {MostJobs} jobs already");
            jobs[id] = new(total, settings.Threads, queue.Add);
            settings.Log($"Job {Name(id)} starts, with a problem of {total:N0} bytes.");
        }

        return Find(id)?.Append(offset, chunk) ?? new(Outcome.Unknown);
    }

    public void End(Guid id, string reason)
    {
        if (!jobs.TryRemove(id, out var job))
            return;
        job.End();
        settings.Log($"Job {Name(id)} ends after {job.Traffic}: {reason}.");
    }

    public void Dispose()
    {
        sweeper.Dispose();
        foreach (var id in jobs.Keys)
            End(id, "the worker is stopping");
        queue.CompleteAdding();
    }

    private static string Name(Guid id) => id.ToString()[..NameLength];

    private void Serve(int thread)
    {
        foreach (var work in queue.GetConsumingEnumerable())
            work(thread);
    }

    private void EndLapsedJobs()
    {
        foreach (var (id, job) in jobs)
        {
            if (job.HasLapsed)
                End(id, "its lease ran out");
        }
    }
}

using Orleans.Services;

namespace LrpEngine.Cluster.Protocol;

/// <summary>
/// What a client asks of a worker. Each silo has one such service, so a call goes straight to its machine, and no
/// worker's death can hold up the calls to another. A job is one solve; a ticket is one try at one of its units.
/// </summary>
[Alias("lrp.worker")]
internal interface IWorkerService : IGrainService
{
    /// <summary>
    /// This call and its answer must stay the same in every release, so that any two can tell that they differ.
    /// </summary>
    [Alias("describe")]
    Task<WorkerCard> Describe();

    /// <summary>
    /// Takes the next chunk of a problem in JSON. After the last, <see cref="Calls.ProblemTicket"/> tells when it is
    /// ready.
    /// </summary>
    [Alias("upload")]
    Task<Reply> Upload(Guid job, string version, int offset, int total, [Immutable] byte[] chunk);

    /// <summary>Queues a unit, and answers as <see cref="Await"/> does.</summary>
    /// <param name="seconds">Until the solve's deadline.</param>
    [Alias("run")]
    Task<Reply> Run(Guid job, long ticket, double seconds, [Immutable] byte[] unit);

    /// <summary>Answers when the ticket is done, or after a few seconds that it is not.</summary>
    [Alias("await")]
    Task<Reply> Await(Guid job, long ticket);

    /// <summary>Makes a unit end with the best that it has.</summary>
    [Alias("hurry")]
    Task Hurry(Guid job, long ticket);

    /// <summary>
    /// Extends a job's lease, and drops its tickets below a number. False if the worker does not have the job.
    /// </summary>
    [Alias("renew")]
    Task<bool> Renew(Guid job, long firstWanted);

    /// <summary>Ends a job now, without waiting for its lease to run out.</summary>
    [Alias("release")]
    Task Release(Guid job);
}

using System.Net;
using System.Reflection;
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

    [Alias("release")]
    Task Release(Guid job);
}

/// <param name="Gateways">The addresses of all workers in its cluster.</param>
[GenerateSerializer, Alias("lrp.card")]
internal sealed record WorkerCard(string Version, int Threads, int VectorBits, string[] Gateways);

internal enum Outcome
{
    Done,
    Pending,
    Failed,

    /// <summary>The worker has no such job or ticket.</summary>
    Unknown,
}

[GenerateSerializer, Immutable, Alias("lrp.reply")]
internal sealed record Reply(Outcome Outcome, long Steps = 0, byte[]? Result = null, string? Fault = null);

/// <summary>What both ends agree on.</summary>
internal static class Calls
{
    public const long ProblemTicket = 0;

    // Orleans caps a message at 100 MB. Small chunks also let the heartbeats through.
    public const int ChunkBytes = 1 << 18;
    public const int MostUnitBytes = 90 << 20;

    /// <summary>A worker drops a job that it has not heard of for so long.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(5);

    public static readonly GrainType ServiceType = SystemTargetGrainId.CreateGrainType("lrp.worker");

    /// <summary>With its commit. Only the same build numbers a problem's sites the same way.</summary>
    public static string Version { get; } =
        typeof(Calls).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";

    public static IWorkerService WorkerAt(this IGrainFactory grains, IPEndPoint gateway) =>
        grains.GetGrain<IWorkerService>(SystemTargetGrainId.Create(ServiceType, SiloAddress.New(gateway, 0)).GrainId);

    public static string Mismatch(string worker, string client) =>
        $"runs lrp {worker}, but the client is lrp {client}; install the same version on both";
}

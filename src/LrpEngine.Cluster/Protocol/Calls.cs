using System.Net;
using System.Reflection;

namespace LrpEngine.Cluster.Protocol;

/// <summary>What both ends agree on.</summary>
internal static class Calls
{
    /// <summary>The ticket for reading the problem. Those of units count from 1.</summary>
    public const long ProblemTicket = 0;

    /// <summary>A problem goes in chunks that are small enough to let the heartbeats through.</summary>
    public const int ChunkBytes = 1 << 18;

    /// <summary>A unit goes in one message, which Orleans caps at 100 MB.</summary>
    public const int MostUnitBytes = 90 << 20;

    /// <summary>A worker drops a job that it has not heard of for so long.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(5);

    public static readonly GrainType ServiceType = SystemTargetGrainId.CreateGrainType("lrp.worker");

    /// <summary>With its commit. Only the same build numbers a problem's sites the same way.</summary>
    public static string Version { get; } =
        typeof(Calls).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";

    /// <summary>Generation 0 stands for whichever silo is at that address now.</summary>
    public static IWorkerService WorkerAt(this IGrainFactory grains, IPEndPoint gateway) =>
        grains.GetGrain<IWorkerService>(SystemTargetGrainId.Create(ServiceType, SiloAddress.New(gateway, 0)).GrainId);

    public static string Mismatch(string worker, string client) =>
        $"runs lrp {worker}, but the client is lrp {client}; install the same version on both";
}

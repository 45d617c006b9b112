using LrpEngine.Cluster.Hosting;
using LrpEngine.Cluster.Protocol;

namespace LrpEngine.Cluster.Workers;

/// <param name="Log">Gets a line for each job that starts or ends.</param>
internal sealed record WorkerSettings(int Threads, Action<string> Log)
{
    /// <summary>
    /// An IP address, with or without the port for clients. Workers talk to each other on the next port.
    /// </summary>
    public string Listen { get; init; } = "127.0.0.1";

    public RedisAddress? Redis { get; init; }

    public Credentials? Credentials { get; init; }

    /// <summary>Where the workers of one machine find each other without Redis.</summary>
    public string MembersFolder { get; init; } = FileMembership.DefaultFolder;

    /// <summary>For a worker that joins again where it was.</summary>
    public int? SiloPort { get; init; }

    public string Version { get; init; } = Calls.Version;
}

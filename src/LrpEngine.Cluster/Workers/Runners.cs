using LrpEngine.Formats.Json;
using LrpEngine.Models;
using LrpEngine.Search;

namespace LrpEngine.Cluster.Workers;

/// <summary>A problem on a worker, ready to run its work units.</summary>
internal sealed class Runners
{
    // The model's own comes first. Any others are for a simpler problem that its solve may start with.
    private readonly IReadOnlyList<Lazy<IUnitServer>> servers;

    /// <summary>The problem goes through the reader of JSON files, with all its limits.</summary>
    /// <exception cref="InvalidInputException">It is not a valid problem.</exception>
    public Runners(ReadOnlySpan<byte> json, int threads)
    {
        var tables = JsonProblem.Read(json, new("problem"), new());
        servers = ModelCatalog.Bind(tables).UnitServers(threads);

        // Built now, so that the first unit does not spend its time on it.
        _ = servers[0].Value;
    }

    public byte[] Serve(int thread, byte[] unit, Budget budget)
    {
        foreach (var server in servers)
        {
            if (server.Value.Serves(unit))
                return server.Value.Serve(thread, unit, budget);
        }
        throw new InvalidDataException("the unit is of another model");
    }
}

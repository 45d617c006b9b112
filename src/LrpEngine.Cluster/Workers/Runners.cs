using LrpEngine.Formats.Json;
using LrpEngine.Models;
using LrpEngine.Search;

namespace LrpEngine.Cluster.Workers;

/// <summary>A problem on a worker, ready to run its work units.</summary>
internal sealed class Runners
{
    private readonly IUnitServer own;
    private readonly IReadOnlyList<Lazy<IUnitServer>> all;

    /// <summary>The problem goes through the reader of JSON files, with all its limits.</summary>
    /// <exception cref="InvalidInputException">It is not a valid problem.</exception>
    public Runners(ReadOnlySpan<byte> json, int threads)
    {
        all = ModelCatalog.Bind(JsonProblem.Read(json, new("problem"))).UnitServers(threads);
        own = all[0].Value;
    }

    public byte[] Serve(int thread, byte[] unit, Budget budget)
    {
        var server = own.Serves(unit) ? own : all.FirstOrDefault(each => each.Value.Serves(unit))?.Value;
        return server?.Serve(thread, unit, budget) ?? throw new InvalidDataException("the unit is of another model");
    }
}

using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>A problem and what solves it: the verb's cluster if it has one, or else a method on this machine.</summary>
/// <param name="tables">Those that the problem was bound from.</param>
internal sealed class Solver(Instance instance, ProblemTables tables, MethodChoice method, ClusterUse? cluster)
{
    // Only a cluster needs the tables, and those of a large problem take much memory.
    private readonly ProblemTables? tablesForCluster = cluster is null ? null : tables;

    public Instance Instance => instance;

    public MethodChoice Method => method;

    /// <exception cref="InvalidInputException">The cluster or the method cannot be used.</exception>
    public SearchResult Solve(SolveSettings settings, CancellationToken cancellation) =>
        cluster is not null && tablesForCluster is not null
            ? cluster.Solve(instance, tablesForCluster, settings, cancellation)
            : method.Solve(settings, cancellation);
}

using LrpEngine.Cluster.Clients;
using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>A verb's cluster. It connects while the problem is being read.</summary>
internal sealed class ClusterUse(Task<Connection> connecting, Terminal terminal) : IDisposable
{
    // The longest wait that a timer takes.
    private const int MostWaitSeconds = int.MaxValue / 1000;

    /// <summary>Whether a solve has ended with no worker left.</summary>
    public bool IsLost { get; private set; }

    /// <summary>Whether the last solve ended before any unit came back.</summary>
    public bool GotNoResult { get; private set; }

    /// <summary>
    /// Waits for the connection, and returns the workers' threads; 0 if the time or the user ends the wait.
    /// </summary>
    /// <exception cref="InvalidInputException">The cluster cannot be used.</exception>
    public int Await(double? seconds, CancellationToken cancellation) =>
        WaitForConnection(seconds, cancellation)?.Threads ?? 0;

    /// <param name="tables">Those that the problem was bound from.</param>
    /// <exception cref="InvalidInputException">The cluster cannot be used.</exception>
    public SearchResult Solve(
        Instance instance,
        ProblemTables tables,
        SolveSettings settings,
        CancellationToken cancellation
    )
    {
        double started = terminal.Seconds;
        var connection = WaitForConnection(settings.Seconds, cancellation);
        if (settings.Iterations is not null && connection is not null && HasAnotherCpu(connection))
            terminal.Tell(
                "note: some workers have another kind of CPU, so the seed may give another plan than it does here"
            );

        // Without a connection, the time is up or the solve is cancelled, and it makes only a first plan.
        using var job = connection?.StartJob(tables, terminal.Tell, cancellation);
        double waited = terminal.Seconds - started;
        var remote = settings with { Remote = job, Seconds = settings.Seconds - waited };
        var result = instance.Solve(remote, job?.Stop ?? cancellation);

        IsLost = connection is { Threads: 0 };
        GotNoResult = job?.GotNoResult ?? true;
        WarnOfFailure();
        if (IsLost && result.Status != SolveStatus.Infeasible)
            return result with { StopReason = StopReason.Cancelled };
        return result;
    }

    public void Dispose() =>
        connecting.ContinueWith(done => done.Result.Dispose(), TaskContinuationOptions.OnlyOnRanToCompletion);

    private static bool HasAnotherCpu(Connection connection) =>
        connection.Cards.Values.Any(card => card.VectorBits != InsertionKernel.VectorBits);

    private void WarnOfFailure()
    {
        if (IsLost)
        {
            terminal.Tell(
                "warning: the whole cluster is lost: no worker is left. The search ends with the best plan so far."
            );
        }
        else if (GotNoResult)
        {
            terminal.Tell(
                "warning: the cluster had done no work by the end, so this is only a first plan. "
                    + "Allow a few seconds to connect."
            );
        }
    }

    /// <summary>Null if the time or the user ends the wait.</summary>
    private Connection? WaitForConnection(double? seconds, CancellationToken cancellation)
    {
        var limit =
            seconds < MostWaitSeconds ? TimeSpan.FromSeconds(Math.Max(0, seconds.Value)) : Timeout.InfiniteTimeSpan;
        Task.WhenAny(connecting, Task.Delay(limit, cancellation)).Wait(CancellationToken.None);
        return connecting.IsCompleted ? connecting.GetAwaiter().GetResult() : null;
    }
}

using LrpEngine.Cluster.Clients;
using LrpEngine.Modelling;
using LrpEngine.Search;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>A verb's cluster. It connects while the problem is being read.</summary>
internal sealed class ClusterUse(Task<Connection> connecting, Terminal terminal) : IDisposable
{
    /// <summary>Whether a solve has ended with no worker left.</summary>
    public bool IsLost { get; private set; }

    /// <summary>Whether the last solve ended before any unit came back.</summary>
    public bool WasInVain { get; private set; }

    /// <summary>
    /// Waits for the connection, and returns the workers' threads; 0 if the time or the user ends the wait.
    /// </summary>
    /// <exception cref="InvalidInputException">The cluster cannot be used.</exception>
    public int Await(double? seconds, CancellationToken cancellation) =>
        Connection(seconds, cancellation)?.Threads ?? 0;

    /// <param name="tables">Those that the problem was bound from.</param>
    /// <exception cref="InvalidInputException">The cluster cannot be used.</exception>
    public SearchResult Solve(
        Instance problem,
        ProblemTables tables,
        SolveSettings options,
        CancellationToken cancellation
    )
    {
        double started = terminal.Seconds;
        var connection = Connection(options.Seconds, cancellation);
        if (
            options.Iterations is not null
            && connection?.Cards.Values.Any(card => card.VectorBits != ProfileReport.VectorBits) == true
        )
            terminal.Tell(
                "note: some workers have another kind of CPU, so the seed may give another plan than it does here"
            );

        // Without a connection, the time is up or the solve is cancelled, and it makes only a first plan.
        using var job = connection?.StartJob(tables, terminal.Tell, cancellation);
        options = options with { Remote = job, Seconds = options.Seconds - (terminal.Seconds - started) };
        var result = problem.Solve(options, job?.Stop ?? cancellation);
        (IsLost, WasInVain) = (connection is { Threads: 0 }, job?.WasInVain ?? true);
        if (IsLost)
            terminal.Tell(
                "warning: the whole cluster is lost: no worker is left. The search ends with the best plan so far."
            );
        else if (WasInVain)
            terminal.Tell(
                "warning: the cluster had done no work by the end, so this is only a first plan. Allow a few seconds to connect."
            );
        return IsLost && result.Status != SolveStatus.Infeasible
            ? result with
            {
                StopReason = StopReason.Cancelled,
            }
            : result;
    }

    public void Dispose() =>
        connecting.ContinueWith(done => done.Result.Dispose(), TaskContinuationOptions.OnlyOnRanToCompletion);

    private Connection? Connection(double? seconds, CancellationToken cancellation)
    {
        var limit =
            seconds < int.MaxValue / 1000 ? TimeSpan.FromSeconds(Math.Max(0, seconds.Value)) : Timeout.InfiniteTimeSpan;
        Task.WhenAny(connecting, Task.Delay(limit, cancellation)).Wait(CancellationToken.None);
        return connecting.IsCompleted ? connecting.GetAwaiter().GetResult() : null;
    }
}

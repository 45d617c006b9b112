using LrpEngine.Cluster.Clients;
using LrpEngine.Models.Shared;
using LrpEngine.Search;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>A verb's cluster. It connects while the problem is being read.</summary>
internal sealed class ClusterUse(Task<Connection> connecting, Terminal terminal) : IDisposable
{
    /// <summary>Waits for the connection, and returns the workers' threads.</summary>
    /// <exception cref="InvalidInputException">The cluster cannot be used.</exception>
    public int Threads => Connection.Threads;

    /// <summary>Whether a solve has ended because no worker was left.</summary>
    public bool IsLost { get; private set; }

    private Connection Connection => connecting.GetAwaiter().GetResult();

    /// <param name="tables">Those that the problem was bound from.</param>
    public SearchResult Solve(Instance problem, ProblemTables tables, SearchSettings options, CancellationToken cancellation)
    {
        if (options.Iterations is not null && Connection.Cards.Values.Any(card => card.VectorBits != ProfileReport.VectorBits))
            terminal.Tell("note: some workers have another kind of CPU, so the seed may give another plan than it does here");
        double started = terminal.Seconds;
        using var job = Connection.StartJob(tables, terminal.Tell, cancellation);
        var result = problem.Solve(options with { Remote = job, Seconds = options.Seconds - (terminal.Seconds - started) }, job.Stop);
        IsLost |= job.IsLost;
        return result;
    }

    public void Dispose() => connecting.ContinueWith(done => done.Result.Dispose(), TaskContinuationOptions.OnlyOnRanToCompletion);
}

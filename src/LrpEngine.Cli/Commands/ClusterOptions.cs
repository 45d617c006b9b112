using System.CommandLine;
using LrpEngine.Cluster.Clients;

namespace LrpEngine.Cli.Commands;

/// <summary>The options of a verb that can search in a cluster.</summary>
internal sealed class ClusterOptions
{
    private readonly Option<string> address = Options.Text(
        "--cluster",
        "ADDRESS",
        "Run the chains there: a worker, or the Redis that lists them all."
    );
    private readonly TlsOptions tls;

    public ClusterOptions(Command command)
    {
        command.Add(address);
        tls = new(command);
    }

    /// <summary>Starts to connect; null for a local run, which loads none of the cluster's code.</summary>
    public ClusterUse? Open(ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(address) is not null)
            return Connect(parsed, terminal);
        if (tls.AreGiven(parsed))
            throw new InvalidInputException(
                "--cluster",
                "is missing; --certificate, --key and --authority are for a cluster"
            );
        return null;
    }

    private ClusterUse Connect(ParseResult parsed, Terminal terminal) =>
        new(Task.Run(() => Connection.Open(parsed.GetRequiredValue(address), tls.Read(parsed))), terminal);
}

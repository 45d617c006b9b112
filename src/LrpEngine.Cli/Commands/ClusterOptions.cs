using System.CommandLine;
using LrpEngine.Cluster.Clients;
using LrpEngine.Cluster.Hosting;

namespace LrpEngine.Cli.Commands;

/// <summary>The options of mutual TLS.</summary>
internal sealed class TlsOptions
{
    private readonly Option<string> certificate = Options.Text(
        "--certificate",
        "PEM",
        "This machine's certificate, for mutual TLS in a cluster."
    );
    private readonly Option<string> key = Options.Text(
        "--key",
        "PEM",
        "Its private key. [default: in the certificate's file]"
    );
    private readonly Option<string> authority = Options.Text(
        "--authority",
        "PEM",
        "The only authority to trust, for workers, clients and Redis."
    );

    public TlsOptions(Command command)
    {
        foreach (var option in (ReadOnlySpan<Option>)[certificate, key, authority])
            command.Add(option);
    }

    public bool AreGiven(ParseResult parsed) =>
        (parsed.GetValue(certificate) ?? parsed.GetValue(key) ?? parsed.GetValue(authority)) is not null;

    public Credentials? Read(ParseResult parsed) =>
        Credentials.Read(parsed.GetValue(certificate), parsed.GetValue(key), parsed.GetValue(authority));
}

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
    public ClusterUse? Open(ParseResult parsed, Terminal terminal) =>
        parsed.GetValue(address) is not null ? Connect(parsed, terminal)
        : tls.AreGiven(parsed)
            ? throw new InvalidInputException(
                "--cluster",
                "is missing; --certificate, --key and --authority are for a cluster"
            )
        : null;

    private ClusterUse Connect(ParseResult parsed, Terminal terminal) =>
        new(Task.Run(() => Connection.Open(parsed.GetRequiredValue(address), tls.Read(parsed))), terminal);
}

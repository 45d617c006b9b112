using System.CommandLine;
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

    public TlsOptions(Command command) => command.AddAll(certificate, key, authority);

    public bool AreGiven(ParseResult parsed) =>
        (parsed.GetValue(certificate) ?? parsed.GetValue(key) ?? parsed.GetValue(authority)) is not null;

    public Credentials? Read(ParseResult parsed) =>
        Credentials.Read(parsed.GetValue(certificate), parsed.GetValue(key), parsed.GetValue(authority));
}

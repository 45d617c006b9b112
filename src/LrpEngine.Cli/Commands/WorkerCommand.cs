using System.CommandLine;
using LrpEngine.Cluster.Workers;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

internal sealed class WorkerCommand : Command
{
    private readonly Terminal terminal;
    private readonly TlsOptions tls;
    private readonly ThreadsOption threads = new();
    private readonly Option<string> listen = Commands.Options.Text(
        "--listen",
        "IP[:PORT]",
        "Where clients reach it; other workers use the next port. Beyond loopback it needs TLS. "
            + "[default: free ports on 127.0.0.1]"
    );
    private readonly Option<string> redis = Commands.Options.Text(
        "--redis",
        "ADDRESS",
        "The Redis that lists the workers, as redis://host:6379 or rediss://. "
            + "[default: join this user's workers on this machine]"
    );

    public WorkerCommand(Terminal terminal)
        : base("worker", "Starts or joins a cluster, prints its address, and runs chains until Ctrl-C.")
    {
        this.terminal = terminal;
        this.AddAll(threads.Option, listen, redis);
        tls = new(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        using var interruption = new Interruption();
        var settings = new WorkerSettings(threads.Read(parsed), terminal.Tell)
        {
            Redis = parsed.GetValue(redis) is { } address ? new(address, "--redis") : null,
            Credentials = tls.Read(parsed),
        };
        try
        {
            Serve(settings with { Listen = parsed.GetValue(listen) ?? settings.Listen }, interruption.Token);
        }
        catch (OperationCanceledException)
        {
            // Ctrl-C is how a worker ends.
        }

        return ExitCode.Done;
    }

    /// <summary>A worker that its cluster expels starts again, at the same address.</summary>
    private void Serve(WorkerSettings settings, CancellationToken cancellation)
    {
        while (true)
        {
            using var worker = Worker.Start(settings, cancellation).GetAwaiter().GetResult();
            bool isFirstStart = settings.SiloPort is null;
            if (isFirstStart)
                terminal.Output.WriteLine(worker.Address);
            worker.Expelled.Wait(cancellation);
            terminal.Tell(
                $"warning: the worker joins its cluster again, as {Quote.Printable(worker.Expelled.Result)}."
            );
            settings = settings with { Listen = $"{worker.Address}", SiloPort = worker.SiloPort };
        }
    }
}

using System.Net;
using System.Net.Sockets;
using LrpEngine.Cluster.Hosting;
using LrpEngine.Cluster.Protocol;
using LrpEngine.Tables;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace LrpEngine.Cluster.Workers;

/// <param name="Log">Gets a line for each job that starts or ends.</param>
internal sealed record WorkerSettings(int Threads, Action<string> Log)
{
    /// <summary>
    /// An IP address, with or without the port for clients. Workers talk to each other on the next port.
    /// </summary>
    public string Listen { get; init; } = "127.0.0.1";

    public RedisAddress? Redis { get; init; }

    public Credentials? Credentials { get; init; }

    /// <summary>Where the workers of one machine find each other without Redis.</summary>
    public string MembersFolder { get; init; } = FileMembership.DefaultFolder;

    /// <summary>For a worker that joins again where it was.</summary>
    public int? SiloPort { get; init; }

    public string Version { get; init; } = Calls.Version;
}

/// <summary>An Orleans silo that runs work units.</summary>
internal sealed class Worker : IFatalErrorHandler, IDisposable
{
    // Sooner than Orleans' defaults, since a new worker cannot join until a killed one is known to be dead.
    private static readonly TimeSpan Probe = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Joining = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan Leaving = TimeSpan.FromSeconds(2);

    private readonly TaskCompletionSource<string> expelled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Jobs jobs;
    private readonly IHost host;

    private Worker(WorkerSettings settings, IPEndPoint gateway, int siloPort, RedisListing? redis)
    {
        Address = gateway;
        SiloPort = siloPort;
        jobs = new(settings);
        host = QuietHost
            .Builder()
            .UseOrleans(silo =>
            {
                silo.ConfigureEndpoints(gateway.Address, siloPort, gateway.Port).AddGrainService<WorkerService>();
                silo.Services.AddSingleton(jobs).AddSingleton(settings).AddSingleton<IFatalErrorHandler>(this);
                if (redis is null)
                    silo.Services.AddSingleton<IMembershipTable>(new FileMembership(settings.MembersFolder));
                else
                    redis.UseIn(silo);
                if (settings.Credentials is { Own: not null } credentials)
                    silo.UseTls(credentials.Configure);
                silo.Configure<ClusterMembershipOptions>(members =>
                {
                    members.ProbeTimeout = Probe;
                    members.IAmAliveTablePublishTimeout = Probe;
                    members.TableRefreshTimeout = 2 * Probe;
                    members.MaxJoinAttemptTime = Joining;
                });
            })
            .Build();
    }

    /// <summary>Where clients reach it.</summary>
    public IPEndPoint Address { get; }

    public int SiloPort { get; }

    /// <summary>
    /// Ends, with the reason, if it is no longer a member. A silo cannot join twice, so a new worker must take its
    /// place.
    /// </summary>
    public Task<string> Expelled => expelled.Task;

    /// <summary>Returns once it has joined its cluster.</summary>
    /// <exception cref="InvalidInputException">It may not or cannot listen there, or cannot join.</exception>
    public static async Task<Worker> Start(WorkerSettings settings, CancellationToken cancellation)
    {
        var asked = Endpoint(settings);
        var redis = settings.Redis is { } address ? await address.Connect(settings.Credentials) : null;
        var (gatewayPort, siloPort) = Ports(asked, settings.SiloPort);
        var worker = new Worker(settings, new(asked.Address, gatewayPort), siloPort, redis);
        try
        {
            await worker.host.StartAsync(cancellation).WaitAsync(cancellation);
            worker.WatchListing().Ignore();
            return worker;
        }
        catch (Exception failure)
        {
            worker.Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw new InvalidInputException(
                settings.Redis?.ToString() ?? settings.MembersFolder,
                "the worker cannot join the cluster listed here: "
                    + (
                        failure is Orleans.Runtime.MembershipService.OrleansClusterConnectivityCheckFailedException
                            ? "its other workers cannot be reached, or have other TLS settings"
                            : failure.GetBaseException().Message
                    )
            );
        }
    }

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        expelled.TrySetResult(exception?.Message ?? "the other workers have declared it dead");

    public void Dispose()
    {
        expelled.TrySetResult("it has stopped");

        // Leaving in good order only spares the others a wait, so it need not succeed.
        Task.WaitAny(
            [
                Task.Run(async () =>
                {
                    using var limit = new CancellationTokenSource(Leaving);
                    await host.StopAsync(limit.Token);
                    host.Dispose();
                }),
            ],
            2 * Leaving
        );
        jobs.Dispose();
    }

    /// <summary>
    /// Orleans does not notice a table that has lost its rows, as Redis does when it restarts without its data.
    /// </summary>
    private async Task WatchListing()
    {
        var members = host.Services.GetRequiredService<IMembershipTable>();
        var self = host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;
        while (await Task.WhenAny(Expelled, Task.Delay(2 * Probe)) != Expelled)
        {
            var reading = members.ReadRowAsync(self);
            await ((Task)reading).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // An empty Redis cannot be read until it has a table. Making one changes nothing where there is one.
            if (reading.IsFaulted)
                await members
                    .InitializeMembershipTableAsync(true)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (reading is { IsCompletedSuccessfully: true, Result.Members.Count: 0 })
                expelled.TrySetResult("the list of workers has lost it");
        }
    }

    private static IPEndPoint Endpoint(WorkerSettings settings)
    {
        string option = $"--listen {Quote.Printable(settings.Listen)}";
        if (
            !IPEndPoint.TryParse(settings.Listen, out var asked)
            || !settings.Listen.AsSpan().ContainsAny('.', ':')
            || asked.Port == IPEndPoint.MaxPort
        )
            throw new InvalidInputException(
                option,
                "should be an IP address of this machine, with or without a port, as in 10.0.0.5:7000"
            );
        if (!IPAddress.IsLoopback(asked.Address) && settings.Credentials?.Own is null)
            throw new InvalidInputException(
                option,
                "is beyond loopback, where a worker needs mutual TLS: give --certificate, --key and --authority"
            );
        if (asked.Address.Equals(IPAddress.Any) || asked.Address.Equals(IPAddress.IPv6Any))
            throw new InvalidInputException(option, "must be the one address that other machines reach this one at");
        return asked;
    }

    /// <summary>Those asked for, or two free ones.</summary>
    private static (int Gateway, int Silo) Ports(IPEndPoint asked, int? siloPort)
    {
        try
        {
            using TcpListener gateway = new(asked);
            using TcpListener silo = new(asked.Address, siloPort ?? (asked.Port == 0 ? 0 : asked.Port + 1));
            gateway.Start();
            silo.Start();
            return (((IPEndPoint)gateway.LocalEndpoint).Port, ((IPEndPoint)silo.LocalEndpoint).Port);
        }
        catch (SocketException failure)
        {
            throw new InvalidInputException(
                $"--listen {asked}",
                $"cannot be listened on, with the port after it: {failure.Message}"
            );
        }
    }
}

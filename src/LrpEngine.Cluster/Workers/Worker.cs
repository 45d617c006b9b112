using System.Net;
using LrpEngine.Cluster.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Runtime.MembershipService;

namespace LrpEngine.Cluster.Workers;

/// <summary>An Orleans silo that runs work units.</summary>
internal sealed class Worker : IFatalErrorHandler, IDisposable
{
    // Sooner than Orleans' defaults, since a new worker cannot join until a killed one is known to be dead.
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ListingInterval = 2 * ProbeInterval;

    // Long enough for the killed workers of a cluster to be declared dead first.
    private static readonly TimeSpan JoinTimeout = TimeSpan.FromSeconds(60);

    // Leaving in good order only spares the others a wait, so it need not succeed.
    private static readonly TimeSpan LeaveTimeout = TimeSpan.FromSeconds(2);

    // For a silo that does not heed the limit on leaving.
    private static readonly TimeSpan StopTimeout = 2 * LeaveTimeout;

    private readonly TaskCompletionSource<string> expelled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Jobs jobs;
    private readonly IHost host;

    private Worker(WorkerSettings settings, ListenAddress address, RedisListing? redis)
    {
        Address = address.Gateway;
        SiloPort = address.SiloPort;
        jobs = new(settings);
        host = QuietHost.Builder().UseOrleans(silo => Configure(silo, settings, redis)).Build();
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
        var asked = ListenAddress.Parse(settings);
        var redis = settings.Redis is { } address ? await address.Connect(settings.Credentials) : null;
        var worker = new Worker(settings, ListenAddress.FindPorts(asked, settings.SiloPort), redis);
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
            throw CannotJoin(settings, failure);
        }
    }

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        expelled.TrySetResult(exception?.Message ?? "the other workers have declared it dead");

    public void Dispose()
    {
        expelled.TrySetResult("it has stopped");
        Task.WaitAny([Task.Run(Leave)], StopTimeout);
        jobs.Dispose();
    }

    private static InvalidInputException CannotJoin(WorkerSettings settings, Exception failure)
    {
        string listing = settings.Redis?.ToString() ?? settings.MembersFolder;
        string cause =
            failure is OrleansClusterConnectivityCheckFailedException
                ? "its other workers cannot be reached, or have other TLS settings"
                : failure.GetBaseException().Message;
        return new(listing, $"the worker cannot join the cluster listed here: {cause}");
    }

    private void Configure(ISiloBuilder silo, WorkerSettings settings, RedisListing? redis)
    {
        silo.ConfigureEndpoints(Address.Address, SiloPort, Address.Port).AddGrainService<WorkerService>();
        silo.Services.AddSingleton(jobs).AddSingleton(settings).AddSingleton<IFatalErrorHandler>(this);
        if (redis is null)
            silo.Services.AddSingleton<IMembershipTable>(new FileMembership(settings.MembersFolder));
        else
            redis.UseIn(silo);
        if (settings.Credentials is { Own: not null } credentials)
            silo.UseTls(credentials.Configure);
        silo.Configure<ClusterMembershipOptions>(members =>
        {
            members.ProbeTimeout = ProbeInterval;
            members.IAmAliveTablePublishTimeout = ProbeInterval;
            members.TableRefreshTimeout = ListingInterval;
            members.MaxJoinAttemptTime = JoinTimeout;
        });
    }

    private async Task Leave()
    {
        using var limit = new CancellationTokenSource(LeaveTimeout);
        await host.StopAsync(limit.Token);
        host.Dispose();
    }

    /// <summary>
    /// Orleans does not notice a table that has lost its rows, as Redis does when it restarts without its data.
    /// </summary>
    private async Task WatchListing()
    {
        var members = host.Services.GetRequiredService<IMembershipTable>();
        var self = host.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress;
        while (await Task.WhenAny(Expelled, Task.Delay(ListingInterval)) != Expelled)
        {
            var reading = members.ReadRowAsync(self);
            await reading.WithoutThrowing();

            // An empty Redis cannot be read until it has a table. Making one changes nothing where there is one.
            if (reading.IsFaulted)
                await members.InitializeMembershipTableAsync(true).WithoutThrowing();
            if (reading is { IsCompletedSuccessfully: true, Result.Members.Count: 0 })
                expelled.TrySetResult("the list of workers has lost it");
        }
    }
}

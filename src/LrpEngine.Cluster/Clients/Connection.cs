using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using LrpEngine.Cluster.Hosting;
using LrpEngine.Cluster.Protocol;
using LrpEngine.Formats.Json;
using LrpEngine.Tables;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace LrpEngine.Cluster.Clients;

/// <summary>
/// A client's connection to a cluster, and its list of the workers there. Any number of solves may use it, one after
/// another.
/// </summary>
internal sealed class Connection : IGatewayListProvider, IClientConnectionRetryFilter, IDisposable
{
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(20);

    // A frozen worker must not keep a client from the others for long. One that was merely slow is tried again.
    private static readonly TimeSpan Handshake = TimeSpan.FromSeconds(1);
    private const int MostTries = 4;

    // How often Orleans takes the list from this class. A call to a worker that it has not heard of is lost.
    private static readonly TimeSpan HandOver = TimeSpan.FromSeconds(0.05);

    private readonly CancellationTokenSource closing = new();
    private readonly IHost host;
    private readonly bool isSecure;
    private readonly string name;
    private volatile IPEndPoint[] gateways;
    private long heardAt;
    private long triedAt;
    private int tries;

    private Connection(string name, IPEndPoint[] seeds, RedisListing? redis, Credentials? credentials)
    {
        this.name = name;
        gateways = seeds;
        isSecure = credentials?.Own is not null;
        host = QuietHost
            .Builder()
            .UseOrleansClient(client =>
            {
                if (redis is null)
                    client.Services.AddSingleton<IGatewayListProvider>(this);
                else
                    redis.UseIn(client);
                if (credentials?.Own is not null)
                    client.UseTls(credentials.Configure);
                client
                    .UseConnectionRetryFilter(this)
                    .Configure<GatewayOptions>(options =>
                        options.GatewayListRefreshPeriod = redis is null ? HandOver : Refresh
                    )
                    .Configure<ClientMessagingOptions>(options => options.ResponseTimeout = Longest)
                    .Configure<ConnectionOptions>(options => options.OpenConnectionTimeout = Handshake);
            })
            .Build();
    }

    /// <summary>The workers that the cluster lists. Some may be dead.</summary>
    public IReadOnlyList<IPEndPoint> Gateways => gateways;

    /// <summary>What the workers that have answered said of themselves.</summary>
    public ConcurrentDictionary<IPEndPoint, WorkerCard> Cards { get; } = [];

    public int Threads => Cards.Values.Sum(card => card.Threads);

    /// <summary>How long it has been without a worker that answers. It runs on from one solve to the next.</summary>
    public TimeSpan Deserted => Cards.IsEmpty ? Stopwatch.GetElapsedTime(heardAt) : TimeSpan.Zero;

    public TimeSpan MaxStaleness => Refresh;

    public bool IsUpdatable => true;

    private IGatewayListProvider Provider => host.Services.GetRequiredService<IGatewayListProvider>();

    /// <summary>Whether its list comes from the workers, and not from Redis.</summary>
    private bool AsksWorkers => Provider == this;

    /// <param name="address">A worker's, or that of the Redis which lists them.</param>
    /// <exception cref="InvalidInputException">No worker answers, or one runs another version.</exception>
    public static async Task<Connection> Open(string address, Credentials? credentials)
    {
        var redis = address.Contains("://", StringComparison.Ordinal) ? new RedisAddress(address, "--cluster") : null;
        var connection = redis is null
            ? new Connection(address, await Resolve(address, credentials), null, credentials)
            : new Connection(redis.ToString(), [], await redis.Connect(credentials), credentials);
        try
        {
            await connection.Start();
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <param name="tell">Gets a line when a worker joins or is lost.</param>
    public RemoteJob StartJob(ProblemTables problem, Action<string> tell, CancellationToken cancellation)
    {
        using var json = new MemoryStream();
        JsonTablesWriter.Write(json, problem);
        return new(this, json.ToArray(), tell, cancellation);
    }

    /// <summary>For a worker that has gone silent, or may not be used.</summary>
    public void Forget(IPEndPoint gateway)
    {
        if (Cards.ContainsKey(gateway))
            heardAt = Stopwatch.GetTimestamp();
        Cards.TryRemove(gateway, out _);
    }

    public IWorkerService WorkerAt(IPEndPoint gateway) =>
        host.Services.GetRequiredService<IGrainFactory>().WorkerAt(gateway);

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public Task<IList<Uri>> GetGateways() =>
        Task.FromResult<IList<Uri>>([.. gateways.Select(gateway => gateway.ToGatewayUri())]);

    /// <summary>After a quick refusal, to go on would only hide a wrong address.</summary>
    public Task<bool> ShouldRetryConnectionAttempt(Exception exception, CancellationToken cancellationToken)
    {
        bool wasSlow = Stopwatch.GetElapsedTime(triedAt) >= Handshake;
        triedAt = Stopwatch.GetTimestamp();
        return Task.FromResult(wasSlow && ++tries < MostTries);
    }

    /// <summary>The command must end on time, so nothing waits for the goodbye.</summary>
    public void Dispose()
    {
        if (closing.IsCancellationRequested)
            return;
        closing.Cancel();
        _ = Task.Run(async () =>
        {
            await host.StopAsync(new CancellationToken(canceled: true))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            host.Dispose();
        });
    }

    private static async Task<IPEndPoint[]> Resolve(string address, Credentials? credentials)
    {
        if (
            !Uri.TryCreate($"tcp://{address}", UriKind.Absolute, out var uri)
            || uri is not { Port: > 0, PathAndQuery: "/", UserInfo: "" }
        )
            throw new InvalidInputException(
                "--cluster",
                "should be what lrp worker prints, as in 127.0.0.1:7000, or an address that starts with redis://"
            );
        try
        {
            var found = await Dns.GetHostAddressesAsync(uri.IdnHost).WaitAsync(Patience);
            return credentials?.Own is not null || found.All(IPAddress.IsLoopback)
                ? [.. found.Select(each => new IPEndPoint(each, uri.Port))]
                : throw new InvalidInputException(
                    address,
                    "is beyond loopback, where workers need mutual TLS: give --certificate, --key and --authority"
                );
        }
        catch (Exception failure) when (failure is SocketException or TimeoutException or ArgumentException)
        {
            throw new InvalidInputException(address, "names no machine that can be found");
        }
    }

    private async Task Start()
    {
        try
        {
            triedAt = Stopwatch.GetTimestamp();
            await host.StartAsync().WaitAsync(Longest);
            await Relist();
            if (gateways.Length > 1)
                await Task.Delay(1.5 * HandOver);
            await Greet();
        }
        catch (Exception failure)
            when (failure is OrleansException or TimeoutException or IOException or OperationCanceledException)
        {
            // Said below.
        }

        if (Cards.IsEmpty)
        {
            if (!AsksWorkers)
                await Relist().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw new InvalidInputException(
                name,
                gateways.Length == 0
                    ? "lists no worker that this client may use; start one with lrp worker --redis"
                    : "no worker answers. Is lrp worker running there? "
                        + (
                            isSecure
                                ? "It must use TLS too, with the same --authority"
                                : "One with TLS needs --certificate, --key and --authority"
                        )
                        + (AsksWorkers ? ", and the address of a Redis starts with redis://" : "")
            );
        }

        if (Cards.FirstOrDefault(each => each.Value.Version != Calls.Version) is ({ } gateway, { } card))
            throw new InvalidInputException(
                name,
                $"worker {gateway} {Calls.Mismatch(Quote.Printable(card.Version), Calls.Version)}"
            );
        _ = KeepListing();
    }

    /// <summary>
    /// Waits for one worker, and only a moment more for the others: a dead one is listed until Orleans notices.
    /// </summary>
    private async Task Greet()
    {
        List<Task> greetings =
        [
            .. gateways.Select(async gateway =>
                Cards[gateway] = await WorkerAt(gateway).Describe().WaitAsync(Patience)
            ),
        ];
        while (Cards.IsEmpty && greetings.Count > 0)
            greetings.Remove(await Task.WhenAny(greetings));
        await Task.WhenAny(Task.WhenAll(greetings), Task.Delay(Refresh / 4));
    }

    private async Task KeepListing()
    {
        using var timer = new PeriodicTimer(Refresh);
        while (await timer.WaitForNextTickAsync(closing.Token))
            await Relist().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>
    /// Asks Redis, or else the first worker that answers, so that the one which was named may die too.
    /// </summary>
    private async Task Relist()
    {
        if (!AsksWorkers)
        {
            // Without TLS, nothing is sent beyond this machine.
            gateways =
            [
                .. (await Provider.GetGateways())
                    .Select(uri => uri.ToIPEndPoint())
                    .OfType<IPEndPoint>()
                    .Where(MayUse)
                    .Distinct(),
            ];
            return;
        }

        foreach (var gateway in gateways.OrderBy(each => !Cards.ContainsKey(each)))
        {
            var asking = WorkerAt(gateway).Describe().WaitAsync(Cards.IsEmpty ? Patience : Refresh);
            await ((Task)asking).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!asking.IsCompletedSuccessfully || asking.Result.Gateways.Length == 0)
                continue;
            gateways = [.. asking.Result.Gateways.Select(IPEndPoint.Parse).Where(MayUse).Distinct()];
            return;
        }
    }

    private bool MayUse(IPEndPoint gateway) => isSecure || IPAddress.IsLoopback(gateway.Address);
}

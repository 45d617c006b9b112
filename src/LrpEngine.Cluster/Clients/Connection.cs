using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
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
internal sealed class Connection : IGatewayListProvider, IDisposable
{
    // How often the cluster is asked for its workers, and so how soon a new one is found.
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromSeconds(1);

    // How often Orleans takes the list from this class. A call to a worker that it has not heard of is lost.
    private static readonly TimeSpan HandOverInterval = TimeSpan.FromSeconds(0.05);

    // Long enough for Orleans to have taken a new list.
    private static readonly TimeSpan HandOverWait = 1.5 * HandOverInterval;

    // While no worker has answered there is no other to turn to, so a slow one gets this long.
    private static readonly TimeSpan FirstAnswerTimeout = TimeSpan.FromSeconds(4);

    // Once one has, the others get only this long: a dead one is listed until Orleans notices.
    private static readonly TimeSpan OtherAnswersTimeout = TimeSpan.FromSeconds(0.25);

    // The limit on connecting, and on any call. It is well above the time for which a worker holds a call open.
    private static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(20);

    private readonly CancellationTokenSource closing = new();
    private readonly HandshakeRetry retry = new();
    private readonly IHost host;
    private readonly bool hasTls;
    private readonly string name;
    private volatile IPEndPoint[] gateways;
    private long lastLossAt;

    /// <param name="name">The cluster's, for errors.</param>
    /// <param name="seeds">The workers to ask for the others, if there is no Redis.</param>
    private Connection(string name, IPEndPoint[] seeds, RedisListing? redis, Credentials? credentials)
    {
        this.name = name;
        gateways = seeds;
        hasTls = credentials?.Own is not null;
        host = QuietHost.Builder().UseOrleansClient(client => Configure(client, redis, credentials)).Build();
    }

    /// <summary>The workers that the cluster lists. Some may be dead.</summary>
    public IReadOnlyList<IPEndPoint> Gateways => gateways;

    /// <summary>What the workers that have answered said of themselves.</summary>
    public ConcurrentDictionary<IPEndPoint, WorkerCard> Cards { get; } = [];

    public int Threads => Cards.Values.Sum(card => card.Threads);

    /// <summary>How long it has been without a worker that answers. It runs on from one solve to the next.</summary>
    public TimeSpan TimeWithoutWorkers => Cards.IsEmpty ? Stopwatch.GetElapsedTime(lastLossAt) : TimeSpan.Zero;

    public TimeSpan MaxStaleness => RefreshInterval;

    public bool IsUpdatable => true;

    private IGatewayListProvider Provider => host.Services.GetRequiredService<IGatewayListProvider>();

    /// <summary>Whether its list comes from the workers, and not from Redis.</summary>
    private bool AsksWorkers => Provider == this;

    /// <param name="address">A worker's, or that of the Redis which lists them.</param>
    /// <exception cref="InvalidInputException">No worker answers, or one runs another version.</exception>
    public static async Task<Connection> Open(string address, Credentials? credentials)
    {
        var connection = await Create(address, credentials);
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
            lastLossAt = Stopwatch.GetTimestamp();
        Cards.TryRemove(gateway, out _);
    }

    public IWorkerService WorkerAt(IPEndPoint gateway) =>
        host.Services.GetRequiredService<IGrainFactory>().WorkerAt(gateway);

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public Task<IList<Uri>> GetGateways() =>
        Task.FromResult<IList<Uri>>([.. gateways.Select(gateway => gateway.ToGatewayUri())]);

    /// <summary>The command must end on time, so nothing waits for the goodbye.</summary>
    public void Dispose()
    {
        if (closing.IsCancellationRequested)
            return;
        closing.Cancel();
        _ = Task.Run(StopHost);
    }

    private static async Task<Connection> Create(string address, Credentials? credentials)
    {
        if (address.Contains("://", StringComparison.Ordinal))
        {
            var redis = new RedisAddress(address, "--cluster");
            var listing = await redis.Connect(credentials);
            return new(redis.ToString(), seeds: [], listing, credentials);
        }
        var seeds = await WorkerAddress.Resolve(address, hasTls: credentials?.Own is not null);
        return new(address, seeds, redis: null, credentials);
    }

    private void Configure(IClientBuilder client, RedisListing? redis, Credentials? credentials)
    {
        if (redis is null)
            client.Services.AddSingleton<IGatewayListProvider>(this);
        else
            redis.UseIn(client);
        if (credentials?.Own is not null)
            client.UseTls(credentials.Configure);
        var listInterval = redis is null ? HandOverInterval : RefreshInterval;
        client.UseConnectionRetryFilter(retry);
        client.Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = listInterval);
        client.Configure<ClientMessagingOptions>(options => options.ResponseTimeout = CallTimeout);
        client.Configure<ConnectionOptions>(options =>
        {
            options.OpenConnectionTimeout = HandshakeRetry.Timeout;
            options.ConnectionRetryDelay = HandshakeRetry.Refusal;
        });
    }

    private async Task Start()
    {
        await TryToReachWorkers();
        if (Cards.IsEmpty)
        {
            // Whether Redis lists any worker decides which error is the right one.
            if (!AsksWorkers)
                await RefreshList().WithoutThrowing();
            throw new InvalidInputException(name, WhyNoWorkerAnswers());
        }
        RequireSameVersion();
        _ = KeepListing();
    }

    private async Task TryToReachWorkers()
    {
        try
        {
            retry.StartAttempt();
            await host.StartAsync().WaitAsync(CallTimeout);
            await RefreshList();
            if (gateways.Length > 1)
                await Task.Delay(HandOverWait);
            await CollectCards();
        }
        catch (Exception failure)
            when (failure is OrleansException or TimeoutException or IOException or OperationCanceledException)
        {
            // The caller sees that there are no cards, and words the error.
        }
    }

    private string WhyNoWorkerAnswers()
    {
        if (gateways.Length == 0)
            return "lists no worker that this client may use; start one with lrp worker --redis";
        string tlsHint = hasTls
            ? "It must use TLS too, with the same --authority"
            : "One with TLS needs --certificate, --key and --authority";
        string redisHint = AsksWorkers ? ", and the address of a Redis starts with redis://" : "";
        return $"no worker answers. Is lrp worker running there? {tlsHint}{redisHint}";
    }

    private void RequireSameVersion()
    {
        foreach (var (gateway, card) in Cards)
        {
            if (card.Version == Calls.Version)
                continue;
            string mismatch = Calls.Mismatch(Quote.Printable(card.Version), Calls.Version);
            throw new InvalidInputException(name, $"worker {gateway} {mismatch}");
        }
    }

    /// <summary>Waits for one worker, and only a moment more for the others.</summary>
    private async Task CollectCards()
    {
        List<Task> requests = [.. gateways.Select(CollectCard)];
        while (Cards.IsEmpty && requests.Count > 0)
            requests.Remove(await Task.WhenAny(requests));
        await Task.WhenAny(Task.WhenAll(requests), Task.Delay(OtherAnswersTimeout));
    }

    private async Task CollectCard(IPEndPoint gateway) =>
        Cards[gateway] = await WorkerAt(gateway).Describe().WaitAsync(FirstAnswerTimeout);

    private async Task KeepListing()
    {
        using var timer = new PeriodicTimer(RefreshInterval);
        while (await timer.WaitForNextTickAsync(closing.Token))
            await RefreshList().WithoutThrowing();
    }

    private Task RefreshList() => AsksWorkers ? ListFromWorkers() : ListFromRedis();

    private async Task ListFromRedis()
    {
        var listed = await Provider.GetGateways();
        gateways = Usable(listed.Select(uri => uri.ToIPEndPoint()).OfType<IPEndPoint>());
    }

    /// <summary>Takes the list of the first that answers, so that the one which was named may die too.</summary>
    private async Task ListFromWorkers()
    {
        var answeringFirst = gateways.OrderByDescending(Cards.ContainsKey);
        foreach (var gateway in answeringFirst)
        {
            var timeout = Cards.IsEmpty ? FirstAnswerTimeout : RefreshInterval;
            var request = WorkerAt(gateway).Describe().WaitAsync(timeout);
            await request.WithoutThrowing();
            if (!request.IsCompletedSuccessfully || request.Result.Gateways.Length == 0)
                continue;
            gateways = Usable(request.Result.Gateways.Select(IPEndPoint.Parse));
            return;
        }
    }

    /// <summary>Without TLS, nothing is sent beyond this machine.</summary>
    private IPEndPoint[] Usable(IEnumerable<IPEndPoint> listed) =>
        [.. listed.Where(gateway => hasTls || IPAddress.IsLoopback(gateway.Address)).Distinct()];

    private async Task StopHost()
    {
        await host.StopAsync(new CancellationToken(canceled: true)).WithoutThrowing();
        host.Dispose();
    }
}

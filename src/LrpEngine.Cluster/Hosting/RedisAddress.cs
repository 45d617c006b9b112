using System.Net;
using System.Security.Authentication;
using Orleans.Clustering.Redis;
using StackExchange.Redis;

namespace LrpEngine.Cluster.Hosting;

/// <summary>The Redis that lists a cluster's workers: <c>redis://[user:password@]host[:port][/database]</c>, or <c>rediss://</c> for TLS.</summary>
internal sealed class RedisAddress
{
    /// <summary>It keeps a password out of the list of processes.</summary>
    public const string PasswordVariable = "LRP_REDIS_PASSWORD";

    private const int DefaultPort = 6379, TimeoutMilliseconds = 4000;

    private readonly Uri uri;
    private readonly int database;

    /// <exception cref="InvalidInputException">It is no such address. The message leaves the text out, as it may hold a password.</exception>
    public RedisAddress(string text, string option) => uri =
        Uri.TryCreate(text, UriKind.Absolute, out var parsed) && parsed is { Scheme: "redis" or "rediss", Host.Length: > 0, Query: "", Fragment: "" }
        && (parsed.AbsolutePath is "" or "/" || (int.TryParse(parsed.AbsolutePath[1..], out database) && database >= 0))
            ? parsed
            : throw new InvalidInputException(option, "should be redis://[user:password@]host[:port][/database], or rediss:// for TLS");

    /// <summary>Without the password.</summary>
    public override string ToString() => $"{uri.Scheme}://{uri.Host}:{Port}{(database > 0 ? $"/{database}" : "")}";

    private int Port => uri.Port > 0 ? uri.Port : DefaultPort;

    /// <summary>Connects now, so that a fault is told at once and not retried.</summary>
    /// <returns>What makes Orleans use the connection.</returns>
    /// <exception cref="InvalidInputException">Redis cannot be reached, or refuses.</exception>
    public async Task<Action<RedisClusteringOptions>> Connect(Credentials? credentials)
    {
        string[] user = Array.ConvertAll(uri.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var options = new ConfigurationOptions
        {
            EndPoints = { IPAddress.TryParse(uri.IdnHost, out var ip) ? new IPEndPoint(ip, Port) : new DnsEndPoint(uri.IdnHost, Port) },
            User = user is [{ Length: > 0 } name, _] ? name : null,
            Password = user[^1].Length > 0 ? user[^1] : Environment.GetEnvironmentVariable(PasswordVariable),
            DefaultDatabase = database,
            Ssl = uri.Scheme == "rediss",
            ConnectTimeout = TimeoutMilliseconds,
            ConnectRetry = 1,
            SslClientAuthenticationOptions = _ => new()
            {
                TargetHost = uri.IdnHost,
                CertificateChainPolicy = credentials?.Policy(),
                ClientCertificates = credentials?.Own is { } own ? [own] : null,
            },
        };
        bool isConnected = false;
        try
        {
            var connection = await ConnectionMultiplexer.ConnectAsync(options);
            isConnected = true;
            await connection.GetDatabase().KeyExistsAsync("lrp");
            return redis => (redis.ConfigurationOptions, redis.CreateMultiplexer) =
                (options, _ => Task.FromResult<(IConnectionMultiplexer, bool)>((connection, false)));
        }
        catch (Exception failure) when (failure is RedisException or RedisTimeoutException or RedisCommandException or AuthenticationException)
        {
            throw new InvalidInputException(ToString(), failure switch
            {
                RedisServerException refusal => $"refuses: {refusal.Message}",
                _ when isConnected => "has no such database",
                _ => $"cannot be reached, or refuses the password or the TLS settings. A password goes in the address or in {PasswordVariable}",
            });
        }
    }
}

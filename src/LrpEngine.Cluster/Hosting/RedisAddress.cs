using System.Net;
using System.Net.Security;
using System.Security.Authentication;
using StackExchange.Redis;

namespace LrpEngine.Cluster.Hosting;

/// <summary>Where the Redis is that lists a cluster's workers, and how to log in to it.</summary>
internal sealed class RedisAddress
{
    /// <summary>It keeps a password out of the list of processes.</summary>
    public const string PasswordVariable = "LRP_REDIS_PASSWORD";

    private const string Form = "redis://[[user][:password]@]host[:port][/database]";
    private const int DefaultPort = 6379;
    private const int TimeoutMilliseconds = 4000;

    private readonly Uri uri;
    private readonly int database;

    /// <exception cref="InvalidInputException">
    /// It is no such address. The message leaves the text out, as it may hold a password.
    /// </exception>
    public RedisAddress(string text, string option) =>
        uri =
            Uri.TryCreate(text, UriKind.Absolute, out var parsed)
            && parsed is { Scheme: "redis" or "rediss", Host.Length: > 0, Query: "", Fragment: "" }
            && (
                parsed.AbsolutePath is "" or "/"
                || (int.TryParse(parsed.AbsolutePath[1..], out database) && database >= 0)
            )
                ? parsed
                : throw new InvalidInputException(option, $"should be {Form}, or rediss:// for TLS");

    /// <summary>Without the password.</summary>
    public override string ToString() => $"{uri.Scheme}://{uri.Host}:{Port}{(database > 0 ? $"/{database}" : "")}";

    private int Port => uri.Port > 0 ? uri.Port : DefaultPort;

    /// <summary>Connects now, so that a fault is told at once and not retried.</summary>
    /// <exception cref="InvalidInputException">Redis cannot be reached, or refuses.</exception>
    public async Task<RedisListing> Connect(Credentials? credentials)
    {
        string[] login = Array.ConvertAll(uri.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var options = new ConfigurationOptions
        {
            EndPoints =
            {
                IPAddress.TryParse(uri.IdnHost, out var ip)
                    ? new IPEndPoint(ip, Port)
                    : new DnsEndPoint(uri.IdnHost, Port),
            },
            User = login[0].Length > 0 ? login[0] : null,
            Password = login is [_, { Length: > 0 } password]
                ? password
                : Environment.GetEnvironmentVariable(PasswordVariable),
            DefaultDatabase = database,
            Ssl = uri.Scheme == "rediss",
            ConnectTimeout = TimeoutMilliseconds,
            ConnectRetry = 1,
            SslClientAuthenticationOptions = _ => Tls(credentials),
        };
        bool isConnected = false;
        try
        {
            var connection = await ConnectionMultiplexer.ConnectAsync(options);
            isConnected = true;
            await connection.GetDatabase().KeyExistsAsync("lrp");
            return new(connection, options);
        }
        catch (Exception failure)
            when (failure is RedisException or RedisTimeoutException or RedisCommandException or AuthenticationException
            )
        {
            throw new InvalidInputException(
                ToString(),
                failure switch
                {
                    RedisServerException refusal => $"refuses: {refusal.Message}",
                    _ when isConnected => "has no such database",
                    _ => "cannot be reached, or refuses the user, the password or the TLS settings. "
                        + $"A password goes after a colon, as in redis://:password@host, or in {PasswordVariable}",
                }
            );
        }
    }

    /// <summary>Unlike a worker's, Redis's certificate must name its host.</summary>
    private SslClientAuthenticationOptions Tls(Credentials? credentials)
    {
        var tls = new SslClientAuthenticationOptions { TargetHost = uri.IdnHost };
        if (credentials is null)
            return tls;
        credentials.Configure(tls);
        tls.RemoteCertificateValidationCallback = (_, _, chain, errors) =>
            errors is SslPolicyErrors.None or SslPolicyErrors.RemoteCertificateChainErrors && credentials.Admits(chain);
        return tls;
    }
}

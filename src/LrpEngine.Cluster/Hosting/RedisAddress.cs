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

    // A wrong address should be told within seconds.
    private const int TimeoutMilliseconds = 4000;

    private readonly Uri uri;
    private readonly int database;

    /// <exception cref="InvalidInputException">
    /// It is no such address. The message leaves the text out, as it may hold a password.
    /// </exception>
    public RedisAddress(string text, string option)
    {
        if (ParseUri(text) is not { } parsed || ParseDatabase(parsed.AbsolutePath) is not { } number)
            throw new InvalidInputException(option, $"should be {Form}, or rediss:// for TLS");
        uri = parsed;
        database = number;
    }

    private int Port => uri.Port > 0 ? uri.Port : DefaultPort;

    /// <summary>Without the password.</summary>
    public override string ToString()
    {
        string path = database > 0 ? $"/{database}" : "";
        return $"{uri.Scheme}://{uri.Host}:{Port}{path}";
    }

    /// <summary>Connects now, so that a fault is told at once and not retried.</summary>
    /// <exception cref="InvalidInputException">Redis cannot be reached, or refuses.</exception>
    public async Task<RedisListing> Connect(Credentials? credentials)
    {
        var options = OptionsFor(credentials);
        bool isConnected = false;
        try
        {
            var connection = await ConnectionMultiplexer.ConnectAsync(options);
            isConnected = true;

            // Only a command shows whether the database exists, and whether the user may use it.
            await connection.GetDatabase().KeyExistsAsync("lrp");
            return new(connection, options);
        }
        catch (Exception failure) when (IsRedisFailure(failure))
        {
            throw new InvalidInputException(ToString(), Explain(failure, isConnected));
        }
    }

    private static Uri? ParseUri(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var parsed))
            return null;
        return parsed is { Scheme: "redis" or "rediss", Host.Length: > 0, Query: "", Fragment: "" } ? parsed : null;
    }

    private static int? ParseDatabase(string path)
    {
        if (path is "" or "/")
            return 0;
        return int.TryParse(path[1..], out int number) && number >= 0 ? number : null;
    }

    private static bool IsRedisFailure(Exception failure) =>
        failure is RedisException or RedisTimeoutException or RedisCommandException or AuthenticationException;

    private static string Explain(Exception failure, bool isConnected)
    {
        if (failure is RedisServerException)
            return $"refuses: {failure.Message}";
        if (isConnected)
            return "has no such database";
        return "cannot be reached, or refuses the user, the password or the TLS settings. "
            + $"A password goes after a colon, as in redis://:password@host, or in {PasswordVariable}";
    }

    private ConfigurationOptions OptionsFor(Credentials? credentials)
    {
        string[] login = Array.ConvertAll(uri.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        string user = login[0];
        string password = login.Length > 1 ? login[1] : "";
        return new()
        {
            EndPoints = { Server() },
            User = user.Length > 0 ? user : null,
            Password = password.Length > 0 ? password : Environment.GetEnvironmentVariable(PasswordVariable),
            DefaultDatabase = database,
            Ssl = uri.Scheme == "rediss",
            ConnectTimeout = TimeoutMilliseconds,
            ConnectRetry = 1,
            SslClientAuthenticationOptions = _ => Tls(credentials),
        };
    }

    private EndPoint Server() =>
        IPAddress.TryParse(uri.IdnHost, out var ip) ? new IPEndPoint(ip, Port) : new DnsEndPoint(uri.IdnHost, Port);

    /// <summary>Unlike a worker's, Redis's certificate must name its host.</summary>
    private SslClientAuthenticationOptions Tls(Credentials? credentials)
    {
        var tls = new SslClientAuthenticationOptions { TargetHost = uri.IdnHost };
        if (credentials is null)
            return tls;
        credentials.Configure(tls);
        tls.RemoteCertificateValidationCallback = (_, _, chain, errors) =>
        {
            // The credentials judge the chain, and any other fault is a refusal.
            bool isNamedRight = errors is SslPolicyErrors.None or SslPolicyErrors.RemoteCertificateChainErrors;
            return isNamedRight && credentials.Admits(chain);
        };
        return tls;
    }
}

using System.Net;
using LrpEngine.Tables;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace LrpEngine.Formats.Osrm;

/// <summary>
/// Sends requests, a few at a time, and repeats those whose failure may pass. Its errors never quote the server or the
/// HTTP stack, since either may repeat an address with a key in it.
/// </summary>
internal sealed class OsrmClient : IDisposable
{
    // Far above a table of 10,000 cells or a route across a continent.
    private const int MostReplyBytes = 64 << 20;

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(60);

    private static readonly Dictionary<string, string> Causes = new()
    {
        [OsrmReply.TooBig] = "refuses even a single leg as too big",
        [OsrmReply.TooLong] = "refuses even a single leg's address as too long",
        [OsrmReply.NoSegment] = "finds no road for a site; does its map cover them all?",
        ["NoTable"] = "finds no roads between the sites; does its map cover them?",
        ["NotImplemented"] = "cannot do what is asked; tables of distances need a newer OSRM",
        ["InvalidUrl"] = "does not understand the path; give the address without a service, as in http://HOST:5000",
        ["InvalidService"] = "lacks the service that is asked for",
        ["InvalidVersion"] = "lacks version 1 of OSRM's interface",
        ["InvalidQuery"] = "does not understand the options; is it an old OSRM, or has the address a query of its own?",
        ["InvalidOptions"] = "refuses the options as invalid",
        ["InvalidValue"] = "refuses a position as invalid",
    };

    private readonly OsrmServer server;
    private readonly HttpClient http;
    private readonly ResiliencePipeline<Answer> pipeline;

    public OsrmClient(OsrmServer server)
    {
        this.server = server;

        // A redirect would send the positions to a place that the user never named.
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            AutomaticDecompression = DecompressionMethods.GZip,
            UseProxy = !server.Address.IsLoopback,
        };
        http = new(handler) { Timeout = Timeout.InfiniteTimeSpan, MaxResponseContentBufferSize = MostReplyBytes };
        http.DefaultRequestHeaders.Authorization = server.Address.Authorization;
        http.DefaultRequestHeaders.UserAgent.ParseAdd("LrpEngine");
        var builder = new ResiliencePipelineBuilder<Answer>();
        if (server.Retries > 0)
            builder.AddRetry(Retry(server.Retries));
        pipeline = builder.AddTimeout(server.Timeout).Build();
    }

    /// <summary>The first failure ends the others' work, and is thrown.</summary>
    public void ForEach<T>(IEnumerable<T> items, Func<T, CancellationToken, Task> work, CancellationToken cancellation)
    {
        var few = new ParallelOptions { MaxDegreeOfParallelism = server.Requests, CancellationToken = cancellation };
        Parallel.ForEachAsync(items, few, async (item, token) => await work(item, token)).GetAwaiter().GetResult();
    }

    /// <summary>A reply with one of OSRM's codes, which may be that of a refusal.</summary>
    /// <exception cref="OsrmException">None came.</exception>
    public async Task<OsrmReply> Ask(
        string service,
        IEnumerable<Position> positions,
        string options,
        CancellationToken cancellation
    )
    {
        var uri = server.Address.Of(service, positions, $"{options}&generate_hints=false");
        try
        {
            return Read(await pipeline.ExecuteAsync(token => Send(uri, token), cancellation));
        }
        catch (TimeoutRejectedException)
        {
            throw Failure($"gave no answer within {Quote.Number(server.Timeout.TotalSeconds)} s");
        }
        catch (HttpRequestException failure)
        {
            throw Failure(CauseOf(failure.HttpRequestError));
        }
        catch (InvalidDataException)
        {
            throw Nonsense("its compression is broken");
        }
    }

    public OsrmException Refusal(OsrmReply reply) =>
        Failure(Causes.GetValueOrDefault(reply.Code ?? "", "refuses the request, with a code that OSRM does not have"));

    public OsrmException Nonsense(string fault) => Failure($"does not answer as OSRM does: {fault}");

    public void Dispose() => http.Dispose();

    private static RetryStrategyOptions<Answer> Retry(int retries) =>
        new()
        {
            MaxRetryAttempts = retries,
            Delay = FirstPause,
            MaxDelay = LongestPause,
            BackoffType = DelayBackoffType.Exponential,
            UseJitter = true,
            ShouldHandle = new PredicateBuilder<Answer>()
                .Handle<TimeoutRejectedException>()
                .Handle<HttpRequestException>(failure => MayPass(failure.HttpRequestError))
                .HandleResult(answer => (int)answer.Status is 408 or 429 or 500 or 502 or 503 or 504),
            DelayGenerator = attempt => ValueTask.FromResult(attempt.Outcome.Result?.Pause),
        };

    private static bool MayPass(HttpRequestError error) =>
        error is not (HttpRequestError.SecureConnectionError or HttpRequestError.ConfigurationLimitExceeded);

    private static string CauseOf(HttpRequestError error) =>
        error switch
        {
            HttpRequestError.NameResolutionError => "cannot be reached: its name is not known",
            HttpRequestError.ConnectionError => "cannot be reached; is it running, and on that port?",
            HttpRequestError.SecureConnectionError => "has no TLS, or a certificate that is not trusted",
            HttpRequestError.ProxyTunnelError => "cannot be reached through the proxy",
            HttpRequestError.ConfigurationLimitExceeded => "sends an answer that is far too long",
            HttpRequestError.InvalidResponse => "does not answer in HTTP",
            _ => "broke off its answer",
        };

    private async ValueTask<Answer> Send(Uri uri, CancellationToken cancellation)
    {
        using var response = await http.GetAsync(uri, cancellation);
        var wanted = response.Headers.RetryAfter;
        var pause = wanted?.Delta ?? wanted?.Date - DateTimeOffset.UtcNow;
        byte[] body = await response.Content.ReadAsByteArrayAsync(cancellation);
        return new(response.StatusCode, body, pause > LongestPause ? LongestPause : pause);
    }

    private OsrmReply Read(Answer answer)
    {
        int status = (int)answer.Status;
        if (status is 200 or 400 && OsrmReply.Parse(answer.Body) is { Code: not null } reply)
            return reply;
        return status switch
        {
            413 or 414 or 431 => new() { Code = OsrmReply.TooLong },
            200 => throw Nonsense("the answer is not its JSON"),
            >= 300 and < 400 => throw Failure(
                $"redirects (HTTP {status}), which is not followed; give the new address"
            ),
            401 or 403 => throw Failure($"refuses access (HTTP {status}); check the user, password or key"),
            404 => throw Failure("has no OSRM at that path (HTTP 404)"),
            429 => throw Failure("gets too many requests (HTTP 429); send fewer at a time"),
            _ => throw Failure($"answers with HTTP {status}"),
        };
    }

    private OsrmException Failure(string cause) => new($"the road server at {server.Address} {cause}");

    /// <param name="Pause">How long the server asks to be left alone.</param>
    private sealed record Answer(HttpStatusCode Status, byte[] Body, TimeSpan? Pause);
}

using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Web;

namespace LrpEngine.Tests.Support;

/// <param name="Headers">Each ends its line.</param>
internal sealed record HttpAnswer(int Status, string Body, string Headers = "")
{
    /// <summary>The connection is closed without a word.</summary>
    public static readonly HttpAnswer Dropped = new(0, "");

    /// <summary>The connection stays open until the client gives up.</summary>
    public static readonly HttpAnswer Silence = new(-1, "");

    public static HttpAnswer Refusal(string code) => new(400, $$"""{"code": "{{code}}", "message": "No."}""");
}

internal sealed record OsrmRequest(string Target, string Headers)
{
    public bool IsTable => Target.Contains("/table/v1/", StringComparison.Ordinal);

    /// <summary>Each is a longitude and a latitude.</summary>
    public double[][] Points =>
        field ??= [
            .. Target
                .Split('?')[0]
                .Split('/')[^1]
                .Split(';')
                .Select(pair => pair.Split(',').Select(double.Parse).ToArray()),
        ];

    public int Cells => IsTable ? Chosen("sources").Length * Chosen("destinations").Length : 0;

    public NameValueCollection Options => HttpUtility.ParseQueryString(Target.Split('?')[^1]);

    public string? Option(string name) => Options[name];

    public double[][] Chosen(string name) =>
        [.. Option(name)?.Split(';').Select(at => Points[int.Parse(at)]) ?? Points];
}

/// <summary>
/// A road server on the loopback address. It answers as OSRM 5.27.1 does, for an invented map of Andorra's extent. If
/// <c>LRP_TEST_OSRM</c> names a real server with Andorra's roads, it passes the requests on to that one instead. Its
/// own limits and faults come first either way.
/// </summary>
internal sealed class OsrmStandIn : IDisposable
{
    /// <summary>On the invented map, no road crosses this latitude.</summary>
    public const double Strait = 42.64;

    /// <summary>On the invented map, one-way roads lead west of this longitude, and none leads back.</summary>
    public const double DeadEnd = 1.42;

    private const double MetresPerDegree = 111_195;

    private static readonly string[] KnownOptions =
    [
        "sources",
        "destinations",
        "annotations",
        "generate_hints",
        "overview",
        "geometries",
        "continue_straight",
    ];

    private static readonly string? Real = Environment.GetEnvironmentVariable("LRP_TEST_OSRM")?.TrimEnd('/');
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false });

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public OsrmStandIn()
    {
        listener.Start();
        Address = $"http://{listener.LocalEndpoint}";
        _ = Task.Run(Serve);
    }

    public string Address { get; }

    /// <summary>For a test that relies on the invented map.</summary>
    public bool IsInvented { get; set; } = string.IsNullOrEmpty(Real);

    public int MostCells { get; set; } = 100 * 100;

    public int MostStops { get; set; } = 500;

    /// <summary>That of a proxy. OSRM itself takes an address of any length.</summary>
    public int LongestTarget { get; set; } = 8000;

    /// <summary>What a proxy makes of a request's target before OSRM sees it.</summary>
    public Func<string, string> Proxy { get; set; } = target => target;

    /// <summary>Gives an answer in place of the right one, or null.</summary>
    public Func<OsrmRequest, HttpAnswer?> Fault { get; set; } = _ => null;

    /// <summary>Those that came past its limits and faults.</summary>
    public ConcurrentQueue<OsrmRequest> Answered { get; } = [];

    public int Cells => Answered.Sum(request => request.Cells);

    /// <summary>In metres and seconds, by a request of the test's own.</summary>
    public async Task<(double Length, double Time)> Leg(Site from, Site to)
    {
        string points = $"{from.Longitude},{from.Latitude};{to.Longitude},{to.Latitude}";
        var answer = await Truth(new($"/table/v1/driving/{points}?annotations=duration,distance", ""));
        using var json = JsonDocument.Parse(answer.Body);
        double Cell(string name) => json.RootElement.GetProperty(name)[0][1].GetDouble();
        return (Cell("distances"), Cell("durations"));
    }

    public void Dispose() => listener.Dispose();

    /// <summary>A point is moved to the map however far that is.</summary>
    private static double[] OnRoad(double[] point) =>
        [Math.Clamp(point[0], 1.41, 1.79), Math.Clamp(point[1], 42.43, 42.66)];

    private static double Line(double[] from, double[] to) =>
        MetresPerDegree * double.Hypot((from[0] - to[0]) * Math.Cos(double.DegreesToRadians(42.5)), from[1] - to[1]);

    /// <summary>The way north is longer than the way back, and one of a step or two is below 0.</summary>
    private static double? Metres(double[] from, double[] to)
    {
        if (from[1] > Strait != to[1] > Strait || (from[0] < DeadEnd && to[0] >= DeadEnd))
            return null;
        double line = Line(OnRoad(from), OnRoad(to));
        return line is > 0 and < 2 ? -1.2 : Math.Round(line * (to[1] > from[1] ? 1.5 : 1.3), 1);
    }

    private static object Waypoint(double[] point) =>
        new { location = OnRoad(point), distance = Line(point, OnRoad(point)) };

    private static HttpAnswer Table(OsrmRequest request)
    {
        var (sources, destinations) = (request.Chosen("sources"), request.Chosen("destinations"));
        var metres = Array.ConvertAll(sources, from => Array.ConvertAll(destinations, to => Metres(from, to)));
        var table = new
        {
            code = "Ok",
            sources = sources.Select(Waypoint),
            destinations = destinations.Select(Waypoint),
            distances = request.Option("annotations")?.Contains("distance") == true ? metres : null,
            durations = metres.Select(row =>
                Array.ConvertAll(row, cell => cell is { } length ? Math.Round(Math.Max(0, length) / 10, 1) : cell)
            ),
        };
        return new(200, JsonSerializer.Serialize(table));
    }

    /// <summary>Each leg goes east or west, and then north or south.</summary>
    private static HttpAnswer Route(double[][] stops)
    {
        var legs = stops.Select(OnRoad).Zip(stops.Skip(1).Select(OnRoad)).ToList();
        if (legs.Exists(leg => Metres(leg.First, leg.Second) is null))
            return HttpAnswer.Refusal("NoRoute");
        var corners = legs.SelectMany(leg =>
            (double[][])
                [
                    [leg.Second[0], leg.First[1]],
                    leg.Second,
                ]
        );
        var geometry = new { type = "LineString", coordinates = corners.Prepend(legs[0].First) };
        var route = new
        {
            code = "Ok",
            waypoints = stops.Select(Waypoint),
            routes = new[] { new { geometry } },
        };
        return new(200, JsonSerializer.Serialize(route));
    }

    private async Task<HttpAnswer> Truth(OsrmRequest request)
    {
        if (!IsInvented)
        {
            using var response = await Http.GetAsync(Real + request.Target);
            return new((int)response.StatusCode, await response.Content.ReadAsStringAsync());
        }
        if (request.Target.Split('?')[0].Split('/') is not ["", "table" or "route", "v1", _, _])
            return HttpAnswer.Refusal("InvalidUrl");
        if (request.Options.AllKeys.Except(KnownOptions).Any())
            return HttpAnswer.Refusal("InvalidQuery");
        if (
            request.Points.Length < 2
            || request.Points.Any(point => Math.Abs(point[0]) > 180 || Math.Abs(point[1]) > 90)
        )
            return HttpAnswer.Refusal("InvalidOptions");
        return request.IsTable ? Table(request) : Route(request.Points);
    }

    private async Task<HttpAnswer> AnswerTo(OsrmRequest request)
    {
        if (request.Target.Length > LongestTarget)
            return new(414, "<html>Too long</html>");
        if (request.IsTable ? request.Cells > MostCells : request.Points.Length > MostStops)
            return HttpAnswer.Refusal("TooBig");
        if (Fault(request) is { } fault)
            return fault;
        Answered.Enqueue(request);
        return await Truth(new(Proxy(request.Target), request.Headers));
    }

    /// <summary>It ends when the listener is disposed.</summary>
    private async Task Serve()
    {
        while (true)
            _ = Answer(await listener.AcceptTcpClientAsync());
    }

    private async Task Answer(TcpClient client)
    {
        using var _ = client;
        using var lines = new StreamReader(client.GetStream());
        if (await lines.ReadLineAsync() is not { } first)
            return;
        var headers = new StringBuilder();
        while (await lines.ReadLineAsync() is { Length: > 0 } header)
            headers.AppendLine(header);
        var answer = await AnswerTo(new(first.Split(' ')[1], $"{headers}"));
        if (answer == HttpAnswer.Silence)
            await lines.ReadToEndAsync();
        if (answer.Status <= 0)
            return;

        // OSRM compresses whenever it may, and the client always lets it.
        var body = new MemoryStream();
        using (var gzip = new GZipStream(body, CompressionLevel.Fastest, leaveOpen: true))
            gzip.Write(Encoding.UTF8.GetBytes(answer.Body));
        string framing = $"Content-Encoding: gzip\r\nContent-Length: {body.Length}\r\nConnection: close\r\n\r\n";
        byte[] head = Encoding.UTF8.GetBytes($"HTTP/1.1 {answer.Status} X\r\n{answer.Headers}{framing}");
        await client.GetStream().WriteAsync((byte[])[.. head, .. body.ToArray()]);
    }
}

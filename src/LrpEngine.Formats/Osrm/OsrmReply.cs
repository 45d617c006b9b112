using System.Text.Json;

namespace LrpEngine.Formats.Osrm;

/// <summary>The parts of an answer that are used. Any may be missing, since the server may be no OSRM.</summary>
internal sealed record OsrmReply
{
    public const string Ok = "Ok";
    public const string TooBig = "TooBig";
    public const string NoRoute = "NoRoute";
    public const string NoSegment = "NoSegment";

    /// <summary>Not OSRM's own: it stands for a proxy's refusal of a long address.</summary>
    public const string TooLong = "TooLong";

    private static readonly JsonSerializerOptions Names = new() { PropertyNamingPolicy = JsonNamingPolicy.CamelCase };

    public string? Code { get; init; }

    /// <summary>In metres, by source and destination. Null is no road.</summary>
    public double?[]?[]? Distances { get; init; }

    /// <summary>In seconds.</summary>
    public double?[]?[]? Durations { get; init; }

    public Waypoint?[]? Sources { get; init; }

    public Waypoint?[]? Destinations { get; init; }

    public Waypoint?[]? Waypoints { get; init; }

    public Course?[]? Routes { get; init; }

    /// <summary>Null if it is not JSON of this shape.</summary>
    public static OsrmReply? Parse(byte[] utf8)
    {
        try
        {
            return JsonSerializer.Deserialize<OsrmReply>(utf8, Names);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <param name="Location">The point on a road that a position was moved to.</param>
    /// <param name="Distance">How far that is, in metres.</param>
    internal sealed record Waypoint(double[]? Location, double? Distance);

    internal sealed record Course(Line? Geometry);

    internal sealed record Line(double[]?[]? Coordinates);
}

using LrpEngine.Formats.Reports;

namespace LrpEngine.Formats.Osrm;

/// <summary>Fetches the course of a plan's routes along the roads.</summary>
internal sealed class RouteService(OsrmClient client, double maxMoveKm)
{
    // OSRM's default is 500, but so many would make a long address.
    private const int UsualStops = 100;

    private const string Options = "overview=full&geometries=geojson&continue_straight=false";

    // In degrees. A stop's point on its road is one of the line's, but for rounding.
    private const double SamePoint = 2e-6;

    private int mostStops = UsualStops;

    /// <param name="progress">Told how many routes are done, of how many; from one thread at a time.</param>
    /// <exception cref="OsrmException">The server failed.</exception>
    public static RoadTracks Fetch(
        OsrmServer server,
        Report report,
        Action<int, int>? progress,
        CancellationToken cancellation
    )
    {
        using var client = new OsrmClient(server);
        var service = new RouteService(client, server.MaxMoveKm);
        var sites = report.Sites;
        int[][] paths = [.. sites.Paths(report.Plan).Distinct(RoadTracks.SamePath)];
        var tracks = new RoadTracks();
        client.ForEach(paths, FetchTrack, cancellation);
        return tracks;

        async Task FetchTrack(int[] path, CancellationToken token)
        {
            Position[] all =
            [
                .. path.Select(at => sites.All[at].Site).Where(site => site.HasPosition).Select(Position.Of),
            ];
            var legs = await service.LegsThrough([.. all.Where((stop, at) => at == 0 || stop != all[at - 1])], token);
            lock (tracks)
            {
                tracks.Add(path, legs);
                progress?.Invoke(tracks.Count, paths.Length);
            }
        }
    }

    private static bool AreSame(MapPoint one, MapPoint other) =>
        Math.Abs(one.X - other.X) <= SamePoint && Math.Abs(one.Y - other.Y) <= SamePoint;

    /// <summary>
    /// A request that is too large, or has a leg without a road, is halved until the rest can be had.
    /// </summary>
    private async Task<List<TrackLeg>> LegsThrough(Position[] stops, CancellationToken cancellation)
    {
        if (stops.Length < 2)
            return [];
        if (stops.Length <= Volatile.Read(ref mostStops))
        {
            var reply = await client.Ask("route", stops, Options, cancellation);
            switch (reply.Code)
            {
                case OsrmReply.Ok:
                    return LegsIn(reply, stops);
                case OsrmReply.NoRoute or OsrmReply.NoSegment when stops.Length == 2:
                    return [new(stops[0].Degrees, Road: [], stops[1].Degrees)];
                case OsrmReply.NoRoute or OsrmReply.NoSegment:
                    break;
                case OsrmReply.TooBig or OsrmReply.TooLong when stops.Length > 2:
                    Volatile.Write(ref mostStops, stops.Length - 1);
                    break;
                default:
                    throw client.Refusal(reply);
            }
        }
        int middle = stops.Length / 2;
        var first = await LegsThrough(stops[..(middle + 1)], cancellation);
        return [.. first, .. await LegsThrough(stops[middle..], cancellation)];
    }

    private List<TrackLeg> LegsIn(OsrmReply reply, Position[] stops)
    {
        if (reply.Routes is not [{ Geometry.Coordinates: [_, ..] coordinates }, ..])
            throw client.Nonsense("a route has no line");
        if (reply.Waypoints?.Length != stops.Length)
            throw client.Nonsense("it does not list the stops that were asked for");
        var line = Array.ConvertAll(coordinates, PointOf);
        List<TrackLeg> legs = [];
        int start = 0;
        for (int stop = 1; stop < stops.Length; stop++)
        {
            var onRoad = PointOf(reply.Waypoints[stop]?.Location);
            int end = stop == stops.Length - 1 ? line.Length - 1 : IndexNear(onRoad, line, start);
            bool isOffMap = IsOffMap(reply.Waypoints[stop - 1]) || IsOffMap(reply.Waypoints[stop]);
            legs.Add(new(stops[stop - 1].Degrees, isOffMap ? [] : line[start..(end + 1)], stops[stop].Degrees));
            start = end;
        }
        return legs;
    }

    /// <summary>OSRM moves a stop to its map however far that is, and the roads there say nothing of the leg.</summary>
    private bool IsOffMap(OsrmReply.Waypoint? stop) => stop?.Distance / 1e3 > maxMoveKm;

    /// <summary>Where a line first meets a point from an index on, or else comes nearest to it.</summary>
    private static int IndexNear(MapPoint point, MapPoint[] line, int start)
    {
        int first = Array.FindIndex(line, start, each => AreSame(each, point));
        var rest = Enumerable.Range(start, line.Length - start);
        return first >= 0 ? first : rest.MinBy(at => double.Hypot(line[at].X - point.X, line[at].Y - point.Y));
    }

    private MapPoint PointOf(double[]? pair) =>
        pair is [>= -180 and <= 180 and var east, >= -90 and <= 90 and var north, ..]
            ? new(east, north)
            : throw client.Nonsense("a point of a route is not on the globe");
}

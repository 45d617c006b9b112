namespace LrpEngine.Formats.Reports;

/// <summary>The way between two stops. It has no road if the server knows none.</summary>
internal sealed record TrackLeg(MapPoint From, MapPoint[] Road, MapPoint To);

/// <summary>The lines that a plan's routes take along the roads, by their paths of sites.</summary>
internal sealed class RoadTracks
{
    public const string Credit = "© OpenStreetMap contributors";

    // In degrees of latitude: about 3 m, the width of a lane.
    private const double Tolerance = 3e-5;

    public static readonly EqualityComparer<int[]> SamePath = EqualityComparer<int[]>.Create(
        (one, other) => one.AsSpan().SequenceEqual(other),
        path => path.Aggregate(0, HashCode.Combine)
    );

    private readonly Dictionary<int[], List<MapPoint>> lines = new(SamePath);

    public int Count => lines.Count;

    /// <summary>How many legs have no road, and so are straight.</summary>
    public int StraightLegs { get; private set; }

    /// <summary>A warning, if there are such legs.</summary>
    public string? Shortfall =>
        StraightLegs == 0
            ? null
            : $"the server knows no road for {StraightLegs:N0} of the legs, which are drawn straight; "
                + "does its map cover their sites?";

    /// <summary>It goes through each site, also one that is off its road. Null if the route goes nowhere.</summary>
    public List<MapPoint>? Along(int[] path) => lines.GetValueOrDefault(path) is [_, _, ..] line ? line : null;

    public void Add(int[] path, List<TrackLeg> legs)
    {
        List<MapPoint> line = [.. legs.Take(1).Select(leg => leg.From)];
        foreach (var leg in legs)
            line.AddRange(Corners([leg.From, .. leg.Road, leg.To]).Skip(1));
        lines[path] = line;
        StraightLegs += legs.Count(leg => leg.Road.Length == 0);
    }

    /// <summary>The points that shape a line, by Douglas and Peucker's rule.</summary>
    private static IEnumerable<MapPoint> Corners(MapPoint[] line)
    {
        var isKept = new bool[line.Length];
        isKept[0] = true;
        isKept[^1] = true;
        Stack<(int First, int Last)> stretches = new([(0, line.Length - 1)]);
        while (stretches.TryPop(out var stretch))
        {
            var (first, last) = stretch;
            var inner = Enumerable.Range(first + 1, last - first - 1);
            int furthest = inner.DefaultIfEmpty(first).MaxBy(at => Offset(line[at], line[first], line[last]));
            if (Offset(line[furthest], line[first], line[last]) <= Tolerance)
                continue;
            isKept[furthest] = true;
            stretches.Push((first, furthest));
            stretches.Push((furthest, last));
        }
        return line.Where((_, at) => isKept[at]);
    }

    /// <summary>
    /// From a point to a segment. A degree of longitude counts in full, which errs towards more points.
    /// </summary>
    private static double Offset(MapPoint point, MapPoint from, MapPoint to)
    {
        var (east, north) = (to.X - from.X, to.Y - from.Y);
        var (x, y) = (point.X - from.X, point.Y - from.Y);
        double squared = east * east + north * north;
        double along = squared > 0 ? Math.Clamp((x * east + y * north) / squared, 0, 1) : 0;
        return double.Hypot(x - along * east, y - along * north);
    }
}

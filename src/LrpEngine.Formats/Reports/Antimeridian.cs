namespace LrpEngine.Formats.Reports;

/// <summary>A point on a map. On the sphere, x is the longitude and y the latitude.</summary>
internal readonly record struct MapPoint(double X, double Y);

/// <summary>Cuts lines where they cross longitude 180, as section 3.1.9 of RFC 7946 asks.</summary>
internal static class Antimeridian
{
    private const double HalfTurn = 180;
    private const double FullTurn = 360;

    /// <summary>Brings a longitude from 0 to 360 into the range from -180 to 180.</summary>
    public static double Wrap(double longitude) => longitude > HalfTurn ? longitude - FullTurn : longitude;

    /// <summary>The parts of a path of longitudes from -180 to 180, whose legs each go the short way round.</summary>
    public static List<List<MapPoint>> Cut(IReadOnlyList<MapPoint> path)
    {
        List<MapPoint> part = [path[0]];
        List<List<MapPoint>> parts = [part];
        foreach (var point in path.Skip(1))
        {
            var from = part[^1];
            double edge = Math.CopySign(HalfTurn, from.X);

            // A site on the meridian belongs to the side that it is reached from.
            var to = Math.Abs(point.X) == HalfTurn ? point with { X = edge } : point;
            if (Math.Abs(to.X - from.X) > HalfTurn)
            {
                double latitude = LatitudeAt(edge, from, to);
                if (from.X != edge)
                    part.Add(new(edge, latitude));
                part = [new(-edge, latitude)];
                parts.Add(part);
            }
            part.Add(to);
        }
        parts.RemoveAll(points => points.Count < 2);
        return parts;
    }

    /// <summary>Where a leg leaves the map, at longitude 180 or -180.</summary>
    private static double LatitudeAt(double edge, MapPoint from, MapPoint to)
    {
        double beyondEdge = to.X + Math.CopySign(FullTurn, edge);
        double share = (edge - from.X) / (beyondEdge - from.X);
        return from.Y + share * (to.Y - from.Y);
    }
}

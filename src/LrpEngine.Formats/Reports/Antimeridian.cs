namespace LrpEngine.Formats.Reports;

/// <summary>Cuts lines where they cross longitude 180, as section 3.1.9 of RFC 7946 asks.</summary>
internal static class Antimeridian
{
    /// <summary>The parts of a path of longitudes from -180 to 180, whose legs each go the short way round.</summary>
    public static List<List<(double X, double Y)>> Cut(IReadOnlyList<(double X, double Y)> path)
    {
        List<List<(double X, double Y)>> parts =
        [
            [path[0]],
        ];
        foreach (var point in path.Skip(1))
        {
            var part = parts[^1];
            var from = part[^1];
            double edge = Math.CopySign(180, from.X);

            // A site on the meridian belongs to the side that it is reached from.
            var to = Math.Abs(point.X) == 180 ? (X: edge, point.Y) : point;
            if (Math.Abs(to.X - from.X) <= 180)
            {
                part.Add(to);
                continue;
            }
            double share = (edge - from.X) / (to.X + 2 * edge - from.X);
            double latitude = from.Y + share * (to.Y - from.Y);
            if (from.X != edge)
                part.Add((edge, latitude));
            parts.Add([(-edge, latitude), to]);
        }
        parts.RemoveAll(part => part.Count < 2);
        return parts;
    }
}

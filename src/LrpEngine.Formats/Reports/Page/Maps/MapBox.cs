namespace LrpEngine.Formats.Reports.Page;

/// <summary>An upright rectangle on a map.</summary>
internal readonly record struct MapBox(double West, double South, double East, double North)
{
    public double Width => East - West;

    public double Height => North - South;

    public static MapBox Around(IReadOnlyList<MapPoint> points) =>
        new(points.Min(at => at.X), points.Min(at => at.Y), points.Max(at => at.X), points.Max(at => at.Y));

    public bool Holds(MapPoint at) => at.X >= West && at.X <= East && at.Y >= South && at.Y <= North;

    public bool Meets(MapBox other) =>
        other.West <= East && other.East >= West && other.South <= North && other.North >= South;

    /// <summary>The part of a ring's inside that is in the box, by Sutherland and Hodgman's method.</summary>
    public List<MapPoint> Clip(List<MapPoint> ring)
    {
        var box = this;
        ring = Cut(ring, at => at.X - box.West);
        ring = Cut(ring, at => box.East - at.X);
        ring = Cut(ring, at => at.Y - box.South);
        return Cut(ring, at => box.North - at.Y);
    }

    /// <summary>The stretches of a line whose legs meet the box.</summary>
    public IEnumerable<List<MapPoint>> Stretches(List<MapPoint> line)
    {
        List<MapPoint> stretch = [];
        foreach (var (from, to) in line.Zip(line.Skip(1)))
        {
            if (Meets(Around([from, to])))
            {
                stretch.AddRange(stretch.Count == 0 ? [from, to] : [to]);
            }
            else if (stretch.Count > 0)
            {
                yield return stretch;
                stretch = [];
            }
        }
        if (stretch.Count > 0)
            yield return stretch;
    }

    /// <param name="depth">How far a point is inside one edge; negative outside it.</param>
    private static List<MapPoint> Cut(List<MapPoint> ring, Func<MapPoint, double> depth)
    {
        List<MapPoint> kept = [];
        for (int i = 0; i < ring.Count; i++)
        {
            var from = ring[i == 0 ? ring.Count - 1 : i - 1];
            var to = ring[i];
            double before = depth(from);
            double after = depth(to);
            if (before < 0 != after < 0)
            {
                double share = before / (before - after);
                kept.Add(new(from.X + share * (to.X - from.X), from.Y + share * (to.Y - from.Y)));
            }
            if (after >= 0)
                kept.Add(to);
        }
        return kept;
    }
}

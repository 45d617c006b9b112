using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>
/// Legs from a distance table with too many sites for a square matrix. A scan measures straight lines, and lets the
/// listed legs take their place.
/// </summary>
internal readonly struct SparseTableMetric : IWideMetric
{
    private readonly RoadLegs roads;
    private readonly ListedLegs listed;
    private readonly SpreadRow.Shape shape;
    private readonly LegRounder rounder;
    private readonly float perSquaredDiameter;

    // Each site's point, as two float pairs: x and y, and z alone.
    private readonly ulong[] across;
    private readonly ulong[] up;

    /// <param name="points">Those whose straight lines are the estimates. Without estimates, any will do.</param>
    /// <param name="diameter">The globe's, in the points' unit; infinite in the plane.</param>
    public SparseTableMetric(RoadLegs roads, Point[] points, LegRule rule, double diameter)
    {
        this.roads = roads;
        listed = new(roads);
        shape = roads.Estimates
            ? new(roads.Sites, Untabled.Mark, Untabled.Mark)
            : new(roads.Sites, roads.Blocked, unlistedTime: 0);
        rounder = new(rule.Rounding, rule.Decimals);
        perSquaredDiameter = (float)(1 / (diameter * diameter));
        across = Array.ConvertAll(points, point => FloatPair.Of(point.X, point.Y));
        up = Array.ConvertAll(points, point => FloatPair.Of(point.Z, 0));
    }

    public static int Axes => 0;

    public double Blocked => roads.Blocked;

    [MethodImpl(Compile.Inline)]
    public double Length(int from, int to) =>
        listed.Find(from, to) is not ListedLegs.None and var leg ? listed.Exact[leg].Length : roads.Unlisted(from, to);

    [MethodImpl(Compile.Inline)]
    public double Time(int from, int to, double length) =>
        listed.Find(from, to) is not ListedLegs.None and var leg ? listed.Exact[leg].Time : roads.TimeBySpeed(length);

    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<ulong> TimesOf(int site) => SpreadRow.Of(site, listed, shape).Times;

    [MethodImpl(Compile.Inline)]
    public float Screen(int site, in Point point, StopColumns stops, int stop, bool back) =>
        (float)(back ? Length(stops.Site[stop], site) : Length(site, stops.Site[stop]));

    [MethodImpl(Compile.Inline)]
    public void ScreenPath(int site, in Point point, PathOfStops path, float[] lengths) =>
        PathKernel.Scalar(in this, site, point, path, lengths);

    /// <summary>A gather pays by the lane, so 16 lanes gain nothing over 8.</summary>
    [MethodImpl(Compile.Inline)]
    public Insertion Scan<TExtra>(
        int site,
        in Point point,
        StopColumns stops,
        int first,
        int legs,
        Blinks blinks,
        TExtra extra
    )
        where TExtra : struct, ILegSurcharge =>
        InsertionKernel.UpTo256(in this, site, point, stops, first, legs, blinks, extra);

    // Lanes past a route's end hold the sites of older routes, or 0, so every index is inside the rows.
    [MethodImpl(Compile.Inline)]
    public (T Outward, T Homeward) Screen<T>(int site, in Point point, StopColumns stops, int first)
        where T : struct, ILanes<T>
    {
        ref int others = ref stops.Site[first];
        var (outward, homeward) = T.Gather(ref SpreadRow.Of(site, listed, shape).Lengths[0], ref others);
        var (x, y) = T.Gather(ref across[0], ref others);
        T dx = x - T.All(FloatPair.Low(across[site]));
        T dy = y - T.All(FloatPair.High(across[site]));
        T dz = T.Gather(ref up[0], ref others).Low - T.All(FloatPair.Low(up[site]));
        T lines = rounder.Screen(SphereMetric.Arcs(dx * dx + dy * dy + dz * dz, perSquaredDiameter));
        return (Untabled.Filled(outward, lines), Untabled.Filled(homeward, lines));
    }
}

using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>Euclidean legs.</summary>
internal readonly struct PlaneMetric((double X, double Y)[] positions, LegRule rule) : IWideMetric
{
    // Enough sites for a median that lies among them.
    private const int CentreSample = 63;

    private readonly LegRounder rounder = new(rule.Rounding, rule.Decimals);
    private readonly double scale = rule.Scale;
    private readonly double detour = rule.Detour;
    private readonly double pace = 1 / rule.Speed;

    public static int Axes => 2;

    public double Blocked => double.PositiveInfinity;

    /// <summary>Centres the sites, as a float cannot hold a map coordinate such as 5,400,000.25.</summary>
    public static Point[] Project((double X, double Y)[] positions, LegRule rule)
    {
        var points = new Point[positions.Length];
        if (positions.Length == 0)
            return points;

        var (x, y) = Centre(positions);
        double factor = rule.Scale * rule.Detour;
        for (int i = 0; i < points.Length; i++)
            points[i] = new((float)((positions[i].X - x) * factor), (float)((positions[i].Y - y) * factor), 0);
        return points;
    }

    [MethodImpl(Compile.Inline)]
    public double Length(int from, int to)
    {
        var a = positions[from];
        var b = positions[to];
        double dx = a.X - b.X;
        double dy = a.Y - b.Y;
        return rounder.Exact(scale * (detour * Math.Sqrt(dx * dx + dy * dy)));
    }

    [MethodImpl(Compile.Inline)]
    public double Time(int from, int to, double length) => length * pace;

    [MethodImpl(Compile.Inline)]
    public float Screen(int site, in Point point, StopColumns stops, int stop, bool back)
    {
        float dx = stops.X[stop] - point.X;
        float dy = stops.Y[stop] - point.Y;
        return rounder.Screen(MathF.Sqrt(dx * dx + dy * dy));
    }

    [MethodImpl(Compile.Inline)]
    public void ScreenPath(int site, in Point point, PathOfStops path, float[] lengths) =>
        PathKernel.Wide(in this, site, point, path, lengths);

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
        InsertionKernel.Widest(in this, site, point, stops, first, legs, blinks, extra);

    [MethodImpl(Compile.Inline)]
    public (T Outward, T Homeward) Screen<T>(int site, in Point point, StopColumns stops, int first)
        where T : struct, ILanes<T>
    {
        T dx = T.Load(stops.X, first) - T.All(point.X);
        T dy = T.Load(stops.Y, first) - T.All(point.Y);
        var lengths = rounder.Screen(T.Sqrt(dx * dx + dy * dy));
        return (lengths, lengths);
    }

    /// <summary>A median keeps whole coordinates whole, and an outlier costs the other sites no precision.</summary>
    private static (double X, double Y) Centre((double X, double Y)[] positions)
    {
        int sample = Math.Min(positions.Length, CentreSample);
        var xs = new double[sample];
        var ys = new double[sample];
        for (int i = 0; i < sample; i++)
            (xs[i], ys[i]) = positions[(int)((long)i * positions.Length / sample)];
        Array.Sort(xs);
        Array.Sort(ys);
        return (xs[sample / 2], ys[sample / 2]);
    }
}

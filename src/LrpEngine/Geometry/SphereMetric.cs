using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>Great-circle legs, worked out from chords: an arc cosine in floats would resolve only kilometres.</summary>
internal readonly struct SphereMetric : IWideMetric
{
    public const double EarthRadiusKm = 6371.0088;

    // Below this half chord, six terms of the arc sine's series are exact to the last bit or two.
    private const double ShortHalfChord = 0.06;

    // Stands in for the rest of the series in a screen, which it keeps within 2% up to 17,000 km.
    private const float FarSideTerm = 0.2f;

    private readonly (double X, double Y, double Z)[] directions;
    private readonly LegRounder rounder;
    private readonly double diameter;
    private readonly double pace;
    private readonly float perSquaredDiameter;

    /// <param name="positions">Longitude and latitude, in degrees.</param>
    public SphereMetric((double X, double Y)[] positions, LegRule rule)
    {
        directions = new (double, double, double)[positions.Length];
        for (int i = 0; i < positions.Length; i++)
            directions[i] = Direction(positions[i]);
        rounder = new(rule.Rounding, rule.Decimals);
        diameter = 2 * EarthRadiusKm * rule.Scale * rule.Detour;
        pace = 1 / rule.Speed;
        perSquaredDiameter = (float)(1 / (diameter * diameter));
    }

    public static int Axes => 3;

    public double Blocked => double.PositiveInfinity;

    /// <summary>Points in space, measured from a site so that floats keep metres.</summary>
    public static Point[] Project((double X, double Y)[] positions, LegRule rule)
    {
        var points = new Point[positions.Length];
        double radius = EarthRadiusKm * rule.Scale * rule.Detour;
        var origin = positions.Length > 0 ? Direction(positions[0]) : default;
        for (int i = 0; i < points.Length; i++)
        {
            var (x, y, z) = Direction(positions[i]);
            points[i] = new(
                (float)((x - origin.X) * radius),
                (float)((y - origin.Y) * radius),
                (float)((z - origin.Z) * radius)
            );
        }
        return points;
    }

    /// <summary>The point of a longitude and a latitude on a globe of radius 1.</summary>
    public static (double X, double Y, double Z) Direction((double X, double Y) position)
    {
        var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(position.Y));
        var (sinLongitude, cosLongitude) = Math.SinCos(double.DegreesToRadians(position.X));
        return (cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude);
    }

    [MethodImpl(Compile.Inline)]
    public double Length(int from, int to)
    {
        var a = directions[from];
        var b = directions[to];
        double dx = a.X - b.X;
        double dy = a.Y - b.Y;
        double dz = a.Z - b.Z;

        // The chord's half is the sine of half the angle. The series for the arc sine is in its square, s.
        double s = (dx * dx + dy * dy + dz * dz) * 0.25;
        double half = Math.Sqrt(s);
        double halfAngle = half < ShortHalfChord ? half * ArcPerChord(s) : Math.Asin(Math.Min(1, half));
        return rounder.Exact(diameter * halfAngle);
    }

    [MethodImpl(Compile.Inline)]
    public double Time(int from, int to, double length) => length * pace;

    [MethodImpl(Compile.Inline)]
    public float Screen(int site, in Point point, StopColumns stops, int stop, bool back)
    {
        float dx = stops.X[stop] - point.X;
        float dy = stops.Y[stop] - point.Y;
        float dz = stops.Z[stop] - point.Z;
        float squared = dx * dx + dy * dy + dz * dz;
        float s = squared * perSquaredDiameter;
        float arcPerChord = 1 + s * (1f / 6 + s * (3f / 40 + s * s * FarSideTerm));
        return rounder.Screen(MathF.Sqrt(squared) * arcPerChord);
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
        T dz = T.Load(stops.Z, first) - T.All(point.Z);
        var lengths = rounder.Screen(Arcs(dx * dx + dy * dy + dz * dz, perSquaredDiameter));
        return (lengths, lengths);
    }

    /// <summary>The arcs over chords, given the squares of those.</summary>
    [MethodImpl(Compile.Inline)]
    public static T Arcs<T>(T squared, float perSquaredDiameter)
        where T : struct, ILanes<T>
    {
        T s = squared * T.All(perSquaredDiameter);
        T chords = T.Sqrt(squared);
        T arcPerChord = T.All(1) + s * (T.All(1f / 6) + s * (T.All(3f / 40) + s * s * T.All(FarSideTerm)));
        return chords * arcPerChord;
    }

    /// <summary>The series of asin(x) / x, given the square of x.</summary>
    [MethodImpl(Compile.Inline)]
    private static double ArcPerChord(double s) =>
        1 + s * (1.0 / 6 + s * (3.0 / 40 + s * (15.0 / 336 + s * (105.0 / 3456 + s * (945.0 / 42240)))));
}

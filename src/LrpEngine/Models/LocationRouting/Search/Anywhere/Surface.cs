using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>
/// The plane or the globe, on which a depot may stand anywhere. On the globe a spot lies in space, so that neither a
/// pole nor the antimeridian is a special case.
/// </summary>
internal readonly struct Surface
{
    // Below this square of half a chord, two terms of the arc sine's series are exact to nine digits.
    private const double ShortSquare = 2e-3;

    private readonly double scale;

    // 0 in the plane.
    private readonly double radius;
    private readonly double perSquaredDiameter;

    public Surface(Distances distances)
    {
        scale = distances.Scale * distances.Detour;
        if (distances.Coordinates != Coordinates.Sphere)
            return;
        radius = SphereMetric.EarthRadiusKm * scale;
        perSquaredDiameter = 1 / (4 * radius * radius);
    }

    public bool IsGlobe => radius > 0;

    /// <summary>On the globe, <paramref name="x"/> is the longitude.</summary>
    public Spot SpotAt(double x, double y)
    {
        if (!IsGlobe)
            return new(scale * x, scale * y, 0);
        var direction = SphereMetric.Direction((x, y));
        return radius * new Spot(direction.X, direction.Y, direction.Z);
    }

    public Spot SpotOf(Node site) => SpotAt(site.X, site.Y);

    public (double X, double Y) PositionOf(Spot spot)
    {
        if (!IsGlobe)
            return (spot.X / scale, spot.Y / scale);
        double latitude = Math.Atan2(spot.Z, double.Hypot(spot.X, spot.Y));
        return (double.RadiansToDegrees(Math.Atan2(spot.Y, spot.X)), double.RadiansToDegrees(latitude));
    }

    /// <summary>The leg, before any rounding.</summary>
    [MethodImpl(Compile.Inline)]
    public double Distance(Spot from, Spot to)
    {
        double squared = (to - from).Dot(to - from);
        double chord = Math.Sqrt(squared);
        if (!IsGlobe)
            return chord;
        double s = squared * perSquaredDiameter;
        return s < ShortSquare
            ? chord * (1 + s * (1.0 / 6 + s * (3.0 / 40)))
            : 2 * radius * Math.Asin(Math.Min(1, Math.Sqrt(s)));
    }

    /// <summary>The step that <see cref="Moved"/> takes from one spot to another: as long as their distance.</summary>
    [MethodImpl(Compile.Inline)]
    public Spot Step(Spot from, Spot to)
    {
        var chord = to - from;
        if (!IsGlobe)
            return chord;
        var tangent = chord - chord.Dot(from) / (radius * radius) * from;
        double length = tangent.Length;
        return length > 0 ? Distance(from, to) / length * tangent : default;
    }

    public Spot Moved(Spot from, Spot step)
    {
        double length = step.Length;
        if (!IsGlobe || length == 0)
            return from + step;
        var (sin, cos) = Math.SinCos(length / radius);
        var moved = cos * from + sin * radius / length * step;
        return radius / moved.Length * moved;
    }

    /// <summary>The spot a part of the way from one to another.</summary>
    public Spot Between(Spot from, Spot to, double part) => part == 1 ? to : Moved(from, part * Step(from, to));
}

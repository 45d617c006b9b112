using LrpEngine.Geometry;

namespace LrpEngine.Modelling;

/// <summary>
/// The checkers' own reading of distances. It shares no arithmetic with the search, so that neither can hide a fault of
/// the other.
/// </summary>
internal sealed class CheckedLegs(Distances distances, double speed)
{
    /// <summary>
    /// Half of what the checker allows: a search may then add in any order, and a load that equals its limit still
    /// fits.
    /// </summary>
    public const double SearchLeeway = 1 + 5e-10;

    private const double EarthRadiusKm = 6371.0088;
    private const double Tolerance = 1e-9;

    private readonly double stepsPerUnit = Math.Pow(10, distances.Decimals);

    /// <summary>Whether a value keeps a limit, to the relative tolerance that all limits have.</summary>
    public static bool IsWithin(double value, double limit) => value - limit <= Tolerance * Math.Abs(value);

    /// <summary>Whether two amounts are equal, to the same tolerance.</summary>
    public static bool AreEqual(double one, double other) => IsWithin(one, other) && IsWithin(other, one);

    /// <summary>Null if the leg cannot be driven.</summary>
    public (double Length, double Time)? Between(Node from, Node to)
    {
        var road = RoadBetween(from, to);
        if (!double.IsFinite(road.Distance))
            return null;
        double length = Round(distances.Scale * road.Distance);
        return (length, double.IsNaN(road.Duration) ? length / speed : road.Duration);
    }

    /// <summary>The straight way, before any detour, scale or rounding; on the globe, in km.</summary>
    public double Beeline(Node from, Node to)
    {
        double dx = from.X - to.X;
        double dy = from.Y - to.Y;
        if (distances.Coordinates == Coordinates.Plane)
            return Math.Sqrt(dx * dx + dy * dy);
        double north = Math.Sin(double.DegreesToRadians(dy) / 2);
        double east = Math.Sin(double.DegreesToRadians(dx) / 2);
        double haversine =
            north * north
            + Math.Cos(double.DegreesToRadians(from.Y)) * Math.Cos(double.DegreesToRadians(to.Y)) * east * east;
        return 2 * EarthRadiusKm * Math.Asin(Math.Min(1, Math.Sqrt(haversine)));
    }

    /// <summary>Before scaling and rounding.</summary>
    private RoadSpan RoadBetween(Node from, Node to)
    {
        if (distances.Table is { } table)
        {
            if (table.TryFind(from, to, out var road))
                return road;
            if (!distances.EstimatesMissing)
                return new(double.PositiveInfinity, Duration: double.NaN);
        }
        return new(distances.Detour * Beeline(from, to), Duration: double.NaN);
    }

    private double Round(double length) =>
        distances.Rounding == Rounding.None ? length : RoundToWhole(length * stepsPerUnit) / stepsPerUnit;

    private double RoundToWhole(double length) =>
        distances.Rounding switch
        {
            Rounding.Nearest => Math.Floor(length + 0.5 + Tolerance),
            Rounding.Up => Math.Max(0, Math.Ceiling(length - Tolerance)),
            Rounding.Down => Math.Floor(length + Tolerance),
            _ => length,
        };
}

using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Osrm;

/// <summary>A point in millionths of a degree, as OSRM keeps it.</summary>
internal readonly record struct Position(int East, int North)
{
    private const double PerDegree = 1e6;

    public MapPoint Degrees => new(East / PerDegree, North / PerDegree);

    public static Position Of(Node site) =>
        new((int)Math.Round(Antimeridian.Wrap(site.X) * PerDegree), (int)Math.Round(site.Y * PerDegree));

    /// <summary>As a request has it: the longitude first, and never with an exponent.</summary>
    public override string ToString() => FormattableString.Invariant($"{Degrees.X:0.######},{Degrees.Y:0.######}");
}

using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>Legs from a distance table with too many sites for a square matrix.</summary>
internal readonly struct SparseTableMetric(RoadLegs roads) : IMetric
{
    public static int Axes => 0;

    public double Blocked => roads.Blocked;

    [MethodImpl(Compile.Inline)]
    public double Length(int from, int to) => roads.Length(from, to);

    [MethodImpl(Compile.Inline)]
    public double Time(int from, int to, double length) => roads.Time(from, to);

    [MethodImpl(Compile.Inline)]
    public float Screen(int site, in Point point, StopColumns stops, int stop, bool back) =>
        (float)(back ? roads.Length(stops.Site[stop], site) : roads.Length(site, stops.Site[stop]));

    [MethodImpl(Compile.Inline)]
    public void ScreenPath(int site, in Point point, PathOfStops path, float[] lengths) =>
        PathKernel.Scalar(in this, site, point, path, lengths);

    /// <summary>Each lane would cost a search of the table, so a plain loop is faster than a vector.</summary>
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
        InsertionKernel.Scalar(in this, site, point, stops, first, legs, blinks, extra);
}

using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Depots.Trunks;

/// <summary>The legs that trunk routes drive. The depots are the sites from 0, and the plants follow them.</summary>
/// <param name="ruler">A leg's length; infinite if it cannot be driven.</param>
internal sealed class TrunkLegs(Point[] points, int depots, Func<int, int, double> ruler)
{
    // The legs between so many sites take 32 MB.
    private const int MostKept = 2048;

    // A row is measured at its first use. Two threads may both do so, and get the same.
    private readonly double[]?[]? rows = points.Length <= MostKept ? new double[points.Length][] : null;

    public Point[] Points => points;

    public int Depots => depots;

    [MethodImpl(Compile.Inline)]
    public int SiteOf(int plant) => depots + plant;

    /// <summary>Infinite if the leg cannot be driven.</summary>
    [MethodImpl(Compile.Inline)]
    public double Between(int from, int to) => rows is null ? ruler(from, to) : (rows[from] ?? Measure(rows, from))[to];

    /// <summary>Measures a site's legs now, for a caller that must not allocate later.</summary>
    public void Prepare(int site) => Between(site, site);

    private double[] Measure(double[]?[] kept, int from)
    {
        var row = new double[points.Length];
        for (int to = 0; to < row.Length; to++)
            row[to] = to == from ? 0 : ruler(from, to);
        Volatile.Write(ref kept[from], row);
        return row;
    }
}

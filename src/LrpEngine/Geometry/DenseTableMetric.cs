using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>Legs from a distance table, spread into square matrices.</summary>
internal readonly struct DenseTableMetric : IWideMetric
{
    /// <summary>Above this the matrices outgrow the caches, and then memory.</summary>
    public const int MostSites = 2000;

    private readonly int sites;
    private readonly double[] lengths;
    private readonly double[] times;

    // A leg's floats in both directions share a cell, the outward one in the low half, so a scan loads one cell for
    // each stop.
    private readonly ulong[] screens;
    private readonly ulong[] timeScreens;

    [MethodImpl(Compile.Hot)]
    public DenseTableMetric(RoadLegs roads, bool timed)
    {
        sites = roads.Sites;
        Blocked = roads.Blocked;
        lengths = new double[sites * sites];
        times = timed ? new double[sites * sites] : [];
        for (int from = 0; from < sites; from++)
        {
            for (int to = 0; to < sites; to++)
            {
                lengths[from * sites + to] = roads.Length(from, to);
                if (timed)
                    times[from * sites + to] = roads.Time(from, to);
            }
        }
        screens = BothWays(lengths, sites);
        timeScreens = timed ? BothWays(times, sites) : [];
    }

    public static int Axes => 0;

    public double Blocked { get; }

    [MethodImpl(Compile.Inline)]
    public double Length(int from, int to) => lengths[from * sites + to];

    [MethodImpl(Compile.Inline)]
    public double Time(int from, int to, double length) => times[from * sites + to];

    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<ulong> TimesOf(int site) => timeScreens.AsSpan(site * sites, sites);

    [MethodImpl(Compile.Inline)]
    public float Screen(int site, in Point point, StopColumns stops, int stop, bool back)
    {
        ulong both = screens[site * sites + stops.Site[stop]];
        return BitConverter.UInt32BitsToSingle((uint)(both >> (back ? 32 : 0)));
    }

    [MethodImpl(Compile.Inline)]
    public void ScreenPath(int site, in Point point, PathOfStops path, float[] lengths) =>
        PathKernel.Wide(in this, site, point, path, lengths);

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

    // Lanes past a route's end hold the sites of older routes, or 0, so every index is inside the row.
    [MethodImpl(Compile.Inline)]
    public (T Outward, T Homeward) Screen<T>(int site, in Point point, StopColumns stops, int first)
        where T : struct, ILanes<T> => T.Gather(ref screens[site * sites], ref stops.Site[first]);

    [MethodImpl(Compile.Hot)]
    private static ulong[] BothWays(double[] matrix, int sites)
    {
        var cells = new ulong[matrix.Length];
        for (int from = 0; from < sites; from++)
        {
            for (int to = 0; to < sites; to++)
            {
                var (there, back) = (matrix[from * sites + to], matrix[to * sites + from]);
                cells[from * sites + to] = FloatPair.Of(Untabled.IfNaN(there), Untabled.IfNaN(back));
            }
        }
        return cells;
    }
}

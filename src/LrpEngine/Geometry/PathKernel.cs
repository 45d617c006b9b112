using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LrpEngine.Geometry;

/// <summary>The screened lengths from one site to every stop of a path.</summary>
internal static class PathKernel
{
    /// <summary>The most floats that it writes beyond those asked for.</summary>
    public const int Overshoot = 8;

    /// <summary>Routes are seldom long enough for vectors of more than 256 bits.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Wide<TMetric>(in TMetric metric, int site, in Point point, PathOfStops path, float[] lengths)
        where TMetric : struct, IWideMetric
    {
        if (!Simd.IsOn)
            Scalar(metric, site, point, path, lengths);
        else if (Vector256.IsHardwareAccelerated)
            Wide<TMetric, Lanes256>(metric, site, point, path, lengths);
        else
            Wide<TMetric, Lanes128>(metric, site, point, path, lengths);
    }

    /// <summary>The plain twin of <see cref="Wide{TMetric}"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Scalar<TMetric>(in TMetric metric, int site, in Point point, PathOfStops path, float[] lengths)
        where TMetric : struct, IMetric
    {
        for (int stop = 0; stop < path.Count; stop++)
            lengths[stop] = Unsafe.AsRef(in metric).Screen(site, point, path.Stops, path.First + stop, back: false);
    }

    [MethodImpl(Compile.Inline)]
    private static void Wide<TMetric, T>(in TMetric metric, int site, in Point point, PathOfStops path, float[] lengths)
        where TMetric : struct, IWideMetric
        where T : struct, ILanes<T>
    {
        var vectors = MemoryMarshal.Cast<float, T>(lengths.AsSpan());
        for (int i = 0; i * T.Count < path.Count; i++)
            vectors[i] = Unsafe.AsRef(in metric).Screen<T>(site, point, path.Stops, path.First + i * T.Count).Outward;
    }
}

/// <summary>So many consecutive stops, from the first on.</summary>
internal readonly record struct PathOfStops(StopColumns Stops, int First, int Count);

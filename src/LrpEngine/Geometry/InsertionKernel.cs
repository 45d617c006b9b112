using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LrpEngine.Geometry;

/// <summary>The leg, counted from 0, at which a site is best put into a path, and the screened detour.</summary>
internal readonly record struct Insertion(float Detour, int Leg)
{
    public bool Found => Detour < Blinks.Never / 2;
}

/// <summary>Prices a site at every position of a path.</summary>
internal static class InsertionKernel
{
    /// <summary>The floats in the widest vector that this machine runs.</summary>
    public static int Width =>
        Vector512.IsHardwareAccelerated ? 16
        : Vector256.IsHardwareAccelerated ? 8
        : 4;

    /// <summary>The width that the search uses, which is one float's without vectors.</summary>
    public static int VectorBits => 32 * (Simd.IsOn ? Width : 1);

    /// <summary>
    /// The shortest detour to a site from the <paramref name="legs"/> legs that start at stop <paramref name="first"/>.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static Insertion Scan<TMetric>(
        this ref TMetric metric,
        int site,
        in Point point,
        StopColumns stops,
        int first,
        int legs,
        Blinks blinks
    )
        where TMetric : struct, IMetric => metric.Scan(site, point, stops, first, legs, blinks, default(NoSurcharge));

    /// <summary>Scans with the widest vectors that this machine runs.</summary>
    [MethodImpl(Compile.Inline)]
    public static Insertion Widest<TMetric, TExtra>(
        in TMetric metric,
        int site,
        in Point point,
        StopColumns stops,
        int first,
        int legs,
        Blinks blinks,
        TExtra extra
    )
        where TMetric : struct, IWideMetric
        where TExtra : struct, ILegSurcharge
    {
        if (!Simd.IsOn)
            return Scalar(metric, site, point, stops, first, legs, blinks, extra);
        if (Vector512.IsHardwareAccelerated)
            return Wide<TMetric, TExtra, Lanes512>(metric, site, point, stops, first, legs, blinks, extra);
        if (Vector256.IsHardwareAccelerated)
            return Wide<TMetric, TExtra, Lanes256>(metric, site, point, stops, first, legs, blinks, extra);
        return Wide<TMetric, TExtra, Lanes128>(metric, site, point, stops, first, legs, blinks, extra);
    }

    /// <summary>Scans with vectors of at most 256 bits.</summary>
    [MethodImpl(Compile.Inline)]
    public static Insertion UpTo256<TMetric, TExtra>(
        in TMetric metric,
        int site,
        in Point point,
        StopColumns stops,
        int first,
        int legs,
        Blinks blinks,
        TExtra extra
    )
        where TMetric : struct, IWideMetric
        where TExtra : struct, ILegSurcharge =>
        !Simd.IsOn ? Scalar(metric, site, point, stops, first, legs, blinks, extra)
        : Vector256.IsHardwareAccelerated
            ? Wide<TMetric, TExtra, Lanes256>(metric, site, point, stops, first, legs, blinks, extra)
        : Wide<TMetric, TExtra, Lanes128>(metric, site, point, stops, first, legs, blinks, extra);

    /// <summary>
    /// A vector of stops holds one leg fewer than it has lanes, and each stop's distance serves the legs on both sides.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static Insertion Wide<TMetric, TExtra, T>(
        in TMetric metric,
        int site,
        in Point point,
        StopColumns stops,
        int first,
        int legs,
        Blinks blinks,
        TExtra extra
    )
        where TMetric : struct, IWideMetric
        where TExtra : struct, ILegSurcharge
        where T : struct, ILanes<T>
    {
        // Each detour gives up enough low bits to hold the number of its leg, so one minimum finds both.
        int tagMask = (int)(uint.MaxValue >> BitOperations.LeadingZeroCount((uint)(legs + T.Count)));
        var least = T.All(Blinks.Never);
        int leg = 0;
        do
        {
            var (outward, homeward) = Unsafe.AsRef(in metric).Screen<T>(site, point, stops, first + leg);

            // The last lane holds no leg, and nor do those past the route's end. They are ruled out like blinks.
            int legsToCome = legs - leg - (T.Count - 1);
            var ruledOut =
                T.Load(blinks.Pattern, (blinks.Offset + leg) & (Blinks.Period - 1))
                + T.Load(blinks.Pattern, Blinks.TailMask - (T.Count - 1) - AtMostZero(legsToCome));

            var onward = T.Next(outward);
            var detours = homeward + onward + (ruledOut - T.Load(stops.Leg, first + leg));
            detours = extra.Add(detours, first + leg, homeward, onward);
            least = T.Min(least, T.Tag(detours, leg, tagMask));
            leg += T.Count - 1;
        } while (leg < legs);
        int tagged = BitConverter.SingleToInt32Bits(T.Least(least));
        return new(BitConverter.Int32BitsToSingle(tagged & ~tagMask), tagged & tagMask);
    }

    /// <summary>The plain twin of <see cref="Wide"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public static Insertion Scalar<TMetric, TExtra>(
        in TMetric metric,
        int site,
        in Point point,
        StopColumns stops,
        int first,
        int legs,
        Blinks blinks,
        TExtra extra
    )
        where TMetric : struct, IMetric
        where TExtra : struct, ILegSurcharge
    {
        ref var lengths = ref Unsafe.AsRef(in metric);
        var best = new Insertion(Blinks.Never, 0);
        float homeward = lengths.Screen(site, point, stops, first, back: true);
        for (int leg = 0; leg < legs; leg++)
        {
            float outward = lengths.Screen(site, point, stops, first + leg + 1, back: false);
            float ruledOut = blinks.Pattern[(blinks.Offset + leg) & (Blinks.Period - 1)];
            float detour = homeward + outward + (ruledOut - stops.Leg[first + leg]);
            detour = extra.Add<Lane>(new(detour), first + leg, new(homeward), new(outward)).Value;
            if (detour < best.Detour)
                best = new(detour, leg);

            // Only a table can make the way back differ from the way out.
            homeward = TMetric.Axes == 0 ? lengths.Screen(site, point, stops, first + leg + 1, back: true) : outward;
        }
        return best;
    }

    /// <summary>The lesser of a value and 0, without a branch.</summary>
    [MethodImpl(Compile.Inline)]
    private static int AtMostZero(int value) => value & (value >> 31);
}

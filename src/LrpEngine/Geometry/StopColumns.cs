using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CommunityToolkit.HighPerformance;

namespace LrpEngine.Geometry;

/// <summary>
/// Paths of sites as parallel arrays, padded so that a kernel may read and write whole vectors past a path's end.
/// </summary>
internal sealed class StopColumns(int capacity)
{
    /// <summary>
    /// Copies move this many stops at a time, so they may write up to this many, less one, past their end.
    /// </summary>
    public const int Block = 8;

    // Two of the widest vectors.
    private const int Padding = 32;

    public readonly int[] Site = new int[capacity + Padding];
    public readonly float[] X = new float[capacity + Padding];
    public readonly float[] Y = new float[capacity + Padding];
    public readonly float[] Z = new float[capacity + Padding];

    /// <summary>The length from a stop to the next, for screening.</summary>
    public readonly float[] Leg = new float[capacity + Padding];

    public int Capacity { get; } = capacity;

    [MethodImpl(Compile.Inline)]
    public void Set<TMetric>(int index, int site, in Point point)
        where TMetric : struct, IMetric
    {
        Site[index] = site;
        if (TMetric.Axes == 0)
            return;
        X.DangerousGetReferenceAt(index) = point.X;
        Y.DangerousGetReferenceAt(index) = point.Y;
        if (TMetric.Axes == 3)
            Z.DangerousGetReferenceAt(index) = point.Z;
    }

    /// <summary>Copies at least one stop, to a separate or a lower place.</summary>
    [MethodImpl(Compile.Inline)]
    public void Copy<TMetric>(int from, int to, int count)
        where TMetric : struct, IMetric
    {
        int done = 0;
        do
        {
            CopyBlock<TMetric>((uint)(from + done), (uint)(to + done));
            done += Block;
        } while (done < count);
    }

    /// <summary>Moves exactly so many stops, to any place.</summary>
    [MethodImpl(Compile.Inline)]
    public void Move<TMetric>(int from, int to, int count)
        where TMetric : struct, IMetric
    {
        Site.AsSpan(from, count).CopyTo(Site.AsSpan(to));
        Leg.AsSpan(from, count).CopyTo(Leg.AsSpan(to));
        if (TMetric.Axes == 0)
            return;
        X.AsSpan(from, count).CopyTo(X.AsSpan(to));
        Y.AsSpan(from, count).CopyTo(Y.AsSpan(to));
        if (TMetric.Axes == 3)
            Z.AsSpan(from, count).CopyTo(Z.AsSpan(to));
    }

    /// <summary>Moves at least one stop up by one place.</summary>
    [MethodImpl(Compile.Inline)]
    public void OpenGap<TMetric>(int at, int count)
        where TMetric : struct, IMetric
    {
        // From the last block down, so that none is overwritten before it has moved.
        int block = at + ((count - 1) & -Block);
        do
        {
            CopyBlock<TMetric>((uint)block, (uint)block + 1);
            block -= Block;
        } while (block >= at);
    }

    [MethodImpl(Compile.Inline)]
    private void CopyBlock<TMetric>(nuint from, nuint to)
        where TMetric : struct, IMetric
    {
        CopyBlock(ref Site.DangerousGetReference(), from, to);
        CopyBlock(ref Leg.DangerousGetReference(), from, to);
        if (TMetric.Axes == 0)
            return;
        CopyBlock(ref X.DangerousGetReference(), from, to);
        CopyBlock(ref Y.DangerousGetReference(), from, to);
        if (TMetric.Axes == 3)
            CopyBlock(ref Z.DangerousGetReference(), from, to);
    }

    /// <summary>The two places may overlap, so the whole block is read before any of it is written.</summary>
    /// <remarks>A vector that the CPU lacks is copied as a plain struct, piece by piece, which would not do.</remarks>
    [MethodImpl(Compile.Inline)]
    public static void CopyBlock<T>(ref T column, nuint from, nuint to)
    {
        if (Vector256.IsHardwareAccelerated)
        {
            Vector256.LoadUnsafe(ref column, from).StoreUnsafe(ref column, to);
        }
        else if (Vector128.IsHardwareAccelerated)
        {
            var lower = Vector128.LoadUnsafe(ref column, from);
            var upper = Vector128.LoadUnsafe(ref column, from + Block / 2);
            lower.StoreUnsafe(ref column, to);
            upper.StoreUnsafe(ref column, to + Block / 2);
        }
        else
        {
            var source = MemoryMarshal.CreateSpan(ref Unsafe.Add(ref column, from), Block);
            source.CopyTo(MemoryMarshal.CreateSpan(ref Unsafe.Add(ref column, to), Block));
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LrpEngine.Geometry;

/// <summary>Compares 64 values with a threshold at once, such as the room in 64 routes with a demand.</summary>
internal static class ThresholdKernel
{
    /// <summary>The arrays that it reads are padded to a multiple of this.</summary>
    public const int Block = 64;

    /// <summary>Bit i is set where the value at <paramref name="first"/> + i is at least the threshold.</summary>
    [MethodImpl(Compile.Inline)]
    public static ulong AtLeast(float[] values, int first, float threshold)
    {
        if (!Simd.IsOn)
            return Scalar(values, first, threshold);
        if (Vector512.IsHardwareAccelerated)
            return Wide<Lanes512>(values, first, threshold);
        return Vector256.IsHardwareAccelerated
            ? Wide<Lanes256>(values, first, threshold)
            : Wide<Lanes128>(values, first, threshold);
    }

    [MethodImpl(Compile.Inline)]
    public static ulong Wide<T>(float[] values, int first, float threshold)
        where T : struct, ILanes<T>
    {
        ulong bits = 0;
        for (int i = 0; i < Block; i += T.Count)
            bits |= (ulong)T.AtLeast(T.Load(values, first + i), T.All(threshold)) << i;
        return bits;
    }

    /// <summary>How many of some values are below the threshold. The array must be padded by a vector.</summary>
    [MethodImpl(Compile.Inline)]
    public static int CountBelow(float[] values, int first, int count, float threshold)
    {
        if (!Simd.IsOn)
            return ScalarCountBelow(values, first, count, threshold);
        if (Vector512.IsHardwareAccelerated)
            return CountBelow<Lanes512>(values, first, count, threshold);
        return Vector256.IsHardwareAccelerated
            ? CountBelow<Lanes256>(values, first, count, threshold)
            : CountBelow<Lanes128>(values, first, count, threshold);
    }

    [MethodImpl(Compile.Inline)]
    public static int CountBelow<T>(float[] values, int first, int count, float threshold)
        where T : struct, ILanes<T>
    {
        int atLeast = 0;
        int done = 0;
        for (; done + T.Count < count; done += T.Count)
            atLeast += BitOperations.PopCount(T.AtLeast(T.Load(values, first + done), T.All(threshold)));
        uint last = T.AtLeast(T.Load(values, first + done), T.All(threshold));
        return count - atLeast - BitOperations.PopCount(last & ((1u << (count - done)) - 1));
    }

    /// <summary>The plain twin of <see cref="CountBelow{T}"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public static int ScalarCountBelow(float[] values, int first, int count, float threshold)
    {
        int below = 0;
        foreach (float value in values.AsSpan(first, count))
            below += value >= threshold ? 0 : 1;
        return below;
    }

    /// <summary>The plain twin of <see cref="Wide"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public static ulong Scalar(float[] values, int first, float threshold)
    {
        ulong bits = 0;
        for (int i = 0; i < Block; i++)
            bits |= (values[first + i] >= threshold ? 1UL : 0) << i;
        return bits;
    }
}

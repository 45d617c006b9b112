using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace LrpEngine.Geometry;

/// <summary>
/// Searches and sums short stretches of a column, such as a route's sites or a customer's periods. A plain loop, or the
/// library's, would end at a branch that cannot be predicted.
/// </summary>
/// <remarks>It reads unchecked, up to <see cref="Padding"/> places past a stretch.</remarks>
internal static class RowKernel
{
    public const int Padding = 16;

    /// <summary>The most values that one word of bits tells of.</summary>
    public const int Block = 16;

    private const int SignBit = 31;

    /// <summary>Where a value first lies in a stretch, or -1.</summary>
    [MethodImpl(Compile.Inline)]
    public static int IndexOf(int[] column, int first, int count, int value) =>
        Simd.IsOn ? WideIndexOf(column, first, count, value) : ScalarIndexOf(column, first, count, value);

    /// <summary>Bit i is set where value i of a stretch has a bit, for the first <see cref="Block"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public static uint WithBit(int[] column, int first, int count, int bit) =>
        Simd.IsOn ? WideWithBit(column, first, count, bit) : ScalarWithBit(column, first, count, bit);

    /// <summary>The same for values that are not negative.</summary>
    [MethodImpl(Compile.Inline)]
    public static uint NotNegative(int[] column, int first, int count) =>
        WithBit(column, first, count, SignBit) ^ FirstOfBlock(count);

    /// <summary>The same for values that are below a limit, and for all if that is no number.</summary>
    [MethodImpl(Compile.Inline)]
    public static uint Below(float[] column, int first, int count, float limit) =>
        Simd.IsOn ? WideBelow(column, first, count, limit) : ScalarBelow(column, first, count, limit);

    /// <summary>
    /// The least of the first <see cref="Block"/> values, but for its last few bits, and its place among them.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static (float Value, int Place) Least(float[] column, int first, int count) =>
        Simd.IsOn ? WideLeast(column, first, count) : ScalarLeast(column, first, count);

    [MethodImpl(Compile.Inline)]
    public static double Sum(double[] column, int first, int count) =>
        Simd.IsOn ? WideSum(column, first, count) : ScalarSum(column, first, count);

    [MethodImpl(Compile.Inline)]
    public static int WideIndexOf(int[] column, int first, int count, int value)
    {
        for (int done = 0; done < count; done += Block)
        {
            uint found = 0;
            for (int lane = 0; lane < Block; lane += Vector<int>.Count)
            {
                var values = Vector.LoadUnsafe(ref column.DangerousGetReferenceAt(first + done), (uint)lane);
                found |= Simd.Bits(Vector.Equals(values, Vector.Create(value))) << lane;
            }

            found &= FirstOfBlock(count - done);
            if (found != 0)
                return done + BitOperations.TrailingZeroCount(found);
        }

        return -1;
    }

    [MethodImpl(Compile.Inline)]
    public static int ScalarIndexOf(int[] column, int first, int count, int value)
    {
        var values = column.AsSpan(first, count);
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] == value)
                return i;
        }

        return -1;
    }

    [MethodImpl(Compile.Inline)]
    public static uint WideWithBit(int[] column, int first, int count, int bit)
    {
        uint found = 0;
        for (int lane = 0; lane < Block; lane += Vector<int>.Count)
        {
            var values = Vector.LoadUnsafe(ref column.DangerousGetReferenceAt(first), (uint)lane);
            found |= Simd.Bits(values << (SignBit - bit)) << lane;
        }

        return found & FirstOfBlock(count);
    }

    [MethodImpl(Compile.Inline)]
    public static uint ScalarWithBit(int[] column, int first, int count, int bit)
    {
        var values = column.AsSpan(first, Math.Min(count, Block));
        uint found = 0;
        for (int i = 0; i < values.Length; i++)
            found |= (uint)(values[i] >> bit & 1) << i;
        return found;
    }

    [MethodImpl(Compile.Inline)]
    public static uint WideBelow(float[] column, int first, int count, float limit)
    {
        uint atLeast = 0;
        for (int lane = 0; lane < Block; lane += Vector<float>.Count)
        {
            var values = Vector.LoadUnsafe(ref column.DangerousGetReferenceAt(first), (uint)lane);
            atLeast |= Simd.Bits(Vector.GreaterThanOrEqual(values, Vector.Create(limit))) << lane;
        }

        return ~atLeast & FirstOfBlock(count);
    }

    [MethodImpl(Compile.Inline)]
    public static uint ScalarBelow(float[] column, int first, int count, float limit)
    {
        var values = column.AsSpan(first, Math.Min(count, Block));
        uint found = 0;
        for (int i = 0; i < values.Length; i++)
            found |= (values[i] >= limit ? 0 : 1u) << i;
        return found;
    }

    /// <summary>A value's place rides in its low bits, so that one minimum finds both.</summary>
    [MethodImpl(Compile.Inline)]
    public static (float Value, int Place) WideLeast(float[] column, int first, int count)
    {
        var least = Vector.Create(float.MaxValue);
        for (int lane = 0; lane < Block; lane += Vector<float>.Count)
        {
            var places = Vector<int>.Indices + Vector.Create(lane);
            var values = Vector.LoadUnsafe(ref column.DangerousGetReferenceAt(first), (uint)lane).As<float, int>();
            var lesser = Vector.MinNative(least, (values & Vector.Create(-Block) | places).As<int, float>());
            least = Vector.ConditionalSelect(Vector.LessThan(places, Vector.Create(count)), lesser, least);
        }

        int tagged = BitConverter.SingleToInt32Bits(Simd.Least(least));
        return (BitConverter.Int32BitsToSingle(tagged & -Block), tagged & (Block - 1));
    }

    [MethodImpl(Compile.Inline)]
    public static (float Value, int Place) ScalarLeast(float[] column, int first, int count)
    {
        var values = column.AsSpan(first, Math.Min(count, Block));
        int place = 0;
        for (int i = 1; i < values.Length; i++)
            place = values[i] < values[place] ? i : place;
        return (values[place], place);
    }

    [MethodImpl(Compile.Inline)]
    public static double WideSum(double[] column, int first, int count)
    {
        var sum = Vector<double>.Zero;
        int done = 0;
        do
        {
            for (int lane = 0; lane < Block; lane += Vector<double>.Count)
            {
                var terms = Vector.LoadUnsafe(ref column.DangerousGetReferenceAt(first + done), (uint)lane);
                sum += terms & Simd.Below(count - done - lane);
            }

            done += Block;
        } while (done < count);
        return Vector.Sum(sum);
    }

    [MethodImpl(Compile.Inline)]
    public static double ScalarSum(double[] column, int first, int count)
    {
        double sum = 0;
        foreach (double term in column.AsSpan(first, count))
            sum += term;
        return sum;
    }

    [MethodImpl(Compile.Inline)]
    private static uint FirstOfBlock(int count) => (1u << Math.Min(count, Block)) - 1;
}

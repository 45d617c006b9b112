using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CommunityToolkit.HighPerformance;

namespace LrpEngine.Geometry;

/// <summary>
/// Works on a short run of a column that ends at a large number, as a trip's customers end at a facility. A plain loop
/// would end at a branch that cannot be predicted.
/// </summary>
/// <remarks>It reads and rewrites unchecked, up to <see cref="RowKernel.Padding"/> places past a run.</remarks>
internal static class RunKernel
{
    private const int Block = RowKernel.Block;

    // A sum takes so many terms at a time on any machine, so that it rounds alike on all.
    private const int SumBlock = 8;

    /// <summary>The first place from one on whose value is at least a limit. There must be one.</summary>
    [MethodImpl(Compile.Inline)]
    public static int End(int[] column, int place, int limit) =>
        Simd.IsOn ? WideEnd(column, place, limit) : ScalarEnd(column, place, limit, direction: 1);

    /// <summary>The same from a place back.</summary>
    [MethodImpl(Compile.Inline)]
    public static int Start(int[] column, int place, int limit) =>
        Simd.IsOn ? WideStart(column, place, limit) : ScalarEnd(column, place, limit, direction: -1);

    /// <summary>
    /// The end of the run from a place on, and the sum of the terms that its values number. Every value of the column
    /// must number a term.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static (int End, double Sum) Total(int[] column, int place, int limit, double[] terms) =>
        Simd.IsOn ? WideTotal(column, place, limit, terms) : ScalarTotal(column, place, limit, terms);

    [MethodImpl(Compile.Inline)]
    public static void Fill(float[] column, int first, int count, float value)
    {
        if (Simd.IsOn)
            WideFill(column, first, count, value);
        else
            ScalarFill(column, first, count, value);
    }

    [MethodImpl(Compile.Inline)]
    public static int WideEnd(int[] column, int place, int limit)
    {
        uint found = AtLeast(column, place, limit);
        while (found == 0)
        {
            place += Block;
            found = AtLeast(column, place, limit);
        }

        return place + BitOperations.TrailingZeroCount(found);
    }

    [MethodImpl(Compile.Inline)]
    public static int WideStart(int[] column, int place, int limit)
    {
        for (; place >= Block - 1; place -= Block)
        {
            int first = place - (Block - 1);
            uint found = AtLeast(column, first, limit);
            if (found != 0)
                return first + BitOperations.Log2(found);
        }

        return ScalarEnd(column, place, limit, direction: -1);
    }

    [MethodImpl(Compile.Inline)]
    public static int ScalarEnd(int[] column, int place, int limit, int direction)
    {
        while (column[place] < limit)
            place += direction;
        return place;
    }

    [MethodImpl(Compile.Inline)]
    public static (int End, double Sum) WideTotal(int[] column, int place, int limit, double[] terms)
    {
        int end = WideEnd(column, place, limit);
        var sum = Vector256<double>.Zero;
        do
        {
            sum += TermsAt(column, place, end, terms) + TermsAt(column, place + SumBlock / 2, end, terms);
            place += SumBlock;
        } while (place < end);
        var halves = sum.GetLower() + sum.GetUpper();
        return (end, halves[0] + halves[1]);
    }

    [MethodImpl(Compile.Inline)]
    public static (int End, double Sum) ScalarTotal(int[] column, int place, int limit, double[] terms)
    {
        double sum = 0;
        while (column[place] < limit)
        {
            sum += terms[column[place]];
            place++;
        }

        return (place, sum);
    }

    [MethodImpl(Compile.Inline)]
    public static void WideFill(float[] column, int first, int count, float value)
    {
        int done = 0;
        do
        {
            ref float start = ref column.DangerousGetReferenceAt(first + done);
            var isInRun = Vector.LessThan(Vector<int>.Indices, Vector.Create(count - done));
            Vector
                .ConditionalSelect(isInRun, Vector.Create(value), Vector.LoadUnsafe(ref start))
                .StoreUnsafe(ref start);
            done += Vector<float>.Count;
        } while (done < count);
    }

    [MethodImpl(Compile.Inline)]
    public static void ScalarFill(float[] column, int first, int count, float value)
    {
        for (int place = first; place < first + count; place++)
            column[place] = value;
    }

    /// <summary>Bit i is set where value i of a block is at least a limit.</summary>
    [MethodImpl(Compile.Inline)]
    private static uint AtLeast(int[] column, int first, int limit)
    {
        uint found = 0;
        for (int lane = 0; lane < Block; lane += Vector<int>.Count)
        {
            var values = Vector.LoadUnsafe(ref column.DangerousGetReferenceAt(first), (uint)lane);
            found |= Simd.Bits(Vector.GreaterThanOrEqual(values, Vector.Create(limit))) << lane;
        }

        return found;
    }

    /// <summary>Four terms, with 0 for those from the end on.</summary>
    [MethodImpl(Compile.Inline)]
    private static Vector256<double> TermsAt(int[] column, int first, int end, double[] terms)
    {
        var numbers = column.AsSpan(first, Vector256<double>.Count);
        var values = Vector256.Create(terms[numbers[0]], terms[numbers[1]], terms[numbers[2]], terms[numbers[3]]);
        return values & Vector256.LessThan(Vector256<long>.Indices, Vector256.Create((long)(end - first))).AsDouble();
    }
}

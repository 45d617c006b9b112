using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Geometry;

namespace LrpEngine.Routing.Storage;

/// <summary>A table of numbers, such as one for each product, whose rows are whole vectors.</summary>
internal sealed class Rows(int count, int width)
{
    public static readonly Rows None = new(0, 0);

    private readonly double[] cells = new double[count * width];

    public int Count { get; } = count;

    public int Width { get; } = width;

    public Span<double> this[int row]
    {
        [MethodImpl(Compile.Inline)]
        get => cells.AsSpan(row * Width, Width);
    }

    /// <summary>The numbers that a kernel takes of a row at a time.</summary>
    public static int Lanes => Simd.IsOn ? Vector<double>.Count : 1;

    /// <summary>The width that holds so many numbers.</summary>
    public static int WidthFor(int numbers) => (numbers + Lanes - 1) / Lanes * Lanes;

    [MethodImpl(Compile.Inline)]
    public static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> row) => row.Cast<double, Vector<double>>();

    /// <summary>Adds a multiple of a row, or of as much of it as the sum holds.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Add(Span<double> sum, ReadOnlySpan<double> row, double times = 1)
    {
        if (!Simd.IsOn)
        {
            for (int i = 0; i < sum.Length; i++)
                sum[i] += times * row[i];
            return;
        }

        var sums = sum.Cast<double, Vector<double>>();
        var terms = Vectors(row)[..sums.Length];
        for (int i = 0; i < sums.Length; i++)
            sums[i] += times * terms[i];
    }
}

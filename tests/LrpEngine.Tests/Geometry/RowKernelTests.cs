using LrpEngine.Geometry;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Geometry;

/// <summary>A stretch lies among other values, for a kernel that overruns to find.</summary>
public sealed class RowKernelTests
{
    private const int Length = 60 + RowKernel.Padding;

    [SeededProperty(MaxTest = 300)]
    public void Searches_of_whole_numbers_match_their_scalar_twins(int seed)
    {
        var random = new Random(seed);
        int[] column = [.. Enumerable.Range(0, Length).Select(_ => random.Next(-8, 24))];
        (int first, int count) = (random.Next(20), random.Next(40));
        (int value, int bit) = (random.Next(24), random.Next(32));
        Assert.Equal(column.AsSpan(first, count).IndexOf(value), RowKernel.ScalarIndexOf(column, first, count, value));
        Assert.Equal(column.AsSpan(first, count).IndexOf(value), RowKernel.WideIndexOf(column, first, count, value));
        Assert.Equal(
            RowKernel.ScalarWithBit(column, first, count, bit),
            RowKernel.WideWithBit(column, first, count, bit)
        );
    }

    [SeededProperty(MaxTest = 300)]
    public void Searches_of_floats_match_their_scalar_twins(int seed)
    {
        var random = new Random(seed);
        float[] column = [.. Enumerable.Range(0, Length).Select(_ => (float)random.Next(-8, 50))];
        (int first, int count) = (random.Next(20), 1 + random.Next(39));
        float limit = random.Next(10) == 0 ? float.NaN : random.Next(50);
        Assert.Equal(
            RowKernel.ScalarBelow(column, first, count, limit),
            RowKernel.WideBelow(column, first, count, limit)
        );

        var (least, place) = RowKernel.WideLeast(column, first, count);
        Assert.Equal(RowKernel.ScalarLeast(column, first, count).Value, least);
        Assert.InRange(place, 0, count - 1);
        Assert.Equal(least, column[first + place]);
    }

    [SeededProperty]
    public void A_sum_matches_its_scalar_twin(int seed)
    {
        var random = new Random(seed);
        double[] column = [.. Enumerable.Range(0, Length).Select(_ => (double)random.Next(100))];
        (int first, int count) = (random.Next(20), random.Next(40));
        Assert.Equal(RowKernel.ScalarSum(column, first, count), RowKernel.WideSum(column, first, count));
    }
}

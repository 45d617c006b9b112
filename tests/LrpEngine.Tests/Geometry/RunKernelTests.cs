using LrpEngine.Geometry;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Geometry;

/// <summary>A run lies among other values, for a kernel that overruns to find.</summary>
public sealed class RunKernelTests
{
    private const int Length = 80;
    private const int Limit = 30;

    [SeededProperty(MaxTest = 300)]
    public void The_ends_and_the_total_of_a_run_match_their_scalar_twins(int seed)
    {
        var random = new Random(seed);
        int[] column = [.. Enumerable.Range(0, Length + RowKernel.Padding).Select(_ => random.Next(Limit + 2))];
        column[0] = Limit;
        column[Length - 1] = Limit;
        double[] terms = [.. Enumerable.Range(0, Limit + 2).Select(_ => (double)random.Next(1, 100))];
        int place = random.Next(Length);
        Assert.Equal(RunKernel.ScalarEnd(column, place, Limit, -1), RunKernel.WideStart(column, place, Limit));
        Assert.Equal(RunKernel.ScalarEnd(column, place, Limit, 1), RunKernel.WideEnd(column, place, Limit));
        Assert.Equal(
            RunKernel.ScalarTotal(column, place, Limit, terms),
            RunKernel.WideTotal(column, place, Limit, terms)
        );
    }

    [SeededProperty]
    public void A_fill_matches_its_scalar_twin(int seed)
    {
        var random = new Random(seed);
        float[] expected = [.. Enumerable.Range(0, Length + RowKernel.Padding).Select(place => (float)place)];
        float[] filled = [.. expected];
        (int first, int count) = (random.Next(40), random.Next(40));
        RunKernel.ScalarFill(expected, first, count, -1);
        RunKernel.WideFill(filled, first, count, -1);
        Assert.Equal(expected, filled);
    }
}

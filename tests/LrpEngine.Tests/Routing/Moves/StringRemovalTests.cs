using LrpEngine.Routing.Moves;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Routing.Moves;

public sealed class StringRemovalTests
{
    [SeededProperty(MaxTest = 60)]
    public void The_strings_that_are_drawn_are_just_those_that_span_the_stop_and_keep_the_limits(int seed, bool splits)
    {
        var random = Rng.FromSeed(seed);
        int size = 1 + random.Below(7);
        int at = random.Below(size);
        int room = 1 + random.Below(6);
        int longest = 1 + random.Below(6);
        var removal = new StringRemoval(longest, MostStrings: 1, SplitChance: splits ? 0.5 : 0);

        var counts = Enumerable.Range(0, size + 1);
        var allowed =
            from first in counts
            from head in counts.Skip(1)
            from kept in counts
            from tail in counts
            let end = first + head + kept + tail
            where first <= at && at < end && end <= size && head + tail <= Math.Min(room, longest)
            where (kept == 0 && tail == 0) || (splits && kept > 0 && tail > 0)
            select new StringCut(first, head, kept, tail);
        var drawn = Enumerable.Range(0, 20_000).Select(_ => removal.Draw(size, at, room, ref random));
        Assert.Equal(allowed.ToHashSet(), drawn.ToHashSet());
    }

    [Fact]
    public void A_split_string_leaves_its_middle_on_the_route()
    {
        int[] removed = new int[3];
        new StringCut(First: 1, Head: 2, Kept: 2, Tail: 1).Copy([10, 11, 12, 13, 14, 15, 16], removed);
        Assert.Equal([11, 12, 15], removed);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(50)]
    public void A_ruin_removes_as_many_stops_on_average_however_long_the_routes(int size)
    {
        const int Ruins = 5000;
        var removal = StringRemoval.For(size, meanRemoved: 10, longestString: 10, splitChance: 0.5);
        var routes = new EvenRoutes(size);
        var random = Rng.FromSeed(1);
        for (int i = 0; i < Ruins; i++)
            removal.RemoveAround(0, new int[40], ref routes, ref random);
        Assert.Equal(10, (double)routes.Removed / Ruins, 0.5);
    }

    /// <summary>Every site is on a route of its own, of one size.</summary>
    private sealed class EvenRoutes(int size) : IStringSource
    {
        public int Removed { get; private set; }

        public int RemoveAt(int site, int wanted, in StringRemoval removal, ref Rng random)
        {
            Removed += removal.Draw(size, 0, size, ref random).Length;
            return 1;
        }
    }
}

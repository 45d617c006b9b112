using LrpEngine.Routing.Storage;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Routing.Storage;

public sealed class BlocksTests
{
    private const int Slots = 6;
    private const int Stride = 5;
    private const int MostTouched = 3;

    [SeededProperty(MaxTest = 30)]
    public void A_slot_moves_to_a_block_that_nobody_needs_and_an_undo_brings_it_back_with_its_header(int seed)
    {
        var random = new Random(seed);
        var blocks = new Blocks<int>(Slots, Stride, MostTouched);
        for (int transaction = 0; transaction < 30; transaction++)
        {
            int[] starts = [.. blocks.Starts];
            int[] headers = [.. blocks.Headers];
            int[] touched =
            [
                .. Enumerable.Range(0, Slots).OrderBy(_ => random.Next()).Take(random.Next(MostTouched + 1)),
            ];
            foreach (var (change, slot) in touched.Index())
            {
                Assert.Equal(starts[slot], blocks.Move(slot));
                Assert.Equal(starts[slot], blocks.FormerStart(change));
                blocks.Headers[slot] = random.Next();
            }
            AssertApart(blocks, [.. starts, .. touched.Select(slot => blocks.Starts[slot])]);
            Assert.Equal(
                touched.Length < MostTouched ? Slots : MostTouched,
                Enumerable.Range(0, Slots).Count(blocks.MayTouch)
            );

            if (random.Next(2) == 0)
            {
                starts = [.. blocks.Starts];
                headers = [.. blocks.Headers];
                blocks.Commit();
            }
            else
                blocks.Undo();
            Assert.Equal(starts, blocks.Starts);
            Assert.Equal(headers, blocks.Headers);
        }
    }

    private static void AssertApart(Blocks<int> blocks, int[] starts)
    {
        int[] cells = [.. starts.SelectMany(start => Enumerable.Range(start, Stride))];
        Assert.Distinct(cells);
        Assert.All(cells, cell => Assert.InRange(cell, 0, blocks.ArenaSize - 1));
    }
}

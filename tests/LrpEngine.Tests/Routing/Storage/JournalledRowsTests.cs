using LrpEngine.Routing.Storage;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Routing.Storage;

public sealed class JournalledRowsTests
{
    private const int Count = 5;
    private const int Width = 3;

    [SeededProperty(MaxTest = 30)]
    public void Rows_read_as_a_plain_table_that_is_copied_at_each_commit(int seed)
    {
        var random = new Random(seed);
        var rows = new JournalledRows<int>(Count, Width, mostChanges: 2);
        int[] committed = new int[Count * Width];
        for (int transaction = 0; transaction < 30; transaction++)
        {
            int[] current = [.. committed];
            foreach (int row in random.GetItems([random.Next(Count), random.Next(Count)], random.Next(6)))
            {
                int column = random.Next(Width);
                current[row * Width + column] = random.Next();
                rows.Change(row)[column] = current[row * Width + column];
            }
            Assert.Equal(current, Cells(rows));

            if (random.Next(2) == 0)
            {
                rows.Commit();
                committed = current;
            }
            else
                rows.Undo();
            Assert.Equal(committed, Cells(rows));
        }
    }

    private static int[] Cells(JournalledRows<int> rows) =>
        [.. Enumerable.Range(0, rows.Count).SelectMany(row => rows[row].ToArray())];
}

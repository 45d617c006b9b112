using LrpEngine.Geometry;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Geometry;

public sealed class RoadsTests
{
    private const int Places = 6;

    [SeededProperty]
    public void A_pair_takes_its_first_row_or_else_that_of_the_other_way(int seed)
    {
        var random = new Random(seed);
        int[] rows = [.. Enumerable.Range(0, random.Next(40))];
        int[] from = Array.ConvertAll(rows, _ => random.Next(Places));
        int[] to = Array.ConvertAll(rows, _ => random.Next(Places));
        int FirstRow(int start, int end) => Array.FindIndex(rows, row => from[row] == start && to[row] == end);

        // A road's distance is its row, which tells where it came from.
        var given = Array.ConvertAll(rows, row => new RoadSpan(row, double.NaN));
        List<int> repeated = [];
        var roads = new Roads(Places, from, to, given, (row, _) => repeated.Add(row));

        Assert.Equal(rows.Where(row => FirstRow(from[row], to[row]) != row), repeated.Order());
        for (int start = 0; start < Places; start++)
        {
            foreach (int end in Enumerable.Range(0, Places).Except([start]))
            {
                int expected = FirstRow(start, end) >= 0 ? FirstRow(start, end) : FirstRow(end, start);
                Assert.Equal(expected, roads.TryFind(start, end, out var road) ? road.Distance : -1);
            }
        }
    }

    [Fact]
    public void A_shortcut_leads_only_through_sites_that_may_be_passed()
    {
        // Sites on a line, where a leg costs the square of its length.
        static double Ruler(int from, int to) => (from - to) * (from - to);

        var shortcuts = Shortcuts.Find(5, Ruler, mayPass: site => site != 2)!;

        Assert.Equal([1, 3], shortcuts.Between(0, 4));
        Assert.Equal(1 + 4 + 1, shortcuts.ToMetric().Length(0, 4));
        Assert.Null(Shortcuts.Find(5, Ruler, mayPass: _ => false));
    }
}

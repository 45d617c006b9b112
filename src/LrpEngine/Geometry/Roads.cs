using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>A leg of a distance table. An infinite distance cannot be driven; a NaN duration was not given.</summary>
internal readonly record struct RoadSpan(double Distance, double Duration);

/// <summary>
/// A distance table between numbered places, as sparse as it came. A pair given one way only holds both ways.
/// </summary>
internal sealed class Roads
{
    // While the table is built, a road is an entry in a long: its far end in the high half, then this bit if it is the
    // mirror image of its row, then the row. Sorted entries thus have a pair's own rows before its mirror images.
    private const long Mirrored = 1L << 31;

    // Compressed sparse rows: the roads from a place lie together, from firstOf[place] up to firstOf[place + 1].
    private readonly int[] firstOf;
    private readonly int[] ends;
    private readonly RoadSpan[] roads;

    /// <param name="repeated">Told of each row that repeats the pair of an earlier one, and of that one.</param>
    [MethodImpl(Compile.Hot)]
    public Roads(
        int places,
        ReadOnlySpan<int> from,
        ReadOnlySpan<int> to,
        ReadOnlySpan<RoadSpan> given,
        Action<int, int> repeated
    )
    {
        if (TrySpreadFull(places, from, to, given) is { } full)
        {
            roads = full;
            firstOf = [.. Enumerable.Range(0, places + 1).Select(place => place * (places - 1))];
            ends = EndsOfFull(places);
            return;
        }
        int[] start = StartOfEachPlace(places, from, to);
        long[] entries = FileUnderBothEnds(start, from, to);

        // Of the entries for one pair, the first is kept: a mirror image only where the pair has no row of its own.
        firstOf = new int[places + 1];
        int kept = 0;
        for (int place = 0; place < places; place++)
        {
            entries.AsSpan(start[place]..start[place + 1]).Sort();
            long previous = -1;
            for (int i = start[place]; i < start[place + 1]; i++)
            {
                long entry = entries[i];
                bool isSamePair = EndOf(entry) == EndOf(previous);
                if (!isSamePair && EndOf(entry) != place)
                    entries[kept++] = entry;
                if (isSamePair && (entry & Mirrored) == 0)
                    repeated(RowOf(entry), RowOf(previous));
                previous = entry;
            }
            firstOf[place + 1] = kept;
        }

        ends = new int[kept];
        roads = new RoadSpan[kept];
        for (int i = 0; i < kept; i++)
        {
            ends[i] = EndOf(entries[i]);
            roads[i] = given[RowOf(entries[i])];
        }
    }

    public int Places => firstOf.Length - 1;

    public bool HasDurations => Array.Exists(roads, road => !double.IsNaN(road.Duration));

    /// <summary>The other places that the table pairs with this one, in ascending order.</summary>
    public ReadOnlySpan<int> EndsFrom(int place) => ends.AsSpan(firstOf[place]..firstOf[place + 1]);

    /// <summary>The roads to <see cref="EndsFrom"/>, in the same order.</summary>
    public ReadOnlySpan<RoadSpan> RoadsFrom(int place) => roads.AsSpan(firstOf[place]..firstOf[place + 1]);

    /// <summary>A place may be beyond the table's, and then has no roads.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryFind(int from, int to, out RoadSpan road)
    {
        road = new(0, 0);
        if (from == to)
            return true;
        if (from >= Places)
            return false;
        int low = firstOf[from];
        int high = firstOf[from + 1];

        // A row that has every other place needs no search.
        if (high - low == Places - 1 && to < Places)
        {
            road = roads[low + to - (to > from ? 1 : 0)];
            return true;
        }
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (ends[middle] < to)
                low = middle + 1;
            else
                high = middle;
        }
        if (low == firstOf[from + 1] || ends[low] != to)
            return false;
        road = roads[low];
        return true;
    }

    /// <summary>A table that has every pair once each way needs no sorting. Null for any other.</summary>
    [MethodImpl(Compile.Hot)]
    private static RoadSpan[]? TrySpreadFull(
        int places,
        ReadOnlySpan<int> from,
        ReadOnlySpan<int> to,
        ReadOnlySpan<RoadSpan> given
    )
    {
        if (places < 2 || given.Length < (long)places * (places - 1))
            return null;
        var full = new RoadSpan[places * (places - 1)];
        var isGiven = new bool[places * places];
        int count = 0;
        for (int row = 0; row < given.Length; row++)
        {
            var (start, end) = (from[row], to[row]);
            if (isGiven[start * places + end])
                return null;
            isGiven[start * places + end] = true;
            if (start == end)
                continue;
            full[start * (places - 1) + end - (end > start ? 1 : 0)] = given[row];
            count++;
        }
        return count == full.Length ? full : null;
    }

    [MethodImpl(Compile.Hot)]
    private static int[] EndsOfFull(int places)
    {
        var ends = new int[places * (places - 1)];
        for (int place = 0; place < places; place++)
        {
            for (int other = 0; other < places - 1; other++)
                ends[place * (places - 1) + other] = other + (other >= place ? 1 : 0);
        }
        return ends;
    }

    [MethodImpl(Compile.Inline)]
    private static int[] StartOfEachPlace(int places, ReadOnlySpan<int> from, ReadOnlySpan<int> to)
    {
        var start = new int[places + 1];
        for (int row = 0; row < from.Length; row++)
        {
            start[from[row] + 1]++;
            start[to[row] + 1]++;
        }
        for (int place = 0; place < places; place++)
            start[place + 1] += start[place];
        return start;
    }

    [MethodImpl(Compile.Inline)]
    private static long[] FileUnderBothEnds(int[] start, ReadOnlySpan<int> from, ReadOnlySpan<int> to)
    {
        var next = (int[])start.Clone();
        var entries = new long[start[^1]];
        for (int row = 0; row < from.Length; row++)
        {
            entries[next[from[row]]] = Entry(to[row], row);
            next[from[row]]++;
            entries[next[to[row]]] = Entry(from[row], row) | Mirrored;
            next[to[row]]++;
        }
        return entries;
    }

    [MethodImpl(Compile.Inline)]
    private static long Entry(int end, int row) => ((long)end << 32) | (uint)row;

    [MethodImpl(Compile.Inline)]
    private static int EndOf(long entry) => (int)(entry >> 32);

    [MethodImpl(Compile.Inline)]
    private static int RowOf(long entry) => (int)(entry & int.MaxValue);
}

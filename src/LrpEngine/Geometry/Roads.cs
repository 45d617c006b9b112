using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>A leg of a distance table. An infinite distance cannot be driven; a NaN duration was not given.</summary>
internal readonly record struct RoadSpan(double Distance, double Duration);

/// <summary>
/// A distance table between numbered places, as sparse as it came. A pair given one way only holds both ways.
/// </summary>
internal sealed class Roads
{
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
        // Every row is filed under both of its ends, and the mirror image is dropped where the table has a row of its
        // own.
        var start = new int[places + 1];
        for (int row = 0; row < from.Length; row++)
        {
            start[from[row] + 1]++;
            start[to[row] + 1]++;
        }
        for (int place = 0; place < places; place++)
            start[place + 1] += start[place];
        var next = (int[])start.Clone();
        var entries = new long[start[places]];
        const long Mirrored = 1L << 31;
        for (int row = 0; row < from.Length; row++)
        {
            entries[next[from[row]]++] = (long)to[row] << 32 | (uint)row;
            entries[next[to[row]]++] = (long)from[row] << 32 | Mirrored | (uint)row;
        }

        firstOf = new int[places + 1];
        int kept = 0;
        for (int place = 0; place < places; place++)
        {
            entries.AsSpan(start[place]..start[place + 1]).Sort();
            long last = -1;
            for (int i = start[place]; i < start[place + 1]; i++)
            {
                long entry = entries[i];
                long end = entry >> 32;
                if (end != last >> 32 && end != place)
                    entries[kept++] = entry;
                if (end == last >> 32 && (entry & Mirrored) == 0)
                    repeated((int)entry, (int)last);
                last = entry;
            }
            firstOf[place + 1] = kept;
        }
        ends = new int[kept];
        roads = new RoadSpan[kept];
        for (int i = 0; i < kept; i++)
        {
            ends[i] = (int)(entries[i] >> 32);
            roads[i] = given[(int)(entries[i] & int.MaxValue)];
        }
    }

    public int Places => firstOf.Length - 1;

    public bool HasDurations => Array.Exists(roads, road => !double.IsNaN(road.Duration));

    /// <summary>The other places that the table pairs with this one, in ascending order.</summary>
    public ReadOnlySpan<int> EndsFrom(int place) => ends.AsSpan(firstOf[place]..firstOf[place + 1]);

    /// <summary>The roads to <see cref="EndsFrom"/>, in the same order.</summary>
    public ReadOnlySpan<RoadSpan> RoadsFrom(int place) => roads.AsSpan(firstOf[place]..firstOf[place + 1]);

    [MethodImpl(Compile.Hot)]
    public bool TryFind(int from, int to, out RoadSpan road)
    {
        road = new(0, 0);
        if (from == to)
            return true;
        int low = firstOf[from];
        int high = firstOf[from + 1];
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
}

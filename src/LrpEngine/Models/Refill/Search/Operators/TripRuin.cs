using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// Removes a string of customers from each of a few trips, and names the rotations around them as the targets of the
/// insertion that follows.
/// </summary>
internal sealed class TripRuin<TMetric>(WorkingRotations<TMetric> plan, TripInsertion<TMetric> insertion)
    where TMetric : struct, IMetric
{
    // Near the values of Christiaens and Vanden Berghe 2020, which are 10, 10 and 0.5.
    private const double MeanRemoved = 9;
    private const double LongestString = 10;
    private const double SplitChance = 0.3;

    // Far above the mean, so it seldom cuts a ruin short.
    private const int MostRemoved = 32;

    // The rotations of at least so many neighbours are targets, however few strings are removed.
    private const int TargetNeighbours = 32;

    private readonly RefillNetwork network = plan.Network;
    private readonly int[] removed = new int[MostRemoved];

    // For each customer, the last step that ruined its trip.
    private readonly long[] ruinedIn = new long[plan.Network.Customers];
    private long step;
    private double longest;
    private double mostStrings;

    public void FitTo(double customersPerTrip)
    {
        longest = Math.Clamp(customersPerTrip, 1, LongestString);
        mostStrings = 4 * MeanRemoved / (1 + longest) - 1;
    }

    /// <summary>Returns the customers that it removed.</summary>
    /// <param name="threshold">Grows by what the refills of emptied trips could save, since those may go later.</param>
    [MethodImpl(Compile.Inline)]
    public Span<int> RemoveAround(int seed, ref double threshold, ref Rng random)
    {
        step++;
        int strings = (int)(1 + random.NextDouble() * mostStrings);
        int count = RemoveString(seed, removed, ref threshold, ref random);
        var neighbours = network.Neighbours[seed];
        for (int i = 0; i < neighbours.Length && (strings > 1 || i < TargetNeighbours); i++)
        {
            int neighbour = neighbours[i];
            int slot = plan.SlotOf[neighbour];
            if (slot < 0)
                continue;
            insertion.AddTarget(slot);
            if (strings <= 1 || ruinedIn[neighbour] == step || count == MostRemoved || !plan.Blocks.MayTouch(slot))
                continue;
            count += RemoveString(neighbour, removed.AsSpan(count), ref threshold, ref random);
            strings--;
        }

        insertion.AddTarget(plan.SlotOf[seed]);
        return removed.AsSpan(0, count);
    }

    [MethodImpl(Compile.Hot)]
    private int RemoveString(int customer, Span<int> room, ref double threshold, ref Rng random)
    {
        int slot = plan.SlotOf[customer];
        var sites = plan.SitesOf(slot);
        int at = sites.IndexOf(customer);
        int from = MarkRuined(sites, at, -1);
        int to = MarkRuined(sites, at, 1);
        int size = to - from - 1;
        int length = Math.Min((int)(1 + random.NextDouble() * double.MinNative(size, longest)), room.Length);
        int kept = 0;
        int head = length;
        if (length > 1 && length < size && random.Chance(SplitChance))
        {
            kept = 1 + random.Below(size - length);
            head = 1 + random.Below(length - 1);
        }

        int earliest = Math.Max(from + 1, at - length - kept + 1);
        int latest = Math.Min(at, to - length - kept);
        int first = earliest + random.Below(latest - earliest + 1);
        for (int i = 0; i < length; i++)
            room[i] = sites[first + i + (i < head ? 0 : kept)];
        if (length == size)
            threshold += Math.Max(network.UseCost[sites[from]], network.UseCost[sites[to]]) + network.Scales.Step;
        if (kept > 0)
            plan.Splice(slot, first + head + kept, length - head, []);
        plan.Splice(slot, first, head, []);
        return length;
    }

    /// <summary>
    /// Marks the customers from a position to one end of their trip, and returns that end's position.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private int MarkRuined(ReadOnlySpan<int> sites, int position, int direction)
    {
        while (!network.IsLoading(sites[position]))
        {
            ruinedIn[sites[position]] = step;
            position += direction;
        }

        return position;
    }
}

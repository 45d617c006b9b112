using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Moves;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// The <see cref="StringRemoval"/> of a refill plan, in which each trip counts as a route. It names the rotations
/// around the seed as the targets of the insertion that follows.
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
    private int removedCount;
    private StringRemoval strings;

    public void FitTo(double customersPerTrip) =>
        strings = StringRemoval.For(customersPerTrip, MeanRemoved, LongestString, SplitChance);

    /// <summary>Returns the customers that it removed.</summary>
    /// <param name="threshold">Grows by what the refills of emptied trips could save, since those may go later.</param>
    [MethodImpl(Compile.Inline)]
    public Span<int> RemoveAround(int seed, ref double threshold, ref Rng random)
    {
        step++;
        removedCount = 0;
        var source = new Source(this, ref threshold);
        strings.RemoveAround(seed, network.Neighbours[seed], ref source, ref random);
        AddTargetsAround(seed);
        return removed.AsSpan(0, removedCount);
    }

    /// <summary>The same for customers that are given.</summary>
    [MethodImpl(Compile.Hot)]
    public void Remove(ReadOnlySpan<int> customers, int seed, ref double threshold)
    {
        foreach (int customer in customers)
        {
            int slot = plan.SlotOf[customer];
            var sites = plan.SitesOf(slot);
            int at = sites.IndexOf(customer);
            if (network.IsLoading(sites[at - 1]) && network.IsLoading(sites[at + 1]))
                threshold += SavingOfEmptyTrip(sites[at - 1], sites[at + 1]);
            plan.Splice(slot, at, 1, []);
            insertion.AddTarget(slot);
        }

        AddTargetsAround(seed);
    }

    [MethodImpl(Compile.Inline)]
    private void AddTargetsAround(int seed)
    {
        var neighbours = network.Neighbours[seed];
        foreach (int neighbour in neighbours[..Math.Min(neighbours.Length, TargetNeighbours)])
        {
            if (plan.SlotOf[neighbour] >= 0)
                insertion.AddTarget(plan.SlotOf[neighbour]);
        }
    }

    [MethodImpl(Compile.Inline)]
    private double SavingOfEmptyTrip(int from, int to) =>
        Math.Max(network.UseCost[from], network.UseCost[to]) + network.Scales.Step;

    /// <summary>
    /// Makes a customer's rotation a target, and removes a string there unless its trip has lost one.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private bool TryRemoveAt(int customer, in StringRemoval removal, ref double threshold, ref Rng random)
    {
        int slot = plan.SlotOf[customer];
        if (slot < 0)
            return false;
        insertion.AddTarget(slot);
        if (ruinedIn[customer] == step || removedCount == MostRemoved || !plan.Blocks.MayTouch(slot))
            return false;
        RemoveString(slot, customer, removal, ref threshold, ref random);
        return true;
    }

    [MethodImpl(Compile.Hot)]
    private void RemoveString(int slot, int customer, in StringRemoval removal, ref double threshold, ref Rng random)
    {
        var sites = plan.SitesOf(slot);
        int at = sites.IndexOf(customer);
        int from = MarkRuined(sites, at, -1);
        int to = MarkRuined(sites, at, 1);
        int first = from + 1;
        var trip = sites[first..to];
        var cut = removal.Draw(trip.Length, at - first, MostRemoved - removedCount, ref random);
        cut.Copy(trip, removed.AsSpan(removedCount));
        removedCount += cut.Length;
        if (cut.Length == trip.Length)
            threshold += SavingOfEmptyTrip(sites[from], sites[to]);
        if (cut.Tail > 0)
            plan.Splice(slot, first + cut.TailFirst, cut.Tail, []);
        plan.Splice(slot, first + cut.First, cut.Head, []);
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

    private readonly ref struct Source(TripRuin<TMetric> ruin, ref double threshold) : IStringSource
    {
        private readonly ref double threshold = ref threshold;

        [MethodImpl(Compile.Inline)]
        public int RemoveAt(int site, int wanted, in StringRemoval removal, ref Rng random) =>
            ruin.TryRemoveAt(site, removal, ref threshold, ref random) ? 1 : 0;
    }
}

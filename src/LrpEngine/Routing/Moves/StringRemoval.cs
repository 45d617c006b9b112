using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// Removes a string of consecutive customers from each of a few routes around one customer (Christiaens and Vanden
/// Berghe 2020).
/// </summary>
internal sealed class StringRemoval<TMetric, TCost>(WorkingPlan<TMetric, TCost> plan)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
{
    // The paper's values, which suit routes of up to this many customers. Longer routes gain from larger ruins, up to a
    // point.
    private const double MeanRemoved = 10;
    private const double LongestString = 10;
    private const double SplitChance = 0.5;
    private const double ShortRoute = 8;
    private const double Growth = 0.3;
    private const double MostGrowth = 1.6;

    // Half of the split strings keep a short stretch, and the others take both ends off a route.
    private const int LongestKept = 10;

    private double longest;
    private double mostStrings;

    /// <summary>Short routes give short strings, so more of them are cut.</summary>
    public void FitTo(double customersPerRoute)
    {
        double scale = Math.Clamp(Math.Pow(customersPerRoute / ShortRoute, Growth), 1, MostGrowth);
        longest = Math.Clamp(customersPerRoute, 1, scale * LongestString);
        mostStrings = 4 * scale * MeanRemoved / (1 + longest) - 1;
    }

    /// <summary>Returns how many customers it removed, at least the one given or a neighbour on its route.</summary>
    [MethodImpl(Compile.Hot)]
    public int RemoveAround(int seed, Span<int> removed, ref Rng random)
    {
        int strings = (int)(1 + random.NextDouble() * mostStrings);
        int count = RemoveString(seed, removed, ref random);
        var routes = plan.Store.Routes;
        int[] routeOf = plan.RouteOf;
        if (--strings == 0)
            return count;
        foreach (int neighbour in plan.Network.Neighbours[seed])
        {
            int slot = routeOf[neighbour];
            if (slot < 0 || routes[slot].Touched)
                continue;
            if (count == removed.Length)
                break;
            count += RemoveString(neighbour, removed[count..], ref random);
            if (--strings == 0)
                break;
        }
        return count;
    }

    /// <summary>A split string leaves a stretch in its middle where it is.</summary>
    [MethodImpl(Compile.Hot)]
    private int RemoveString(int customer, Span<int> removed, ref Rng random)
    {
        int slot = plan.RouteOf[customer];
        var customers = plan.Store.CustomersOf(slot);
        int size = customers.Length;
        int at = customers.IndexOf(customer);
        int length = Math.Min((int)(1 + random.NextDouble() * double.MinNative(size, longest)), removed.Length);
        int kept = 0;
        int head = length;
        if (length > 1 && length < size && random.Chance(SplitChance))
        {
            kept = random.Chance(0.5) ? 1 + random.Below(Math.Min(size - length, LongestKept)) : size - length;
            head = 1 + random.Below(length - 1);
        }
        int earliest = Math.Max(0, at - length - kept + 1);
        int latest = Math.Min(at, size - length - kept);
        int first = earliest + random.Below(latest - earliest + 1);
        for (int i = 0; i < length; i++)
            removed[i] = customers[first + i + (i < head ? 0 : kept)];
        if (kept > 0)
            plan.Remove(slot, first + head + kept + 1, length - head);
        plan.Remove(slot, first + 1, head);
        return length;
    }
}

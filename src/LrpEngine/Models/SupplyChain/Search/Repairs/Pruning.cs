using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Takes the visits out of a route that it does as well without.</summary>
internal sealed class Pruning<TMetric>(WorkingRoutes<TMetric> plan)
    where TMetric : struct, IMetric
{
    // The most stops of a shortcut.
    private const int LongestWay = 64;

    private readonly SupplyNetwork network = plan.Network;
    private readonly int[] way = new int[LongestWay];

    /// <summary>
    /// Takes out the visits that move nothing and are no shortcut, and makes one of two in a row at a site.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Prune(int slot)
    {
        int before = plan.Blocks.Headers[slot].Count;
        for (int i = before; i > 0; i--)
        {
            var visits = plan.VisitsOf(slot);
            if (visits[i].IsIdle && !(network.HasShortcuts && IsShortcut(slot, i - 1, i + 1)))
            {
                plan.Remove(slot, i, 1);
                continue;
            }

            bool isRepeated = i + 2 < visits.Length && visits[i].Site == visits[i + 1].Site;
            if (isRepeated && TryMoveCargo(ref visits[i + 1], ref visits[i]))
                plan.Remove(slot, i + 1, 1);
        }

        if (RepeatsItsStart(slot))
            plan.Remove(slot, 1, 1);
        if (plan.Blocks.Headers[slot].Count < before)
            plan.Refresh(slot);
        if (network.HasShortcuts)
            PruneWays(slot);
    }

    /// <summary>Whether the first stop only loads at the base, which the start can do.</summary>
    [MethodImpl(Compile.Inline)]
    private bool RepeatsItsStart(int slot)
    {
        if (plan.Blocks.Headers[slot].Count == 0)
            return false;
        var visits = plan.VisitsOf(slot);
        return visits[1].Site == visits[0].Site && visits[1].Lots == LotPool.None;
    }

    /// <summary>False if the pool has no room for the lots.</summary>
    private bool TryMoveCargo(ref Visit from, ref Visit to)
    {
        var lots = plan.Lots.From(from.Lots);
        int count = 0;
        foreach (var _ in lots)
            count++;
        if (plan.Lots.Free < count)
            return false;
        plan.Release(ref from);
        foreach (var lot in lots)
            plan.Deliver(ref to, lot.Demand, lot.Stock, lot.Quantity);
        to.Loaded += from.Loaded;
        return true;
    }

    /// <summary>Whether the stops between two visits make the way shorter or quicker than the direct leg.</summary>
    private bool IsShortcut(int slot, int from, int to)
    {
        if (plan.Blocks.Headers[slot].Vehicle is not { } vehicle)
            return false;
        var visits = plan.VisitsOf(slot);
        double length = visits[from].Length;
        double time = visits[from].Travel;
        foreach (ref readonly var passed in visits[(from + 1)..to])
        {
            length += passed.Length;
            time += network.Sites[passed.Site].StopTime + passed.Travel;
        }

        if (length >= plan.Metric.Blocked)
            return false;
        double directLength = plan.Metric.Length(visits[from].Site, visits[to].Site);
        if (length < directLength * (1 - Orders.RoundingError))
            return true;
        double directTime = plan.Travel(visits[from].Site, visits[to].Site, directLength, vehicle);
        return time < directTime * (1 - Orders.RoundingError);
    }

    /// <summary>Takes out each run of idle visits that the route does as well without.</summary>
    private void PruneWays(int slot)
    {
        ref readonly var route = ref plan.Blocks.Headers[slot];
        for (int last = route.Count; last > 0; last--)
        {
            var visits = plan.VisitsOf(slot);
            if (!visits[last].IsIdle)
                continue;
            int first = last;
            while (first > 1 && visits[first - 1].IsIdle)
                first--;
            PruneWay(slot, first, last - first + 1);
            last = first;
        }
    }

    /// <summary>Takes out a run of idle visits, and puts it back if the route is then late or dearer.</summary>
    private void PruneWay(int slot, int first, int count)
    {
        ref readonly var route = ref plan.Blocks.Headers[slot];
        bool mayBeNeeded = count < route.Count && count <= way.Length && IsShortcut(slot, first - 1, first + count);
        if (mayBeNeeded)
            plan.SitesOf(slot).Slice(first - 1, count).CopyTo(way);
        double cost = route.Cost;
        bool wasLate = route.IsLate;
        plan.Remove(slot, first, count);
        plan.Refresh(slot);

        // A leg without a road is bridged anew, so that other ways get their turn.
        if (!mayBeNeeded || plan.VisitsOf(slot)[first - 1].Length >= plan.Metric.Blocked)
            return;
        if (!route.IsLate && (wasLate || route.Cost <= cost))
            return;
        for (int i = 0; i < count; i++)
            plan.Insert(slot, first - 1 + i, way[i]);
        plan.Refresh(slot);
    }
}

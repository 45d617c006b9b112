using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.MultiPeriod.Search.Operators;

/// <summary>
/// Cuts two legs of one period, and joins the ends the other way: 2-opt on one route, and 2-opt* between two of a
/// depot's.
/// </summary>
internal sealed class JoinStops<TMetric>(WorkingTimetable<TMetric> plan, Rescheduling<TMetric> rescheduling)
    : IPeriodOperator
    where TMetric : struct, IMetric
{
    // The second cut is beside one of so many neighbours, mostly a near one.
    private const int Neighbours = 24;

    // Most pairs of cuts fail at a glance, so a step draws several.
    private const int Tries = 6;

    // The stops of the new routes.
    private int[] first = [];
    private int[] second = [];

    public void Reset()
    {
        if (first.Length < plan.Members.Length)
        {
            first = new int[plan.Members.Length];
            second = new int[plan.Members.Length];
        }
    }

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        var near = plan.Network.Neighbours[customer];
        int period = rescheduling.DrawVisit(customer, ref random);
        if (period < 0 || near.IsEmpty)
            return false;
        int slot = plan.SlotOf(customer, period);
        int at = plan.PositionOf(customer, slot);
        for (int tries = 0; tries < Tries; tries++)
        {
            int neighbour = near[SkewedDraw.Below(Math.Min(near.Length, Neighbours), ref random)];
            int otherSlot = plan.SlotOf(neighbour, period);
            if (otherSlot == WorkingTimetable<TMetric>.NoVisit || DepotOf(otherSlot) != DepotOf(slot))
                continue;

            // A cut is before (0) or after (1) its customer. Two on the same side join them by reversing a stretch.
            bool isOneRoute = slot == otherSlot;
            int side = random.Below(2);
            int otherSide = isOneRoute ? side : random.Below(2);
            bool reverses = side == otherSide;
            Cut a = new(slot, at + side);
            Cut b = new(otherSlot, plan.PositionOf(neighbour, otherSlot) + otherSide);
            bool changesNothing = isOneRoute && Math.Abs(a.Head - b.Head) < 2;
            if (changesNothing || Saving(a, b, reverses) < -threshold)
                continue;
            if (isOneRoute)
                Reverse(slot, Math.Min(a.Head, b.Head), Math.Max(a.Head, b.Head));
            else
                Exchange(a, b, reverses);
            return true;
        }

        return false;
    }

    [MethodImpl(Compile.Inline)]
    private int DepotOf(int slot) => plan.Store.Routes[slot].Depot;

    /// <summary>As if a stretch were as long in both directions. The edit itself is priced exactly.</summary>
    [MethodImpl(Compile.Inline)]
    private double Saving(Cut a, Cut b, bool reverses)
    {
        ReadOnlySpan<int> one = plan.Store.Stops.Site.AsSpan(plan.Store.Routes[a.Slot].Start + a.Head, 2);
        ReadOnlySpan<int> other = plan.Store.Stops.Site.AsSpan(plan.Store.Routes[b.Slot].Start + b.Head, 2);
        ref var metric = ref plan.Metric;
        double joined = reverses
            ? metric.Length(one[0], other[0]) + metric.Length(one[1], other[1])
            : metric.Length(one[0], other[1]) + metric.Length(other[0], one[1]);
        return plan.Horizon.PerLength * (metric.Length(one[0], one[1]) + metric.Length(other[0], other[1]) - joined);
    }

    private void Reverse(int slot, int from, int to)
    {
        var stops = first.AsSpan(0, plan.Store.Routes[slot].Count);
        plan.Store.CustomersOf(slot).CopyTo(stops);
        stops[from..to].Reverse();
        plan.ReplaceRoute(slot, stops, []);
    }

    /// <summary>Swaps the tails of two routes; or joins head to head and tail to tail, if it reverses.</summary>
    private void Exchange(Cut a, Cut b, bool reverses)
    {
        var one = plan.Store.CustomersOf(a.Slot);
        var other = plan.Store.CustomersOf(b.Slot);
        Span<int> front;
        Span<int> back;
        if (reverses)
        {
            front = Concatenate(one[..a.Head], other[..b.Head], first);
            front[a.Head..].Reverse();
            back = Concatenate(one[a.Head..], other[b.Head..], second);
            back[..(one.Length - a.Head)].Reverse();
        }
        else
        {
            front = Concatenate(one[..a.Head], other[b.Head..], first);
            back = Concatenate(other[..b.Head], one[a.Head..], second);
        }

        plan.DropRoute(a.Slot);
        plan.ReplaceRoute(b.Slot, front, back);
    }

    [MethodImpl(Compile.Inline)]
    private static Span<int> Concatenate(ReadOnlySpan<int> head, ReadOnlySpan<int> tail, Span<int> buffer)
    {
        head.CopyTo(buffer);
        tail.CopyTo(buffer[head.Length..]);
        return buffer[..(head.Length + tail.Length)];
    }

    /// <param name="Head">The number of customers before the cut.</param>
    private readonly record struct Cut(int Slot, int Head);
}

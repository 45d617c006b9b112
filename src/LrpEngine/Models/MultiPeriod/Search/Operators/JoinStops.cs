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
    private const int Neighbours = 24;
    private const int Tries = 6;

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
        int at = plan.Store.CustomersOf(slot).IndexOf(customer);
        for (int tries = 0; tries < Tries; tries++)
        {
            int neighbour = near[(int)(Math.Min(near.Length, Neighbours) * random.NextDouble() * random.NextDouble())];
            int otherSlot = plan.SlotOf(neighbour, period);
            if (
                otherSlot == WorkingTimetable<TMetric>.NoVisit
                || plan.Store.Routes[otherSlot].Depot != plan.Store.Routes[slot].Depot
            )
                continue;
            int side = random.Below(2);
            int otherSide = slot == otherSlot ? side : random.Below(2);
            Cut a = new(slot, at + side);
            Cut b = new(otherSlot, plan.Store.CustomersOf(otherSlot).IndexOf(neighbour) + otherSide);
            if (Saving(a, b, side == otherSide) < -threshold || (slot == otherSlot && Math.Abs(a.Head - b.Head) < 2))
                continue;
            if (slot == otherSlot)
                Reverse(slot, Math.Min(a.Head, b.Head), Math.Max(a.Head, b.Head));
            else
                Exchange(a, b, side == otherSide);
            return true;
        }
        return false;
    }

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
        plan.DropRoute(slot);
        plan.AddRoute(plan.Store.Routes[slot].Depot, plan.PeriodOf[slot], stops);
    }

    private void Exchange(Cut a, Cut b, bool reverses)
    {
        ReadOnlySpan<int> one = plan.Store.CustomersOf(a.Slot);
        ReadOnlySpan<int> other = plan.Store.CustomersOf(b.Slot);
        ReadOnlySpan<int> taken = reverses ? other[..b.Head] : other[b.Head..];
        ReadOnlySpan<int> kept = reverses ? other[b.Head..] : other[..b.Head];
        Span<int> longer = first.AsSpan(0, a.Head + taken.Length);
        Span<int> rest = second.AsSpan(0, one.Length - a.Head + kept.Length);
        one[..a.Head].CopyTo(longer);
        taken.CopyTo(longer[a.Head..]);
        kept.CopyTo(reverses ? rest[^kept.Length..] : rest);
        one[a.Head..].CopyTo(reverses ? rest : rest[kept.Length..]);
        if (reverses)
        {
            longer[a.Head..].Reverse();
            rest[..^kept.Length].Reverse();
        }
        int depot = plan.Store.Routes[a.Slot].Depot;
        int period = plan.PeriodOf[a.Slot];
        plan.DropRoute(a.Slot);
        plan.DropRoute(b.Slot);
        if (!longer.IsEmpty)
            plan.AddRoute(depot, period, longer);
        if (!rest.IsEmpty)
            plan.AddRoute(depot, period, rest);
    }

    /// <param name="Head">The number of customers before the cut.</param>
    private readonly record struct Cut(int Slot, int Head);
}

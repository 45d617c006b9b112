using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>The totals of a route, or of part of one.</summary>
internal record struct Totals(int Count, double Length, double Load, double Duration, int Pinned);

/// <summary>
/// Each customer's position and the totals of its route up to it, which price any stretch in constant time.
/// A route's are worked out when first asked for after a change.
/// </summary>
internal sealed class RunningTotals<TMetric, TCost>(WorkingPlan<TMetric, TCost> plan, RouteView<TMetric, TCost> view)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
{
    // Indexed as the arena is, so they take the space of a region and not of the whole problem.
    private Entry[] entries = [];

    // For each slot, the count of compactions at which its entries were made.
    private int[] validAt = [];

    private const int Stale = -1;

    public void Reset()
    {
        if (entries.Length < plan.Store.Stops.Capacity)
        {
            entries = new Entry[plan.Store.Stops.Capacity];
            validAt = new int[plan.Store.Routes.Length];
        }
        Array.Fill(validAt, Stale);
    }

    /// <summary>To be called just before a commit.</summary>
    [MethodImpl(Compile.Inline)]
    public void ForgetTouched()
    {
        foreach (ref readonly var entry in plan.Store.Journal)
            validAt[entry.Slot] = Stale;
    }

    /// <summary>Finds a routed customer between transactions, and brings its route's totals up to date.</summary>
    [MethodImpl(Compile.Hot)]
    public Stop Locate(int customer)
    {
        int slot = plan.RouteOf[customer];
        if (validAt[slot] != plan.Store.Compactions)
            Update(slot, plan.Store.Routes[slot]);
        return view.Locate(customer);
    }

    /// <summary>The totals of a proposed route, whose stretches come from located routes.</summary>
    [MethodImpl(Compile.Hot)]
    public Totals Of(NewRoute proposed)
    {
        int home = plan.Network.SiteOf(proposed.Depot);
        int last = home;
        int[] sites = plan.Store.Stops.Site;
        Totals totals = default;
        foreach (var stretch in proposed.Stretches)
        {
            if (stretch.Count == 0)
                continue;
            ref readonly var source = ref plan.Store.Routes[stretch.Route];
            int from = source.Start + stretch.First;
            int to = source.Start + stretch.Last;
            ref readonly Entry before = ref entries[from - 1];
            ref readonly Entry first = ref entries[from];
            ref readonly Entry final = ref entries[to];
            Drive(last, sites[stretch.IsReversed ? to : from], ref totals);
            last = sites[stretch.IsReversed ? from : to];
            bool backward = TMetric.Axes == 0 && stretch.IsReversed;
            totals.Count += stretch.Count;
            totals.Load += final.Load - before.Load;
            totals.Length += backward ? final.LengthBack - first.LengthBack : final.Length - first.Length;
            if (plan.IsTimed)
                totals.Duration +=
                    final.Service
                    - before.Service
                    + (backward ? final.TimeBack - first.TimeBack : final.Time - first.Time);
            if (source.Depot != proposed.Depot)
                totals.Pinned += final.Pinned - before.Pinned;
        }
        Drive(last, home, ref totals);
        return totals;
    }

    [MethodImpl(Compile.Inline)]
    private void Drive(int from, int to, ref Totals totals)
    {
        double leg = plan.Metric.Length(from, to);
        totals.Length += leg;
        if (plan.IsTimed)
            totals.Duration += plan.Metric.Time(from, to, leg);
    }

    [MethodImpl(Compile.Hot)]
    private void Update(int slot, in RouteHeader route)
    {
        var network = plan.Network;
        int[] sites = plan.Store.Stops.Site;
        Entry sum = entries[route.Start] = default;
        for (int stop = route.Start + 1; stop <= route.Start + route.Count; stop++)
        {
            int from = sites[stop - 1];
            int to = sites[stop];
            double leg = plan.Metric.Length(from, to);
            double back = TMetric.Axes == 0 ? plan.Metric.Length(to, from) : leg;
            sum.Length += leg;
            sum.LengthBack += back;
            sum.Load += network.Demand[to];
            sum.Pinned += network.PinnedDepot[to] == Network.NotPinned ? 0 : 1;
            if (plan.IsTimed)
            {
                sum.Time += plan.Metric.Time(from, to, leg);
                sum.TimeBack += plan.Metric.Time(to, from, back);
                sum.Service += network.ServiceTime[to];
            }
            entries[stop] = sum;
        }
        validAt[slot] = plan.Store.Compactions;
    }

    private struct Entry
    {
        public double Length;
        public double LengthBack;
        public double Load;
        public double Time;
        public double TimeBack;
        public double Service;
        public int Pinned;
    }
}

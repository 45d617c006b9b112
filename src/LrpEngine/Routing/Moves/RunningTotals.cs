using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>What a proposed route comes to.</summary>
/// <param name="Displaced">How many of its customers are tied to another depot.</param>
internal readonly record struct ProposedTotals<TSegment>(RouteTotals<TSegment> Totals, int Customers, int Displaced)
    where TSegment : struct, IRouteSegment<TSegment>;

/// <summary>
/// The totals of each route up to each of its stops, which price a stretch in constant time. A day's are those of one
/// round trip. A route's are worked out when first asked for after a change.
/// </summary>
internal sealed class RunningTotals<TMetric, TCost, TSegment>(
    WorkingPlan<TMetric, TCost, TSegment> plan,
    RouteView<TMetric, TCost, TSegment> view
)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    private const int Stale = -1;

    // Indexed as the arena is, so they take the space of a region and not of the whole problem.
    private Entry[] entries = [];

    // For each slot, the count of compactions at which its entries were made.
    private int[] validAt = [];

    /// <summary>For screening: by place in the arena, the load of a located route up to and with that stop.</summary>
    public float[] LoadUpTo { get; private set; } = [];

    public void Reset()
    {
        if (entries.Length < plan.Store.Stops.Capacity)
        {
            entries = new Entry[plan.Store.Stops.Capacity];
            LoadUpTo = new float[plan.Store.Stops.Leg.Length];
            validAt = new int[plan.Store.Routes.Length];
        }

        Array.Fill(validAt, Stale);
    }

    /// <summary>To be called just before a commit.</summary>
    [MethodImpl(Compile.Inline)]
    public void ForgetTouched()
    {
        foreach (ref readonly var change in plan.Store.Changes)
            validAt[change.Index] = Stale;
    }

    /// <summary>Finds a routed customer between transactions, and brings its route's totals up to date.</summary>
    [MethodImpl(Compile.Hot)]
    public Stop Locate(int customer)
    {
        int slot = plan.RouteOf[customer];
        if (validAt[slot] != plan.Store.Compactions)
            Update(slot);
        return view.Locate(customer);
    }

    /// <summary>The totals of a proposed route, whose stretches come from located routes.</summary>
    [MethodImpl(Compile.Hot)]
    public ProposedTotals<TSegment> Of(NewRoute proposed)
    {
        ref var rules = ref plan.Rules;
        int[] sites = plan.Store.Stops.Site;
        int home = plan.Network.SiteOf(proposed.Depot);
        int last = home;
        var totals = rules.AtDepot(home);
        int customers = 0;
        int displaced = 0;
        foreach (var stretch in proposed.Stretches)
        {
            if (stretch.Count == 0)
                continue;
            ref readonly var source = ref plan.Store.Routes[stretch.Route];
            int from = source.Start + stretch.First;
            int to = source.Start + stretch.Last;
            var leg = rules.LegBetween(last, sites[stretch.IsReversed ? to : from]);
            totals = totals.Then(leg, Between(from, to, stretch.IsReversed));
            last = sites[stretch.IsReversed ? from : to];
            customers += stretch.Count;
            if (source.Depot != proposed.Depot)
                displaced += entries[to].Pinned - entries[from - 1].Pinned;
        }

        return new(totals.Then(rules.LegBetween(last, home), rules.AtDepot(home)), customers, displaced);
    }

    /// <summary>The stops at two places of the arena, and those between.</summary>
    [MethodImpl(Compile.Inline)]
    private RouteTotals<TSegment> Between(int from, int to, bool isReversed)
    {
        ref readonly var first = ref entries[from];
        ref readonly var last = ref entries[to];

        // Only a table has legs that differ by their direction.
        bool isBackward = TMetric.Axes == 0 && isReversed;
        double length = isBackward ? last.LengthBack - first.LengthBack : last.Length - first.Length;
        double load = last.Load - entries[from - 1].Load;
        if (TSegment.Kind != SegmentKind.Sum)
            return new(length, load, default);

        var own = plan.Rules.SegmentAt(plan.Store.Stops.Site[from]);
        var segment = isBackward
            ? TSegment.Replace(last.SegmentBack, first.SegmentBack, own)
            : TSegment.Replace(last.Segment, first.Segment, own);
        return new(length, load, segment);
    }

    [MethodImpl(Compile.Hot)]
    private void Update(int slot)
    {
        ref var rules = ref plan.Rules;
        int start = plan.Store.Routes[slot].Start;
        var path = plan.Store.PathOf(slot);
        ReadOnlySpan<Visit> visits = TSegment.Kind == SegmentKind.Day ? plan.Store.VisitsOf(slot) : default;
        Entry sum = default;
        entries[start] = sum;
        LoadUpTo[start] = 0;
        for (int stop = 1; stop < path.Length - 1; stop++)
        {
            int customer = path[stop];
            var leg = rules.LegBetween(path[stop - 1], customer);
            var back = TMetric.Axes == 0 ? rules.LegBetween(customer, path[stop - 1]) : leg;
            sum.Length += leg.Length;
            sum.LengthBack += back.Length;
            sum.Load += visits.ShareAt(stop - 1) * plan.Network.Demand[customer];
            sum.Pinned += plan.Network.PinnedDepot[customer] == Network.NotPinned ? 0 : 1;
            if (TSegment.Kind == SegmentKind.Sum)
            {
                sum.Segment = TSegment.Join(sum.Segment, leg, rules.SegmentAt(customer));
                sum.SegmentBack = TSegment.Join(rules.SegmentAt(customer), back, sum.SegmentBack);
            }

            entries[start + stop] = sum;
            LoadUpTo[start + stop] = (float)sum.Load;
        }

        validAt[slot] = plan.Store.Compactions;
    }

    /// <summary>Sums from a route's depot up to a stop, and from that stop back.</summary>
    private struct Entry
    {
        public double Length;
        public double LengthBack;
        public double Load;
        public int Pinned;
        public TSegment Segment;
        public TSegment SegmentBack;
    }
}

using System.Runtime.CompilerServices;
using LrpEngine.Routing.Moves.Gaps;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Rules.Days;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <remarks>
/// This part edits routes that keep <see cref="DayTerms"/>. An exact price takes a walk along the route, and most steps
/// are given up half way. So an edit adds only the scan's estimate to the change, until <see cref="Settle"/> walks.
/// </remarks>
internal sealed partial class WorkingPlan<TMetric, TCost, TSegment>
{
    /// <summary>Null unless some customer may be split.</summary>
    public readonly SplitCustomers? Splits;

    // The scan's unit of money. With a region's own, its floats would depend on which units a thread ran before.
    private readonly double wholeStep;

    // The routes that were edited since they were last priced, each with the price that the change holds for it.
    private readonly (int Slot, double Price)[] unsettled = new (int, double)[IsDay ? MostTouched : 0];
    private int unsettledCount;
    private double estimated;

    // Whether a route that keeps its limits costs what the legs between its stops do.
    private bool costsByLength;

    // By slot.
    private Journal<RouteExcess> dayExcess = new(0);
    private bool[] isUnsettled = [];
    private GapScan<TMetric>? gaps;

    /// <summary>Whether routes keep <see cref="DayTerms"/>.</summary>
    public static bool IsDay
    {
        [MethodImpl(Compile.Inline)]
        get => TSegment.Kind == SegmentKind.Day;
    }

    /// <summary>Whether the change lacks what some removal has saved, until it is settled.</summary>
    public bool IsEstimateRough { get; private set; }

    public GapScan<TMetric> Gaps
    {
        [MethodImpl(Compile.Inline)]
        get => gaps ?? DayTerms.Lacking<GapScan<TMetric>>();
    }

    /// <summary>The cost and the penalties of a day that has a customer.</summary>
    [MethodImpl(Compile.Inline)]
    public double PriceOfDay(Home home, ReadOnlySpan<int> customers, ReadOnlySpan<Visit> visits)
    {
        var day = Rules.Walk.Measure(home, customers, visits);
        return CostOfDay(home, day) + Penalties.Of(day.Excess);
    }

    [MethodImpl(Compile.Inline)]
    public double CostOfDay(Home home, in DayTotals day) =>
        RouteCost.Price(home, day.Length, day.Load, default).Cost + day.TimeCost;

    /// <summary>Puts a visit on a day.</summary>
    /// <param name="estimate">About what that adds to the route's price.</param>
    [MethodImpl(Compile.Hot)]
    public void InsertVisit(int slot, GapPlace place, int customer, double share, double estimate)
    {
        var table = Gaps.Table;
        var before = table[slot];
        Unsettle(slot);
        if (Splits is null || !TryJoinVisit(slot, place, customer, share))
        {
            var path = Store.PathOf(slot);
            double inward = Rules.Metric.Length(path[place.After], customer);
            double onward = Rules.Metric.Length(customer, path[place.After + 1]);
            Store.Insert(slot, place.After, customer, inward, onward);
            SetVisit(Store.VisitsOf(slot), place, share);
        }

        if (table.CanSplice)
            table.SpliceIn(slot, before, place.After);
        AddLoad(slot, share * Network.Demand[customer], routes: 0);
        estimated += estimate;
        Change += estimate;
    }

    /// <summary>Makes the change exact.</summary>
    [MethodImpl(Compile.Hot)]
    public void Settle()
    {
        double change = Change - estimated;
        foreach (var (slot, before) in unsettled.AsSpan(0, unsettledCount))
            change += MeasureDay(slot) - before;
        ForgetUnsettled();
        Change = change;
    }

    [MethodImpl(Compile.Inline)]
    private static void SetVisit(Span<Visit> visits, GapPlace place, double share)
    {
        if (visits.IsEmpty)
            return;
        int next = place.After + 1;
        visits[place.After] = new(share, Reloads: place.Trip != TripPlace.Follows && place.After > 0);
        if (place.Trip != TripPlace.Follows && next < visits.Length)
            visits[next] = visits[next] with { Reloads = place.Trip == TripPlace.Alone };
    }

    /// <summary>
    /// Adds a share to a visit to the same customer at either end of a gap, if there is one on that trip.
    /// </summary>
    private bool TryJoinVisit(int slot, GapPlace place, int customer, double share)
    {
        int stop = SplitCustomers.VisitBeside(Store.CustomersOf(slot), Store.VisitsOf(slot), place, customer);
        if (stop < 0)
            return false;
        ref var visit = ref Store.VisitsOf(slot)[stop];
        visit = visit with { Share = visit.Share + share };
        return true;
    }

    [MethodImpl(Compile.Hot)]
    private int AddDay(Home home, ReadOnlySpan<int> customers, ReadOnlySpan<Visit> visits)
    {
        int slot = Store.Add(home, Network.SiteOf(home.Depot), customers);
        ref var route = ref Store.Routes[slot];
        var path = Store.PathOf(slot);
        for (int stop = 0; stop <= customers.Length; stop++)
            Store.SetLeg(route, stop, Rules.Metric.Length(path[stop], path[stop + 1]));
        var stored = Store.VisitsOf(slot);
        for (int stop = 0; stop < stored.Length; stop++)
            stored[stop] = stop == 0 ? new(visits.ShareAt(0)) : visits.At(stop);

        Change += MeasureDay(slot);
        Change += Book(home, route.Load, routes: 1);
        return slot;
    }

    [MethodImpl(Compile.Hot)]
    private void RemoveFromDay(int slot, int first, int count)
    {
        var table = Gaps.Table;
        bool splices = table.CanSplice && count < Store.Routes[slot].Count;
        var before = splices ? table[slot] : default;
        Unsettle(slot);
        var path = Store.PathOf(slot);
        var legs = Store.Stops.Leg.AsSpan(Store.Routes[slot].Start);
        double length = legs[first - 1];
        var visits = Store.VisitsOf(slot);
        double load = 0;
        bool reloads = false;
        for (int stop = first; stop < first + count; stop++)
        {
            var visit = Visits.At(visits, stop - 1);
            load += visit.Share * Network.Demand[path[stop]];
            length += legs[stop];
            reloads |= visit.Reloads;
            Splits?.Lift(path[stop], visit.Share);
        }

        // The next stop begins the trip that one of these began.
        int next = first + count - 1;
        if (next < visits.Length)
            visits[next] = visits[next] with { Reloads = first > 1 && (reloads || visits[next].Reloads) };
        double bridge = Rules.Metric.Length(path[first - 1], path[first + count]);
        ref var route = ref Store.Remove(slot, first, count, bridge);
        if (splices)
            table.SpliceOut(slot, before, first - 1, count);
        AddLoad(slot, -load, routes: route.Count == 0 ? -1 : 0);

        // What a removal saves in time or in penalties, only a walk can tell.
        IsEstimateRough |= !costsByLength || route.Count == 0 || !dayExcess[slot].IsNone;
        double saving = RouteCost.Increase(route, default, length - bridge, load, default);
        estimated -= saving;
        Change -= saving;
    }

    [MethodImpl(Compile.Inline)]
    private void AddLoad(int slot, double load, int routes)
    {
        ref var route = ref Store.Routes[slot];
        route.Load += load;
        Room[slot] = RoomIn(route);
        Change += Book(route.Home, load, routes);
    }

    /// <summary>Makes a route ready for an edit.</summary>
    [MethodImpl(Compile.Inline)]
    private void Unsettle(int slot)
    {
        Gaps.Table.ForgetEdited(slot);
        if (isUnsettled[slot])
            return;
        isUnsettled[slot] = true;
        unsettled[unsettledCount++] = (slot, PriceOf(slot));
        Store.Touch(slot);
        dayExcess.Change(slot);
    }

    [MethodImpl(Compile.Inline)]
    private void ForgetUnsettled()
    {
        foreach (var (slot, _) in unsettled.AsSpan(0, unsettledCount))
            isUnsettled[slot] = false;
        unsettledCount = 0;
        estimated = 0;
        IsEstimateRough = false;
    }

    /// <summary>Walks a touched route, and returns its new price.</summary>
    [MethodImpl(Compile.Inline)]
    private double MeasureDay(int slot)
    {
        ref var route = ref Store.Routes[slot];
        var day =
            route.Count > 0 ? Rules.Walk.Measure(route.Home, Store.CustomersOf(slot), Store.VisitsOf(slot)) : default;
        route.Length = day.Length;
        route.Load = day.Load;
        route.Price = new(route.Count > 0 ? CostOfDay(route.Home, day) : 0);
        dayExcess.Change(slot) = day.Excess;
        Room[slot] = RoomIn(route);
        Gaps.Table.ForgetEdited(slot);
        return route.Price.Cost + Penalties.Of(day.Excess);
    }

    [MethodImpl(Compile.Inline)]
    private void UndoDays()
    {
        ForgetUnsettled();
        dayExcess.Undo();
        Splits?.EndStep();
    }

    [MethodImpl(Compile.Inline)]
    private void CommitDay(int slot, int stopsBefore)
    {
        Gaps.Table.ForgetCommitted(slot);
        Splits?.Commit(slot, Store.CustomersOf(slot), stopsBefore, RouteOf);
    }

    [MethodImpl(Compile.Inline)]
    private void CommitDays()
    {
        dayExcess.Commit();
        Gaps.Table.ForgetMoved();
        Splits?.EndStep();
    }

    private void ReserveDays(int slots)
    {
        dayExcess = new(new RouteExcess[slots], MostTouched);
        isUnsettled = new bool[slots];
        var terms = Rules.Walk.Terms;
        costsByLength =
            !terms.HasTrips && !terms.HasOpenRoutes && !Network.HasGaps && terms.Costs.All(kind => kind.PerTime == 0);
        gaps = new(Network, Rules.Walk, Rules.Metric, Store, wholeStep);
    }
}

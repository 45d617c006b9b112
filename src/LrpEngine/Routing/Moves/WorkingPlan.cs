using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// The routes that a chain works on, and what each edit costs. Edits form a transaction that is committed or undone. A
/// route's and a depot's limits may be broken at a penalty; pins and a depot's number of routes never are.
/// </summary>
internal sealed partial class WorkingPlan<TMetric, TCost, TSegment>
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    public const int NoRoute = -1;

    private const int MostTouched = 2 * RouteStore<TMetric>.MostChanges;

    public readonly Network Network;
    public readonly DepotLedger Depots;

    /// <summary>Null where there is one kind of vehicle, and any number of it.</summary>
    public readonly FleetLedger? Fleet;

    /// <summary>Null unless the network has prices for it.</summary>
    public readonly OwnershipLedger? Ownership;

    /// <summary>Null if every customer must be served.</summary>
    public readonly UnservedPool? Unserved;

    /// <summary>
    /// Each customer's slot as of the last commit or <see cref="UpdateRouteOf"/>; <see cref="NoRoute"/> if unserved or
    /// outside this chain's region.
    /// </summary>
    public readonly int[] RouteOf;

    // Not readonly: the compiler would copy a generic struct for every call on it.
    public RouteRules<TMetric, TSegment> Rules;
    public RoutePenalties<TMetric, TSegment> Penalties;
    public TCost RouteCost;

    public RouteStore<TMetric> Store;

    /// <summary>
    /// For each slot, the load that still fits, for screening; negative infinity where there is no route.
    /// </summary>
    public float[] Room = [];

    /// <summary>Those of this chain's region.</summary>
    public Scales Scales;

    // By slot. Each is kept only in a problem that has any.
    private Journal<TSegment> segments = new(0);
    private JournalledRows<double> usage = new(0, 0, 0);

    private bool isRouteOfUpdated;

    public WorkingPlan(Network network, RouteRules<TMetric, TSegment> rules, TCost routeCost, Scales scales)
    {
        Network = network;
        Rules = rules;
        RouteCost = routeCost;
        Scales = scales;
        wholeStep = scales.Step;
        Store = new(network.Points, 0);
        Depots = new(network, MostTouched);
        Unserved = network.UnservedPrices is { } prices ? new(prices) : null;
        Fleet = network.HasFleet ? new(network.Vehicles.Length) : null;
        Ownership = network.Ownership is { } ownership ? new(ownership) : null;
        Splits = network.HasSplits ? new(network.Customers) : null;
        RouteOf = new int[network.Customers];
        Array.Fill(RouteOf, NoRoute);
        DetourMayBreakLimit = !IsDay && (HasSegment || network.MayBlock);
    }

    /// <summary>Whether the way that a route takes can break a limit, and not only its load.</summary>
    public bool DetourMayBreakLimit { get; }

    /// <summary>Whether a customer's price on a route is little more than its detour and its load.</summary>
    public bool GoesByDetour => !IsDay && !TCost.PricesStock && Depots.Accounts is null;

    /// <summary>The cost of the committed state, without penalties.</summary>
    public double Cost { get; private set; }

    /// <summary>What the open transaction adds to cost and penalties.</summary>
    public double Change { get; private set; }

    /// <summary>Whether the committed state keeps every limit.</summary>
    public bool IsFeasible
    {
        [MethodImpl(Compile.Hot)]
        get => Penalties.IsFeasible && Depots.IsFeasible && Fleet?.IsFeasible != false;
    }

    private static bool HasSegment => TSegment.Kind == SegmentKind.Sum;

    /// <summary>Empties the plan and makes room for a region. Only this allocates.</summary>
    /// <param name="stops">The most that its routes will have.</param>
    /// <param name="vehicles">By kind, how many it may use.</param>
    public void Reset(int stops, DepotShare[] depots, ReadOnlySpan<int> vehicles, Scales scales)
    {
        for (int slot = 0; slot < Store.Slots; slot++)
        {
            foreach (int customer in Store.CustomersOf(slot))
                RouteOf[customer] = NoRoute;
        }

        if (stops > Store.Customers)
            Reserve(stops + stops / 4);
        Store.Clear();
        Array.Fill(Room, float.NegativeInfinity);
        Depots.Reset(depots, scales);
        Fleet?.Reset(vehicles, scales);
        Unserved?.Clear();
        Splits?.Reset();
        Scales = scales;
        Penalties = new(scales);
        Cost = 0;
        Change = 0;
    }

    /// <summary>The summed usage of a route's customers.</summary>
    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<double> UsageOf(int slot) => TCost.PricesStock ? usage[slot] : default;

    [MethodImpl(Compile.Inline)]
    public TSegment SegmentOf(int slot) => HasSegment ? segments[slot] : default;

    /// <summary>The cost and the penalties of a route that has a customer.</summary>
    [MethodImpl(Compile.Inline)]
    public double PriceOf(Home home, in RouteTotals<TSegment> totals, ReadOnlySpan<double> summedUsage) =>
        RouteCost.Price(home, totals.Length, totals.Load, summedUsage).Cost
        + Penalties.Of(Rules.ExcessOf(home, totals));

    /// <summary>The same for a route of the plan; 0 if it has no customer.</summary>
    [MethodImpl(Compile.Inline)]
    public double PriceOf(int slot)
    {
        ref readonly var route = ref Store.Routes[slot];
        return route.Count == 0 ? 0 : route.Price.Cost + Penalties.Of(ExcessOf(slot));
    }

    /// <summary>The shortest detour to a customer from a route, by the SIMD scan.</summary>
    [MethodImpl(Compile.Inline)]
    public Insertion CheapestGap(int customer, in Point point, in RouteHeader route, Blinks blinks) =>
        Rules.Metric.Scan(customer, point, Store.Stops, route.Start, route.Count + 1, blinks);

    /// <summary>What a further demand adds to a route's penalty.</summary>
    [MethodImpl(Compile.Inline)]
    public double LoadSurcharge(in RouteHeader route, double demand) =>
        Penalties.Overload.Weight * Penalty.Overflow(route.Load, demand, Rules.CapacityOf(route.Home));

    /// <summary>What the detour of an insertion adds to a route's penalties.</summary>
    [MethodImpl(Compile.Inline)]
    public double DetourSurcharge(int customer, int slot, in RouteHeader route, Insertion insertion)
    {
        var before = SegmentOf(slot);
        var path = HasSegment && RouteRules<TMetric, TSegment>.ReadsPath ? Store.PathOf(slot) : default;
        var after = HasSegment ? Rules.SegmentWith(customer, insertion, path, before) : default;
        return DetourPenalty(route.Home, route.Length + insertion.Detour, after)
            - DetourPenalty(route.Home, route.Length, before);
    }

    /// <summary>A route's penalties, but for that of its load.</summary>
    [MethodImpl(Compile.Inline)]
    public double DetourPenalty(Home home, double length, TSegment segment) =>
        Penalties.BesideLoad(Rules.SegmentExcess(home, segment), Rules.BlockedLegs(length));

    /// <summary>Whether a customer's route or depot is over a limit.</summary>
    [MethodImpl(Compile.Inline)]
    public bool BreaksLimit(int customer)
    {
        int slot = RouteOf[customer];
        if (slot == NoRoute)
            return false;
        ref readonly var route = ref Store.Routes[slot];
        return !ExcessOf(slot).IsNone || Depots[route.Depot].IsOverloaded;
    }

    /// <summary>
    /// Adds a route, and returns its slot. Unless it is a day, it may start empty, to be inserted into.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public int AddRoute(Home home, ReadOnlySpan<int> customers, ReadOnlySpan<Visit> visits = default)
    {
        if (IsDay)
            return AddDay(home, customers, visits);
        int site = Network.SiteOf(home.Depot);
        int slot = Store.Add(home, site, customers);
        ref var route = ref Store.Routes[slot];
        var totals = Rules.AtDepot(site);
        int last = site;
        for (int stop = 0; stop <= customers.Length; stop++)
        {
            bool isCustomer = stop < customers.Length;
            int next = isCustomer ? customers[stop] : site;
            var leg = Rules.LegBetween(last, next);
            Store.SetLeg(route, stop, leg.Length);
            totals = totals.Then(leg, isCustomer ? Rules.AtCustomer(next) : Rules.AtDepot(site));
            last = next;
        }

        if (TCost.PricesStock)
        {
            usage.Change(slot).Clear();
            BookUsage(slot, customers, 1);
        }

        Change += Book(home, totals.Load, routes: Math.Sign(customers.Length));
        Change += SetTotals(slot, ref route, totals);
        return slot;
    }

    /// <summary>Takes all customers off a route.</summary>
    [MethodImpl(Compile.Hot)]
    public void RemoveRoute(int slot) => Remove(slot, 1, Store.Routes[slot].Count);

    /// <summary>
    /// Takes <paramref name="count"/> customers off a route, from its stop <paramref name="first"/> on.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Remove(int slot, int first, int count)
    {
        if (IsDay)
        {
            RemoveFromDay(slot, first, count);
            return;
        }

        var path = Store.PathOf(slot).Slice(first - 1, count + 2);
        RouteTotals<TSegment> removed = default;
        for (int i = 1; i < path.Length - 1; i++)
            removed = removed.Then(Rules.LegBetween(path[i - 1], path[i]), Rules.AtCustomer(path[i]));
        removed = removed.Then(Rules.LegBetween(path[^2], path[^1]));
        var bridge = Rules.LegBetween(path[0], path[^1]);

        double before = PriceOf(slot);
        if (TCost.PricesStock)
            BookUsage(slot, path[1..^1], -1);
        ref var route = ref Store.Remove(slot, first, count, bridge.Length);
        double rise = ReplacePart(slot, ref route, removed, RouteTotals<TSegment>.Along(bridge)) - before;
        rise += Book(route.Home, -removed.Load, routes: route.Count == 0 ? -1 : 0);
        Change += rise;
    }

    /// <summary>Puts a customer on a route that is no day, after its stop <paramref name="after"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public void Insert(int slot, int after, int customer)
    {
        int[] sites = Store.Stops.Site;
        int at = Store.Routes[slot].Start + after;
        int from = sites[at];
        int to = sites[at + 1];

        // Touching and booking may make calls, which would push the figures between them out of their registers.
        ref var route = ref Store.Touch(slot);
        var inward = Rules.LegBetween(from, customer);
        var onward = Rules.LegBetween(customer, to);
        var added = RouteTotals<TSegment>.Via(inward, Rules.AtCustomer(customer), onward);
        var cut = RouteTotals<TSegment>.Along(Rules.LegBetween(from, to));

        double before = PriceOf(slot);
        Store.InsertStop(ref route, after, customer, inward.Length, onward.Length);
        if (TCost.PricesStock)
            BookUsage(slot, Store.CustomersOf(slot).Slice(after, 1), 1);
        double rise = ReplacePart(slot, ref route, cut, added) - before;
        rise += Book(route.Home, added.Load, routes: route.Count == 1 ? 1 : 0);
        Change += rise;
    }

    /// <summary>What a route would cost, with its penalties, in another kind of vehicle.</summary>
    [MethodImpl(Compile.Inline)]
    public double PriceIn(int slot, int kind)
    {
        ref readonly var route = ref Store.Routes[slot];
        var home = new Home(route.Depot, kind);
        return IsDay
            ? PriceOfDay(home, Store.CustomersOf(slot), Store.VisitsOf(slot))
            : PriceOf(home, new(route.Length, route.Load, SegmentOf(slot)), UsageOf(slot));
    }

    /// <summary>Gives a route that has a customer another kind of vehicle.</summary>
    [MethodImpl(Compile.Hot)]
    public void ChangeVehicle(int slot, int kind)
    {
        if (IsDay)
            Settle();
        double before = PriceOf(slot);
        ref var route = ref Store.Touch(slot);
        Change += Fleet?.Book(route.Home.Vehicle, -1) + Fleet?.Book(kind, 1) ?? 0;
        Change += Ownership?.Book(route.Home, -1) + Ownership?.Book(new(route.Depot, kind), 1) ?? 0;
        route.Home = new(route.Depot, kind);
        double after = IsDay
            ? MeasureDay(slot)
            : SetTotals(slot, ref route, new(route.Length, route.Load, SegmentOf(slot)));
        Change += after - before;
    }

    /// <summary>Leaves a customer who is on no route unserved.</summary>
    public void Leave(int customer) => Change += Unserved?.Add(customer) ?? 0;

    /// <summary>Takes an unserved customer up, to be inserted or left again. False for any other customer.</summary>
    public bool TryTakeUp(int customer)
    {
        if (Unserved is null || !Unserved.Contains(customer))
            return false;
        Change += Unserved.Remove(customer);
        Splits?.Lift(customer, 1);
        return true;
    }

    /// <summary>Gives overloads another penalty weight, in the open transaction too.</summary>
    [MethodImpl(Compile.Hot)]
    public void RepriceOverloads(double weight)
    {
        double added = 0;
        for (int i = 0; i < Store.Changes.Length; i++)
            added += ExcessOf(Store.Changes[i].Index).Load - ExcessBefore(i).Load;
        Change += (weight - Penalties.Overload.Weight) * added;
        Penalties.Overload.Weight = weight;
    }

    /// <summary>Brings <see cref="RouteOf"/> up to date in a transaction that serves the same customers.</summary>
    [MethodImpl(Compile.Hot)]
    public void UpdateRouteOf()
    {
        isRouteOfUpdated = true;
        foreach (ref readonly var change in Store.Changes)
            SetRouteOf(Store.Routes[change.Index], change.Index);
    }

    [MethodImpl(Compile.Hot)]
    public void Undo()
    {
        if (isRouteOfUpdated)
            RestoreRouteOf();
        foreach (ref readonly var change in Store.Changes)
            Room[change.Index] = RoomIn(change.Before);
        Store.Undo();
        Depots.Undo();
        Fleet?.Undo();
        Ownership?.Undo();
        Unserved?.Undo();
        if (IsDay)
            UndoDays();
        if (HasSegment)
            segments.Undo();
        if (TCost.PricesStock)
            usage.Undo();
        Change = 0;
    }

    [MethodImpl(Compile.Hot)]
    public void Commit()
    {
        if (IsDay)
            Settle();
        var changes = Store.Changes;
        for (int i = 0; i < changes.Length; i++)
        {
            int slot = changes[i].Index;
            Tally(changes[i].Before, ExcessBefore(i), -1);
            Tally(Store.Routes[slot], ExcessOf(slot), 1);
            if (IsDay)
                CommitDay(slot, changes[i].Before.Count);
            SetRouteOf(Store.Routes[slot], slot);
        }

        isRouteOfUpdated = false;
        Cost += Depots.Commit();
        Fleet?.Commit();
        if (Ownership is not null)
            Cost += Ownership.Commit();
        if (Unserved is not null)
            CommitUnserved(Unserved);
        if (HasSegment)
            segments.Commit();
        if (TCost.PricesStock)
            usage.Commit();
        Store.Commit();
        if (IsDay)
            CommitDays();
        Change = 0;
    }

    /// <summary>Moves each penalty by whether its limit is broken just now.</summary>
    /// <param name="progress">The part of its effort that the chain has used.</param>
    /// <param name="insists">See <see cref="Penalty.Adapt"/>.</param>
    [MethodImpl(Compile.Hot)]
    public void AdaptPenalties(double progress = 0, bool insists = false)
    {
        Penalties.Adapt(insists);
        Depots.AdaptPenalties(Scales, progress, insists);
    }

    [MethodImpl(Compile.Inline)]
    private void SetRouteOf(in RouteHeader route, int slot)
    {
        foreach (int customer in Store.Stops.Site.AsSpan(route.Start + 1, route.Count))
            RouteOf[customer] = slot;
    }

    [MethodImpl(Compile.Hot)]
    private void RestoreRouteOf()
    {
        isRouteOfUpdated = false;
        foreach (ref readonly var change in Store.Changes)
            SetRouteOf(change.Before, change.Index);
    }

    private void Reserve(int customers)
    {
        Store = new(Network.Points, customers, MostTouched, Network.HasVisits);
        int slots = Store.Routes.Length;
        Room = new float[slots + ThresholdKernel.Block];
        if (IsDay)
            ReserveDays(slots);
        if (HasSegment)
            segments = new(new TSegment[slots], MostTouched);
        if (TCost.PricesStock)
            usage = new(slots, Network.Usage.Width, MostTouched);
    }

    /// <summary>
    /// Books a change in a route's load, and in whether it is one, with its depot and its fleet. Returns what that
    /// adds.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private double Book(Home home, double load, int routes)
    {
        double rise = Depots.Book(home.Depot, load, routes);
        if (routes != 0 && Fleet is not null)
            rise += Fleet.Book(home.Vehicle, routes) + (Ownership?.Book(home, routes) ?? 0);
        return rise;
    }

    /// <summary>Brings the totals of an edited route up to date, and returns its new price.</summary>
    [MethodImpl(Compile.Inline)]
    private double ReplacePart(
        int slot,
        ref RouteHeader route,
        in RouteTotals<TSegment> oldPart,
        in RouteTotals<TSegment> newPart
    )
    {
        var totals = new RouteTotals<TSegment>(route.Length, route.Load, SegmentOf(slot)).Replace(oldPart, newPart);
        return SetTotals(slot, ref route, totals);
    }

    /// <summary>Returns the route's new price.</summary>
    [MethodImpl(Compile.Inline)]
    private double SetTotals(int slot, ref RouteHeader route, in RouteTotals<TSegment> totals)
    {
        route.Length = totals.Length;
        route.Load = totals.Load;
        if (HasSegment)
            segments.Change(slot) = totals.Segment;
        Room[slot] = RoomIn(route);
        if (route.Count == 0)
        {
            route.Price = default;
            return 0;
        }

        route.Price = RouteCost.Price(route.Home, totals.Length, totals.Load, UsageOf(slot));
        return route.Price.Cost + Penalties.Of(Rules.ExcessOf(route.Home, totals));
    }

    /// <summary>Books customers onto a route and its depot, or with a <paramref name="sign"/> of -1 off them.</summary>
    [MethodImpl(Compile.Hot)]
    private void BookUsage(int slot, ReadOnlySpan<int> customers, double sign)
    {
        var sum = usage.Change(slot);
        foreach (int customer in customers)
        {
            var row = Network.Usage[customer];
            Rows.Add(sum, row, sign);
            if (Depots.Accounts is not null)
                Change += Depots.BookUsage(Store.Routes[slot].Depot, row, sign);
        }
    }

    private void CommitUnserved(UnservedPool pool)
    {
        foreach (var (customer, _) in pool.Changes)
        {
            if (pool.Contains(customer))
                RouteOf[customer] = NoRoute;
        }

        Cost += pool.Commit();
    }

    [MethodImpl(Compile.Inline)]
    private void Tally(in RouteHeader route, in RouteExcess excess, int sign)
    {
        if (route.Count == 0)
            return;
        Cost += sign * route.Price.Cost;
        Penalties.Tally(excess, sign);
    }

    /// <summary>By how much a route of the plan breaks its limits.</summary>
    [MethodImpl(Compile.Inline)]
    private RouteExcess ExcessOf(int slot) => IsDay ? dayExcess[slot] : ExcessOf(Store.Routes[slot], SegmentOf(slot));

    /// <summary>
    /// Every edit sets its route's segment or excess, so all journals list the same slots in the same order.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private RouteExcess ExcessBefore(int change) =>
        IsDay
            ? dayExcess.Changes[change].Before
            : ExcessOf(Store.Changes[change].Before, HasSegment ? segments.Changes[change].Before : default);

    [MethodImpl(Compile.Inline)]
    private RouteExcess ExcessOf(in RouteHeader route, TSegment segment) =>
        Rules.ExcessOf(route.Home, new(route.Length, route.Load, segment));

    [MethodImpl(Compile.Inline)]
    private float RoomIn(in RouteHeader route)
    {
        double capacity = IsDay ? Network.Vehicles[route.Home.Vehicle].DayCapacity : Rules.CapacityOf(route.Home);
        return route.Count == 0 ? float.NegativeInfinity : (float)(capacity - route.Load);
    }
}

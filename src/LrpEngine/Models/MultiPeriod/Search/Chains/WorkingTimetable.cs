using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// The routes and deliveries that a chain works on, and what each edit costs. Edits form a transaction that is settled,
/// and then committed or undone. Vehicles, depots' stock and blocked legs may break their limits at a penalty; a
/// customer's rules and maxRoutes never do.
/// </summary>
internal sealed class WorkingTimetable<TMetric>(Horizon horizon, TMetric metric)
    where TMetric : struct, IMetric
{
    public const int NoVisit = -1;
    public const int NoDepot = -1;

    /// <summary>The most customers that one transaction may move.</summary>
    public const int MostMoved = RouteStore<TMetric>.MostChanges;

    /// <summary>The most shifts of quantity that it may make besides.</summary>
    public const int MostShifts = 48;

    public readonly Horizon Horizon = horizon;
    public readonly Network Network = horizon.Network;
    public readonly int Periods = horizon.Periods;
    public readonly DepotAccounts Depots = new(horizon);

    // Not readonly: the compiler would copy a generic struct for every call on it.
    public TMetric Metric = metric;

    public RouteStore<TMetric> Store = new(horizon.Network.Points, 0);

    /// <summary>The period of the route in each slot of the store.</summary>
    public int[] PeriodOf = [];

    public Scales Scales = horizon.Scales;
    public Penalty Overload;
    public Penalty DepotExcess;

    // A cell for each customer and period: the route that visits, and what it brings.
    private readonly int[] slots = new int[horizon.Network.Customers * horizon.Periods + RowKernel.Padding];
    private readonly double[] quantities = new double[horizon.Network.Customers * horizon.Periods + RowKernel.Padding];
    private readonly bool[] isMember = new bool[horizon.Network.Customers];
    private readonly bool[] isFree = new bool[horizon.Network.Customers];
    private readonly double capacity = horizon.Rule.MostAllowed;
    private Journal<int> slotJournal = new(0);
    private Journal<double> quantityJournal = new(0);
    private int[] members = [];

    private int faultyRoutes;
    private int overloadedRoutes;

    /// <summary>Only a table of distances, which has no axes, can lack a road.</summary>
    public static bool MayBlock
    {
        [MethodImpl(Compile.Inline)]
        get => TMetric.Axes == 0;
    }

    /// <summary>The cost of the committed state, without penalties and <see cref="Horizon.BaseCost"/>.</summary>
    public double Cost { get; private set; }

    /// <summary>What the open transaction adds to the cost. Depots count once it is settled.</summary>
    public double CostChange { get; private set; }

    public double PenaltyChange { get; private set; }

    public double Change => CostChange + PenaltyChange;

    public bool IsFeasible => faultyRoutes == 0 && Depots.IsFeasible;

    /// <summary>The customers of this chain's region.</summary>
    public ReadOnlySpan<int> Members => members;

    /// <summary>Empties the plan and makes room for a region. Only this allocates.</summary>
    public void Reset(PeriodUnit unit, Scales scales)
    {
        int[] customers = unit.Customers;
        slotJournal.Commit();
        quantityJournal.Commit();
        SetMembers(customers, unit.Part?.Guests ?? []);
        if (customers.Length * Periods > Store.Customers)
            Grow(customers.Length);
        Store.Clear();
        Scales = scales;
        Overload = new(scales.PerLoad * unit.OverloadFactor);
        DepotExcess = new(scales.PerLoad);
        Cost = Depots.Reset(unit);
        CostChange = 0;
        PenaltyChange = 0;
        faultyRoutes = 0;
        overloadedRoutes = 0;
    }

    public bool IsMember(int customer) => isMember[customer];

    /// <summary>Whether it is a member with all of its visits here, so that its schedule may change.</summary>
    public bool IsFree(int customer) => isFree[customer];

    /// <summary>A member's route in each period, or <see cref="NoVisit"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<int> SlotsOf(int customer) => slots.AsSpan(customer * Periods, Periods);

    /// <summary>Any customer's route in one period.</summary>
    [MethodImpl(Compile.Inline)]
    public int SlotOf(int customer, int period) => isMember[customer] ? slots[CellOf(customer, period)] : NoVisit;

    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<double> QuantitiesOf(int customer) => quantities.AsSpan(customer * Periods, Periods);

    [MethodImpl(Compile.Inline)]
    public int DepotOf(int customer)
    {
        if (!isMember[customer])
            return NoDepot;
        int period = VisitsOf(customer).From(0);
        return period == VisitPeriods.None ? NoDepot : Store.Routes[slots[CellOf(customer, period)]].Depot;
    }

    /// <summary>The periods of a member's visits.</summary>
    [MethodImpl(Compile.Inline)]
    public VisitPeriods VisitsOf(int customer) => new(slots, customer * Periods, Periods);

    /// <summary>Those in a window, counted from its first.</summary>
    [MethodImpl(Compile.Inline)]
    public VisitPeriods VisitsOf(int customer, Window window) =>
        new(slots, CellOf(customer, window.First), window.Count);

    /// <summary>All that a member has been brought by the end of a period.</summary>
    [MethodImpl(Compile.Inline)]
    public double LevelOf(int customer, int period) => RowKernel.Sum(quantities, customer * Periods, period + 1);

    /// <summary>How many customers come before one on its route.</summary>
    [MethodImpl(Compile.Inline)]
    public int PositionOf(int customer, int slot) =>
        RowKernel.IndexOf(Store.Stops.Site, Store.Routes[slot].Start + 1, Store.Routes[slot].Count, customer);

    [MethodImpl(Compile.Inline)]
    public double RoomOn(int slot) => Horizon.Rule.Most - Store.Routes[slot].Load;

    [MethodImpl(Compile.Inline)]
    public bool IsOverloaded(int slot) => Store.Routes[slot].Load > capacity;

    [MethodImpl(Compile.Inline)]
    public double BlockedLegs(double length) => Penalty.BlockedLegs(length, Metric.Blocked);

    /// <summary>What it costs to make a route longer, with the penalty for legs that cannot be driven.</summary>
    [MethodImpl(Compile.Inline)]
    public double DetourCost(double length, double detour) =>
        Horizon.PerLength * detour + (MayBlock ? BlockingPenalty(length, detour) : 0);

    /// <summary>
    /// Adds a route to customers whose deliveries are set, and returns its slot. It may start empty, to be inserted
    /// into.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public int AddRoute(int depot, int period, ReadOnlySpan<int> customers)
    {
        int home = Network.SiteOf(depot);
        int slot = Store.Add(new(depot), home, customers);
        PeriodOf[slot] = period;

        ref var route = ref Store.Routes[slot];
        var path = Store.PathOf(slot);
        double length = 0;
        for (int i = 0; i + 1 < path.Length; i++)
        {
            double leg = Metric.Length(path[i], path[i + 1]);
            Store.SetLeg(route, i, leg);
            length += leg;
        }

        double load = 0;
        foreach (int customer in customers)
        {
            int cell = CellOf(customer, period);
            slotJournal.Change(cell) = slot;
            load += quantities[cell];
        }

        Account(slot, ref route, customers.Length, length, load);
        return slot;
    }

    /// <summary>Takes a route away. Its customers keep their quantities, for the routes that replace it.</summary>
    [MethodImpl(Compile.Hot)]
    public void DropRoute(int slot)
    {
        int count = Store.Routes[slot].Count;
        ref var route = ref Store.Remove(slot, 1, count, 0);
        Account(slot, ref route, -count, -route.Length, -route.Load);
    }

    /// <summary>Puts up to two routes in the place of one, from its depot and in its period.</summary>
    [MethodImpl(Compile.Hot)]
    public void ReplaceRoute(int slot, ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        int depot = Store.Routes[slot].Depot;
        DropRoute(slot);
        if (!first.IsEmpty)
            AddRoute(depot, PeriodOf[slot], first);
        if (!second.IsEmpty)
            AddRoute(depot, PeriodOf[slot], second);
    }

    /// <summary>Sets what a customer gets in a period and from which route, without changing the route.</summary>
    [MethodImpl(Compile.Inline)]
    public void Deliver(int customer, int period, int slot, double quantity)
    {
        int cell = CellOf(customer, period);

        CostChange += Horizon.Rates[customer][period] * (quantity - quantities[cell]);
        slotJournal.Change(cell) = slot;
        quantityJournal.Change(cell) = quantity;
    }

    /// <summary>Puts a customer on a route, after its stop <paramref name="after"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public void Insert(int slot, int after, int customer, double quantity)
    {
        var stops = Store.Stops;
        int before = Store.Routes[slot].Start + after;
        int from = stops.Site[before];
        int to = stops.Site[before + 1];
        double inward = Metric.Length(from, customer);
        double outward = Metric.Length(customer, to);
        double cut = Metric.Length(from, to);
        ref var route = ref Store.Insert(slot, after, customer, inward, outward);
        Deliver(customer, PeriodOf[slot], slot, quantity);
        Account(slot, ref route, 1, inward + outward - cut, quantity);
    }

    [MethodImpl(Compile.Hot)]
    public void Remove(int customer, int period)
    {
        var stops = Store.Stops;
        int slot = slots[CellOf(customer, period)];
        double quantity = quantities[CellOf(customer, period)];
        int position = PositionOf(customer, slot) + 1;
        int at = Store.Routes[slot].Start + position;
        int from = stops.Site[at - 1];
        int to = stops.Site[at + 1];
        double bridge = Metric.Length(from, to);
        ref var route = ref Store.Remove(slot, position, 1, bridge);
        Deliver(customer, period, NoVisit, 0);
        Account(slot, ref route, -1, bridge - Metric.Length(from, customer) - Metric.Length(customer, to), -quantity);
    }

    /// <summary>Makes a visit bring more, or less.</summary>
    [MethodImpl(Compile.Hot)]
    public void Resize(int customer, int period, double more)
    {
        int cell = CellOf(customer, period);
        int slot = slots[cell];
        Deliver(customer, period, slot, quantities[cell] + more);
        Account(slot, ref Store.Touch(slot), 0, 0, more);
    }

    /// <summary>Brings the depots' part of <see cref="Change"/> up to date.</summary>
    [MethodImpl(Compile.Inline)]
    public void Settle()
    {
        var rise = Depots.Settle();
        CostChange += rise.Cost;
        PenaltyChange += DepotExcess.Weight * rise.Excess;
    }

    [MethodImpl(Compile.Hot)]
    public void Undo()
    {
        slotJournal.Undo();
        quantityJournal.Undo();
        Store.Undo();
        Depots.Undo();
        CostChange = 0;
        PenaltyChange = 0;
    }

    /// <summary>The transaction must be settled.</summary>
    [MethodImpl(Compile.Hot)]
    public void Commit()
    {
        CommitRoutes();
        Depots.Commit();
    }

    /// <summary>
    /// Commits all but the depots, which a later transaction must settle and commit. It cannot be undone.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public void CommitRoutes()
    {
        foreach (ref readonly var entry in Store.Changes)
        {
            Tally(entry.Before, -1);
            Tally(Store.Routes[entry.Index], 1);
        }

        Store.Commit();
        slotJournal.Commit();
        quantityJournal.Commit();
        Cost += CostChange;
        CostChange = 0;
        PenaltyChange = 0;
    }

    /// <summary>Moves each penalty by whether its limit is broken just now.</summary>
    public void AdaptPenalties()
    {
        Overload.Adapt(overloadedRoutes > 0, Scales.LeastPerLoad);
        DepotExcess.Adapt(!Depots.IsFeasible, Scales.LeastPerLoad);
    }

    private void SetMembers(int[] customers, int[] guests)
    {
        foreach (int customer in members)
        {
            isMember[customer] = false;
            isFree[customer] = false;
        }

        members = customers;
        foreach (int customer in members)
        {
            isMember[customer] = true;
            isFree[customer] = true;
            slots.AsSpan(customer * Periods, Periods).Fill(NoVisit);
            quantities.AsSpan(customer * Periods, Periods).Clear();
        }

        foreach (int guest in guests)
            isFree[guest] = false;
    }

    private void Grow(int customers)
    {
        // A quarter to spare, so that a slightly larger region allocates nothing.
        int room = customers + customers / 4;

        // A moved visit or a shift changes two routes. Rebuilding routes changes the cells of all their customers.
        int mostRoutes = 2 * (MostMoved * Periods + MostShifts);
        int mostCells = mostRoutes + 2 * room;
        Store = new(Network.Points, room * Periods, mostRoutes);
        slotJournal = new(slots, mostCells);
        quantityJournal = new(quantities, mostCells);
        PeriodOf = new int[Store.Routes.Length];
    }

    [MethodImpl(Compile.Inline)]
    private double BlockingPenalty(double length, double detour) =>
        Scales.PerBlockedLeg * (BlockedLegs(length + detour) - BlockedLegs(length));

    [MethodImpl(Compile.Inline)]
    private int CellOf(int customer, int period) => customer * Periods + period;

    [MethodImpl(Compile.Inline)]
    private double OverloadOf(double load) => double.MaxNative(load - capacity, 0);

    /// <summary>Prices what an edit has added to a route, and books it on the route and its depot.</summary>
    [MethodImpl(Compile.Inline)]
    private void Account(int slot, ref RouteHeader route, int customers, double length, double load)
    {
        // 1 if the route was empty before, and -1 if it is now. An empty route keeps no trace of rounding.
        int opened = Math.Sign(route.Count) - Math.Sign(route.Count - customers);
        if (opened < 0)
        {
            length = -route.Length;
            load = -route.Load;
        }

        CostChange += Horizon.PerLength * length;
        PenaltyChange += Overload.Weight * (OverloadOf(route.Load + load) - OverloadOf(route.Load));
        if (MayBlock)
            PenaltyChange += BlockingPenalty(route.Length, length);

        route.Length += length;
        route.Load += load;
        Depots.Book(route.Depot, PeriodOf[slot], load, opened);
    }

    [MethodImpl(Compile.Inline)]
    private void Tally(in RouteHeader route, int sign)
    {
        bool isOverloaded = route.Load > capacity;
        bool isBlocked = MayBlock && BlockedLegs(route.Length) > 0;
        overloadedRoutes += isOverloaded ? sign : 0;
        faultyRoutes += isOverloaded || isBlocked ? sign : 0;
    }
}

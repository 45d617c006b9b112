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

    /// <summary>
    /// The most customers that one transaction may move, and the most shifts of quantity that it may make besides.
    /// </summary>
    public const int MostMoved = RouteStore<TMetric>.MostChanges;
    public const int MostShifts = 48;

    public readonly Horizon Horizon = horizon;
    public readonly Network Network = horizon.Network;
    public readonly int Periods = horizon.Periods;
    public readonly DepotLedger Depots = new(horizon);

    // Not readonly: the compiler would copy a generic struct for every call on it.
    public TMetric Metric = metric;

    public RouteStore<TMetric> Store = new(horizon.Network.Points, 0);

    /// <summary>By slot.</summary>
    public int[] PeriodOf = [];

    public Scales Scales = horizon.Scales;
    public Penalty Overload;
    public Penalty DepotExcess;

    // By customer and period.
    private readonly int[] slots = new int[horizon.Network.Customers * horizon.Periods];
    private readonly double[] quantities = new double[horizon.Network.Customers * horizon.Periods];
    private readonly bool[] isMember = new bool[horizon.Network.Customers];
    private readonly double capacity = horizon.Rule.MostAllowed;
    private (int Cell, int Slot, double Quantity)[] journal = [];
    private int[] members = [];
    private int edits;
    private int faultyRoutes;
    private int overloadedRoutes;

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
    public void Reset(int[] customers, int[] depots, bool depotsStayOpen, Scales scales)
    {
        foreach (int customer in members)
            isMember[customer] = false;
        foreach (int customer in members = customers)
        {
            isMember[customer] = true;
            slots.AsSpan(customer * Periods, Periods).Fill(NoVisit);
            quantities.AsSpan(customer * Periods, Periods).Clear();
        }
        if (customers.Length * Periods > Store.Customers)
        {
            int room = customers.Length + customers.Length / 4;
            int mostEdits = 2 * (MostMoved * Periods + MostShifts);
            Store = new(Network.Points, room * Periods, mostEdits);
            journal = new (int, int, double)[mostEdits + 2 * room];
            PeriodOf = new int[Store.Routes.Length];
        }
        Store.Clear();
        Scales = scales;
        Overload = new(scales.PerLoad);
        DepotExcess = new(scales.PerLoad);
        Cost = Depots.Reset(depots, depotsStayOpen);
        CostChange = 0;
        PenaltyChange = 0;
        edits = 0;
        faultyRoutes = 0;
        overloadedRoutes = 0;
    }

    public bool IsMember(int customer) => isMember[customer];

    /// <summary>A member's route in each period, or <see cref="NoVisit"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<int> SlotsOf(int customer) => slots.AsSpan(customer * Periods, Periods);

    /// <summary>Any customer's route in one period.</summary>
    [MethodImpl(Compile.Inline)]
    public int SlotOf(int customer, int period) => isMember[customer] ? slots[customer * Periods + period] : NoVisit;

    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<double> QuantitiesOf(int customer) => quantities.AsSpan(customer * Periods, Periods);

    [MethodImpl(Compile.Inline)]
    public int DepotOf(int customer)
    {
        if (!isMember[customer])
            return NoDepot;
        foreach (int slot in SlotsOf(customer))
        {
            if (slot != NoVisit)
                return Store.Routes[slot].Depot;
        }
        return NoDepot;
    }

    [MethodImpl(Compile.Inline)]
    public double RoomOn(int slot) => Horizon.Rule.Most - Store.Routes[slot].Load;

    [MethodImpl(Compile.Inline)]
    public bool IsOverloaded(int slot) => Store.Routes[slot].Load > capacity;

    [MethodImpl(Compile.Inline)]
    public double BlockedLegs(double length) => Penalty.BlockedLegs(length, Metric.Blocked);

    /// <summary>What it costs to make a route longer, with the penalty for legs that cannot be driven.</summary>
    [MethodImpl(Compile.Inline)]
    public double DetourCost(double length, double detour) =>
        Horizon.PerLength * detour
        + (TMetric.Axes == 0 ? Scales.PerBlockedLeg * (BlockedLegs(length + detour) - BlockedLegs(length)) : 0);

    /// <summary>
    /// Adds a route to customers whose deliveries are set, and returns its slot. It may start empty, to be inserted
    /// into.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public int AddRoute(int depot, int period, ReadOnlySpan<int> customers)
    {
        int home = Network.SiteOf(depot);
        int slot = Store.Add(new(depot), home, customers);
        int last = home;
        ref var route = ref Store.Routes[slot];
        double length = 0;
        double load = 0;
        PeriodOf[slot] = period;

        for (int i = 0; i <= customers.Length; i++)
        {
            int site = i < customers.Length ? customers[i] : home;
            double leg = Metric.Length(last, site);
            Store.SetLeg(route, i, leg);
            length = length + leg;
            last = site;
            if (site == home)
                continue;
            load += quantities[site * Periods + period];
            Deliver(site, period, slot, quantities[site * Periods + period]);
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

    /// <summary>Sets what a customer gets in a period and from which route, without changing the route.</summary>
    [MethodImpl(Compile.Inline)]
    public void Deliver(int customer, int period, int slot, double quantity)
    {
        int cell = customer * Periods + period;
        journal[edits++] = (cell, slots[cell], quantities[cell]);
        CostChange += Horizon.Rates[customer][period] * (quantity - quantities[cell]);
        slots[cell] = slot;
        quantities[cell] = quantity;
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
        int slot = slots[customer * Periods + period];
        double quantity = quantities[customer * Periods + period];
        int position = Store.CustomersOf(slot).IndexOf(customer) + 1;
        int was = Store.Routes[slot].Start + position;
        int from = stops.Site[was - 1];
        int to = stops.Site[was + 1];
        double bridge = Metric.Length(from, to);
        ref var route = ref Store.Remove(slot, position, 1, bridge);
        Deliver(customer, period, NoVisit, 0);
        Account(slot, ref route, -1, bridge - Metric.Length(from, customer) - Metric.Length(customer, to), -quantity);
    }

    /// <summary>Makes a visit bring more, or less.</summary>
    [MethodImpl(Compile.Hot)]
    public void Resize(int customer, int period, double more)
    {
        int cell = customer * Periods + period;
        int slot = slots[cell];
        Deliver(customer, period, slot, quantities[cell] + more);
        Account(slot, ref Store.Touch(slot), 0, 0, more);
    }

    /// <summary>Brings the depots' part of <see cref="Change"/> up to date.</summary>
    [MethodImpl(Compile.Inline)]
    public void Settle()
    {
        var (cost, excess) = Depots.Settle();
        CostChange += cost;
        PenaltyChange += DepotExcess.Weight * excess;
    }

    [MethodImpl(Compile.Hot)]
    public void Undo()
    {
        while (edits > 0)
        {
            var (cell, slot, quantity) = journal[--edits];
            slots[cell] = slot;
            quantities[cell] = quantity;
        }
        Store.Undo();
        Depots.Undo();
        CostChange = PenaltyChange = 0;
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
        Cost = Cost + CostChange;
        CostChange = 0;
        PenaltyChange = 0;
        edits = 0;
    }

    /// <summary>Moves each penalty by whether its limit is broken just now.</summary>
    public void AdaptPenalties()
    {
        Overload.Adapt(overloadedRoutes > 0, Scales.LeastPerLoad);
        DepotExcess.Adapt(!Depots.IsFeasible, Scales.LeastPerLoad);
    }

    [MethodImpl(Compile.Inline)]
    private void Account(int slot, ref RouteHeader route, int customers, double length, double load)
    {
        int opened = Math.Sign(route.Count) - Math.Sign(route.Count - customers);
        if (opened < 0)
        {
            length = -route.Length;
            load = -route.Load;
        }
        CostChange += Horizon.PerLength * length;
        PenaltyChange +=
            Overload.Weight
            * (double.MaxNative(route.Load + load - capacity, 0) - double.MaxNative(route.Load - capacity, 0));
        if (TMetric.Axes == 0)
            PenaltyChange += Scales.PerBlockedLeg * (BlockedLegs(route.Length + length) - BlockedLegs(route.Length));

        route.Length += length;
        route.Load += load;
        Depots.Book(route.Depot, PeriodOf[slot], load, opened);
    }

    [MethodImpl(Compile.Inline)]
    private void Tally(in RouteHeader route, int sign)
    {
        overloadedRoutes += route.Load > capacity ? sign : 0;
        faultyRoutes += route.Load > capacity || (TMetric.Axes == 0 && BlockedLegs(route.Length) > 0) ? sign : 0;
    }
}

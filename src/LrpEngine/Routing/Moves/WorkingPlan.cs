using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// The routes that a chain works on, and what each edit costs. Edits form a transaction that is committed or undone.
/// Loads, durations and blocked legs may break their limits at a penalty; pins and a depot's number of routes never do.
/// </summary>
internal sealed class WorkingPlan<TMetric, TCost>
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
{
    public const int NoRoute = -1;

    public readonly Network Network;
    public readonly DepotState[] Depots;
    public readonly StockLedger Stock;

    /// <summary>
    /// Each customer's slot as of the last commit, or <see cref="NoRoute"/> outside this chain's region.
    /// </summary>
    public readonly int[] RouteOf;

    // Not readonly: the compiler would copy a generic struct for every call on it.
    public TMetric Metric;
    public TCost RouteCost;

    public RouteStore<TMetric> Store = new(0);

    /// <summary>
    /// For each slot, the load that still fits, for screening; negative infinity where there is no route.
    /// </summary>
    public float[] Room = [];

    /// <summary>Those of this chain's region.</summary>
    public Scales Scales;

    public Penalty Overload;
    public Penalty Overtime;

    private readonly double capacity;
    private readonly double maxDuration;
    private readonly (double Load, int Routes)[] depotsBefore;
    private DepotShare[] shares = [];
    private int overloadedRoutes;
    private int lateRoutes;
    private int blockedRoutes;
    private int overloadedDepots;

    public WorkingPlan(Network network, TMetric metric, TCost routeCost, Scales scales)
    {
        Network = network;
        Metric = metric;
        RouteCost = routeCost;
        Scales = scales;
        capacity = network.VehicleCapacity;
        maxDuration = network.MaxDuration;
        IsTimed = network.IsTimed;
        LengthIsLimited = IsTimed || network.MayBlock;
        Depots = new DepotState[network.Depots.Length];
        Stock = new(network);
        depotsBefore = new (double, int)[Depots.Length];
        RouteOf = new int[network.Customers];
        Array.Fill(RouteOf, NoRoute);
    }

    public bool IsTimed { get; }

    /// <summary>Whether a detour can break a limit.</summary>
    public bool LengthIsLimited { get; }

    /// <summary>The cost of the committed routes and their depots, without penalties.</summary>
    public double Cost { get; private set; }

    /// <summary>What the open transaction adds to cost and penalties.</summary>
    public double Change { get; private set; }

    /// <summary>Whether the committed routes keep every limit.</summary>
    public bool IsFeasible => (overloadedRoutes | lateRoutes | blockedRoutes | overloadedDepots) == 0;

    /// <summary>The depots that this chain may use.</summary>
    public ReadOnlySpan<DepotShare> Shares => shares;

    /// <summary>Empties the plan and makes room for a region. Only this allocates.</summary>
    public void Reset(int customers, DepotShare[] depots, Scales scales, double[]? plantPrices, PlantCuts? plantCuts)
    {
        Scales = scales;
        for (int slot = 0; slot < Store.Slots; slot++)
        {
            foreach (int customer in Store.CustomersOf(slot))
                RouteOf[customer] = NoRoute;
        }
        if (customers > Store.Customers)
        {
            Store = new(customers + customers / 4);
            Room = new float[Store.Routes.Length + ThresholdKernel.Block];
        }
        Store.Clear();
        Array.Fill(Room, float.NegativeInfinity);
        foreach (var share in shares)
        {
            Depots[share.Depot] = default;
            depotsBefore[share.Depot] = default;
        }
        shares = depots;
        foreach (var (depot, room, routes, opening) in depots)
            Depots[depot] = new()
            {
                Capacity = room,
                MaxRoutes = routes,
                OpeningCost = opening,
                Penalty = new(Scales.PerLoad),
            };
        if (TCost.PricesStock)
            Stock.Reset(Store.Routes.Length, depots, plantPrices, plantCuts);
        Overload = new(Scales.PerLoad);
        Overtime = new(Scales.PerTime);
        overloadedRoutes = lateRoutes = blockedRoutes = overloadedDepots = 0;
        Cost = Change = 0;
    }

    /// <summary>The summed usage of a route's customers.</summary>
    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<double> UsageOf(int slot) => TCost.PricesStock ? Stock[slot] : default;

    /// <summary>The penalties of a route with these totals.</summary>
    [MethodImpl(Compile.Inline)]
    public double Penalties(double length, double load, double duration) =>
        LoadPenalty(load) + (LengthIsLimited ? LengthPenalty(length, duration) : 0);

    [MethodImpl(Compile.Inline)]
    public double Penalised(in RouteHeader route) =>
        route.Count == 0 ? 0 : route.Price.Cost + Penalties(route.Length, route.Load, route.Duration);

    [MethodImpl(Compile.Inline)]
    public double LoadPenalty(double load) => Overload.Weight * double.MaxNative(load - capacity, 0);

    [MethodImpl(Compile.Inline)]
    public double LoadSurcharge(double load, double demand) =>
        Overload.Weight * Penalty.Overflow(load, demand, capacity);

    [MethodImpl(Compile.Inline)]
    public double LengthPenalty(double length, double duration) =>
        Overtime.Weight * double.MaxNative(duration - maxDuration, 0)
        + (TMetric.Axes == 0 ? Scales.PerBlockedLeg * BlockedLegs(length) : 0);

    /// <summary>Whether a customer's route or depot is over a limit.</summary>
    [MethodImpl(Compile.Inline)]
    public bool BreaksLimit(int customer)
    {
        ref readonly var route = ref Store.Routes[RouteOf[customer]];
        return route.Load > capacity
            || route.Duration > maxDuration
            || route.Length >= Metric.Blocked
            || Depots[route.Depot].IsOverloaded;
    }

    /// <summary>Adds a route, and returns its slot. It may start empty, to be inserted into.</summary>
    [MethodImpl(Compile.Hot)]
    public int AddRoute(int depot, ReadOnlySpan<int> customers)
    {
        int slot = Store.Open(depot, customers.Length);
        int home = Network.SiteOf(depot);
        int last = home;
        ref var route = ref Store.Routes[slot];
        var stops = Store.Stops;
        double length = 0;
        double load = 0;
        double duration = 0;
        stops.Set<TMetric>(route.Start, home, Network.Points[home]);
        for (int i = 0; i <= customers.Length; i++)
        {
            int site = i < customers.Length ? customers[i] : home;
            double leg = Metric.Length(last, site);
            stops.Leg[route.Start + i] = (float)leg;
            stops.Set<TMetric>(route.Start + i + 1, site, Network.Points[site]);
            length += leg;
            if (site != home)
                load += Network.Demand[site];
            if (IsTimed)
                duration += Metric.Time(last, site, leg) + (site != home ? Network.ServiceTime[site] : 0);
            last = site;
        }
        if (TCost.PricesStock)
        {
            Stock.Open(slot);
            Change += Stock.Book(slot, depot, customers, 1);
        }
        Account(slot, ref route, customers.Length, length, load, duration);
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
        var stops = Store.Stops;
        var path = stops.Site.AsSpan(Store.Routes[slot].Start + first - 1, count + 2);
        double bridge = Metric.Length(path[0], path[^1]);
        double length = bridge;
        double load = 0;
        double duration = IsTimed ? Metric.Time(path[0], path[^1], bridge) : 0;
        for (int i = 1; i < path.Length; i++)
        {
            double leg = Metric.Length(path[i - 1], path[i]);
            length -= leg;
            if (i <= count)
                load -= Network.Demand[path[i]];
            if (IsTimed)
                duration -= Metric.Time(path[i - 1], path[i], leg) + (i <= count ? Network.ServiceTime[path[i]] : 0);
        }
        if (TCost.PricesStock)
            Change += Stock.Book(slot, Store.Routes[slot].Depot, path[1..^1], -1);
        ref var route = ref Store.Touch(slot);
        stops.Copy<TMetric>(route.Start + first + count, route.Start + first, route.Count + 2 - first - count);
        stops.Leg[route.Start + first - 1] = (float)bridge;
        Account(slot, ref route, -count, length, load, duration);
    }

    /// <summary>Puts a customer on a route, after its stop <paramref name="after"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public void Insert(int slot, int after, int customer)
    {
        var stops = Store.Stops;
        int before = Store.Routes[slot].Start + after;
        int from = stops.Site[before];
        int to = stops.Site[before + 1];
        double inward = Metric.Length(from, customer);
        double outward = Metric.Length(customer, to);
        double cut = Metric.Length(from, to);
        double duration = !IsTimed
            ? 0
            : Metric.Time(from, customer, inward)
                + Network.ServiceTime[customer]
                + Metric.Time(customer, to, outward)
                - Metric.Time(from, to, cut);
        ref var route = ref Store.Touch(slot);
        int at = route.Start + after + 1;
        stops.OpenGap<TMetric>(at, route.Count + 1 - after);
        stops.Set<TMetric>(at, customer, Network.Points[customer]);
        stops.Leg[at - 1] = (float)inward;
        stops.Leg[at] = (float)outward;
        if (TCost.PricesStock)
            Change += Stock.Book(slot, route.Depot, stops.Site.AsSpan(at, 1), 1);
        Account(slot, ref route, 1, inward + outward - cut, Network.Demand[customer], duration);
    }

    [MethodImpl(Compile.Hot)]
    public void Undo()
    {
        foreach (ref readonly var entry in Store.Journal)
        {
            int depot = Store.Routes[entry.Slot].Depot;
            (Depots[depot].Load, Depots[depot].Routes) = depotsBefore[depot];
            Room[entry.Slot] = RoomIn(entry.Before);
            if (TCost.PricesStock)
                Stock.Undo(entry.Slot, depot);
        }
        Store.Undo();
        Change = 0;
    }

    [MethodImpl(Compile.Hot)]
    public void Commit()
    {
        foreach (ref readonly var entry in Store.Journal)
        {
            ref var route = ref Store.Routes[entry.Slot];
            if (route.Count == 0)
                route.Load = route.Length = route.Duration = 0;
            foreach (int customer in Store.CustomersOf(entry.Slot))
                RouteOf[customer] = entry.Slot;
            Tally(entry.Before, -1);
            Tally(route, 1);
            if (TCost.PricesStock)
                Cost += Stock.Commit(entry.Slot, route.Depot);

            ref var depot = ref Depots[route.Depot];
            ref var before = ref depotsBefore[route.Depot];
            overloadedDepots +=
                (depot.IsOverloaded ? 1 : 0) - (before.Load > depot.Capacity && before.Routes > 0 ? 1 : 0);
            Cost += depot.OpeningCost * (Math.Sign(depot.Routes) - Math.Sign(before.Routes));
            before = (depot.Load, depot.Routes);
        }
        Store.Commit();
        Change = 0;
    }

    /// <summary>Moves each penalty by whether its limit is broken just now.</summary>
    [MethodImpl(Compile.Hot)]
    public void AdaptPenalties()
    {
        Overload.Adapt(overloadedRoutes > 0, Scales.LeastPerLoad);
        Overtime.Adapt(lateRoutes > 0, Penalty.Idle * Scales.PerTime);
        foreach (var share in shares)
            Depots[share.Depot].Penalty.Adapt(Depots[share.Depot].IsOverloaded, Penalty.Idle * Scales.PerLoad);
    }

    [MethodImpl(Compile.Inline)]
    private void Account(int slot, ref RouteHeader route, int customers, double length, double load, double duration)
    {
        ref var depot = ref Depots[route.Depot];
        double before = Penalised(route);
        if (route.Count == 0 != (route.Count + customers == 0))
        {
            Change += depot.Opening(Math.Sign(customers));
            depot.Routes += Math.Sign(customers);
        }
        route.Count += customers;
        route.Length += length;
        route.Load += load;
        route.Duration += duration;
        route.Price =
            route.Count == 0 ? default : RouteCost.Price(route.Depot, route.Length, route.Load, UsageOf(slot));
        Change += Penalised(route) - before + depot.Surcharge(load);
        depot.Load += load;
        Room[slot] = RoomIn(route);
    }

    [MethodImpl(Compile.Inline)]
    private void Tally(in RouteHeader route, int sign)
    {
        if (route.Count == 0)
            return;
        Cost += sign * route.Price.Cost;
        overloadedRoutes += route.Load > capacity ? sign : 0;
        lateRoutes += route.Duration > maxDuration ? sign : 0;
        if (TMetric.Axes == 0)
            blockedRoutes += BlockedLegs(route.Length) > 0 ? sign : 0;
    }

    [MethodImpl(Compile.Inline)]
    private float RoomIn(in RouteHeader route) =>
        route.Count == 0 ? float.NegativeInfinity : (float)(capacity - route.Load);

    [MethodImpl(Compile.Inline)]
    private double BlockedLegs(double length) => Penalty.BlockedLegs(length, Metric.Blocked);
}

using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// Prices the moves that operators propose, drops those that break a hard limit, keeps the best and applies it. A
/// proposed route keeps the vehicle of the route that it replaces, unless that belongs to another depot.
/// </summary>
internal struct MoveSelector<TMetric, TCost, TSegment>(
    WorkingPlan<TMetric, TCost, TSegment> plan,
    RouteView<TMetric, TCost, TSegment> view,
    RunningTotals<TMetric, TCost, TSegment> totals,
    LoneRoutes<TMetric, TCost, TSegment> lone
) : IMoves
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    private const int NoRoute = WorkingPlan<TMetric, TCost, TSegment>.NoRoute;

    private readonly float[] noBlinks = Blinks.NewEmptyPattern();
    private readonly double[] usage = new double[plan.Network.Usage.Width];

    // The stops of the routes of one move.
    private int[] customers = [];
    private Visit[] visits = [];
    private KeptRoute keptFirst;
    private KeptRoute keptSecond;
    private double negligible;

    /// <summary>
    /// The change in cost and penalties that the kept move makes, or the threshold that a move must be below.
    /// </summary>
    public double Change { get; private set; }

    /// <summary>Null unless a tabu chain is running.</summary>
    public ArcMemory? Memory { get; set; }

    public bool HasMove { get; private set; }

    /// <summary>Whether a move is audited before it is kept, as one of an added operator is.</summary>
    public bool IsAudited { get; set; }

    /// <summary>Whether every proposal is audited, as the laws ask.</summary>
    public bool AuditsAll { get; set; }

    /// <summary>How many proposals it has received.</summary>
    public long Priced { get; private set; }

    private static NewRoute None => new(NoRoute, 0, []);

    private static bool IsDay => WorkingPlan<TMetric, TCost, TSegment>.IsDay;

    /// <summary>Makes room for the plan's region.</summary>
    public void Reset()
    {
        if (customers.Length >= plan.Store.Customers)
            return;
        customers = new int[plan.Store.Customers];
        visits = new Visit[plan.Network.HasVisits ? customers.Length : 0];
    }

    /// <summary>
    /// Forgets the kept move. Only one whose change is below <paramref name="threshold"/>, and not negligible, will be
    /// kept.
    /// </summary>
    public void Start(double threshold, double negligibleChange)
    {
        Change = threshold;
        HasMove = false;
        negligible = negligibleChange;
    }

    [MethodImpl(Compile.Hot)]
    public readonly Stop BestGap(Stop customer, Stop route)
    {
        int moved = view.CustomerAt(customer);
        ref readonly var target = ref plan.Store.Routes[route.Route];
        var blinks = new Blinks(noBlinks, 0);
        if (!IsDay)
            return route.At(plan.CheapestGap(moved, plan.Network.Points[moved], target, blinks).Leg);
        var gaps = plan.Gaps;
        gaps.Weigh(plan.Penalties.Segment.Weight, plan.Penalties.Overload.Weight);
        gaps.Aim(moved, Visits.ShareAt(plan.Store.VisitsOf(customer.Route), customer.Position - 1));
        return route.At(
            gaps.Table.PlaceOf(route.Route, gaps.Cheapest(route.Route, target.Home.Vehicle, blinks).Leg).After
        );
    }

    public readonly DepotKey NearestDepot(Stop customer) => new(lone.BestDepot(view.CustomerAt(customer)));

    public readonly double Distance(Stop origin, Stop destination) => view.Distance(origin, destination);

    public readonly double Demand(Stop customer) => view.Demand(customer);

    public readonly double Load(Stop route) => view.Load(route);

    public readonly int IndexOf(Stop customer) => view.IndexOf(customer);

    public readonly int NextInt(int bound) => view.NextInt(bound);

    public readonly double NextDouble() => view.Random.NextDouble();

    [MethodImpl(Compile.Hot)]
    public readonly bool TryGetNeighbour(Stop customer, int rank, out Stop neighbour)
    {
        int found = view.NeighbourOf(customer, rank);
        neighbour = found < 0 ? default : totals.Locate(found);
        return found >= 0;
    }

    [MethodImpl(Compile.Hot)]
    public void Offer(NewRoute route)
    {
        Priced++;
        if (AuditsAll)
            MoveAudit.Require(plan.Store.Routes, route, None);
        var made = totals.Of(route);
        var ownUsage = plan.UsageOf(route.Replaces);
        ref readonly var old = ref plan.Store.Routes[route.Replaces];
        var home = new Home(
            route.Depot,
            route.Depot == old.Depot ? old.Home.Vehicle : KindAt(route.Depot, old.Home.Vehicle)
        );
        double change = PriceOf(home, made, ownUsage) - plan.PriceOf(route.Replaces);
        if (route.Depot != old.Depot)
        {
            var depots = plan.Depots;
            if (made.Displaced > 0 || !depots[route.Depot].MayAddRoute)
                return;
            change += depots.LoadShift(old.Load, old.Depot, route.Depot);
            change += depots[route.Depot].Opening(1) + depots[old.Depot].Opening(-1);
            if (TCost.PricesStock)
                change += depots.UsageShift(ownUsage, old.Depot, route.Depot);
            if (home.Vehicle != old.Home.Vehicle)
                change += plan.Fleet?.Surcharge(old.Home.Vehicle, -1) ?? 0;
            change += plan.Ownership?.Shift(old.Home, home) ?? 0;
        }

        if (IsDay)
            change = AddWalk(change, route, home, made);
        if (Passes(change))
            Keep(change, route, home, None, default);
    }

    /// <summary>
    /// The two new routes use the depots of the two old ones, in either order, so no depot gains a route.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Offer(NewRoute first, NewRoute second)
    {
        Priced++;
        if (AuditsAll)
            MoveAudit.Require(plan.Store.Routes, first, second);
        var madeFirst = totals.Of(first);
        var madeSecond = totals.Of(second);
        if (madeFirst.Displaced + madeSecond.Displaced > 0)
            return;

        var firstHome = HomeOf(first, second);
        var secondHome = HomeOf(second, first);

        // The first route comes last, so that its usage stays in the buffer.
        double change =
            PriceOf(secondHome, madeSecond, SumUsage(second)) + PriceOf(firstHome, madeFirst, SumUsage(first));
        change = change - plan.PriceOf(first.Replaces) - plan.PriceOf(second.Replaces);
        if (first.Depot != second.Depot)
        {
            int former = plan.Store.Routes[first.Replaces].Depot == first.Depot ? first.Replaces : second.Replaces;
            double gained = madeFirst.Totals.Load - plan.Store.Routes[former].Load;
            change += plan.Depots.LoadShift(gained, second.Depot, first.Depot);
            if (TCost.PricesStock)
            {
                Rows.Add(usage, plan.UsageOf(former), -1);
                change += plan.Depots.UsageShift(usage, second.Depot, first.Depot);
            }
        }

        if (IsDay)
            change = AddWalk(AddWalk(change, first, firstHome, madeFirst), second, secondHome, madeSecond);
        if (Passes(change))
            Keep(change, first, firstHome, second, secondHome);
    }

    [MethodImpl(Compile.Hot)]
    public void OfferSplit(NewRoute first, NewRoute second)
    {
        Priced++;
        var added = new NewRoute(NoRoute, second.Depot, second.Stretches);
        if (IsAudited)
            MoveAudit.RequireSplit(first, second, plan.Store.Routes[first.Replaces].Depot);
        if (AuditsAll)
            MoveAudit.Require(plan.Store.Routes, first, added);
        var home = plan.Store.Routes[first.Replaces].Home;
        if (!plan.Depots[first.Depot].MayAddRoute || plan.Fleet?.Spare(home.Vehicle) <= 0)
            return;
        var madeFirst = totals.Of(first);
        var madeSecond = totals.Of(second);
        double made = PriceOf(home, madeFirst, SumUsage(first)) + PriceOf(home, madeSecond, SumUsage(second));
        double change = made - plan.PriceOf(first.Replaces) + (plan.Ownership?.Increase(home, 1) ?? 0);
        if (IsDay)
            change = AddWalk(AddWalk(change, first, home, madeFirst), second, home, madeSecond);
        if (Passes(change))
            Keep(change, first, home, added, home);
    }

    /// <summary>Makes the legs that the kept move will cut tabu, until an iteration.</summary>
    public readonly void Forbid(int until)
    {
        Forbid(keptFirst, until);
        Forbid(keptSecond, until);
    }

    /// <summary>Makes the kept move, as an open transaction.</summary>
    [MethodImpl(Compile.Hot)]
    public readonly void Apply()
    {
        var first = customers.AsSpan(0, keptFirst.Collect(plan.Store, customers));
        var rest = customers.AsSpan(first.Length);
        var second = rest[..keptSecond.Collect(plan.Store, rest)];
        var firstVisits = IsDay ? keptFirst.CollectVisits(plan.Store, visits) : default;
        var secondVisits = IsDay ? keptSecond.CollectVisits(plan.Store, visits.AsSpan(firstVisits.Length)) : default;
        plan.RemoveRoute(keptFirst.Replaces);
        if (keptSecond.Replaces != NoRoute)
            plan.RemoveRoute(keptSecond.Replaces);
        if (!first.IsEmpty)
            plan.AddRoute(keptFirst.Home, first, firstVisits);
        if (!second.IsEmpty)
            plan.AddRoute(keptSecond.Home, second, secondVisits);
        if (IsDay)
            plan.Settle();
    }

    /// <summary>
    /// Two routes that trade depots trade their vehicles too, so that each vehicle stays at its base.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private readonly Home HomeOf(NewRoute route, NewRoute other)
    {
        var own = plan.Store.Routes[route.Replaces].Home;
        return own.Depot == route.Depot ? own : plan.Store.Routes[other.Replaces].Home;
    }

    /// <summary>A route's own kind if that may start at a depot, or else a spare one that may.</summary>
    [MethodImpl(Compile.Inline)]
    private readonly int KindAt(int depot, int own)
    {
        var kinds = plan.Network.Vehicles;
        for (int kind = 0; IsDay && kind < kinds.Length && !kinds[own].MayStartAt(depot); kind++)
        {
            if (kinds[kind].MayStartAt(depot) && plan.Fleet?.Spare(kind) > 0)
                return kind;
        }

        return own;
    }

    /// <summary>A route that ends empty may close its depot. A day's price is only about its least.</summary>
    [MethodImpl(Compile.Inline)]
    private readonly double PriceOf(Home home, in ProposedTotals<TSegment> made, ReadOnlySpan<double> summedUsage)
    {
        if (made.Customers == 0)
            return plan.Depots[home.Depot].Opening(-1)
                + (plan.Fleet?.Surcharge(home.Vehicle, -1) ?? 0)
                + (plan.Ownership?.Increase(home, -1) ?? 0);
        return IsDay ? LeastPriceOfDay(home, made.Totals) : plan.PriceOf(home, made.Totals, summedUsage);
    }

    /// <summary>By its length and load alone, which rules most moves out before their routes are walked.</summary>
    [MethodImpl(Compile.Inline)]
    private readonly double LeastPriceOfDay(Home home, in RouteTotals<TSegment> day)
    {
        ref readonly var vehicle = ref plan.Network.Vehicles[home.Vehicle];
        double length = vehicle.Returns && !plan.Network.HasGaps ? day.Length : 0;
        return plan.RouteCost.Price(home, length, day.Load, default).Cost
            + plan.Penalties.Overload.Weight * double.MaxNative(day.Load - vehicle.DayCapacity, 0);
    }

    /// <summary>Puts a day's exact price in the place of its least, unless the move has lost already.</summary>
    [MethodImpl(Compile.Hot)]
    private readonly double AddWalk(double change, NewRoute route, Home home, in ProposedTotals<TSegment> made)
    {
        if (!(change < Change))
            return double.PositiveInfinity;
        if (made.Customers == 0)
            return change;
        KeptRoute day = default;
        day.Set(route, home);
        var stops = customers.AsSpan(0, day.Collect(plan.Store, customers));
        return change
            + plan.PriceOfDay(home, stops, day.CollectVisits(plan.Store, visits))
            - LeastPriceOfDay(home, made.Totals);
    }

    /// <summary>Sums a proposed route's usage into the one buffer, where it stays until the next call.</summary>
    [MethodImpl(Compile.Inline)]
    private readonly ReadOnlySpan<double> SumUsage(NewRoute route)
    {
        if (!TCost.PricesStock)
            return default;
        usage.AsSpan().Clear();
        foreach (var stretch in route.Stretches)
        {
            if (stretch.Count == 0)
                continue;
            foreach (int customer in plan.Store.CustomersOf(stretch.Route).Slice(stretch.First - 1, stretch.Count))
                Rows.Add(usage, plan.Network.Usage[customer]);
        }

        return usage;
    }

    [MethodImpl(Compile.Inline)]
    private readonly bool Passes(double change) => change < Change && Math.Abs(change) > negligible;

    [MethodImpl(Compile.Inline)]
    private readonly bool IsTabu(ArcMemory memory, NewRoute route) =>
        memory.Forbids(route.Stretches, plan.Network.SiteOf(route.Depot), plan.Store.Routes, plan.Store.Stops.Site);

    [MethodImpl(Compile.Inline)]
    private readonly void Forbid(in KeptRoute route, int until) =>
        Memory?.Remember(
            route.Stretches,
            plan.Network.SiteOf(route.Home.Depot),
            plan.Store.Routes,
            plan.Store.Stops.Site,
            until
        );

    [MethodImpl(Compile.Hot)]
    private void Keep(double change, NewRoute first, Home firstHome, NewRoute second, Home secondHome)
    {
        if (IsAudited)
            MoveAudit.Require(plan.Store.Routes, first, second);
        if (
            Memory is { } memory
            && change >= memory.AspirationLevel
            && (IsTabu(memory, first) || IsTabu(memory, second))
        )
            return;
        Change = change;
        HasMove = true;
        keptFirst.Set(first, firstHome);
        keptSecond.Set(second, secondHome);
    }
}

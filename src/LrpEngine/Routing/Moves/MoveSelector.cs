using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// Prices the moves that operators propose, drops those that break a hard limit, keeps the best and applies it. A
/// proposed route keeps the kind of vehicle of the route that it replaces.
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
    private KeptRoute keptFirst;
    private KeptRoute keptSecond;
    private double negligible;

    /// <summary>
    /// The change in cost and penalties that the kept move makes, or the threshold that a move must be below.
    /// </summary>
    public double Change { get; private set; }

    /// <summary>A further threshold, which <see cref="Start"/> leaves as it is.</summary>
    public double Ceiling { get; set; } = double.PositiveInfinity;

    public bool HasMove { get; private set; }

    /// <summary>Whether a move is audited before it is kept, as one of an added operator is.</summary>
    public bool IsAudited { get; set; }

    /// <summary>Whether every proposal is audited, as the laws ask.</summary>
    public bool AuditsAll { get; set; }

    /// <summary>How many proposals it has received.</summary>
    public long Priced { get; private set; }

    private static NewRoute None => new(NoRoute, 0, []);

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
        return route.At(plan.CheapestGap(moved, plan.Network.Points[moved], route.Route, target, new(noBlinks, 0)).Leg);
    }

    public readonly DepotKey NearestDepot(Stop customer) => new(lone.BestDepot[view.CustomerAt(customer)]);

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
        double change = PriceOf(route, made, ownUsage) - plan.PriceOf(route.Replaces);

        ref readonly var old = ref plan.Store.Routes[route.Replaces];
        if (route.Depot != old.Depot)
        {
            var depots = plan.Depots;
            if (made.Displaced > 0 || !depots[route.Depot].MayAddRoute)
                return;
            change += depots.LoadShift(old.Load, old.Depot, route.Depot);
            change += depots[route.Depot].Opening(1) + depots[old.Depot].Opening(-1);
            if (TCost.PricesStock)
                change += depots.UsageShift(ownUsage, old.Depot, route.Depot);
        }

        if (Passes(change))
            Keep(change, route, None);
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

        // The first route comes last, so that its usage stays in the buffer.
        double change = PriceOf(second, madeSecond, SumUsage(second)) + PriceOf(first, madeFirst, SumUsage(first));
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

        if (Passes(change))
            Keep(change, first, second);
    }

    [MethodImpl(Compile.Hot)]
    public void OfferSplit(NewRoute first, NewRoute second)
    {
        Priced++;
        var added = new NewRoute(NoRoute, second.Depot, second.Stretches);
        if (IsAudited)
            MoveAudit.RequireSplit(plan.Store.Routes, first, second);
        if (AuditsAll)
            MoveAudit.Require(plan.Store.Routes, first, added);
        if (!plan.Depots[first.Depot].MayAddRoute)
            return;
        double made =
            PriceOf(first, totals.Of(first), SumUsage(first)) + PriceOf(second, totals.Of(second), SumUsage(second));
        double change = made - plan.PriceOf(first.Replaces);
        if (Passes(change))
            Keep(change, first, added);
    }

    /// <summary>
    /// Makes the kept move, as an open transaction. <paramref name="buffer"/> holds the customers of both routes.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public readonly void Apply(Span<int> buffer)
    {
        var first = buffer[..keptFirst.Collect(plan.Store, buffer)];
        var rest = buffer[first.Length..];
        var second = rest[..keptSecond.Collect(plan.Store, rest)];
        plan.RemoveRoute(keptFirst.Replaces);
        if (keptSecond.Replaces != NoRoute)
            plan.RemoveRoute(keptSecond.Replaces);
        if (!first.IsEmpty)
            plan.AddRoute(keptFirst.Home, first);
        if (!second.IsEmpty)
            plan.AddRoute(keptSecond.Home, second);
    }

    [MethodImpl(Compile.Inline)]
    private readonly Home HomeOf(int depot, int replaced) => new(depot, plan.Store.Routes[replaced].Home.Vehicle);

    /// <summary>A route that ends empty may close its depot.</summary>
    [MethodImpl(Compile.Inline)]
    private readonly double PriceOf(
        NewRoute route,
        in ProposedTotals<TSegment> made,
        ReadOnlySpan<double> summedUsage
    ) =>
        made.Customers == 0
            ? plan.Depots[route.Depot].Opening(-1)
            : plan.PriceOf(HomeOf(route.Depot, route.Replaces), made.Totals, summedUsage);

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
    private readonly bool Passes(double change) => change < Change && change < Ceiling && Math.Abs(change) > negligible;

    [MethodImpl(Compile.Hot)]
    private void Keep(double change, NewRoute first, NewRoute second)
    {
        if (IsAudited)
            MoveAudit.Require(plan.Store.Routes, first, second);
        Change = change;
        HasMove = true;
        keptFirst.Set(first, HomeOf(first.Depot, first.Replaces));
        keptSecond.Set(second, HomeOf(second.Depot, second.Replaces == NoRoute ? first.Replaces : second.Replaces));
    }
}

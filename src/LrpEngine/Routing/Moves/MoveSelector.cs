using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// Prices the moves that operators propose, drops those that break a hard limit, keeps the best and applies it.
/// </summary>
internal struct MoveSelector<TMetric, TCost>(
    WorkingPlan<TMetric, TCost> plan,
    RouteView<TMetric, TCost> view,
    RunningTotals<TMetric, TCost> totals,
    LoneRoutes<TMetric, TCost> lone
) : IMoves
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
{
    private readonly float[] noBlinks = Blinks.NewEmptyPattern();
    private readonly double[] usage = new double[plan.Network.Usage.Width];
    private KeptRoute keptFirst;
    private KeptRoute keptSecond;
    private double negligible;

    /// <summary>The change in cost and penalties that the kept move makes, or the bar that a move must pass.</summary>
    public double Change { get; private set; }

    public bool HasMove { get; private set; }

    /// <summary>Whether a move is audited before it is kept, as one of an added operator is.</summary>
    public bool IsAudited { get; set; }

    /// <summary>Whether every proposal is audited, as the laws ask.</summary>
    public bool AuditsAll { get; set; }

    private static NewRoute None => new(WorkingPlan<TMetric, TCost>.NoRoute, 0, []);

    /// <summary>How many proposals it has received.</summary>
    public long Priced { get; private set; }

    /// <summary>
    /// Forgets the kept move. Only one that changes the cost by less than <paramref name="bar"/>, and not negligibly,
    /// will be kept.
    /// </summary>
    public void Start(double bar, double negligibleChange)
    {
        Change = bar;
        HasMove = false;
        negligible = negligibleChange;
    }

    /// <summary>A further bar, which <see cref="Start"/> leaves as it is.</summary>
    public double Ceiling { get; set; } = double.PositiveInfinity;

    [MethodImpl(Compile.Hot)]
    public readonly Stop BestGap(Stop customer, Stop route)
    {
        var store = plan.Store;
        int moved = view.CustomerAt(customer);
        ref readonly var target = ref store.Routes[route.Route];
        return route.At(
            plan.Metric.Scan(
                moved,
                plan.Network.Points[moved],
                store.Stops,
                target.Start,
                target.Count + 1,
                new(noBlinks, 0)
            ).Leg
        );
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
        ref readonly var old = ref plan.Store.Routes[route.Replaces];
        double change = Price(route, made, plan.UsageOf(route.Replaces)) - plan.Penalised(old);
        if (route.Depot != old.Depot)
        {
            ref readonly var depot = ref plan.Depots[route.Depot];
            if (made.Pinned > 0 || depot.Routes >= depot.MaxRoutes)
                return;
            change +=
                depot.Surcharge(old.Load)
                + depot.Opening(1)
                + plan.Depots[old.Depot].Surcharge(-old.Load)
                + plan.Depots[old.Depot].Opening(-1);
            if (TCost.PricesStock)
                change += plan.Stock.Shift(plan.UsageOf(route.Replaces), old.Depot, route.Depot);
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
        Totals madeFirst = totals.Of(first);
        Totals madeSecond = totals.Of(second);
        if (madeFirst.Pinned + madeSecond.Pinned > 0)
            return;
        ref readonly RouteHeader oldFirst = ref plan.Store.Routes[first.Replaces];
        ref readonly RouteHeader oldSecond = ref plan.Store.Routes[second.Replaces];
        double change =
            Price(second, madeSecond, UsageOf(second))
            + Price(first, madeFirst, UsageOf(first))
            - plan.Penalised(oldFirst)
            - plan.Penalised(oldSecond);
        if (first.Depot != second.Depot)
        {
            double shifted = madeFirst.Load - (first.Depot == oldFirst.Depot ? oldFirst.Load : oldSecond.Load);
            change += plan.Depots[first.Depot].Surcharge(shifted) + plan.Depots[second.Depot].Surcharge(-shifted);
            if (TCost.PricesStock)
            {
                Rows.Add(usage, plan.UsageOf(first.Depot == oldFirst.Depot ? first.Replaces : second.Replaces), -1);
                change += plan.Stock.Shift(usage, second.Depot, first.Depot);
            }
        }
        if (Passes(change))
            Keep(change, first, second);
    }

    [MethodImpl(Compile.Hot)]
    public void OfferSplit(NewRoute first, NewRoute second)
    {
        Priced++;
        var added = new NewRoute(WorkingPlan<TMetric, TCost>.NoRoute, second.Depot, second.Stretches);
        if (IsAudited)
            MoveAudit.RequireSplit(plan.Store.Routes, first, second);
        if (AuditsAll)
            MoveAudit.Require(plan.Store.Routes, first, added);
        if (plan.Depots[first.Depot].Routes >= plan.Depots[first.Depot].MaxRoutes)
            return;
        double change =
            Price(first, totals.Of(first), UsageOf(first))
            + Price(second, totals.Of(second), UsageOf(second))
            - plan.Penalised(plan.Store.Routes[first.Replaces]);
        if (Passes(change))
            Keep(change, first, added);
    }

    /// <summary>
    /// Makes the kept move, as an open transaction. <paramref name="buffer"/> holds the customers of both routes.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public readonly void Apply(Span<int> buffer)
    {
        int split = Collect(keptFirst, buffer);
        int end = split + Collect(keptSecond, buffer[split..]);
        plan.RemoveRoute(keptFirst.Replaces);
        if (keptSecond.Replaces >= 0)
            plan.RemoveRoute(keptSecond.Replaces);
        if (split > 0)
            plan.AddRoute(keptFirst.Depot, buffer[..split]);
        if (end > split)
            plan.AddRoute(keptSecond.Depot, buffer[split..end]);
    }

    [MethodImpl(Compile.Inline)]
    private readonly double Price(NewRoute route, Totals made, ReadOnlySpan<double> summed) =>
        made.Count == 0
            ? plan.Depots[route.Depot].Opening(-1)
            : plan.RouteCost.Price(route.Depot, made.Length, made.Load, summed).Cost
                + plan.Penalties(made.Length, made.Load, made.Duration);

    /// <summary>Sums a proposed route's usage into the one buffer, where it stays until the next call.</summary>
    [MethodImpl(Compile.Inline)]
    private readonly ReadOnlySpan<double> UsageOf(NewRoute route)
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
        keptFirst.Set(first);
        keptSecond.Set(second);
    }

    [MethodImpl(Compile.Hot)]
    private readonly int Collect(in KeptRoute route, Span<int> customers)
    {
        int count = 0;
        foreach (var stretch in route.Stretches[..route.Count])
        {
            if (stretch.Count == 0)
                continue;
            var target = customers.Slice(count, stretch.Count);
            plan.Store.CustomersOf(stretch.Route).Slice(stretch.First - 1, stretch.Count).CopyTo(target);
            if (stretch.IsReversed)
                target.Reverse();
            count += stretch.Count;
        }
        return count;
    }
}

/// <summary>A <see cref="NewRoute"/> that outlives the operator's call.</summary>
internal struct KeptRoute
{
    public int Replaces;
    public int Depot;
    public int Count;
    public StretchBuffer Stretches;

    [MethodImpl(Compile.Inline)]
    public void Set(NewRoute route)
    {
        Replaces = route.Replaces;
        Depot = route.Depot;
        Count = route.Stretches.Length;
        route.Stretches.CopyTo(Stretches);
    }

    [InlineArray(NewRoute.MostStretches)]
    internal struct StretchBuffer
    {
        private Stretch element;
    }
}

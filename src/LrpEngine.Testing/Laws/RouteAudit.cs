using LrpEngine.Depots;
using LrpEngine.Depots.Trunks;
using LrpEngine.Geometry;
using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using static LrpEngine.Testing.Laws.Subject;

namespace LrpEngine.Testing.Laws;

/// <summary>
/// Prices a chain's routes from their ids alone, and checks everything that it has cached about them.
/// </summary>
internal sealed class RouteAudit<TMetric, TCost, TSegment>(WorkingPlan<TMetric, TCost, TSegment> plan)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    // The sizes against which rounding is judged: of a sum of lengths or costs, and of a float.
    private const double SumScale = 1e3;
    private const double FloatScale = 1e5;

    // A stock cost is found by iteration, and the square root of a rounded-off variance is far from 0.
    private const double StockScale = 300;

    private const double ShareTolerance = 1e-10;

    private readonly Network network = plan.Network;
    private readonly DepotLoad[] depots = new DepotLoad[plan.Network.Depots.Length];
    private readonly Rows depotUsage = new(plan.Network.Depots.Length, plan.Network.Usage.Width);
    private double cost;
    private double penalty;

    /// <summary>The size against which rounding in a price is judged.</summary>
    public static double ScaleOf(double price) => (1 + price) * (TCost.PricesStock ? StockScale : 1);

    public Reading Read()
    {
        int[] slots = [.. Enumerable.Range(0, plan.Store.Slots).Where(slot => plan.Store.Routes[slot].Count > 0)];
        int[] unserved =
        [
            .. Enumerable.Range(0, network.Customers).Where(each => plan.Unserved?.Contains(each) == true),
        ];
        RequireEveryoneOnce(slots, unserved);
        Array.ForEach(slots, AddRoute);
        foreach (var share in plan.Depots.Shares)
            AddDepot(share);
        if (plan.Fleet is { } fleet)
            AddFleet(fleet, slots);
        cost += unserved.Sum(customer => network.UnservedPrices?[customer] ?? 0);
        if (plan.Depots.Accounts is GoodsAccounts accounts)
            cost += GoodsAudit.CostOf(network, accounts, depotUsage);
        var trunks = plan.Depots.Accounts is TrunkAccounts own ? TrunkAudit.Of(own, depots) : new(0, 0, true);
        cost += trunks.Cost;

        RequireClose(cost, plan.Cost, SumScale * (cost + penalty + plan.Scales.Step), Law.CachedTotals, "the cost");
        bool isFeasible = penalty == 0 && trunks.IsFeasible;
        Require(plan.IsFeasible == isFeasible, Law.CachedTotals, "the chain is wrong about whether it is feasible");
        double price = cost + penalty + trunks.Surcharge + unserved.Length * (plan.Unserved?.Surcharge ?? 0);
        return new(Picture(slots, unserved), price, ScaleOf(price));
    }

    /// <summary>A split customer may have several visits, whose shares add up to all of it.</summary>
    private void RequireEveryoneOnce(int[] slots, int[] unserved)
    {
        var served = new double[network.Customers];
        foreach (int customer in unserved)
            served[customer] = 1;
        foreach (int slot in slots)
        {
            var customers = plan.Store.CustomersOf(slot);
            for (int stop = 0; stop < customers.Length; stop++)
            {
                double share = Visits.ShareAt(plan.Store.VisitsOf(slot), stop);
                double least = network.IsSplit(customers[stop]) ? Visit.LeastShare * Visit.NearlyAll : 1;
                Require(share >= least, Law.EveryCustomerOnce, "a visit has too small a share");
                served[customers[stop]] += share;
            }
        }

        bool isOnce = Array.TrueForAll(served, share => Math.Abs(share - 1) < ShareTolerance);
        Require(isOnce, Law.EveryCustomerOnce, "a customer is lost, or served twice");
    }

    private void AddFleet(FleetLedger fleet, int[] slots)
    {
        for (int kind = 0; kind < network.Vehicles.Length; kind++)
        {
            int spare =
                network.Vehicles[kind].Count - slots.Count(slot => plan.Store.Routes[slot].Home.Vehicle == kind);
            Require(spare == fleet.Spare(kind), Law.CachedTotals, "the spare vehicles are miscounted");
            penalty += plan.Scales.PerBlockedLeg * Math.Max(0, -spare);
        }
    }

    private void AddDay(int slot)
    {
        var route = plan.Store.Routes[slot];
        var day = plan.Rules.Walk.Measure(route.Home, plan.Store.CustomersOf(slot), plan.Store.VisitsOf(slot));
        RequireClose(day.Length, route.Length, SumScale, Law.CachedTotals, "a route's length");
        RequireClose(day.Load, route.Load, 1, Law.CachedTotals, "a route's load");
        depots[route.Depot].Add(new(route.Home, [], day.Load, day.Length, 0, 0));
        cost += plan.CostOfDay(route.Home, day);
        penalty += plan.Penalties.Of(day.Excess);
    }

    private void AddRoute(int slot)
    {
        var route = plan.Store.Routes[slot];
        int[] path = [.. plan.Store.PathOf(slot)];
        int[] customers = path[1..^1];
        Leg[] legs = [.. path.Zip(path[1..], (from, to) => plan.Rules.LegBetween(from, to))];
        Require(
            customers.All(each => network.MayServe(route.Depot, each)),
            Law.EveryCustomerOnce,
            "a tied customer is served from another depot"
        );
        Require(IsStoredRight(slot, path, legs), Law.CachedTotals, "a route's stops, legs and positions do not match");
        if (TSegment.Kind == SegmentKind.Day)
        {
            AddDay(slot);
            return;
        }

        double length = legs.Sum(leg => leg.Length);
        double load = customers.Sum(customer => network.Demand[customer]);
        var segment = plan.Rules.SegmentAt(path[0]);
        for (int i = 0; i < legs.Length; i++)
            segment = TSegment.Join(segment, legs[i], plan.Rules.SegmentAt(path[i + 1]));
        var usage = new double[network.Usage.Width];
        foreach (int customer in customers)
            Rows.Add(usage, network.Usage[customer]);

        var vehicle = network.Vehicles[route.Home.Vehicle];
        RequireClose(length, route.Length, SumScale, Law.CachedTotals, "a route's length");
        RequireClose(load, route.Load, 1, Law.CachedTotals, "a route's load");

        // Against limits of 0, all of a segment is excess.
        RequireClose(
            segment.Excess(default),
            plan.SegmentOf(slot).Excess(default),
            1,
            Law.CachedTotals,
            "a route's duration"
        );
        if (double.IsFinite(vehicle.Capacity))
            RequireClose(vehicle.Capacity - load, plan.Room[slot], FloatScale, Law.CachedTotals, "a route's room");
        foreach (var (sum, kept) in usage.Zip(plan.UsageOf(slot).ToArray()))
            RequireClose(sum, kept, 1, Law.CachedTotals, "a route's stock");

        depots[route.Depot].Add(new(route.Home, customers, load, length, 0, 0));
        Rows.Add(depotUsage[route.Depot], usage);
        cost += plan.RouteCost.Price(route.Home, length, load, usage).Cost;
        penalty += plan.Penalties.Overload.Weight * Math.Max(0, load - vehicle.Capacity);
        penalty += plan.Penalties.Segment.Weight * segment.Excess(vehicle);
        penalty += plan.Scales.PerBlockedLeg * legs.Count(leg => leg.Length >= plan.Rules.Metric.Blocked);
    }

    private bool IsStoredRight(int slot, int[] path, Leg[] legs)
    {
        var route = plan.Store.Routes[slot];
        var stops = plan.Store.Stops;
        bool hasEnds = path[0] == network.SiteOf(route.Depot) && path[^1] == path[0];
        bool hasSlots = path[1..^1]
            .All(customer => IsOn(customer, network.IsSplit(customer) ? plan.RouteOf[customer] : slot));
        bool hasLegs = legs.Select(leg => (float)leg.Length)
            .SequenceEqual(stops.Leg.Skip(route.Start).Take(legs.Length));
        var positions = path.Select(site => network.Points[site].Y);
        bool hasPositions = TMetric.Axes == 0 || positions.SequenceEqual(stops.Y.Skip(route.Start).Take(path.Length));
        return hasEnds && hasSlots && hasLegs && hasPositions;
    }

    private bool IsOn(int customer, int slot) =>
        slot >= 0 && plan.RouteOf[customer] == slot && plan.Store.CustomersOf(slot).Contains(customer);

    private void AddDepot(DepotShare share)
    {
        var use = depots[share.Depot];
        var state = plan.Depots[share.Depot];
        Require(use.Routes <= share.MaxRoutes, Law.WellFormed, "a depot has more than its maxRoutes");
        RequireClose(use.Routes, state.Routes, 0, Law.CachedTotals, "a depot's number of routes");
        RequireClose(use.Load, state.Load, 1, Law.CachedTotals, "a depot's load");
        cost += use.Routes > 0 ? share.OpeningCost : 0;
        penalty += state.Penalty.Weight * Math.Max(0, use.Load - share.Capacity);
    }

    /// <summary>The whole state, to the last bit.</summary>
    private string Picture(int[] slots, int[] unserved)
    {
        var allDepots = Enumerable.Range(0, depots.Length);
        var stores = (plan.Depots.Accounts as GoodsAccounts)?.Stores;
        return string.Join(
            '|',
            plan.Cost,
            plan.Change,
            plan.Store.Slots,
            string.Join(' ', allDepots.Select(depot => plan.Depots[depot])),
            string.Join(' ', plan.RouteOf),
            string.Join(' ', plan.Room),
            string.Join(' ', unserved),
            string.Join(' ', slots.Select(PictureOfRoute)),
            string.Join(' ', allDepots.SelectMany(depot => stores?.SurplusOf(depot).ToArray() ?? [])),
            string.Join(' ', (plan.Depots.Accounts as TrunkAccounts)?.Limits.ToArray() ?? [])
        );
    }

    private string PictureOfRoute(int slot) =>
        string.Join(
            ';',
            plan.Store.Routes[slot],
            plan.SegmentOf(slot),
            string.Join(',', plan.Store.CustomersOf(slot).ToArray()),
            string.Join(',', plan.Store.VisitsOf(slot).ToArray()),
            string.Join(',', plan.UsageOf(slot).ToArray())
        );
}

using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules.Days;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <remarks>
/// This part puts visits on routes that keep <see cref="DayTerms"/>. A split customer's visit takes what fits in the
/// cheapest gap, and the rest is inserted next.
/// </remarks>
internal sealed partial class GreedyInsertion<TMetric, TCost, TSegment>
{
    // The part of the steps that take customers by their hours, and not in one of the usual orders.
    private const double ByHoursChance = 0.3;

    // A day is slow to scan, so a step tries fewer routes that are far or full.
    private const double AllDaysChance = 0.05;
    private const double DayOverloadBudget = 1.3;

    // Time can call for a split too, which no room shows. So a few shares are cut at random.
    private const double RandomCutChance = 0.02;

    // By slot, what its best position adds to the route's price.
    private double[] bestPrice = [];

    // The visit at hand: the share that is still to be inserted, and whether a part of it will do.
    private double visitShare;
    private bool maySplit;

    // How many more visits than customers the transaction has room for.
    private int spareVisits;

    // Whether a visit that is forced in may go to a route that its customer does not admit.
    private bool ignoresAccess;

    [MethodImpl(Compile.Inline)]
    private void DrawForDays(Span<int> customers, ref Rng random)
    {
        var terms = plan.Rules.Walk.Terms;
        if (terms.HasDeadlines && random.Chance(ByHoursChance))
            InsertionOrder.DrawByHours(customers, terms.Sites, ref random);
        plan.Gaps.Weigh(plan.Penalties.Segment.Weight, plan.Penalties.Overload.Weight);
        ignoresAccess = false;
        if (plan.Splits is not { } splits)
            return;
        spareVisits = splits.Stops < splits.MostStops ? RouteStore<TMetric>.MostChanges - customers.Length : 0;
    }

    private void PrepareToForce(bool isLastResort)
    {
        plan.Gaps.Weigh(plan.Penalties.Segment.Weight, plan.Penalties.Overload.Weight);
        ignoresAccess = isLastResort;
        spareVisits = plan.Splits?.Stops < plan.Splits?.MostStops ? 1 : 0;
    }

    /// <summary>Inserts all that the ruin took of a customer.</summary>
    [MethodImpl(Compile.Inline)]
    private bool TryVisit(int customer, double bound, Blinks blinks, ref Rng random)
    {
        if (plan.Splits is not { } splits)
        {
            visitShare = 1;
            return TryInsert(customer, bound, blinks);
        }

        double ceiling = plan.Change + bound;
        double share = splits.Take(customer);
        double cut = MaySplit(customer, share) && random.Chance(RandomCutChance) ? DrawCut(share, ref random) : 0;
        return TryShare(customer, share - cut, ceiling, blinks) && TryShare(customer, cut, ceiling, blinks);
    }

    private double DrawCut(double share, ref Rng random)
    {
        spareVisits--;
        return Visit.LeastShare + (share - 2 * Visit.LeastShare) * random.NextDouble();
    }

    /// <param name="ceiling">The most that the plan's change may come to.</param>
    [MethodImpl(Compile.Hot)]
    private bool TryShare(int customer, double share, double ceiling, Blinks blinks)
    {
        visitShare = share;
        while (visitShare > 0)
        {
            if (plan.Change > ceiling || !TryInsert(customer, ceiling - plan.Change, blinks))
                return false;

            // The scan's price was for all of the share.
            plan.Settle();
        }

        return true;
    }

    [MethodImpl(Compile.Inline)]
    private bool MaySplit(int customer, double share) =>
        spareVisits > 0 && FittingShare.IsDivisible(share) && plan.Network.IsSplit(customer);

    /// <summary>Readies the scan for the visit at hand, and returns the least demand that a route must take.</summary>
    [MethodImpl(Compile.Inline)]
    private double AimAt(int customer, double bound)
    {
        plan.Gaps.Aim(customer, visitShare);
        plan.Gaps.LimitWarp(bound + plan.Scales.Step);
        maySplit = MaySplit(customer, visitShare);
        if (maySplit)
            plan.Gaps.AllowLeftOver(Visit.LeastShare / visitShare);

        // A visit that may be split has no need to overload a vehicle, unless it is forced to.
        plan.Gaps.LimitOverload(maySplit && !ignoresAccess ? 0 : mostOverload);
        return (maySplit ? Visit.LeastShare : visitShare) * plan.Network.Demand[customer];
    }

    /// <summary>The least price on some of 64 days, tagged with the route's slot.</summary>
    [MethodImpl(Compile.Hot)]
    private double CheapestDay<TQueries>(int customer, int firstSlot, ulong slots, Blinks blinks)
        where TQueries : struct, IDepotQueries
    {
        var routes = plan.Store.Routes;
        var walk = plan.Rules.Walk;
        var gaps = plan.Gaps;
        double demand = visitShare * plan.Network.Demand[customer];
        bool hasCargo = walk.Terms.HasCargo;
        double least = Unpriced;
        for (ulong rest = slots; rest != 0; rest &= rest - 1)
        {
            int slot = firstSlot + BitOperations.TrailingZeroCount(rest);
            ref readonly var route = ref routes[slot];
            bool mayCall =
                walk.MayCall(customer, route.Home) || (!ignoresAccess && vehicles.StandIn(slot, customer, demand) >= 0);
            bool isTiedElsewhere = !TQueries.MayServe(plan.Network, route.Depot, customer);
            if (isTiedElsewhere || !(mayCall || ignoresAccess))
                continue;
            if (!gaps.MayTake(slot, route.Home.Vehicle))
                continue;
            var insertion = gaps.Cheapest(slot, route.Home.Vehicle, blinks);
            if (!insertion.Found)
                continue;

            double price = gaps.PriceOf(insertion) + plan.RouteCost.Increase(route, default, 0, demand, default);
            if (!hasCargo)
                price += plan.LoadSurcharge(route, demand);
            if (!mayCall)
                price += plan.Scales.PerBlockedLeg;
            bestLeg[slot] = insertion.Leg;
            bestPrice[slot] = price;
            price += TQueries.PriceOf(plan.Depots, route.Depot, demand, shadowShare);
            least = double.MinNative(least, Tagged(price, slot));
        }

        return least;
    }

    [MethodImpl(Compile.Inline)]
    private void InsertVisit(int customer, int slot)
    {
        var place = plan.Gaps.Table.PlaceOf(slot, bestLeg[slot]);
        if (!ignoresAccess && !plan.Rules.Walk.MayCall(customer, plan.Store.Routes[slot].Home))
            plan.ChangeVehicle(slot, vehicles.StandIn(slot, customer, visitShare * plan.Network.Demand[customer]));
        double share = visitShare;
        if (maySplit)
        {
            var home = plan.Store.Routes[slot].Home;
            var terms = plan.Rules.Walk.Terms;
            var stops = plan.Store.CustomersOf(slot);
            var vehicle = plan.Network.Vehicles[home.Vehicle];
            share = Taken(
                customer,
                home,
                FittingShare.InGap(terms, vehicle, stops, plan.Store.VisitsOf(slot), place, customer)
            );
        }

        plan.InsertVisit(slot, place, customer, share, bestPrice[slot]);
        Spend(share);
    }

    /// <summary>
    /// A route of the customer's own, or as many as the visit needs. It may be infinite if it is above a bound.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private double PriceOfOwnDay(int customer, Home home, double bound)
    {
        if (lone.LeastCostFrom(customer, home) >= bound || !(ignoresAccess || plan.Rules.Walk.MayCall(customer, home)))
            return double.PositiveInfinity;
        double share = ShareAlone(customer, home);
        return lone.Price(customer, home, share) * (visitShare / share);
    }

    private int OpenDay(int customer, Home home)
    {
        double share = ShareAlone(customer, home);
        Spend(share);
        return plan.AddRoute(home, [customer], [new(share)]);
    }

    /// <summary>What a new route would take of the visit at hand.</summary>
    [MethodImpl(Compile.Inline)]
    private double ShareAlone(int customer, Home home)
    {
        if (!maySplit)
            return visitShare;
        var vehicle = plan.Network.Vehicles[home.Vehicle];
        return Taken(customer, home, FittingShare.InGap(plan.Rules.Walk.Terms, vehicle, [], [], default, customer));
    }

    /// <summary>What a visit takes of the share at hand. A depot that is full already does not cut it.</summary>
    /// <param name="fitting">The share that the vehicle has room for.</param>
    private double Taken(int customer, Home home, double fitting)
    {
        ref readonly var depot = ref plan.Depots[home.Depot];
        double atDepot = FittingShare.Under(depot.Capacity, depot.Load, plan.Network.Demand[customer]);
        return FittingShare.Taken(visitShare, atDepot >= Visit.LeastShare ? Math.Min(fitting, atDepot) : fitting);
    }

    [MethodImpl(Compile.Inline)]
    private void Spend(double share)
    {
        visitShare -= share;
        spareVisits -= visitShare > 0 ? 1 : 0;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// Changes the kinds of vehicle that drive routes. An insertion keeps a route's kind, so some steps first try another
/// on a ruined route, and each step ends by giving its routes the cheapest.
/// </summary>
internal sealed class VehicleChoice<TMetric, TCost, TSegment>(WorkingPlan<TMetric, TCost, TSegment> plan)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    public const int NoKind = -1;

    // The parts of the steps in which two ruined routes trade vehicles, and in which each may get a random one.
    private const double TradeChance = 0.1;
    private const double RedrawChance = 0.3;
    private const double EachRedrawChance = 0.5;

    // Where customers admit few kinds, they choose it: see StandIn.
    private readonly bool redraws = plan.Network.Days is not { HasScarceAccess: true };

    /// <summary>Whether some depot has more than one kind.</summary>
    public bool HasChoice { get; } = HasAlternatives(plan.Network.Vehicles);

    /// <summary>Whether a new route from a depot can have a kind.</summary>
    [MethodImpl(Compile.Inline)]
    public bool IsAvailable(int kind, int depot) =>
        plan.Fleet is null || (plan.Fleet.Spare(kind) > 0 && plan.Network.Vehicles[kind].MayStartAt(depot));

    /// <summary>
    /// Now and then changes the vehicles of the routes that a ruin has touched. Returns what that adds.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public double Shake(ref Rng random)
    {
        var changes = plan.Store.Changes;
        double drawn = random.NextDouble();
        double before = plan.Change;
        if (drawn < TradeChance && changes.Length > 1)
        {
            int one = random.Below(changes.Length);
            TryTrade(changes[one].Index, changes[random.OtherThan(one, changes.Length)].Index);
        }
        else if (drawn < TradeChance + RedrawChance && redraws)
        {
            foreach (ref readonly var change in changes)
            {
                int kind = random.Below(plan.Network.Vehicles.Length);
                if (random.Chance(EachRedrawChance) && MayTake(change.Index, kind))
                    plan.ChangeVehicle(change.Index, kind);
            }
        }

        return plan.Change - before;
    }

    /// <summary>
    /// For a customer who does not admit a route's kind, a spare one that would do the same work and that all admit; or
    /// <see cref="NoKind"/>.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public int StandIn(int slot, int customer, double demand)
    {
        var walk = plan.Rules.Walk;
        var sites = walk.Terms.Sites;
        ref readonly var route = ref plan.Store.Routes[slot];
        ulong kinds = walk.Terms.StandIns[route.Home.Vehicle] & sites[customer].Kinds;
        var stops = plan.Store.CustomersOf(slot);
        for (int stop = 0; stop < stops.Length && kinds != 0; stop++)
            kinds &= sites[stops[stop]].Kinds;
        for (; kinds != 0; kinds &= kinds - 1)
        {
            int kind = BitOperations.TrailingZeroCount(kinds);
            bool hasRoom = route.Load + demand <= plan.Network.Vehicles[kind].DayCapacity;
            if (hasRoom && IsAvailable(kind, route.Depot) && walk.MayCall(customer, new(route.Depot, kind)))
                return kind;
        }

        return NoKind;
    }

    /// <summary>Gives each touched route its cheapest kind.</summary>
    [MethodImpl(Compile.Hot)]
    public void Improve()
    {
        foreach (ref readonly var change in plan.Store.Changes)
            Improve(change.Index);
    }

    [MethodImpl(Compile.Hot)]
    public void Improve(int slot)
    {
        ref readonly var route = ref plan.Store.Routes[slot];
        double least = plan.PriceOf(slot);
        int cheapest = NoKind;
        for (int kind = 0; kind < plan.Network.Vehicles.Length; kind++)
        {
            double price = MayTake(slot, kind) ? plan.PriceIn(slot, kind) : double.PositiveInfinity;
            if (plan.Ownership is { } ownership && double.IsFinite(price))
                price += ownership.Shift(route.Home, new(route.Depot, kind));
            if (price < least)
            {
                least = price;
                cheapest = kind;
            }
        }

        if (cheapest != NoKind)
            plan.ChangeVehicle(slot, cheapest);
    }

    /// <summary>Lets two routes trade vehicles, if each has room for the other's load.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryTrade(int one, int other)
    {
        int ownKind = plan.Store.Routes[one].Home.Vehicle;
        int otherKind = plan.Store.Routes[other].Home.Vehicle;
        if (!Suits(one, otherKind) || !Suits(other, ownKind))
            return false;
        plan.ChangeVehicle(one, otherKind);
        plan.ChangeVehicle(other, ownKind);
        return true;
    }

    private static bool HasAlternatives(VehicleLimits[] kinds) =>
        kinds.Length > 1
        && (
            kinds.Any(kind => kind.Base == VehicleLimits.AnyDepot || kind.BaseRows is not null)
            || kinds.DistinctBy(kind => kind.Base).Count() < kinds.Length
        );

    [MethodImpl(Compile.Inline)]
    private bool MayTake(int slot, int kind) => plan.Fleet?.Spare(kind) > 0 && Suits(slot, kind);

    /// <summary>Whether a kind is another than a route's own, and worth pricing for it.</summary>
    [MethodImpl(Compile.Inline)]
    private bool Suits(int slot, int kind)
    {
        ref readonly var route = ref plan.Store.Routes[slot];
        ref readonly var vehicle = ref plan.Network.Vehicles[kind];
        if (route.Count == 0 || kind == route.Home.Vehicle || !vehicle.MayStartAt(route.Depot))
            return false;

        // An overloaded route may take any larger vehicle.
        if (
            route.Load > vehicle.DayCapacity
            && vehicle.DayCapacity < plan.Network.Vehicles[route.Home.Vehicle].DayCapacity
        )
            return false;
        return !WorkingPlan<TMetric, TCost, TSegment>.IsDay || IsAdmitted(slot, new(route.Depot, kind));
    }

    [MethodImpl(Compile.Inline)]
    private bool IsAdmitted(int slot, Home home)
    {
        foreach (int customer in plan.Store.CustomersOf(slot))
        {
            if (!plan.Rules.Walk.MayCall(customer, home))
                return false;
        }

        return true;
    }
}

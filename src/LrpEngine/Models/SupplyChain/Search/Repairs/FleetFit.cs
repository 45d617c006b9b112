using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Gives a route the cheapest vehicle that can drive it as it is: a free one, or another route's in exchange.
/// </summary>
internal sealed class FleetFit<TMetric>(WorkingRoutes<TMetric> plan)
    where TMetric : struct, IMetric
{
    // A change must save this part of the route's cost, so that rounding does not swap equal vehicles.
    private const double LeastSaving = 1e-9;

    [MethodImpl(Compile.Hot)]
    public void Improve(int slot)
    {
        var routes = plan.Blocks.Headers;
        var kinds = plan.Network.Kinds;
        ref readonly var route = ref routes[slot];
        if (route.Vehicle is not { } vehicle)
            return;
        int chosen = -1;
        int partner = -1;
        double least = -LeastSaving * route.Cost;
        foreach (int kind in plan.Network.KindsAt(route.Home))
        {
            if (plan.FreeVehicles[kind] <= 0)
                continue;
            double extra = Extra(route, vehicle, kinds[kind]);
            if (extra < least)
            {
                chosen = kind;
                least = extra;
            }
        }
        for (int other = 0; other < plan.Slots; other++)
        {
            if (routes[other].Vehicle is not { } theirs || theirs == vehicle || !routes[other].Fits(vehicle))
                continue;
            double extra = Extra(route, vehicle, theirs) + Extra(routes[other], theirs, vehicle);
            if (extra < least && plan.Blocks.MayTouch(other))
            {
                chosen = routes[other].Kind;
                partner = other;
                least = extra;
            }
        }
        if (chosen < 0)
            return;
        if (partner >= 0)
        {
            plan.Assign(partner, route.Kind, routes[partner].Home);
            plan.Refresh(partner);
        }
        plan.Assign(slot, chosen, route.Home);
        plan.Refresh(slot);
    }

    /// <summary>What a route costs more with another vehicle; infinite if that cannot drive it.</summary>
    [MethodImpl(Compile.Inline)]
    private static double Extra(in RouteSummary route, VehicleKind own, VehicleKind other)
    {
        if (!route.Fits(other) || route.Duration > other.LongestDay || !other.StandsInFor(own, route.Home))
            return double.PositiveInfinity;
        double withoutTime = other.FixedCost - own.FixedCost + (other.PerLength - own.PerLength) * route.Length;
        return withoutTime + other.CostOfTime(route.Duration) - own.CostOfTime(route.Duration);
    }
}

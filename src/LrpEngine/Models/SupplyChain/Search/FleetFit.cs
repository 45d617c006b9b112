using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Gives a route the cheapest vehicle that can drive it as it is: a free one, or another route's in exchange.
/// </summary>
internal sealed class FleetFit<TMetric>(WorkingRoutes<TMetric> plan)
    where TMetric : struct, IMetric
{
    [MethodImpl(Compile.Hot)]
    public void Improve(int slot)
    {
        var rotas = plan.Blocks.Headers;
        var kinds = plan.Network.Kinds;
        ref readonly var rota = ref rotas[slot];
        if (rota.Vehicle is not { } vehicle)
            return;
        int chosen = -1;
        int partner = -1;
        double least = -1e-9 * rota.Cost;
        foreach (int kind in plan.Network.KindsAt(rota.Home))
        {
            if (plan.FreeVehicles[kind] > 0 && Extra(rota, vehicle, kinds[kind]) is var extra && extra < least)
            {
                chosen = kind;
                least = extra;
            }
        }
        for (int other = 0; other < plan.Slots; other++)
        {
            if (rotas[other].Vehicle is not { } theirs || theirs == vehicle || !rotas[other].Fits(vehicle))
                continue;
            double extra = Extra(rota, vehicle, theirs) + Extra(rotas[other], theirs, vehicle);
            if (extra < least && plan.Blocks.MayTouch(other))
            {
                chosen = rotas[other].Kind;
                partner = other;
                least = extra;
            }
        }
        if (chosen < 0)
            return;
        if (partner >= 0)
        {
            plan.Assign(partner, rota.Kind, rotas[partner].Home);
            plan.Refresh(partner);
        }
        plan.Assign(slot, chosen, rota.Home);
        plan.Refresh(slot);
    }

    /// <summary>Infinite if the other cannot drive the route.</summary>
    [MethodImpl(Compile.Inline)]
    private static double Extra(in Rota rota, VehicleKind own, VehicleKind other) =>
        !rota.Fits(other) || rota.Duration > other.LongestDay || !other.StandsInFor(own, rota.Home)
            ? double.PositiveInfinity
            : other.FixedCost
                - own.FixedCost
                + (other.PerLength - own.PerLength) * rota.Length
                + other.CostOfTime(rota.Duration)
                - own.CostOfTime(rota.Duration);
}

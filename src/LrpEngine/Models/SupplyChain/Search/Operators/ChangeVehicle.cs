using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search.Operators;

/// <summary>
/// After a ruin, gives one of its routes another vehicle or base, lets two trade vehicles, or does without one.
/// </summary>
internal sealed class ChangeVehicle<TMetric>(
    WorkingRoutes<TMetric> plan,
    Repair<TMetric> repair,
    RemoveVisits<TMetric> ruin
) : ISupplyOperator
    where TMetric : struct, IMetric
{
    private const double DismissChance = 0.15;
    private const double TradeChance = 0.5;

    // A change to the whole of a long route takes as long as dozens of steps, and is seldom kept.
    private const double LongRouteChance = 0.1;

    [MethodImpl(Compile.Hot)]
    public Outcome Try(int site, double threshold, ref Rng random)
    {
        ruin.Try(site, threshold, ref random);
        var touched = plan.Blocks.Changes;
        if (touched.IsEmpty)
            return Outcome.Ruined;
        int slot = touched[0].Index;
        int other = random.Chance(0.5) ? touched[random.Below(touched.Length)].Index : random.Below(plan.Slots);
        ref readonly Rota rota = ref plan.Blocks.Headers[slot];
        ref readonly Rota partner = ref plan.Blocks.Headers[other];
        if (rota.Vehicle is null)
            return Outcome.Ruined;
        if ((plan.IsLong(slot) || plan.IsLong(other)) && !random.Chance(LongRouteChance))
            return Outcome.Ruined;
        if (random.Chance(DismissChance) || plan.Network.Kinds is [{ Bases.Length: 1 }])
        {
            plan.Remove(slot, 1, rota.Count);
            plan.Refresh(slot);
            return Outcome.Ruined;
        }
        int kind = random.Below(plan.Network.Kinds.Length);
        int own = rota.Kind;
        if (
            partner.Vehicle is not null
            && partner.Kind != own
            && plan.Blocks.MayTouch(other)
            && (plan.FreeVehicles[kind] == 0 || random.Chance(TradeChance))
        )
        {
            kind = partner.Kind;
            Give(other, own, ref random);
        }
        else if (plan.FreeVehicles[kind] == 0)
            kind = own;
        Give(slot, kind, ref random);
        return plan.Network.IsDeliveryOnly ? Outcome.Ruined : Outcome.Loosened;
    }

    private void Give(int slot, int kind, ref Rng random)
    {
        int[] bases = plan.Network.Kinds[kind].Bases;
        int old = plan.Blocks.Headers[slot].Home;
        int home =
            kind != plan.Blocks.Headers[slot].Kind && bases.AsSpan().Contains(old) && random.Chance(0.5)
                ? old
                : bases[random.Below(bases.Length)];
        plan.Assign(slot, kind, home);

        // The cargo may still come from the old base.
        if (home != old && plan.MayGrow(slot, 1) && random.Chance(0.5))
            plan.Insert(slot, 0, old);
        repair.Mend(slot, ref random);
    }
}

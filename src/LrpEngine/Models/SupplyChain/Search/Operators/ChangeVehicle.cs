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
    // How often a route is given up, for the others to take its demands.
    private const double DismissChance = 0.15;

    // How often two routes trade vehicles although the kind that was drawn is free.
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
        int other = random.CoinFlip() ? touched[random.Below(touched.Length)].Index : random.Below(plan.Slots);
        ref readonly RouteSummary route = ref plan.Blocks.Headers[slot];
        if (route.Vehicle is null)
            return Outcome.Ruined;
        if ((plan.IsLong(slot) || plan.IsLong(other)) && !random.Chance(LongRouteChance))
            return Outcome.Ruined;
        if (random.Chance(DismissChance) || plan.Network.HasUniformFleet)
        {
            plan.Remove(slot, 1, route.Count);
            plan.Refresh(slot);
            return Outcome.Ruined;
        }

        Reassign(slot, other, ref random);
        return plan.Network.IsDeliveryOnly ? Outcome.Ruined : Outcome.Loosened;
    }

    /// <summary>Trades with the other route, or takes a free vehicle, or else draws only the base anew.</summary>
    [MethodImpl(Compile.Inline)]
    private void Reassign(int slot, int other, ref Rng random)
    {
        int drawnKind = random.Below(plan.Network.Kinds.Length);
        int ownKind = plan.Blocks.Headers[slot].Kind;
        int otherKind = plan.Blocks.Headers[other].Kind;
        bool isFree = plan.FreeVehicles[drawnKind] != 0;
        bool mayTrade =
            plan.Blocks.Headers[other].Vehicle is not null && otherKind != ownKind && plan.Blocks.MayTouch(other);
        if (mayTrade && (!isFree || random.Chance(TradeChance)))
        {
            Give(other, ownKind, ref random);
            Give(slot, otherKind, ref random);
        }
        else
            Give(slot, isFree ? drawnKind : ownKind, ref random);
    }

    /// <summary>Gives a route a kind of vehicle, at one of that kind's bases.</summary>
    private void Give(int slot, int kind, ref Rng random)
    {
        int[] bases = plan.Network.Kinds[kind].Bases;
        int old = plan.Blocks.Headers[slot].Home;
        bool mayStay = kind != plan.Blocks.Headers[slot].Kind && bases.AsSpan().Contains(old);
        int home = mayStay && random.CoinFlip() ? old : random.OneOf(bases);
        plan.Assign(slot, kind, home);

        // The cargo may still come from the old base.
        if (home != old && plan.MayGrow(slot, 1) && random.CoinFlip())
            plan.Insert(slot, 0, old);
        repair.Mend(slot, ref random);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// Finds routes that pass a customer on a long leg, and so have no stop among its neighbours. One scan of all routes
/// serves a whole step, whose customers lie close together.
/// </summary>
internal sealed class PassingRoutes<TMetric, TCost, TSegment>(WorkingPlan<TMetric, TCost, TSegment> plan)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    private const int Wanted = 4;

    // The part of the steps that look. Few routes pass by where depots have fewer than so many each.
    private const double UsualChance = 0.3;
    private const double RareChance = 0.1;
    private const int ManyRoutes = 6;

    private readonly float[] noBlinks = Blinks.NewEmptyPattern();

    public double Chance => plan.Store.Slots >= ManyRoutes * plan.Depots.Shares.Length ? UsualChance : RareChance;

    /// <summary>Sets the bits of the few routes, of those not yet set, that would take a customer for least.</summary>
    /// <param name="leastRoom">A route with less is not tried.</param>
    /// <param name="marked">A bit for each slot.</param>
    [MethodImpl(Compile.Hot)]
    public void Mark(int customer, float leastRoom, ulong[] marked)
    {
        Span<int> slots = stackalloc int[Wanted];
        Span<float> prices = stackalloc float[Wanted];
        prices.Fill(float.PositiveInfinity);
        var point = plan.Network.Points[customer];
        double demand = plan.Network.Demand[customer];
        for (int first = 0; first < plan.Store.Slots; first += ThresholdKernel.Block)
        {
            ulong roomy = ThresholdKernel.AtLeast(plan.Room, first, leastRoom) & ~marked[first >> 6];
            for (ulong rest = roomy; rest != 0; rest &= rest - 1)
            {
                int slot = first + BitOperations.TrailingZeroCount(rest);
                ref readonly var route = ref plan.Store.Routes[slot];
                float detour = plan.CheapestGap(customer, point, route, new(noBlinks, 0)).Detour;
                double price = detour * plan.Scales.PerLength + plan.LoadSurcharge(route, demand);
                NeighbourLists.Offer(slot, (float)price, slots, prices);
            }
        }

        for (int i = 0; i < Wanted && float.IsFinite(prices[i]); i++)
            marked[slots[i] >> 6] |= 1UL << slots[i];
    }
}

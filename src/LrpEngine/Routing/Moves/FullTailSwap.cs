using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Moves.Operators;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// Swaps the ends of two routes even if that overloads one, and has an <see cref="EjectionChain{TMetric, TCost,
/// TSegment}"/> relieve it. The ends of full routes seldom weigh the same, so long routes would otherwise never trade
/// them.
/// </summary>
internal sealed class FullTailSwap<TMetric, TCost, TSegment>(
    WorkingPlan<TMetric, TCost, TSegment> plan,
    RunningTotals<TMetric, TCost, TSegment> totals,
    EjectionChain<TMetric, TCost, TSegment> ejection
)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    // It tries so many of a customer's nearest neighbours.
    private const int Tries = 3;
    private const int Neighbours = 12;

    /// <summary>Makes a move as an open transaction. False if it must be undone.</summary>
    /// <param name="moves">Started with the same threshold.</param>
    [MethodImpl(Compile.Hot)]
    public bool TryMove(
        int customer,
        double threshold,
        ref MoveSelector<TMetric, TCost, TSegment> moves,
        ref Rng random
    )
    {
        var near = plan.Network.Neighbours[customer];
        if (near.IsEmpty)
            return false;
        ejection.Relax();
        for (int tries = 0; tries < Tries; tries++)
        {
            int neighbour = near[random.Below(Math.Min(near.Length, Neighbours))];
            if (plan.RouteOf[neighbour] >= 0 && plan.RouteOf[neighbour] != plan.RouteOf[customer])
                default(SwapTails).Propose(totals.Locate(customer), totals.Locate(neighbour), ref moves);
        }

        ejection.Tighten();
        if (!moves.HasMove)
            return false;
        moves.Apply();
        plan.UpdateRouteOf();
        ejection.Relieve(threshold, inserted: 0);
        return plan.Change <= threshold;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Moves.Operators;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Routing.Moves;

/// <summary>Receives the moves that pass a screen.</summary>
internal interface IScreenedMoves
{
    /// <summary>A move must be estimated to change the cost by less. It may fall with each call.</summary>
    double Threshold { get; }

    /// <summary>An operator of <see cref="OperatorSet"/> has such a move at two stops.</summary>
    void Try(int number, Stop a, Stop b);
}

/// <summary>
/// Estimates the moves between a customer and every stop of a route, a vector of stops at a time, from lengths and
/// loads. Only the few that may be the best then go to their operators, to be priced exactly.
/// </summary>
internal sealed class MoveScreen<TMetric, TCost, TSegment>(
    WorkingPlan<TMetric, TCost, TSegment> plan,
    RunningTotals<TMetric, TCost, TSegment> totals
)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    /// <summary>The moves that it estimates for each leg.</summary>
    public const int MovesPerLeg = 7;

    private const float Never = Blinks.Never;

    // In the order in which a vector of legs has its estimates.
    private static readonly Kind[] Kinds =
    [
        new(OperatorSet.Relocate, 0, 0),
        new(OperatorSet.Swap, 0, 1),
        new(OperatorSet.SwapTails, 0, 0),
        new(OperatorSet.SwapTails, 0, 1),
        new(OperatorSet.OrOpt, 0, 0),
        new(OperatorSet.ExchangeStrings, -1, 1),
        new(OperatorSet.ExchangeStrings, -1, 1),
    ];

    private readonly Vector<float>[] estimates = new Vector<float>[MovesPerLeg];

    // By stop of the route, its length from: the stop before the customer, the customer, the next, and the one after.
    private float[] toPrevious = [];
    private float[] toOwn = [];
    private float[] toNext = [];
    private float[] toBeyond = [];

    /// <summary>Makes room for the plan's region.</summary>
    public void Reset()
    {
        // Beyond a route's two ends, a vector is read up to three stops on.
        int room = plan.Store.Customers + 2 + 3 + Math.Max(Vector<float>.Count, PathKernel.Overshoot);
        if (toOwn.Length >= room)
            return;
        toPrevious = new float[room];
        toOwn = new float[room];
        toNext = new float[room];
        toBeyond = new float[room];
    }

    /// <param name="a">A located customer.</param>
    /// <param name="route">Any located stop of the route, which may be the customer's own.</param>
    [MethodImpl(Compile.Hot)]
    public void Sweep<TMoves>(Stop a, Stop route, ref TMoves moves)
        where TMoves : struct, IScreenedMoves
    {
        MeasureFrom(a, route);
        var mover = new Mover<TMetric, TCost, TSegment>(plan, totals, a, route);
        for (int first = 0; first <= route.RouteSize; first += Vector<float>.Count)
        {
            var least = Estimate(mover, a, route, first);
            if (Vector.LessThanAny(least, new((float)(moves.Threshold * mover.PerMoney))))
                PassOn(a, route, first, mover.PerMoney, ref moves);
        }
    }

    [MethodImpl(Compile.Hot)]
    private void MeasureFrom(Stop a, Stop route)
    {
        var own = plan.Store.PathOf(a.Route);
        var path = new PathOfStops(plan.Store.Stops, plan.Store.Routes[route.Route].Start, route.RouteSize + 2);
        Measure(own[a.Position - 1], path, toPrevious);
        Measure(own[a.Position], path, toOwn);
        Measure(own[a.Position + 1], path, toNext);
        if (!a.SharesRouteWith(route))
            Measure(own[Math.Min(a.Position + 2, own.Length - 1)], path, toBeyond);
    }

    [MethodImpl(Compile.Hot)]
    private void Measure(int site, in PathOfStops path, float[] lengths) =>
        plan.Rules.Metric.ScreenPath(site, plan.Network.Points[site], path, lengths);

    /// <summary>
    /// Fills <see cref="estimates"/>, as lengths, for the legs from the <paramref name="j"/>th on, and returns each
    /// lane's least. Leg j leads from stop j to the next.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private Vector<float> Estimate(in Mover<TMetric, TCost, TSegment> mover, Stop a, Stop route, int j)
    {
        float[] legs = plan.Store.Stops.Leg;
        float[] loads = totals.LoadUpTo;
        int at = plan.Store.Routes[route.Route].Start + j;
        var leg = new Vector<float>(legs, at);
        var secondLeg = new Vector<float>(legs, at + 1);
        var headLoad = new Vector<float>(loads, at);
        var oneLoad = new Vector<float>(loads, at + 1) - headLoad;
        var twoLoads = new Vector<float>(loads, at + 2) - headLoad;
        var ownIn = new Vector<float>(toOwn, j) - leg;
        var nextIn = new Vector<float>(toNext, j) - leg;
        var ownOut = new Vector<float>(toOwn, j + 1);
        var nextOut = new Vector<float>(toNext, j + 1);
        var replacing = ownIn + new Vector<float>(toPrevious, j + 1);

        var relocated = ownIn + ownOut + mover.WithoutOwn + mover.Shifting(mover.OwnLoad);
        var swapped = replacing + new Vector<float>(toOwn, j + 2) + nextOut - secondLeg - mover.OwnLegs;
        swapped += mover.Shifting(mover.OwnLoad - oneLoad);
        var crossed = ownIn + nextOut + mover.Crossing + mover.Shifting(mover.TailLoad - headLoad);
        var tails = nextIn + ownOut + mover.TailSwapping + mover.Shifting(mover.TailSurplus + headLoad);
        var paired = Vector.MinNative(ownIn + nextOut, nextIn + ownOut) + mover.WithoutPair;
        paired += mover.Shifting(mover.PairLoad);
        var forOne = replacing + new Vector<float>(toBeyond, j + 1) + new Vector<float>(toNext, j + 2) - secondLeg;
        forOne += mover.Shifting(mover.PairLoad - oneLoad) - mover.PairLegs;
        var forTwo = replacing + new Vector<float>(toBeyond, j + 2) + new Vector<float>(toNext, j + 3);
        forTwo += mover.Shifting(mover.PairLoad - twoLoads) - mover.PairLegs - new Vector<float>(legs, at + 2);

        // On its own route, the legs next to the customer have no such moves, and some kinds need two routes.
        var lanes = Vector<int>.Indices + new Vector<int>(j);
        var stopsLeft = new Vector<int>(route.RouteSize) - lanes;
        var isOther = new Vector<int>(a.SharesRouteWith(route) ? 0 : -1);
        var hasPair = new Vector<int>(a.Position < a.RouteSize ? -1 : 0);
        var apart = Vector.Abs(lanes + lanes - new Vector<int>(2 * a.Position - 1));
        var isClear = isOther | Vector.GreaterThan(apart, Vector<int>.One);
        var isFar = isOther | Vector.GreaterThan(apart, new(3));
        var isLeg = Vector.GreaterThanOrEqual(stopsLeft, Vector<int>.Zero);
        var hasOne = Vector.GreaterThan(stopsLeft, Vector<int>.Zero);
        var hasTwo = Vector.GreaterThan(stopsLeft, Vector<int>.One);

        var least = Keep(0, relocated, isLeg & isClear);
        least = Vector.MinNative(least, Keep(1, swapped, hasOne & isFar));
        least = Vector.MinNative(least, Keep(2, crossed, isLeg & isFar));
        least = Vector.MinNative(least, Keep(3, tails, isLeg & isOther));
        least = Vector.MinNative(least, Keep(4, paired, isLeg & isFar & hasPair));
        least = Vector.MinNative(least, Keep(5, forOne, hasOne & isOther & hasPair));
        return Vector.MinNative(least, Keep(6, forTwo, hasTwo & isOther & hasPair));
    }

    [MethodImpl(Compile.Inline)]
    private Vector<float> Keep(int kind, Vector<float> changes, Vector<int> isMove)
    {
        estimates[kind] = Vector.ConditionalSelect(isMove, changes, new Vector<float>(Never));
        return estimates[kind];
    }

    /// <summary>Hands on the estimates that are below the threshold.</summary>
    [MethodImpl(Compile.Hot)]
    private void PassOn<TMoves>(Stop a, Stop route, int first, double perMoney, ref TMoves moves)
        where TMoves : struct, IScreenedMoves
    {
        for (int kind = 0; kind < MovesPerLeg; kind++)
        {
            float threshold = (float)Math.Min(moves.Threshold * perMoney, Never);
            if (!Vector.LessThanAny(estimates[kind], new(threshold)))
                continue;
            var (number, aOffset, bOffset) = Kinds[kind];
            if (number == OperatorSet.SwapTails && a.SharesRouteWith(route))
                number = OperatorSet.TwoOpt;
            for (int lane = 0; lane < Vector<float>.Count; lane++)
            {
                if (!(estimates[kind][lane] < threshold))
                    continue;
                moves.Try(number, a.At(a.Position + aOffset), route.At(first + lane + bOffset));
                threshold = (float)Math.Min(moves.Threshold * perMoney, Never);
            }
        }
    }

    /// <summary>An operator, and how far its two stops lie beyond the customer and the start of a lane's leg.</summary>
    private readonly record struct Kind(int Operator, int AOffset, int BOffset);
}

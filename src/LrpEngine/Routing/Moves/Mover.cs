using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// What all moves between one customer and one route have in common, for the
/// <see cref="MoveScreen{TMetric, TCost, TSegment}"/>. Money is counted as length. The pair is the customer and the
/// next.
/// </summary>
internal readonly struct Mover<TMetric, TCost, TSegment>
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    // Where driving is free, a length must still count for something, as a part of a step.
    private const double LeastPerLength = 1e-12;

    public readonly double PerMoney;

    public readonly Vector<float> OwnLoad;
    public readonly Vector<float> PairLoad;

    /// <summary>What follows the customer on its route, and that less all of the other route.</summary>
    public readonly Vector<float> TailLoad;
    public readonly Vector<float> TailSurplus;

    /// <summary>The two legs around the customer, and those around the pair.</summary>
    public readonly Vector<float> OwnLegs;
    public readonly Vector<float> PairLegs;

    /// <summary>What its route gains or loses without the customer, and without the pair.</summary>
    public readonly Vector<float> WithoutOwn;
    public readonly Vector<float> WithoutPair;

    /// <summary>Beside their new legs, what the two ways to trade ends add.</summary>
    public readonly Vector<float> TailSwapping;
    public readonly Vector<float> Crossing;

    private readonly Limits vehicles;
    private readonly Limits depots;

    [MethodImpl(Compile.Hot)]
    public Mover(
        WorkingPlan<TMetric, TCost, TSegment> plan,
        RunningTotals<TMetric, TCost, TSegment> totals,
        Stop a,
        Stop b
    )
    {
        ref readonly var own = ref plan.Store.Routes[a.Route];
        ref readonly var other = ref plan.Store.Routes[b.Route];
        int at = own.Start + a.Position;
        int beyond = own.Start + Math.Min(a.Position + 2, own.Count + 1);
        float[] legs = plan.Store.Stops.Leg;
        float[] loads = totals.LoadUpTo;

        PerMoney = 1 / double.MaxNative(plan.Scales.PerLength, LeastPerLength * plan.Scales.Step);
        OwnLoad = new(loads[at] - loads[at - 1]);
        PairLoad = new(loads[at + 1] - loads[at - 1]);
        TailLoad = new((float)own.Load - loads[at]);
        TailSurplus = TailLoad - new Vector<float>((float)other.Load);
        OwnLegs = new(legs[at - 1] + legs[at]);
        PairLegs = new(legs[at - 1] + legs[beyond - 1]);
        float emptied = (float)(PerMoney * (plan.Depots[own.Depot].Opening(-1) - plan.RouteCost.Fixed));
        WithoutOwn = new Vector<float>(own.Count == 1 ? emptied : Length(plan, at - 1, at + 1)) - OwnLegs;
        WithoutPair = new Vector<float>(own.Count == 2 ? emptied : Length(plan, at - 1, beyond)) - PairLegs;
        TailSwapping = new(-legs[at]);
        Crossing = TailSwapping;
        if (a.SharesRouteWith(b))
            return;

        double weight = PerMoney * plan.Penalties.Overload.Weight;
        vehicles = new(plan.Room[a.Route], plan.Room[b.Route], weight, weight);
        if (own.Depot == other.Depot)
            return;
        ref readonly var from = ref plan.Depots[own.Depot];
        ref readonly var to = ref plan.Depots[other.Depot];
        depots = new(
            from.Capacity - from.Load,
            to.Capacity - to.Load,
            PerMoney * from.Penalty.Weight,
            PerMoney * to.Penalty.Weight
        );

        // The ends that change routes come home to the other depot.
        int ownLast = own.Start + own.Count;
        int otherLast = other.Start + other.Count;
        float ownEnd = a.Position == own.Count ? 0 : Length(plan, ownLast, other.Start) - legs[ownLast];
        TailSwapping += new Vector<float>(ownEnd + Length(plan, otherLast, own.Start) - legs[otherLast]);
        Crossing += new Vector<float>(ownEnd + Length(plan, other.Start + 1, own.Start) - legs[other.Start]);
    }

    /// <summary>What the penalties rise by when loads pass from the customer's route to the other.</summary>
    [MethodImpl(Compile.Inline)]
    public Vector<float> Shifting(Vector<float> loads) => vehicles.Shifting(loads) + depots.Shifting(loads);

    /// <summary>Between two places of the arena.</summary>
    [MethodImpl(Compile.Inline)]
    private static float Length(WorkingPlan<TMetric, TCost, TSegment> plan, int from, int to)
    {
        int site = plan.Store.Stops.Site[from];
        return plan.Rules.Metric.Screen(site, plan.Network.Points[site], plan.Store.Stops, to, back: false);
    }

    /// <summary>The room that a giver and a taker have, and their penalty weights.</summary>
    [method: MethodImpl(Compile.Inline)]
    private readonly struct Limits(double giverRoom, double takerRoom, double giverWeight, double takerWeight)
    {
        private readonly float giverExcess = (float)-giverRoom;
        private readonly float takerExcess = (float)-takerRoom;
        private readonly float giverPrice = (float)giverWeight;
        private readonly float takerPrice = (float)takerWeight;
        private readonly float before = (float)(
            giverWeight * double.MaxNative(-giverRoom, 0) + takerWeight * double.MaxNative(-takerRoom, 0)
        );

        [MethodImpl(Compile.Inline)]
        public Vector<float> Shifting(Vector<float> loads)
        {
            var giver = Vector.MaxNative(new Vector<float>(giverExcess) - loads, Vector<float>.Zero);
            var taker = Vector.MaxNative(new Vector<float>(takerExcess) + loads, Vector<float>.Zero);
            return giverPrice * giver + takerPrice * taker - new Vector<float>(before);
        }
    }
}

using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Routing.Rules;

/// <summary>
/// One chain's penalty weights for its routes' limits, and how many of its committed routes break each.
/// </summary>
internal struct RoutePenalties<TMetric, TSegment>(Scales scales)
    where TMetric : struct, IMetric
    where TSegment : struct, IRouteSegment<TSegment>
{
    public Penalty Overload = new(scales.PerLoad);
    public Penalty Segment = new(scales.PerTime);

    private readonly double perBlockedLeg = scales.PerBlockedLeg;
    private int overloadedRoutes;
    private int routesBreakingSegment;
    private int blockedRoutes;

    public readonly bool IsFeasible => (overloadedRoutes | routesBreakingSegment | blockedRoutes) == 0;

    [MethodImpl(Compile.Inline)]
    public readonly double Of(in RouteExcess excess) =>
        Overload.Weight * excess.Load + BesideLoad(excess.Segment, excess.BlockedLegs);

    /// <summary>The penalties that depend on a route's way. A problem pays for none that it cannot have.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly double BesideLoad(double segmentExcess, double blockedLegs)
    {
        double penalty = TSegment.Kind == SegmentKind.None ? 0 : Segment.Weight * segmentExcess;
        return TMetric.Axes == 0 || TSegment.Kind == SegmentKind.Day ? penalty + perBlockedLeg * blockedLegs : penalty;
    }

    /// <summary>Counts a route in, or with a <paramref name="sign"/> of -1 out.</summary>
    [MethodImpl(Compile.Inline)]
    public void Tally(in RouteExcess excess, int sign)
    {
        overloadedRoutes += excess.Load > 0 ? sign : 0;
        routesBreakingSegment += excess.Segment > 0 ? sign : 0;
        blockedRoutes += excess.BlockedLegs > 0 ? sign : 0;
    }

    /// <summary>Moves each weight by whether its limit is broken just now.</summary>
    [MethodImpl(Compile.Inline)]
    public void Adapt(bool insists)
    {
        Overload.Adapt(overloadedRoutes > 0, scales.LeastPerLoad, scales.PenaltyRise, insists);
        Segment.Adapt(routesBreakingSegment > 0, Penalty.Idle * scales.PerTime, scales.PenaltyRise, insists);
    }
}

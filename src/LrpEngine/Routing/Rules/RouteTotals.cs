using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Rules;

/// <summary>What a route, or some consecutive stops of one, comes to.</summary>
internal readonly record struct RouteTotals<TSegment>(double Length, double Load, TSegment Segment)
    where TSegment : struct, IRouteSegment<TSegment>
{
    /// <summary>A leg, without the stops at its ends.</summary>
    [MethodImpl(Compile.Inline)]
    public static RouteTotals<TSegment> Along(Leg leg) => new(leg.Length, 0, TSegment.Join(default, leg, default));

    /// <summary>One stop, with the legs to it and from it.</summary>
    [MethodImpl(Compile.Inline)]
    public static RouteTotals<TSegment> Via(Leg inward, in RouteTotals<TSegment> stop, Leg onward) =>
        new RouteTotals<TSegment>(inward.Length, stop.Load, TSegment.Join(default, inward, stop.Segment)).Then(onward);

    /// <summary>These stops, a leg, and then some others.</summary>
    [MethodImpl(Compile.Inline)]
    public RouteTotals<TSegment> Then(Leg leg, in RouteTotals<TSegment> after) =>
        new(Length + leg.Length + after.Length, Load + after.Load, TSegment.Join(Segment, leg, after.Segment));

    /// <summary>These stops and a leg, without the stop at its end.</summary>
    [MethodImpl(Compile.Inline)]
    public RouteTotals<TSegment> Then(Leg leg) => new(Length + leg.Length, Load, TSegment.Join(Segment, leg, default));

    /// <summary>With one part exchanged for another.</summary>
    [MethodImpl(Compile.Inline)]
    public RouteTotals<TSegment> Replace(in RouteTotals<TSegment> oldPart, in RouteTotals<TSegment> newPart) =>
        new(
            Length + (newPart.Length - oldPart.Length),
            Load + (newPart.Load - oldPart.Load),
            TSegment.Replace(Segment, oldPart.Segment, newPart.Segment)
        );
}

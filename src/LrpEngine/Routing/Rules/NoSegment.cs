using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Rules;

/// <summary>For a problem whose routes have no rule but their vehicle's capacity.</summary>
internal readonly struct NoSegment : IRouteSegment<NoSegment>
{
    public static SegmentKind Kind => SegmentKind.None;

    [MethodImpl(Compile.Inline)]
    public static NoSegment Join(in NoSegment before, Leg leg, in NoSegment after) => default;

    [MethodImpl(Compile.Inline)]
    public static NoSegment Replace(in NoSegment whole, in NoSegment oldPart, in NoSegment newPart) => default;

    [MethodImpl(Compile.Inline)]
    public double Excess(in VehicleLimits vehicle) => 0;
}

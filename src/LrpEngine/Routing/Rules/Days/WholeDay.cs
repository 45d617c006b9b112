using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Rules.Days;

/// <summary>Stands in the place of a segment where routes keep <see cref="DayTerms"/>, which do not add up.</summary>
internal readonly struct WholeDay : IRouteSegment<WholeDay>
{
    public static SegmentKind Kind => SegmentKind.Day;

    [MethodImpl(Compile.Inline)]
    public static WholeDay Join(in WholeDay before, Leg leg, in WholeDay after) => default;

    [MethodImpl(Compile.Inline)]
    public static WholeDay Replace(in WholeDay whole, in WholeDay oldPart, in WholeDay newPart) => default;

    [MethodImpl(Compile.Inline)]
    public double Excess(in VehicleLimits vehicle) => 0;
}

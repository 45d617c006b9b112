using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Rules;

/// <summary>The rule that a route's driving and service take at most its vehicle's longest duration.</summary>
internal readonly record struct DurationSegment(double Duration) : IRouteSegment<DurationSegment>
{
    /// <summary>A customer takes its service time, and a depot takes none.</summary>
    public static SegmentTable TableOf(double[] serviceTimes, int depots)
    {
        var bySite = new DurationSegment[serviceTimes.Length + depots];
        for (int customer = 0; customer < serviceTimes.Length; customer++)
            bySite[customer] = new(serviceTimes[customer]);
        return new SegmentTable<DurationSegment>(bySite);
    }

    [MethodImpl(Compile.Inline)]
    public static DurationSegment Join(in DurationSegment before, Leg leg, in DurationSegment after) =>
        new(before.Duration + leg.Time + after.Duration);

    [MethodImpl(Compile.Inline)]
    public static DurationSegment Replace(
        in DurationSegment whole,
        in DurationSegment oldPart,
        in DurationSegment newPart
    ) => new(whole.Duration + (newPart.Duration - oldPart.Duration));

    [MethodImpl(Compile.Inline)]
    public double Excess(in VehicleLimits vehicle) => double.MaxNative(Duration - vehicle.MaxDuration, 0);
}

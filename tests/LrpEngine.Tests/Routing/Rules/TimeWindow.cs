using LrpEngine.Routing.Rules;

namespace LrpEngine.Tests.Routing.Rules;

/// <summary>
/// A rule that the engine does not have: service must start within each stop's window, and a vehicle that is early
/// waits. One that is late travels back in time, and that time warp is its excess (Vidal, Crainic, Gendreau and Prins
/// 2013).
/// </summary>
/// <param name="Earliest">The earliest start of the segment that makes it no longer than it need be.</param>
/// <param name="Latest">The latest start that adds no time warp.</param>
internal readonly record struct TimeWindow(double Duration, double TimeWarp, double Earliest, double Latest)
    : IRouteSegment<TimeWindow>
{
    public static TimeWindow Join(in TimeWindow before, Leg leg, in TimeWindow after)
    {
        double arrival = before.Duration - before.TimeWarp + leg.Time;
        double wait = Math.Max(after.Earliest - arrival - before.Latest, 0);
        double warp = Math.Max(before.Earliest + arrival - after.Latest, 0);
        return new(
            before.Duration + leg.Time + wait + after.Duration,
            before.TimeWarp + warp + after.TimeWarp,
            Math.Max(after.Earliest - arrival, before.Earliest) - wait,
            Math.Min(after.Latest - arrival, before.Latest) + warp
        );
    }

    public double Excess(in VehicleLimits vehicle) => TimeWarp;
}

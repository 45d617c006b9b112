using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>
/// A sheet shows a route's start as a clock time, to the second. A start half a second late could miss a window, so a
/// clock time that shows the route's best start stands for exactly that one.
/// </summary>
internal sealed class SheetStarts
{
    // By a route's list of stops, which it keeps when it is copied with another start.
    private readonly Dictionary<object, double> best = new(ReferenceEqualityComparer.Instance);

    public SheetStarts(Instance instance, StatedPlan plan)
    {
        if (!instance.HasClockTimes)
            return;
        var freed = plan with { Routes = [.. plan.Routes.Select(route => route with { Start = null })] };
        foreach (var route in instance.Check(freed).Routes.OfType<FleetRoute>())
            best[route.Route.Stops] = route.Start;
    }

    /// <summary>The hours that a clock shows; a time that none can show stays as it is.</summary>
    public static double ToSecond(double hours) => ClockTime.Parse(TimeText.Of(hours, isClock: true)) ?? hours;

    /// <summary>A clock time, if <see cref="Restored"/> gets the start back from it; otherwise the number.</summary>
    public object CellOf(FleetRoute route)
    {
        if (!best.TryGetValue(route.Route.Stops, out double start))
            return route.Start;
        return ClockCell.Of(CheckedLegs.AreEqual(route.Start, start) ? ToSecond(start) : route.Start);
    }

    public StatedRoute Restored(StatedRoute route)
    {
        if (route.Start is not { } read || !best.TryGetValue(route.Stops, out double start))
            return route;
        return CheckedLegs.AreEqual(read, ToSecond(start)) ? route with { Start = start } : route;
    }
}

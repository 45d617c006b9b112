namespace LrpEngine.Routing.Rules;

/// <summary>By how much a route breaks each of its limits.</summary>
/// <param name="Segment">
/// What its <see cref="IRouteSegment{TSelf}"/> says, or a day's time warp, overtime and distance beyond its limit.
/// </param>
/// <param name="BlockedLegs">In a day, with all else that must never be: a wrong home, or a trip too many.</param>
internal readonly record struct RouteExcess(double Load, double Segment, double BlockedLegs)
{
    public bool IsNone => Load == 0 && Segment == 0 && BlockedLegs == 0;

    /// <summary>At the problem's moderate prices, by which plans outside any chain are compared.</summary>
    public double PriceAt(Scales scales) =>
        scales.PerLoad * Load + scales.PerTime * Segment + scales.PerBlockedLeg * BlockedLegs;
}

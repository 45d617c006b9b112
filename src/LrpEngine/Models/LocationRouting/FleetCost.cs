using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.LocationRouting;

/// <summary>
/// A <see cref="RouteCost"/> for each kind of vehicle. The price of a route's time comes with its day.
/// </summary>
internal readonly struct FleetCost(VehicleCosts[] kinds, VehicleLimits[] limits, double[] handling) : IRouteCost
{
    public static bool PricesStock => false;

    public double Fixed { get; } = kinds.Min(kind => kind.Fixed);

    [MethodImpl(Compile.Inline)]
    public RoutePrice Price(Home home, double length, double load, ReadOnlySpan<double> usage) =>
        new(kinds[home.Vehicle].Fixed + kinds[home.Vehicle].PerLength * length + handling[home.Depot] * load);

    [MethodImpl(Compile.Inline)]
    public double Increase(
        in RouteHeader route,
        ReadOnlySpan<double> usage,
        double detour,
        double demand,
        ReadOnlySpan<double> added
    ) => kinds[route.Home.Vehicle].PerLength * detour + handling[route.Depot] * demand;

    /// <summary>With the time that the driving takes.</summary>
    [MethodImpl(Compile.Inline)]
    public double Typical(Home home, double length, double load) =>
        Price(home, length, load, default).Cost + kinds[home.Vehicle].PerTime * limits[home.Vehicle].Pace * length;
}

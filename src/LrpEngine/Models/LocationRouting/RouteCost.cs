using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.LocationRouting;

/// <summary>
/// A route's fixed cost, its length and its depot's handling, each already multiplied by the repeats.
/// </summary>
internal readonly struct RouteCost(double fixedCost, double perLength, double[] handling) : IRouteCost
{
    public static bool PricesStock => false;

    public double Fixed => fixedCost;

    [MethodImpl(Compile.Inline)]
    public RoutePrice Price(Home home, double length, double load, ReadOnlySpan<double> usage) =>
        new(Typical(home, length, load));

    [MethodImpl(Compile.Inline)]
    public double Increase(
        in RouteHeader route,
        ReadOnlySpan<double> usage,
        double detour,
        double demand,
        ReadOnlySpan<double> added
    ) => perLength * detour + handling[route.Depot] * demand;

    [MethodImpl(Compile.Inline)]
    public double Typical(Home home, double length, double load) =>
        fixedCost + perLength * length + handling[home.Depot] * load;
}

using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiProduct;

/// <summary>A route's trips and cycle stock: all that it would cost if demand were certain.</summary>
/// <param name="PerTrip">With the orders that the trip carries.</param>
/// <param name="Holding">What holding a whole year's demand costs for a year.</param>
/// <param name="LongestInterval">The one that fills the vehicle.</param>
internal readonly record struct ReviewCycle(double PerTrip, double Holding, double LongestInterval)
{
    /// <summary>Stands in for a divisor of 0.</summary>
    public const double Tiny = 1e-100;

    // Where a trip costs nothing, the best interval is none at all, which a plan cannot state. This part of a year
    // stands in.
    private const double LeastInterval = 1e-9;

    /// <summary>That of the economic order quantity, or of a full vehicle.</summary>
    [MethodImpl(Compile.Inline)]
    public double BestInterval() => Allowed(Math.Sqrt(2 * PerTrip / double.MaxNative(Holding, Tiny)));

    [MethodImpl(Compile.Inline)]
    public double Allowed(double interval) =>
        double.MinNative(double.MaxNative(interval, LeastInterval), LongestInterval);

    [MethodImpl(Compile.Inline)]
    public double OrderingAt(double interval) => PerTrip / interval;

    [MethodImpl(Compile.Inline)]
    public double HoldingAt(double interval) => Holding / 2 * interval;

    [MethodImpl(Compile.Inline)]
    public double CostAt(double interval) => OrderingAt(interval) + HoldingAt(interval);
}

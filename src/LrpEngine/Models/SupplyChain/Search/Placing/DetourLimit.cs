using System.Runtime.CompilerServices;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>The longest detour with which one route could still beat the best offer, and be driven in time.</summary>
internal readonly struct DetourLimit
{
    // Stands in for a divisor of 0.
    private const double Tiny = 1e-100;

    private readonly double cost;
    private readonly double slack;

    // The least that a unit of time costs.
    private readonly double timeRate;
    private readonly double lengthPerCost;
    private readonly double lengthPerTime;

    /// <param name="cost">What the offer costs in any case.</param>
    /// <param name="slack">The most time that the route can take on.</param>
    [MethodImpl(Compile.Inline)]
    public DetourLimit(
        SupplyNetwork network,
        VehicleKind vehicle,
        ReadOnlySpan<Visit> visits,
        double cost,
        double slack
    )
    {
        // A detour that mends a missing road pays whatever its length.
        this.cost = network.MayBlock ? double.NegativeInfinity : cost;
        this.slack = network.MayBlock ? double.PositiveInfinity : slack;
        timeRate = network.TimeCosts && network.DelaysPassOn ? vehicle.RateAt(visits[^1].Start - visits[0].Start) : 0;
        double pace = network.HasDurations ? 0 : vehicle.Pace;
        lengthPerCost = 1 / double.MaxNative(vehicle.PerLength + timeRate * pace, Tiny);
        lengthPerTime = 1 / double.MaxNative(pace, Tiny);
    }

    /// <param name="handling">The least time that the new calls and cargo take.</param>
    [MethodImpl(Compile.Inline)]
    public double With(double handling, double costToBeat) =>
        double.MinNative((costToBeat - cost - timeRate * handling) * lengthPerCost, (slack - handling) * lengthPerTime);
}

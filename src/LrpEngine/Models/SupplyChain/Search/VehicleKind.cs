using System.Collections;
using System.Runtime.CompilerServices;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Vehicles that are alike in every way.</summary>
/// <param name="Pace">The time for a unit of length.</param>
/// <param name="OvertimeCost">Infinite if <paramref name="MaxDuration"/> is hard.</param>
/// <param name="Allowed">By site; null if it may stop anywhere.</param>
internal sealed record VehicleKind(
    double Weight,
    double Volume,
    double FixedCost,
    double PerLength,
    double PerTime,
    double Pace,
    double MaxDuration,
    double OvertimeCost,
    int[] Bases,
    BitArray? Allowed,
    int Count
)
{
    /// <summary>The most that a route may last, with its tolerance.</summary>
    public double LongestDay { get; } =
        double.IsInfinity(OvertimeCost) ? MaxDuration * SupplyNetwork.Tolerance : double.PositiveInfinity;

    private readonly double overtimeRate = double.IsInfinity(OvertimeCost) ? 0 : OvertimeCost;

    [MethodImpl(Compile.Inline)]
    public bool MayStop(int site, int home) => Allowed is null || Allowed[site] || site == home;

    [MethodImpl(Compile.Inline)]
    public bool Holds(double weight, double volume) =>
        weight <= Weight * SupplyNetwork.Tolerance && volume <= Volume * SupplyNetwork.Tolerance;

    [MethodImpl(Compile.Inline)]
    public double CostOfTime(double duration) =>
        PerTime * duration + overtimeRate * double.MaxNative(duration - MaxDuration, 0);

    /// <summary>What a further unit of time costs a route of this duration.</summary>
    [MethodImpl(Compile.Inline)]
    public double RateAt(double duration) => duration < MaxDuration ? PerTime : PerTime + overtimeRate;

    /// <summary>Whether a route keeps its times and its stops when this kind takes it over from another.</summary>
    [MethodImpl(Compile.Inline)]
    public bool StandsInFor(VehicleKind other, int home) =>
        Pace == other.Pace
        && (Allowed is null || Allowed == other.Allowed)
        && (Bases[0] == home || Bases.AsSpan().Contains(home));
}

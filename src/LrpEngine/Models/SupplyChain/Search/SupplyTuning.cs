using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// The temperatures and efforts of the search. A temperature is in costs of a leg between near sites.
/// </summary>
internal static class SupplyTuning
{
    // Windows and a mixed fleet need a high first temperature to rearrange. Short routes settle at a low one.
    private const double HeatWithWindows = 5;
    private const double HeatWithMixedFleet = 3;
    private const double HeatWithShortRoutes = 0.5;
    private const double UsualHeat = 1.5;

    // Routes are short where the mean demand fills more than this part of a vehicle.
    private const double LargeBulk = 0.1;

    // With windows few steps are feasible, so a chain stops moving at a higher temperature.
    private const double LastHeatWithWindows = 0.08;
    private const double UsualLastHeat = 0.03;

    // A step takes longer where it must also choose stocks.
    private const double DeliveryStepWeight = 3.5;
    private const double PickupStepWeight = 12;

    public static PlanTuning For(SupplyNetwork network) =>
        new(
            Whole: new(FirstHeat(network), network.HasOpeningTimes ? LastHeatWithWindows : UsualLastHeat),
            Rewarming: new(Start: 0.2, End: 0.02),
            FounderSteps: 600,
            LaterSteps: 50,
            StepWeight: network.IsDeliveryOnly ? DeliveryStepWeight : PickupStepWeight,
            RegionSize: 600
        );

    private static double FirstHeat(SupplyNetwork network)
    {
        if (network.HasOpeningTimes)
            return HeatWithWindows;
        if (network.Kinds.Length > 1)
            return HeatWithMixedFleet;
        return network.Scales.MeanBulk > LargeBulk ? HeatWithShortRoutes : UsualHeat;
    }
}

using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>A plan with its new depots, as the user would get it.</summary>
/// <param name="OpenDepots">The rows of the listed depots that are open, and a further number for each new one.</param>
internal sealed record PlacedPlan(StatedPlan Plan, double Cost, double Excess, int[] OpenDepots) : INetworkPlan
{
    public StatedPlan ToPlan() => Plan;
}

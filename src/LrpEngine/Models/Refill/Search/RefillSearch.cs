using LrpEngine.Search;

namespace LrpEngine.Models.Refill.Search;

/// <summary>The whole search of a refill problem.</summary>
internal sealed class RefillSearch(
    RefillNetwork network,
    Func<SearchSettings?, RefillWorkspace> newWorkspace,
    SearchRun run
)
    : PlanSearch<RefillPlan>(
        run,
        RefillWorkspace.NewRunner(network, () => newWorkspace(run.Options), run.Workers.Workers),
        network.Customers,
        Tuning
    )
{
    private static readonly PlanTuning Tuning = new(
        Whole: new(1, 0.03),
        Rewarming: new(0.3, 0.02),
        FounderSteps: 1000,
        LaterSteps: 150,
        StepWeight: 2,
        RegionSize: 300
    );

    private readonly TripRegions tripRegions = new(network);

    protected override int CustomersIn(RefillPlan region) => region.Rotations.Sum(rotation => rotation.Stops.Length);

    protected override RefillPlan[] Divide(RefillPlan plan, int regions) =>
        tripRegions.Divide(plan, regions, ref Random);

    protected override RefillPlan Join(RefillPlan[] regions) =>
        regions is [{ IsPart: false } whole] ? whole : BestRefills.Improve(network, tripRegions.Join(regions), Budget);
}

using LrpEngine.Search;

namespace LrpEngine.Models.Refill.Search;

/// <summary>A unit on a whole plan ends with the best refills for its order of customers.</summary>
internal sealed class RefillRunner(RefillNetwork network, Func<RefillWorkspace> newWorkspace, int workers)
    : UnitRunner<PlanUnit<RefillPlan>, RefillPlan>(workers)
{
    public RefillNetwork Network => network;

    protected override RefillWorkspace NewWorkspace() => newWorkspace();

    protected override RefillPlan Polish(PlanUnit<RefillPlan> unit, RefillPlan found, long steps, Budget budget) =>
        unit.Start.IsPart ? found : BestRefills.Improve(network, found, budget);
}

using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

internal sealed class SupplyRunner(SupplyNetwork network, Func<SupplyWorkspace> newWorkspace, int workers)
    : UnitRunner<PlanUnit<SupplyPlan>, SupplyPlan>(workers)
{
    public SupplyNetwork Network => network;

    protected override SupplyWorkspace NewWorkspace() => newWorkspace();
}

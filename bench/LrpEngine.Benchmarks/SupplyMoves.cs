using LrpEngine.Models.SupplyChain;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Search;

namespace LrpEngine.Benchmarks;

/// <summary>The moves and steps of a supply chain of 100 sites. It lies on a plane, which has no shortcuts.</summary>
public class SupplyMoves : ModelMoves
{
    private const int Sites = 100;

    private protected override string[] OperatorNames { get; } =
        SupplyWorkspace.ActivityNames[..SupplyWorkspace.Shortcuts];

    private protected override MoveWorkspace Load(ChainUnit settling, ChainUnit measured)
    {
        using var workers = new WorkerPool(1);
        var search = new SupplySearchProblem(new SupplyChainGenerator(Sites, 1).Generate(), workers);
        var workspace = search.NewWorkspace(null);
        workspace.Load(On(RouteExchange.Draft(search.Network, []) with { IsDraft = true }, settling));
        workspace.Run(Fixture.Unlimited);
        workspace.Load(On(workspace.Finish(), measured));
        return workspace;
    }
}

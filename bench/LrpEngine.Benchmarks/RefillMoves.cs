using LrpEngine.Models.Refill;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Search;

namespace LrpEngine.Benchmarks;

/// <summary>The moves and steps of a refill problem of 200 customers.</summary>
public class RefillMoves : ModelMoves
{
    private const int Customers = 200;

    private protected override string[] OperatorNames { get; } =
        RefillWorkspace.ActivityNames[..RefillWorkspace.Refills];

    private protected override MoveWorkspace Load(ChainUnit settling, ChainUnit measured)
    {
        using var workers = new WorkerPool(1);
        var search = new RefillSearchProblem(new RefillGenerator(Customers, 1).Generate(), workers);
        var workspace = search.NewWorkspace(null);
        workspace.Load(On(FirstTours.Of(search.Network, [.. Enumerable.Range(0, Customers)]), settling));
        workspace.Run(Fixture.Unlimited);
        workspace.Load(On(workspace.Finish(), measured));
        return workspace;
    }
}

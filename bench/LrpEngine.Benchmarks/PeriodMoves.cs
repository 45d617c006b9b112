using BenchmarkDotNet.Attributes;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Search;

namespace LrpEngine.Benchmarks;

/// <summary>The moves and steps of 100 customers over several periods.</summary>
public class PeriodMoves : ModelMoves
{
    private const int Customers = 100;

    [Params(3, 12)]
    public int Periods { get; set; }

    private protected override string[] OperatorNames { get; } =
        PeriodWorkspace.ActivityNames[..PeriodWorkspace.Levelling];

    private protected override MoveWorkspace Load(ChainUnit settling, ChainUnit measured)
    {
        using var workers = new WorkerPool(1);
        var search = new PeriodSearchProblem(new MultiPeriodGenerator(Customers, 4, Periods, 1).Generate(), workers);
        int[] all = [.. Enumerable.Range(0, Customers)];
        var workspace = PeriodWorkspace.New(search.Engine, search.Horizon, null);
        workspace.Load(UnitOn([], settling) with { Unplanned = all });
        workspace.Run(Fixture.Unlimited);
        workspace.Load(UnitOn(workspace.Finish(), measured));
        return workspace;

        PeriodUnit UnitOn(Tour[] tours, ChainUnit chain) =>
            new(tours, all, [0, 1, 2, 3], chain.Cooling, chain.Effort, chain.Seed) { IsTabu = chain.IsTabu };
    }
}

using BenchmarkDotNet.Attributes;

namespace LrpEngine.Benchmarks;

/// <summary>A whole step of each kind of chain, on 1,000 customers.</summary>
public class ChainStep
{
    private const int Steps = 2048;

    private Fixture? fixture;

    [Params(Ground.Plane, Ground.Sphere, Ground.Table)]
    public Ground Ground { get; set; }

    [Params(6, 50)]
    public int Stops { get; set; }

    [GlobalSetup(Target = nameof(Anneal))]
    public void SetUpAnnealing() => Load(isTabu: false);

    [GlobalSetup(Target = nameof(Tabu))]
    public void SetUpTabu() => Load(isTabu: true);

    [Benchmark(OperationsPerInvoke = Steps)]
    public long Anneal() => fixture!.Workspace.Run(Fixture.Unlimited);

    [Benchmark(OperationsPerInvoke = Steps)]
    public long Tabu() => fixture!.Workspace.Run(Fixture.Unlimited);

    private void Load(bool isTabu)
    {
        fixture = new(Ground, 1000, Stops);
        fixture.LoadChain(Steps, isTabu);
    }
}

using BenchmarkDotNet.Attributes;

namespace LrpEngine.Benchmarks;

/// <summary>As <see cref="ChainStep"/>, on 1,000 customers with windows.</summary>
public class TimedChainStep
{
    private const int Steps = 2048;

    private Fixture? fixture;

    [Params(false, true)]
    public bool HasAllRules { get; set; }

    [Params(false, true)]
    public bool IsTabu { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        fixture = Fixture.Timed(1000, HasAllRules);
        fixture.LoadChain(Steps, IsTabu);
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public long Step() => fixture!.Workspace.Run(Fixture.Unlimited);
}

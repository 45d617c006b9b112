using BenchmarkDotNet.Attributes;
using LrpEngine.Search;

namespace LrpEngine.Benchmarks;

/// <summary>
/// For a model with a search of its own: each operator's move, made, priced and undone, and a whole step of each kind
/// of chain. They start from a good plan at a low temperature, where a search spends most of its time.
/// </summary>
public abstract class ModelMoves
{
    private const int Steps = 256;
    private const int SettlingSteps = 10_000;

    private MoveWorkspace? workspace;
    private Rng random = new(1);

    /// <summary>The names of the model's operators, in the order of their activities.</summary>
    public IEnumerable<string> Operators => OperatorNames;

    private protected abstract string[] OperatorNames { get; }

    [GlobalSetup(Targets = [nameof(Move), nameof(Anneal)])]
    public void SetUpAnnealing() => SetUp(isTabu: false);

    [GlobalSetup(Target = nameof(Tabu))]
    public void SetUpTabu() => SetUp(isTabu: true);

    [Benchmark(OperationsPerInvoke = Steps)]
    [ArgumentsSource(nameof(Operators))]
    public int Move(string name)
    {
        int activity = Array.IndexOf(OperatorNames, name);
        int gains = 0;
        for (int i = 0; i < Steps; i++)
        {
            gains += workspace!.TryMove(activity, workspace.DrawCustomer(ref random), 0, ref random) ? 1 : 0;
            workspace.Undo();
        }

        return gains;
    }

    [Benchmark(OperationsPerInvoke = Steps)]
    public long Anneal() => workspace!.Run(Fixture.Unlimited);

    [Benchmark(OperationsPerInvoke = Steps)]
    public long Tabu() => workspace!.Run(Fixture.Unlimited);

    /// <summary>Runs one chain on a first plan, and loads the other on what that finds.</summary>
    private protected abstract MoveWorkspace Load(ChainUnit settling, ChainUnit measured);

    private protected static PlanUnit<TPlan> On<TPlan>(TPlan plan, ChainUnit chain) =>
        new(plan, chain.Cooling, chain.Effort, chain.Seed) { IsTabu = chain.IsTabu };

    private void SetUp(bool isTabu) =>
        workspace = Load(
            settling: new(new(0.5, 0.05), Effort.OfSteps(SettlingSteps), 1),
            measured: new(new(0.05, 0.05), Effort.OfSteps(Steps), 1) { IsTabu = isTabu }
        );
}

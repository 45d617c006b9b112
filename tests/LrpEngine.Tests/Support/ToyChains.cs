using LrpEngine.Search;

namespace LrpEngine.Tests.Support;

/// <summary>A plan that is no more than the costs of its parts.</summary>
internal sealed record ToyPlan(double[] Parts, double Excess = 0) : ISolution
{
    public double Cost => Parts.Sum();

    public int[] OpenDepots => [];
}

internal sealed record ToyRun(PlanUnit<ToyPlan> Unit, ToyPlan Result);

/// <summary>Chains that make each part a little cheaper or dearer by chance, and keep a log.</summary>
internal sealed class ToyChains(SearchRun run, List<ToyRun> log)
    : ChainPool<PlanUnit<ToyPlan>, ToyPlan, ToyPlan>(
        run,
        new(run.Workers.Workers, () => new ToyWorkspace(log), new ToyCodec()),
        customers: 10,
        stepWeight: 1
    )
{
    /// <summary>In the order of the units, if there is one thread.</summary>
    public IReadOnlyList<ToyRun> Log => log;

    public static SearchRun NewRun(
        long steps,
        int seed = 1,
        int threads = 1,
        CancellationToken cancellation = default
    ) =>
        new(
            new()
            {
                Iterations = steps,
                Seed = seed,
                Threads = threads,
            },
            seconds: 1e6,
            cancellation
        );

    public static PlanUnit<ToyPlan> UnitOn(ToyPlan start) => new(start, default, default, 0);

    public override ToyPlan Price(ToyPlan result) => result;
}

internal sealed class ToyCodec : UnitCodec<PlanUnit<ToyPlan>, ToyPlan>
{
    protected override void WriteUnit(WireWriter wire, PlanUnit<ToyPlan> unit) => WriteResult(wire, unit.Start);

    protected override PlanUnit<ToyPlan> ReadUnit(WireReader wire) => ToyChains.UnitOn(ReadPlan(wire));

    protected override void WriteResult(WireWriter wire, ToyPlan result) => wire.Array(result.Parts).Put(result.Excess);

    protected override ToyPlan ReadResult(WireReader wire, PlanUnit<ToyPlan> unit) => ReadPlan(wire);

    private static ToyPlan ReadPlan(WireReader wire) => new(wire.Array<double>(), wire.Get<double>());
}

file sealed class ToyWorkspace(List<ToyRun> log) : IUnitWorkspace<PlanUnit<ToyPlan>, ToyPlan>
{
    private PlanUnit<ToyPlan> loaded = ToyChains.UnitOn(new([]));

    public void Load(PlanUnit<ToyPlan> unit, Budget? budget = null) => loaded = unit;

    public long Run(Budget budget) => loaded.Effort.Steps;

    public ToyPlan Finish()
    {
        var random = new Rng(loaded.Seed);
        double[] parts = Array.ConvertAll(loaded.Start.Parts, part => part + random.NextGaussian());
        var result = loaded.Start with { Parts = parts };
        lock (log)
            log.Add(new(loaded, result));
        return result;
    }
}

namespace LrpEngine.Search;

/// <summary>The stages of a work unit. <see cref="Run"/> allocates nothing.</summary>
internal interface IUnitWorkspace<in TUnit, TResult>
{
    /// <param name="budget">Null if the loading must finish.</param>
    /// <exception cref="SearchStoppedException">The budget ended while the unit's customers were inserted.</exception>
    void Load(TUnit unit, Budget? budget = null);

    /// <summary>Returns the steps that it took.</summary>
    long Run(Budget budget);

    /// <summary>The unit's best feasible state, or its last one if none was feasible.</summary>
    TResult Finish();

    /// <summary>What a model does to the result of so many steps before it counts.</summary>
    TResult Polish(TResult found, long steps, Budget budget) => found;
}

/// <summary>Runs work units that arrive as bytes, on a worker of a cluster.</summary>
internal interface IUnitServer
{
    /// <summary>Whether a unit is of its kind.</summary>
    bool Serves(byte[] unit);

    /// <summary>Runs a unit, and returns its result.</summary>
    byte[] Serve(int worker, byte[] unit, Budget budget);
}

/// <summary>
/// Runs one problem's work units, each in its thread's workspace. It knows nothing of their schedule, so any machine
/// can have one.
/// </summary>
/// <param name="workers">How many threads may call it.</param>
internal sealed class UnitRunner<TUnit, TResult>(
    int workers,
    Func<IUnitWorkspace<TUnit, TResult>> newWorkspace,
    UnitCodec<TUnit, TResult> codec
) : IUnitServer
    where TUnit : ChainUnit
    where TResult : class
{
    private readonly IUnitWorkspace<TUnit, TResult>?[] workspaces = new IUnitWorkspace<TUnit, TResult>[workers];

    public UnitCodec<TUnit, TResult> Codec => codec;

    public IUnitWorkspace<TUnit, TResult> WorkspaceOf(int worker) => workspaces[worker] ??= newWorkspace();

    public TResult Run(int worker, TUnit unit, Budget budget)
    {
        var workspace = WorkspaceOf(worker);
        workspace.Load(unit, budget);
        long steps = workspace.Run(budget);
        budget.Spend(steps);
        return workspace.Polish(workspace.Finish(), steps, budget);
    }

    public bool Serves(byte[] unit) => codec.Reads(unit);

    public byte[] Serve(int worker, byte[] unit, Budget budget) =>
        codec.EncodeResult(Run(worker, codec.DecodeUnit(unit), budget));
}

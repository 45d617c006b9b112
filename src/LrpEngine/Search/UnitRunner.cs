namespace LrpEngine.Search;

/// <summary>The three stages of a work unit. Only the first and the last allocate.</summary>
internal interface IUnitWorkspace<in TUnit, out TResult>
{
    void Load(TUnit unit);

    /// <exception cref="SearchStoppedException">The budget ended while the unit's customers were inserted.</exception>
    void Load(TUnit unit, Budget? budget) => Load(unit);

    /// <summary>Returns the steps that it took.</summary>
    long Run(Budget budget);

    /// <summary>The unit's best feasible state, or its last one if none was feasible.</summary>
    TResult Finish();
}

/// <summary>
/// Runs one problem's work units, each in its thread's workspace. It knows nothing of their schedule, so any machine
/// can have one.
/// </summary>
/// <param name="workers">How many threads may call it.</param>
internal abstract class UnitRunner<TUnit, TResult>(int workers)
    where TUnit : ChainUnit
    where TResult : class
{
    private readonly IUnitWorkspace<TUnit, TResult>?[] workspaces = new IUnitWorkspace<TUnit, TResult>[workers];

    public TResult Run(int worker, TUnit unit, Budget budget)
    {
        var workspace = WorkspaceOf(worker);
        workspace.Load(unit, budget);
        long steps = workspace.Run(budget);
        budget.Spend(steps);
        return Polish(unit, workspace.Finish(), steps, budget);
    }

    public IUnitWorkspace<TUnit, TResult> WorkspaceOf(int worker) => workspaces[worker] ??= NewWorkspace();

    protected abstract IUnitWorkspace<TUnit, TResult> NewWorkspace();

    /// <summary>What a model does to a chain's result before it counts.</summary>
    protected virtual TResult Polish(TUnit unit, TResult found, long steps, Budget budget) => found;
}

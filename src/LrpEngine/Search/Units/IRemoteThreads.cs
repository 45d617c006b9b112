namespace LrpEngine.Search;

/// <summary>Threads on other machines that run the work units of one solve.</summary>
internal interface IRemoteThreads
{
    /// <summary>How many there are just now.</summary>
    int Threads { get; }

    /// <summary>Waits for a unit's result, and counts its steps. Null if the budget ended first.</summary>
    TResult? Run<TUnit, TResult>(UnitCodec<TUnit, TResult> codec, TUnit unit, Budget budget)
        where TUnit : ChainUnit
        where TResult : class;
}

using LrpEngine.Models.Shared;

namespace LrpEngine.Search;

/// <summary>Threads on other machines that run the work units of one solve.</summary>
internal interface IRemoteThreads
{
    /// <summary>How many there are just now.</summary>
    int Threads { get; }

    /// <summary>Waits for a unit's result, and counts its steps. Null if the budget ended first.</summary>
    TResult? Run<TUnit, TResult>(UnitRunner<TUnit, TResult> runner, TUnit unit, Budget budget) where TUnit : ChainUnit where TResult : class;

    /// <summary>Whether a plan that they helped to make is feasible, and costs what the search says.</summary>
    bool Accepts(CheckedPlan plan, double cost);
}

namespace LrpEngine.Operators;

/// <summary>
/// Chooses customers to take off their routes. The engine puts them back greedily, and keeps or undoes the result.
/// </summary>
/// <remarks>
/// Write it as a struct. Each chain has its own copy, but what its fields refer to is shared by all threads.
/// </remarks>
public interface IRuinRule
{
    /// <summary>
    /// Chooses around a random customer. Routes do not change until it returns. It must not allocate.
    /// </summary>
    void Choose<TRuin>(Stop seed, ref TRuin ruin)
        where TRuin : struct, IRuin;
}

/// <summary>Receives a ruin rule's choices. Only the engine implements it, and later releases may add to it.</summary>
public interface IRuin : IRoutes
{
    /// <summary>How many customers have been chosen.</summary>
    int Count { get; }

    /// <summary>
    /// Chooses a customer; a second time changes nothing. False if the step has no room for it: a step takes at least
    /// 32, which in refill and supply-chain may be on 16 routes.
    /// </summary>
    bool Remove(Stop customer);
}

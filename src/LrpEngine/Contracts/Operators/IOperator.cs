namespace LrpEngine.Operators;

/// <summary>
/// A neighbourhood operator. It proposes moves; the engine prices them for the model, checks their limits, makes the
/// best and undoes it.
/// </summary>
/// <remarks>
/// Write it as a struct. Each chain has its own copy, but what its fields refer to is shared by all threads.
/// </remarks>
public interface IOperator
{
    /// <summary>
    /// Proposes any number of moves around two near customers, who may be on one route. It must not allocate.
    /// </summary>
    void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
        where TMoves : struct, IMoves;
}

/// <summary>
/// Receives an operator's proposals. Only the engine implements it, and later releases may add to it.
/// </summary>
public interface IMoves : IRoutes
{
    /// <summary>
    /// The stop of another route after which a customer adds the least distance, by the SIMD scan. It may be the depot.
    /// </summary>
    /// <param name="customer">The one to insert.</param>
    /// <param name="route">Any stop of the route to scan.</param>
    Stop BestGap(Stop customer, Stop route);

    /// <summary>The depot that would serve a customer alone most cheaply, of those that the chain may use.</summary>
    DepotKey NearestDepot(Stop customer);

    /// <summary>Proposes the customers of one route in another order, or from another depot.</summary>
    void Offer(NewRoute route);

    /// <summary>
    /// Proposes to share out the customers of two routes anew. The routes keep their depots or trade them, and one may
    /// end empty.
    /// </summary>
    void Offer(NewRoute first, NewRoute second);

    /// <summary>Proposes two routes in place of one, both from its depot and neither empty.</summary>
    void OfferSplit(NewRoute first, NewRoute second);
}

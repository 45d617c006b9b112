namespace LrpEngine.Operators;

/// <summary>
/// What an operator can read of a chain's routes. Only the engine implements it, and later releases may add to it.
/// </summary>
public interface IRoutes
{
    /// <summary>The length of a leg. One that cannot be driven is longer than any route that can.</summary>
    double Distance(Stop origin, Stop destination);

    /// <summary>What a customer adds to the load of its route; 0 for a depot.</summary>
    double Demand(Stop customer);

    /// <summary>The load of a stop's whole route.</summary>
    double Load(Stop route);

    /// <summary>
    /// A customer's index in the problem's customers, or in a supply chain's sites, for looking up data of your own.
    /// </summary>
    int IndexOf(Stop customer);

    /// <summary>
    /// Finds a customer's neighbour, the nearest at rank 0. Ranks go up to 20 at least, if there are so many customers.
    /// </summary>
    /// <returns>
    /// False past the last rank, and for a neighbour that has no visit or that another chain is working on.
    /// </returns>
    bool TryGetNeighbour(Stop customer, int rank, out Stop neighbour);

    /// <summary>
    /// A whole number from 0 up to, but not including, <paramref name="bound"/>. It follows from the solve's seed.
    /// </summary>
    int NextInt(int bound);

    /// <summary>A number from 0 up to, but not including, 1. It follows from the solve's seed.</summary>
    double NextDouble();
}

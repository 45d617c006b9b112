namespace LrpEngine.Routing.Rules;

/// <summary>A depot's limits, or the part of them that one region of a plan may use.</summary>
/// <param name="OpeningCost">
/// What a chain pays for the depot while it has a route; 0 where it is open in any case.
/// </param>
internal readonly record struct DepotShare(int Depot, double Capacity, int MaxRoutes, double OpeningCost = 0)
{
    /// <summary>
    /// For an <see cref="IDepotCost"/>: how much it has room for, in each of the first columns of usage.
    /// </summary>
    public double[]? Storage { get; init; }
}

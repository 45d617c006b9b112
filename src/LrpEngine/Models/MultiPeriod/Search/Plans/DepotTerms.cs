namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>A depot's costs and limits.</summary>
/// <param name="OpeningCost">With the cost of holding its initial stock before the first period.</param>
/// <param name="Production">Null for a depot that orders.</param>
/// <param name="Holding">For a unit left at the end of each period.</param>
internal sealed record DepotTerms(
    double OpeningCost,
    double OrderCost,
    double Capacity,
    double InitialStock,
    double? Production,
    double[] Holding
)
{
    public required int MaxRoutes { get; init; }

    /// <summary>By its status, or by a tied customer who needs a visit.</summary>
    public required bool IsRequired { get; init; }
}

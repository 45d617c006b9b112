using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>Routes and the depots that are open for them, for a whole problem or a window on one.</summary>
/// <param name="Cost">With the prices of the customers who are on no route.</param>
/// <param name="Excess">The moderate price of every limit that it breaks.</param>
internal sealed record Solution(Route[] Routes, int[] OpenDepots, double Cost, double Excess) : ISolution
{
    /// <summary>Those of its <see cref="DepotBill"/>.</summary>
    public double[]? ShadowPrices { get; init; }

    /// <summary>Its trunk routes, in a model that has them.</summary>
    public SupplyRoute[]? Supply { get; init; }

    public double MeanRouteCost => Routes.Sum(route => route.Cost) / Math.Max(1, Routes.Length);
}

using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>Routes and the depots that are open for them, for a whole problem or a window on one.</summary>
/// <param name="Excess">The moderate price of every limit that it breaks.</param>
internal sealed record Solution(Route[] Routes, int[] OpenDepots, double Cost, double Excess) : ISolution
{
    /// <summary>What a further unit of each plant's capacity would save; null while none binds.</summary>
    public double[]? PlantPrices { get; init; }

    public double MeanRouteCost => Routes.Sum(route => route.Cost) / Routes.Length;
}

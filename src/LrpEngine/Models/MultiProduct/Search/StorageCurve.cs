using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// What a depot charges for a volume of the average mix of goods: handling, and overflow as one product after another
/// runs out of room.
/// </summary>
internal sealed class StorageCurve
{
    // The volumes at which a product starts to overflow, in order, with the overflow's cost up to each and its slope
    // beyond.
    private readonly double[] volumes;
    private readonly double[] costs;
    private readonly double[] slopes;

    /// <param name="handling">For a unit of volume.</param>
    /// <param name="most">The whole volume, which no depot will exceed.</param>
    public StorageCurve(Goods goods, DepotShare depot, double handling, double most)
    {
        Handling = handling;
        volumes = new double[goods.Products];
        costs = new double[goods.Products];
        slopes = goods.Mix[..goods.Products];
        ReadOnlySpan<double> storage = depot.Storage;
        for (int i = 0; i < volumes.Length; i++)
            volumes[i] = goods.Mix[i] > 0 ? Math.Min(most, storage[i] / goods.Mix[i]) : most;
        Array.Sort(volumes, slopes);
        for (int i = 0; i < volumes.Length; i++)
        {
            slopes[i] = (volumes[i] < most ? goods.OverflowCost * slopes[i] : 0) + (i > 0 ? slopes[i - 1] : 0);
            if (i > 0)
                costs[i] = costs[i - 1] + slopes[i - 1] * (volumes[i] - volumes[i - 1]);
        }
    }

    public double Handling { get; }

    /// <summary>What a unit of volume adds once everything that can overflow does.</summary>
    public double SteepestSlope => slopes[^1];

    /// <summary>The curves of some depots.</summary>
    public static StorageCurve[] Of(Network network, Goods goods, int[] depots, double[]? plantPrices, double most)
    {
        var stores = new DepotStores(network, goods, depots, plantPrices);
        return
        [
            .. depots.Select(
                (depot, i) => new StorageCurve(goods, network.Depots[depot], stores.Handling(i, goods.Mix), most)
            ),
        ];
    }

    /// <summary>
    /// The volume that pays at a price for each unit, up to the steepest slope, and what it earns after overflow.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public (double Volume, double Profit) At(double price)
    {
        int low = 0;
        int high = slopes.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = slopes[middle] < price || slopes[middle] == 0 ? (middle + 1, high) : (low, middle);
        }
        return (volumes[low], price * volumes[low] - costs[low]);
    }

    /// <summary>The price of a unit of storage when a unit of volume is worth <paramref name="level"/>.</summary>
    public double PriceAt(double level) => Math.Clamp(level - Handling, 0, SteepestSlope);
}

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
        slopes = new double[goods.Products];
        double[] mix = goods.Mix[..goods.Products];
        ReadOnlySpan<double> storage = depot.Storage;
        for (int i = 0; i < volumes.Length; i++)
            volumes[i] = mix[i] > 0 ? Math.Min(most, storage[i] / mix[i]) : most;
        Array.Sort(volumes, mix);

        double slope = 0;
        for (int i = 0; i < volumes.Length; i++)
        {
            if (i > 0)
                costs[i] = costs[i - 1] + slope * (volumes[i] - volumes[i - 1]);
            if (volumes[i] < most)
                slope += goods.OverflowCost * mix[i];
            slopes[i] = slope;
        }
    }

    public double Handling { get; }

    /// <summary>What a unit of volume costs, with its handling, once everything that can overflow does.</summary>
    public double DearestUnit => Handling + SteepestSlope;

    /// <summary>The overflow in that.</summary>
    public double SteepestSlope => slopes[^1];

    /// <summary>The curves of some depots.</summary>
    public static StorageCurve[] Of(Network network, Goods goods, int[] depots, double[]? plantPrices, double most)
    {
        var stores = new DepotStores(network, goods, depots, plantPrices);
        var curves = new StorageCurve[depots.Length];
        for (int i = 0; i < curves.Length; i++)
            curves[i] = new(goods, network.Depots[depots[i]], stores.Handling(i, goods.Mix), most);
        return curves;
    }

    /// <summary>
    /// The volume that pays at a price for each unit, and what it earns after overflow.
    /// </summary>
    /// <param name="price">At most the steepest slope.</param>
    [MethodImpl(Compile.Hot)]
    public (double Volume, double Profit) At(double price)
    {
        int low = 0;
        int high = slopes.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (slopes[middle] < price || slopes[middle] == 0)
                low = middle + 1;
            else
                high = middle;
        }

        return (volumes[low], price * volumes[low] - costs[low]);
    }

    /// <summary>The price of a unit of storage when a unit of volume is worth <paramref name="level"/>.</summary>
    public double PriceAt(double level) => Math.Clamp(level - Handling, 0, SteepestSlope);
}

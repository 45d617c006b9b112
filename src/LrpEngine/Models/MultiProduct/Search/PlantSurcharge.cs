using System.Numerics;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// What shipping to a set of depots costs beyond an estimate at fixed plant prices, which would have every depot lean
/// on the same plants. The depots share the volume as if the map did not matter, and a few large products stand for
/// all.
/// </summary>
internal sealed class PlantSurcharge(Goods goods, int[] candidates, StorageCurve[] curves, double[]? plantPrices)
{
    private const int Sampled = 3;

    private readonly TransportProblem transport = new(goods, candidates);
    private readonly Rows demands = new(candidates.Length, goods.Width);
    private readonly int[] products =
    [
        .. Enumerable.Range(0, goods.Products).OrderByDescending(product => goods.Mix[product]).Take(Sampled),
    ];
    private readonly double volume = goods.Volume.Sum();

    /// <summary>In cells of the estimate's table.</summary>
    public int Work => 40 * products.Length * candidates.Length * goods.Plants;

    public double Of(ulong set)
    {
        List<int> chosen = [];
        for (; set != 0; set &= set - 1)
            chosen.Add(BitOperations.TrailingZeroCount(set));
        double[] quotas = StorageMarket.Quotas([.. chosen.Select(depot => curves[depot])], volume);
        double surcharge = 0;
        double share = 0;
        double scale = volume / quotas.Sum();
        foreach (int product in products)
        {
            var capacity = goods.PlantCapacity[product];
            for (int i = 0; i < chosen.Count; i++)
            {
                double demand = demands[chosen[i]][product] = scale * quotas[i] * goods.Mix[product];
                surcharge -= demand * goods.ShippingRate(candidates[chosen[i]], product, plantPrices);
            }
            for (int plant = 0; plant < goods.Plants; plant++)
            {
                if (plantPrices?[product * goods.Plants + plant] is > 0 and double price)
                    surcharge += price * capacity[plant];
            }
            var (cost, shortfall) = transport.Solve(product, demands);
            surcharge = surcharge + cost + goods.ShortfallCost * shortfall;
            share = share + goods.Mix[product];
        }
        foreach (int depot in chosen)
            demands[depot].Clear();
        return Math.Max(0, surcharge / share);
    }
}

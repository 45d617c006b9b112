using LrpEngine.Depots.Ranking;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// What shipping to a set of depots costs beyond an estimate at fixed plant prices, which would have every depot lean
/// on the same plants. The depots share the volume as if the map did not matter, and a few large products stand for
/// all.
/// </summary>
internal sealed class PlantSurcharge(Goods goods, int[] candidates, StorageCurve[] curves, double[]? plantPrices)
{
    // Each product takes a transport problem for every set that is ranked, so only the largest few are solved.
    private const int Sampled = 3;

    // A depot and plant of a transport problem take about as long as so many cells of the estimate's table.
    private const int CellsPerPair = 40;

    private readonly TransportProblem transport = new(goods, candidates);
    private readonly Rows demands = new(candidates.Length, goods.Width);
    private readonly int[] products =
    [
        .. Enumerable.Range(0, goods.Products).OrderByDescending(product => goods.Mix[product]).Take(Sampled),
    ];
    private readonly double volume = goods.Volume.Sum();

    /// <summary>In cells of the estimate's table.</summary>
    public int Work => CellsPerPair * products.Length * candidates.Length * goods.Plants;

    /// <param name="set">A bit for each site.</param>
    /// <param name="rows">By site, the candidate that it has.</param>
    public double Of(ulong set, ReadOnlySpan<int> rows)
    {
        List<int> chosen = [];
        foreach (int site in new Bits(set))
            chosen.Add(rows[site]);
        double[] quotas = StorageMarket.Quotas([.. chosen.Select(depot => curves[depot])], volume);
        double scale = volume / quotas.Sum();
        double surcharge = 0;
        double sampledShare = 0;
        foreach (int product in products)
        {
            // Take back the estimate: each unit at its rate with the plant's price, less all capacity at that price.
            for (int i = 0; i < chosen.Count; i++)
            {
                double demand = scale * quotas[i] * goods.Mix[product];
                demands[chosen[i]][product] = demand;
                surcharge -= demand * goods.ShippingRate(candidates[chosen[i]], product, plantPrices);
            }

            for (int plant = 0; plant < goods.Plants; plant++)
            {
                double price = goods.PriceOf(plantPrices, product, plant);
                if (price > 0)
                    surcharge += price * goods.PlantCapacity[product][plant];
            }

            var shipped = transport.Solve(product, demands);
            surcharge += shipped.Cost;
            surcharge += goods.ShortfallCost * shipped.Shortfall;
            sampledShare += goods.Mix[product];
        }

        foreach (int depot in chosen)
            demands[depot].Clear();
        return Math.Max(0, surcharge / sampledShare);
    }
}

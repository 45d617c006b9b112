using System.Runtime.CompilerServices;
using LrpEngine.Depots.Ranking;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>The storage of some candidates, which grows with its price up to that of overflow.</summary>
/// <param name="plants">Null where the plants' capacities are paid for at fixed prices.</param>
internal sealed class StorageCapacities(StorageCurve[] curves, double volume, PlantSurcharge? plants) : ISoftCapacities
{
    private readonly StorageCurve[] chosen = new StorageCurve[curves.Length];

    public int SurchargeWork => plants?.Work ?? 0;

    public double HighestPrice(int candidate) => curves[candidate].SteepestSlope;

    [MethodImpl(Compile.Hot)]
    public (double Volume, double Profit) At(int candidate, double price) => curves[candidate].At(price);

    [MethodImpl(Compile.Hot)]
    public void PooledPrices(ulong set, ReadOnlySpan<int> rows, Span<double> prices)
    {
        int count = 0;
        foreach (int site in new Bits(set))
            chosen[count++] = curves[rows[site]];
        double level = StorageMarket.Level(chosen.AsSpan(0, count), volume);
        for (int site = 0; site < rows.Length; site++)
            prices[site] = curves[rows[site]].PriceAt(level);
    }

    public double Surcharge(ulong set, ReadOnlySpan<int> rows) => plants?.Of(set, rows) ?? 0;
}

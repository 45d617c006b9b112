using System.Runtime.CompilerServices;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// Shares a volume among depots as if the map did not matter: each takes what it can at one common cost for a further
/// unit.
/// </summary>
internal static class StorageMarket
{
    // Finds the common cost to one part in 65,000 of its range, which is ample for an estimate.
    private const int Halvings = 16;

    /// <summary>That common cost.</summary>
    [MethodImpl(Compile.Hot)]
    public static double Level(ReadOnlySpan<StorageCurve> depots, double volume)
    {
        double low = double.PositiveInfinity;
        double high = double.PositiveInfinity;
        foreach (var depot in depots)
        {
            low = Math.Min(low, depot.Handling);
            high = Math.Min(high, depot.DearestUnit);
        }

        for (int i = 0; i < Halvings && low < high; i++)
        {
            double level = (low + high) / 2;
            double taken = 0;
            foreach (var depot in depots)
                taken += Taken(depot, level);
            if (taken < volume)
                low = level;
            else
                high = level;
        }

        return high;
    }

    /// <summary>What the volume then costs in all.</summary>
    public static double Cost(ReadOnlySpan<StorageCurve> depots, double volume)
    {
        double level = Level(depots, volume);
        double cost = level * volume;
        foreach (var depot in depots)
            cost -= depot.At(depot.PriceAt(level)).Profit;
        return cost;
    }

    /// <summary>Each depot's volume. The one that is cheapest when it overflows takes what the others leave.</summary>
    public static double[] Quotas(StorageCurve[] depots, double volume)
    {
        double level = Level(depots, volume);
        double[] quotas = Array.ConvertAll(depots, depot => Taken(depot, level));
        int cheapest = Enumerable.Range(0, depots.Length).MinBy(i => depots[i].DearestUnit);
        quotas[cheapest] += Math.Max(0, volume - quotas.Sum());
        return quotas;
    }

    [MethodImpl(Compile.Inline)]
    private static double Taken(StorageCurve depot, double level) =>
        level < depot.Handling ? 0 : depot.At(depot.PriceAt(level)).Volume;
}

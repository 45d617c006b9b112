namespace LrpEngine.Depots.Ranking;

/// <summary>Depots to open, with the price of a unit of each one's capacity.</summary>
internal sealed record DepotSet(int[] Depots, double[] Prices)
{
    /// <summary>The shadow prices that it was chosen at.</summary>
    public double[]? ShadowPrices { get; init; }

    /// <summary>The volume that each depot should get, if that is settled.</summary>
    public double[]? Quotas { get; init; }

    /// <summary>The customers that each depot should get, if that is settled for most of them.</summary>
    public List<int>[]? Served { get; init; }

    /// <summary>Sets with the same key have the same depots.</summary>
    public ulong Key => KeyOf(Depots);

    public static ulong KeyOf(int[] depots)
    {
        ulong key = 0;
        foreach (int depot in depots)
            key ^= new Rng((ulong)depot * 0x9e3779b97f4a7c15).NextBits();
        return key;
    }
}

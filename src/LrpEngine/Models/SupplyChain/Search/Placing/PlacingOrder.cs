using System.Runtime.CompilerServices;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Draws the order in which a step places its demands. A site's demands stay together.</summary>
internal sealed class PlacingOrder(SupplyNetwork network, Orders orders)
{
    // Each rule takes the draws below its number that the rules before it leave. The weights are those of Christiaens
    // and Vanden Berghe (2020).
    private const int AtRandom = 4;
    private const int LargestFirst = AtRandom + 4;
    private const int FarthestFirst = LargestFirst + 2;
    private const int NearestFirst = FarthestFirst + 1;
    private const int NarrowestWindowFirst = NearestFirst + 2;
    private const int EarliestOpeningFirst = NarrowestWindowFirst + 2;
    private const int LatestClosingFirst = EarliestOpeningFirst + 2;

    // A site's random rank is a hash of its number, so that all its demands get the same. A float holds it exactly.
    private const ulong HashFactor = 0x9E3779B97F4A7C15;
    private const int RandomRanks = 1 << 20;

    private readonly long[] keys = new long[network.Demands.Length];

    /// <summary>The outstanding demands that the transaction has touched, each as a <see cref="SortKey"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public ReadOnlySpan<long> Draw(ref Rng random)
    {
        int rule = random.Below(network.HasOpeningTimes ? LatestClosingFirst : NearestFirst);
        ulong salt = random.NextBits() | 1;
        int count = 0;
        foreach (var (demand, _) in orders.Outstanding.Changes)
        {
            if (orders.Outstanding[demand] <= 0)
                continue;
            InsertSorted(SortKey.Ascending(Rank(network.Demands[demand].Site, rule, salt), demand), count);
            count++;
        }

        if (!network.IsDeliveryOnly && count > 1)
            ShuffleWithinSites(count, ref random);
        return keys.AsSpan(0, count);
    }

    [MethodImpl(Compile.Inline)]
    private float Rank(int site, int rule, ulong salt)
    {
        ref readonly var terms = ref network.Sites[site];
        return rule switch
        {
            < AtRandom => new Rng(salt + (ulong)site * HashFactor).Below(RandomRanks),
            < LargestFirst => -(float)network.Scales.Bulk[network.DemandsAt(site).First],
            < FarthestFirst => -network.Scales.LeastTrip[site],
            < NearestFirst => network.Scales.LeastTrip[site],
            < NarrowestWindowFirst => (float)(terms.Latest - terms.Earliest),
            < EarliestOpeningFirst => (float)terms.Earliest,
            _ => -(float)terms.Latest,
        };
    }

    [MethodImpl(Compile.Inline)]
    private void InsertSorted(long key, int count)
    {
        int at = count;
        while (at > 0 && keys[at - 1] > key)
        {
            keys[at] = keys[at - 1];
            at--;
        }

        keys[at] = key;
    }

    private void ShuffleWithinSites(int count, ref Rng random)
    {
        int firstOfSite = 0;
        for (int i = 1; i < count; i++)
        {
            if (SiteAt(i) != SiteAt(firstOfSite))
            {
                firstOfSite = i;
                continue;
            }

            int other = firstOfSite + random.Below(i - firstOfSite + 1);
            (keys[i], keys[other]) = (keys[other], keys[i]);
        }
    }

    [MethodImpl(Compile.Inline)]
    private int SiteAt(int place) => network.Demands[SortKey.IndexOf(keys[place])].Site;
}

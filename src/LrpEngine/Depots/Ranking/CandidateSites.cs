using LrpEngine.Routing.Rules;

namespace LrpEngine.Depots.Ranking;

/// <summary>
/// Candidate depots as a ranking sees them: up to 64 sites, each with one or more rows. A site is named by its place
/// among the sites, and a row by its place among the depots.
/// </summary>
internal sealed class CandidateSites
{
    /// <param name="depots">In ascending order, with every row that may open at each of their sites.</param>
    public CandidateSites(DepotSizes sizes, int[] depots)
    {
        Depots = depots;
        SiteOfRow = new int[depots.Length];
        List<int[]> rowsOf = [];
        Dictionary<int, int> places = [];
        for (int row = 0; row < depots.Length; row++)
        {
            int site = sizes.SiteOf(depots[row]);
            if (places.TryAdd(site, rowsOf.Count))
                rowsOf.Add(Array.ConvertAll(sizes.ChoicesAt(depots[row]), depot => Array.BinarySearch(depots, depot)));
            SiteOfRow[row] = places[site];
            if (rowsOf[SiteOfRow[row]].Length > 1)
                Sized |= 1UL << SiteOfRow[row];
        }

        RowsOf = [.. rowsOf];
    }

    public int[] Depots { get; }

    public int[] SiteOfRow { get; }

    /// <summary>By site, the rows that may open.</summary>
    public int[][] RowsOf { get; }

    /// <summary>A bit for each site that has a choice of rows.</summary>
    public ulong Sized { get; }

    public int Count => RowsOf.Length;

    /// <summary>Tells the ways to size one set of sites apart.</summary>
    /// <param name="rows">By site, the row that it has.</param>
    public ulong KeyOf(ulong set, ReadOnlySpan<int> rows)
    {
        ulong key = set;
        foreach (int site in new Bits(set & Sized))
            key ^= Rng.FromSeed(rows[site]).NextBits();
        return key;
    }
}

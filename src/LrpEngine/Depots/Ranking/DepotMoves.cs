using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Depots.Ranking;

/// <summary>
/// The sets of sites that may be open, and the random moves between them. Beside a set, <c>rows</c> says which row each
/// site has.
/// </summary>
internal sealed class DepotMoves
{
    // Half of the moves end by closing depots that the others have made needless.
    private const double KeepSpareChance = 0.5;

    // Where sites have sizes: the part of the moves that keep the sites, the chance of each further change of size, and
    // the chance that a site grows where another could open.
    private const double SameSitesChance = 0.25;
    private const double ResizeChance = 0.4;
    private const double GrowChance = 0.6;

    // How many depots a move closes and opens. Each is listed as often as it is to be drawn.
    private static readonly (int Closed, int Opened)[] Kinds =
    [
        (1, 0),
        (1, 0),
        (1, 0),
        (0, 1),
        (0, 1),
        (1, 1),
        (1, 1),
        (1, 1),
        (1, 1),
        (2, 1),
        (1, 2),
        (2, 2),
    ];

    private readonly DepotChoice choice;
    private readonly DepotEstimate estimate;
    private readonly CandidateSites sites;
    private readonly double demand;
    private readonly ulong all;
    private readonly ulong forced;

    // By row.
    private readonly double[] throughput;
    private readonly double smallest = double.PositiveInfinity;

    public DepotMoves(Network network, DepotChoice choice, DepotEstimate estimate)
    {
        this.choice = choice;
        this.estimate = estimate;
        sites = estimate.Sites;
        demand = estimate.Demand;
        throughput = new double[sites.Depots.Length];
        for (int row = 0; row < throughput.Length; row++)
        {
            all |= 1UL << sites.SiteOfRow[row];
            if (network.NeedsSiteOf(sites.Depots[row]))
                forced |= 1UL << sites.SiteOfRow[row];
            throughput[row] = Math.Min(network.Throughput(sites.Depots[row]), demand);
            smallest = Math.Min(smallest, throughput[row]);
        }

        SetCount = 1;
        foreach (int site in new Bits(all))
            SetCount *= sites.RowsOf[site].Length + ((forced >> site & 1) == 1 ? 0 : 1);
    }

    /// <summary>How many ways there are to open and size the sites.</summary>
    public double SetCount { get; }

    /// <summary>Some depots, and those that must open. Every site gets a row.</summary>
    public ulong SetOf(int[] depots, Span<int> rows)
    {
        for (int site = 0; site < rows.Length; site++)
            rows[site] = sites.RowsOf[site][0];
        ulong set = forced;
        foreach (int depot in depots)
        {
            int row = Array.BinarySearch(sites.Depots, depot);
            set |= 1UL << sites.SiteOfRow[row];
            rows[sites.SiteOfRow[row]] = row;
        }

        return set;
    }

    [MethodImpl(Compile.Inline)]
    public bool IsAllowed(ulong set, ReadOnlySpan<int> rows)
    {
        int count = BitOperations.PopCount(set);
        bool hasCount = count >= choice.Fewest && count <= choice.Most;
        return hasCount && Capacity(set, rows) >= demand && estimate.Serving(set, rows) != 0;
    }

    /// <summary>
    /// Closes, opens and resizes a site or two, then fits the capacity to the demand, since one large depot may stand
    /// for many small ones.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public ulong Propose(ulong set, Span<int> rows, ref Rng random)
    {
        bool keepsSites = (set & sites.Sized) != 0 && random.Chance(SameSitesChance);
        var (closed, opened) = keepsSites ? (0, 0) : Kinds[random.Below(Kinds.Length)];
        ulong next = set;
        for (int i = 0; i < closed; i++)
            next &= ~Bits.AnyOf(next & ~forced, ref random);
        for (int i = 0; i < opened; i++)
            next |= Bits.AnyOf(all & ~(set | next), ref random);

        DrawRows(keepsSites ? Bits.AnyOf(set & sites.Sized, ref random) : next & ~set, rows, ref random);
        while ((next & sites.Sized) != 0 && random.Chance(ResizeChance))
            DrawRows(Bits.AnyOf(next & sites.Sized, ref random), rows, ref random);

        double spare = Capacity(next, rows) - demand;
        while (spare < 0)
        {
            if ((next & sites.Sized) != 0 && random.Chance(GrowChance))
            {
                spare += Grow(Bits.AnyOf(next & sites.Sized, ref random), rows, ref random);
                continue;
            }

            ulong added = Bits.AnyOf(all & ~(set | next), ref random);
            if (added == 0)
                break;
            DrawRows(added, rows, ref random);
            next |= added;
            spare += Capacity(added, rows);
        }

        return random.Chance(KeepSpareChance) ? next : next & ~Needless(set & next & ~forced, rows, spare, ref random);
    }

    [MethodImpl(Compile.Inline)]
    private void DrawRows(ulong set, Span<int> rows, ref Rng random)
    {
        foreach (int site in new Bits(set & sites.Sized))
            rows[site] = sites.RowsOf[site][random.Below(sites.RowsOf[site].Length)];
    }

    /// <summary>Gives one site a random row, unless that is smaller. Returns the capacity that it gains.</summary>
    private double Grow(ulong bit, Span<int> rows, ref Rng random)
    {
        int site = BitOperations.TrailingZeroCount(bit);
        int row = sites.RowsOf[site][random.Below(sites.RowsOf[site].Length)];
        double gain = Math.Max(0, throughput[row] - throughput[rows[site]]);
        if (gain > 0)
            rows[site] = row;
        return gain;
    }

    /// <summary>Some of a set's sites, tried in random order, whose capacity together is spare.</summary>
    [MethodImpl(Compile.Inline)]
    private ulong Needless(ulong untried, ReadOnlySpan<int> rows, double spare, ref Rng random)
    {
        ulong needless = 0;
        while (true)
        {
            ulong site = Bits.AnyOf(untried, ref random);
            if (site == 0 || spare < smallest)
                return needless;
            untried &= ~site;
            if (Capacity(site, rows) > spare)
                continue;
            needless |= site;
            spare -= Capacity(site, rows);
        }
    }

    [MethodImpl(Compile.Inline)]
    private double Capacity(ulong set, ReadOnlySpan<int> rows)
    {
        double capacity = 0;
        foreach (int site in new Bits(set))
            capacity += throughput[rows[site]];
        return capacity;
    }
}

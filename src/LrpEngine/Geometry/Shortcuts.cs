using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>
/// The shortest ways between all sites, where a table or rounding makes some way through other sites shorter than the
/// direct leg.
/// </summary>
internal sealed class Shortcuts
{
    /// <summary>Finding them takes cubic time: about 0.1 s for so many sites.</summary>
    public const int MostSites = 400;

    private const int Direct = -1;

    // A gain that is only the noise of a sum is not worth a stop.
    private const double LeastRelativeGain = 1e-12;

    private readonly int sites;
    private readonly double[] lengths;
    private readonly int[] through;

    private Shortcuts(int sites)
    {
        this.sites = sites;
        lengths = new double[sites * sites];
        through = new int[sites * sites];
    }

    /// <summary>
    /// By the method of Floyd and Warshall. Null if there is no shortcut, or some pair has no way at all.
    /// </summary>
    /// <param name="ruler">Infinite for a leg that cannot be driven.</param>
    [MethodImpl(Compile.Hot)]
    public static Shortcuts? Find(int sites, Func<int, int, double> ruler, Func<int, bool> mayPass)
    {
        var found = new Shortcuts(sites);
        for (int cell = 0; cell < sites * sites; cell++)
        {
            found.lengths[cell] = ruler(cell / sites, cell % sites);
            found.through[cell] = Direct;
        }
        bool isAny = false;
        for (int via = 0; via < sites; via++)
        {
            if (mayPass(via))
                isAny |= found.ShortenThrough(via);
        }
        return isAny && Array.TrueForAll(found.lengths, double.IsFinite) ? found : null;
    }

    /// <summary>The metric whose legs are these ways: an empty table, with them as its estimates.</summary>
    public DenseTableMetric ToMetric()
    {
        var legs = new RoadLegs(
            new Roads(sites, [], [], [], (_, _) => { }),
            placeOf: [.. Enumerable.Range(0, sites)],
            new LegRule(Scale: 1, Detour: 1, Rounding.None, Speed: 1),
            estimate: (from, to) => lengths[from * sites + to],
            longestEstimate: lengths.Max()
        );
        return new(legs, timed: false);
    }

    /// <summary>The sites on the way between two, in order.</summary>
    public IEnumerable<int> Between(int from, int to)
    {
        int via = through[from * sites + to];
        return via == Direct ? [] : [.. Between(from, via), via, .. Between(via, to)];
    }

    /// <summary>Returns whether any way got shorter.</summary>
    [MethodImpl(Compile.Inline)]
    private bool ShortenThrough(int via)
    {
        bool isAny = false;
        var onward = lengths.AsSpan(via * sites, sites);
        for (int from = 0; from < sites; from++)
        {
            var row = lengths.AsSpan(from * sites, sites);
            double inward = row[via];
            for (int to = 0; to < row.Length; to++)
            {
                if (inward + onward[to] < row[to] * (1 - LeastRelativeGain))
                {
                    row[to] = inward + onward[to];
                    through[from * sites + to] = via;
                    isAny = true;
                }
            }
        }
        return isAny;
    }
}

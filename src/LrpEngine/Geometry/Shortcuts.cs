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
        bool isAny = false;
        for (int cell = 0; cell < sites * sites; cell++)
        {
            found.lengths[cell] = ruler(cell / sites, cell % sites);
            found.through[cell] = Direct;
        }
        for (int via = 0; via < sites; via++)
        {
            var onward = found.lengths.AsSpan(via * sites, sites);
            for (int from = 0, end = mayPass(via) ? sites : 0; from < end; from++)
            {
                var row = found.lengths.AsSpan(from * sites, sites);
                double inward = row[via];
                for (int to = 0; to < row.Length; to++)
                {
                    // A gain that is only the noise of a sum is not worth a stop.
                    if (inward + onward[to] < row[to] * (1 - 1e-12))
                    {
                        row[to] = inward + onward[to];
                        found.through[from * sites + to] = via;
                        isAny = true;
                    }
                }
            }
        }
        return isAny && Array.TrueForAll(found.lengths, double.IsFinite) ? found : null;
    }

    public DenseTableMetric ToMetric() =>
        new(
            new(
                new Roads(sites, [], [], [], (_, _) => { }),
                [.. Enumerable.Range(0, sites)],
                new(1, 1, Rounding.None, 1),
                (from, to) => lengths[from * sites + to],
                lengths.Max()
            ),
            timed: false
        );

    /// <summary>The sites on the way between two, in order.</summary>
    public IEnumerable<int> Between(int from, int to) =>
        through[from * sites + to] is not Direct and var via ? [.. Between(from, via), via, .. Between(via, to)] : [];
}

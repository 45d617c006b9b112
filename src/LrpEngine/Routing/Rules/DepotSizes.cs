using System.Runtime.CompilerServices;

namespace LrpEngine.Routing.Rules;

/// <summary>
/// Which depots are alternatives. Of the rows of one site, at most one opens. Twins stand at one position, so that
/// either could run the other's routes, and may both open unless they share a site too.
/// </summary>
internal sealed class DepotSizes
{
    /// <summary>Every depot is a site of its own, and has no twin.</summary>
    public static readonly DepotSizes None = new(null, null, [], [], _ => true);

    private readonly int[][]? sites;
    private readonly int[][]? positions;
    private readonly int[][]? choices;
    private readonly bool[]? isNeeded;

    /// <param name="sites">For each depot, the rows of its site in ascending order; null if each is alone.</param>
    /// <param name="positions">Likewise, the rows at its position.</param>
    /// <param name="mustOpen">By depot.</param>
    /// <param name="neededSites">A row of each site that some customer needs open.</param>
    /// <param name="mayServe">Says of a depot whether it may have a route.</param>
    public DepotSizes(
        int[][]? sites,
        int[][]? positions,
        bool[] mustOpen,
        IEnumerable<int> neededSites,
        Predicate<int> mayServe
    )
    {
        this.sites = sites;
        this.positions = positions;
        if (sites is null)
            return;
        choices = new int[sites.Length][];
        isNeeded = new bool[sites.Length];
        foreach (int depot in neededSites)
            isNeeded[SiteOf(depot)] = true;
        foreach (int[] rows in sites.Distinct())
        {
            int[] required = Array.FindAll(rows, row => mustOpen[row]);
            int[] serving = isNeeded[rows[0]] ? Array.FindAll(rows, mayServe) : [];
            choices[rows[0]] =
                required.Length > 0 ? required
                : serving.Length > 0 ? serving
                : rows;
            ExtraRows += rows.Length - 1;
        }
    }

    /// <summary>How many more depots there are than sites.</summary>
    public int ExtraRows { get; }

    public bool HasSizes => sites is not null;

    /// <summary>The rows of a site are twins too.</summary>
    public bool HasTwins => positions is not null;

    /// <summary>A depot's site, which has the number of its first row.</summary>
    [MethodImpl(Compile.Inline)]
    public int SiteOf(int depot) => sites is null ? depot : sites[depot][0];

    /// <summary>
    /// The rows of a depot's site that may open: the one that must, or those that can serve its ties.
    /// </summary>
    public int[] ChoicesAt(int depot) => choices?[SiteOf(depot)] ?? [depot];

    /// <summary>The depots at a depot's position, itself among them.</summary>
    public int[] TwinsOf(int depot) => positions?[depot] ?? [depot];

    /// <summary>Whether a customer is tied to a depot's site, so that one of its rows must open.</summary>
    public bool IsNeeded(int depot) => isNeeded is not null && isNeeded[SiteOf(depot)];

    /// <summary>One depot for each site of some depots: the first of its rows among them.</summary>
    public IEnumerable<int> OnePerSite(IEnumerable<int> depots) => HasSizes ? depots.DistinctBy(SiteOf) : depots;

    /// <summary>How many of some open depots share a site with an earlier one.</summary>
    public int Clashes(int[] open) => HasSizes ? open.Length - OnePerSite(open).Count() : 0;

    /// <summary>Those of some depots whose site has none of the open ones.</summary>
    public IEnumerable<int> AtClosedSites(IEnumerable<int> depots, IEnumerable<int> open)
    {
        HashSet<int> taken = [.. open.Select(SiteOf)];
        return depots.Where(depot => !taken.Contains(SiteOf(depot)));
    }

    /// <summary>Some open depots, and a random row of each other site, in ascending order.</summary>
    public int[] DrawRows(int[] open, ref Rng random)
    {
        List<int> rows = [.. open];
        foreach (int site in AtClosedSites(OnePerSite(Enumerable.Range(0, sites?.Length ?? 0)), open))
            rows.Add(DrawRowAt(site, ref random));
        return [.. rows.Order()];
    }

    /// <summary>One of the rows that may open at a depot's site. Without a choice it draws nothing.</summary>
    public int DrawRowAt(int depot, ref Rng random)
    {
        int[] rows = ChoicesAt(depot);
        return rows[rows.Length > 1 ? random.Below(rows.Length) : 0];
    }

    /// <summary>The twins that could open in place of one of a plan's depots.</summary>
    /// <param name="open">Says of a site whether the plan has it open.</param>
    public IEnumerable<int> StandInsFor(int depot, Func<int, bool> open) =>
        TwinsOf(depot)
            .Where(twin => twin != depot)
            .Where(twin => SiteOf(twin) == SiteOf(depot) || !(IsNeeded(depot) || open(SiteOf(twin))));
}

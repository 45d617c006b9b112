using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>
/// The depots that must open, and those that may. Each is a choice of rows, of which at most one opens: the rows of a
/// site, or one row alone.
/// </summary>
internal sealed class DepotChoices
{
    private readonly Func<string, bool> isTied;
    private readonly List<Reason> clashes = [];
    private readonly Dictionary<string, DepotNode[]> bySite = [];

    /// <param name="rows">Those that may open.</param>
    /// <param name="isTied">Whether a customer who must be served names this id or site as its depot.</param>
    public DepotChoices(IEnumerable<DepotNode> rows, Func<string, bool> isTied)
    {
        this.isTied = isTied;
        List<DepotNode> sized = [];
        foreach (var row in rows)
        {
            if (row.Site is null)
                (MustOpen(row) ? Forced : Free).Add([row]);
            else
                sized.Add(row);
        }
        foreach (var site in sized.GroupBy(row => row.Place))
            AddSite(site.Key, [.. site]);
    }

    public List<DepotNode[]> Forced { get; } = [];

    public List<DepotNode[]> Free { get; } = [];

    /// <summary>The sites of which more than one row would have to open.</summary>
    public IReadOnlyList<Reason> Clashes => clashes;

    public static DepotChoices Of(DepotInstance instance, Func<string, bool> isTied)
    {
        var rows = instance.Depots.Where(depot => depot.Status != SiteStatus.Excluded);
        return new(rows.Concat(instance.DepotsAnywhere), isTied);
    }

    /// <summary>The rows of a site that may open; none, if it is no site.</summary>
    public DepotNode[] RowsOf(string site) => bySite.GetValueOrDefault(site, []);

    /// <summary>What rules out every set of open depots, whatever they serve.</summary>
    public IEnumerable<Reason> Faults(int fewest, int most)
    {
        foreach (var clash in clashes)
            yield return clash;
        if (Forced.Count + Free.Count < fewest)
            yield return Reason.TooFewDepots(fewest, Forced.Count + Free.Count);
        if (Forced.Count > most)
            yield return Reason.TooManyDepots(most, Forced.Count);
    }

    /// <summary>A name that is both a row's id and its site means the site.</summary>
    private bool MustOpen(DepotNode row) => row.Status == SiteStatus.Required || (row.Id != row.Site && isTied(row.Id));

    private void AddSite(string site, DepotNode[] rows)
    {
        var musts = Array.FindAll(rows, MustOpen);
        if (musts is [var first, var second, ..])
        {
            string fault =
                $"depots {Quote.Text(first.Id)} and {Quote.Text(second.Id)} are both required or have customers tied "
                + $"to them, but only one row of the site {Quote.Text(site)} may open";
            clashes.Add(new(fault, "depots", "site", second.Id));
        }
        bySite[site] = musts.Length > 0 ? musts : rows;
        (musts.Length > 0 || isTied(site) ? Forced : Free).Add(bySite[site]);
    }
}

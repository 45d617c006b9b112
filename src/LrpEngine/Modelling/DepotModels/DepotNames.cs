using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>The ids and sites by which other rows name depots. It checks that each site is one place.</summary>
internal sealed class DepotNames
{
    private readonly Table table;
    private readonly DepotNode[] depots;
    private readonly Dictionary<string, int> ids;
    private readonly Dictionary<string, List<int>> rowsOfSite = [];

    /// <param name="ids">Each id's row.</param>
    public DepotNames(Table table, DepotNode[] depots, Dictionary<string, int> ids)
    {
        this.table = table;
        this.depots = depots;
        this.ids = ids;
        for (int row = 0; row < depots.Length; row++)
        {
            if (depots[row].Site is { } site)
                Add(row, site);
        }
    }

    /// <summary>The rows that a name means.</summary>
    public IEnumerable<DepotNode> Named(string name) =>
        rowsOfSite.TryGetValue(name, out var rows) ? rows.Select(row => depots[row])
        : ids.TryGetValue(name, out int only) ? [depots[only]]
        : [];

    /// <summary>False, and an error, if a cell of another table names no depot and no site.</summary>
    public bool Require(Table other, int row, string field, string name)
    {
        if (ids.ContainsKey(name) || rowsOfSite.ContainsKey(name))
            return true;
        other.Error(row, field, $"{Quote.Text(name)} is not in depots", DiagnosticCode.UnknownId);
        return false;
    }

    private void Add(int row, string site)
    {
        if (rowsOfSite.TryGetValue(site, out var rows))
        {
            RequireSamePosition(row, rows[0]);
            rows.Add(row);
            return;
        }
        rowsOfSite.Add(site, [row]);
        if (!ids.TryGetValue(site, out int namesake) || depots[namesake].Site == site)
            return;
        string fault =
            $"{Quote.Text(site)} is also the id of row {table.NumberOf(namesake)}, which is not of that site; "
            + "give that row the same site if it is an alternative, or else rename one of them";
        table.Error(row, "site", fault, DiagnosticCode.Conflict);
    }

    private void RequireSamePosition(int row, int first)
    {
        // Equals, because two rows without a position agree.
        if (table.IsFaulty(first) || (depots[row].X, depots[row].Y).Equals((depots[first].X, depots[first].Y)))
            return;
        string fault =
            $"{Quote.Text(depots[row].Place)} is at another position in row {table.NumberOf(first)}; "
            + "the rows of a site are alternatives at one place";
        table.Error(row, "site", fault, DiagnosticCode.Conflict);
    }
}

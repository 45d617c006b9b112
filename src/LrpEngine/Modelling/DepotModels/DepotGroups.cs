using LrpEngine.Routing.Rules;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>The depots of a search by their names, their sites and their positions.</summary>
internal sealed class DepotGroups
{
    private readonly DepotNode[] depots;
    private readonly Dictionary<string, int> ids;
    private readonly Dictionary<string, int[]> sites;

    /// <param name="depots">By the search's numbers.</param>
    public DepotGroups(DepotNode[] depots)
    {
        this.depots = depots;
        ids = depots.IndexById();
        sites = [];
        if (!Array.Exists(depots, depot => depot.Site is not null))
            return;
        foreach (var site in Enumerable.Range(0, depots.Length).GroupBy(depot => depots[depot].Place))
            sites[site.Key] = [.. site];
    }

    /// <summary>The depots that a customer's or a vehicle's <c>depot</c> means. None, if all are excluded.</summary>
    public int[] Named(string name) =>
        sites.GetValueOrDefault(name) ?? (ids.TryGetValue(name, out int depot) ? [depot] : []);

    /// <param name="mustOpen">By depot.</param>
    /// <param name="neededSites">A row of each site that some customer needs open.</param>
    public DepotSizes ToSizes(bool[] mustOpen, IEnumerable<int> neededSites)
    {
        bool hasSizes = sites.Count > 0 && sites.Count < depots.Length;
        if (!hasSizes && !MayShareAPosition())
            return DepotSizes.None;
        var bySite = hasSizes ? Array.ConvertAll(depots, depot => sites[depot.Place]) : null;
        return new(bySite, ByPosition(), mustOpen, neededSites, depot => depots[depot].MaxRoutes != 0);
    }

    /// <summary>Plain numbers sort without code that would have to be compiled at run time.</summary>
    private bool MayShareAPosition()
    {
        var keys = new long[depots.Length];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = depots[i].HasPosition ? HashCode.Combine(depots[i].X, depots[i].Y) : long.MaxValue - i;
        Array.Sort(keys);
        for (int i = 1; i < keys.Length; i++)
        {
            if (keys[i] == keys[i - 1])
                return true;
        }

        return false;
    }

    /// <summary>For each depot, those that stand with it; null if each stands alone.</summary>
    private int[][]? ByPosition()
    {
        var twins = new int[depots.Length][];
        foreach (var group in Enumerable.Range(0, depots.Length).GroupBy(depot => SpotOf(depots[depot])))
        {
            int[] rows = [.. group];
            foreach (int row in rows)
                twins[row] = rows;
        }

        return Array.Exists(twins, rows => rows.Length > 1) ? twins : null;

        static (double, double, string?) SpotOf(DepotNode depot) =>
            depot.HasPosition ? (depot.X, depot.Y, null) : (0, 0, depot.Place);
    }
}

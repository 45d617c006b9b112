namespace LrpEngine.Modelling.DepotModels;

/// <summary>
/// Finds today's depot for a route of an earlier plan. All routes of a site go to one row, and to one that may open.
/// </summary>
internal sealed class StartingDepots(DepotSearchProblem search)
{
    private readonly Dictionary<string, int> ids = search.Depots.IndexById();
    private readonly Dictionary<int, int> rowOfSite = [];

    /// <summary>Null if the problem has neither that depot nor another row of its site.</summary>
    public int? RowFor(string id)
    {
        if ((ids.TryGetValue(id, out int own) ? own : StandInFor(id)) is not { } depot)
            return null;
        var sizes = search.Engine.Network.Sizes;
        int[] choices = sizes.ChoicesAt(depot);
        rowOfSite.TryAdd(sizes.SiteOf(depot), choices.Contains(depot) ? depot : choices[0]);
        return rowOfSite[sizes.SiteOf(depot)];
    }

    /// <summary>The largest row at the site of one that is excluded now.</summary>
    private int? StandInFor(string id)
    {
        var network = search.Engine.Network;
        if (
            search.ExcludedSites.GetValueOrDefault(id) is not { } site
            || search.Groups.Named(site) is not [var row, ..]
        )
            return null;
        return network.LargestAt(row);
    }
}

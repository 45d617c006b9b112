using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>
/// Numbers a problem's sites, and finds them by the ids of a plan, in which a depot and a customer may have the same
/// one.
/// </summary>
internal sealed class SiteIndex
{
    private readonly Dictionary<string, int> depots = [];
    private readonly Dictionary<string, int> stops = [];
    private readonly Dictionary<(string Table, string Id), string> extras = [];

    public SiteIndex(Instance problem)
    {
        All = [.. problem.MapSites()];
        foreach (var (number, (site, role, table)) in All.Index())
        {
            if (table is "depots" or "sites")
                depots[site.Id] = number;
            if (table is "sites" || role is SiteRole.Customer or SiteRole.Facility)
                stops[site.Id] = number;
        }
        foreach (var table in problem.Extras.Where(table => table.Table.IndexOf("x") >= 0))
        {
            foreach (var (keys, json) in table.Rows)
                extras[(table.Table.Name, keys[0])] = json;
        }
        IsSphere = problem.Distances.Coordinates == Coordinates.Sphere;
    }

    public MapSite[] All { get; }

    public bool IsSphere { get; }

    public bool HasPositions => Array.Exists(All, each => each.Site.HasPosition);

    /// <summary>-1 for an id that is none.</summary>
    public int Depot(string id) => depots.GetValueOrDefault(id, -1);

    /// <inheritdoc cref="Depot"/>
    public int Stop(string id) => stops.GetValueOrDefault(id, -1);

    /// <summary>A route's sites that exist, from its depot and back.</summary>
    public int[] Path(StatedRoute route) =>
        [.. route.Stops.Select(Stop).Prepend(Depot(route.Depot)).Append(Depot(route.Depot)).Where(site => site >= 0)];

    /// <summary>Whether each is among the sites that a plan has chosen, or starts a route of it.</summary>
    public bool[] Open(CheckedPlan plan)
    {
        var open = new bool[All.Length];
        var facilities = plan.Sites.Select(Stop).Where(site => site >= 0 && All[site].Role == SiteRole.Facility);
        foreach (
            int site in plan.OpenDepots.Select(use => Depot(use.Depot.Id)).Concat(facilities).Where(site => site >= 0)
        )
            open[site] = true;
        return open;
    }

    /// <summary>The user's own data, as JSON.</summary>
    public string? ExtraOf(int site) =>
        extras.Count == 0 ? null : extras.GetValueOrDefault((All[site].Table, All[site].Site.Id));
}

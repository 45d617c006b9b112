using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>
/// Numbers a problem's sites, and finds them by the ids of a plan, in which a depot and a customer may have the same
/// one.
/// </summary>
internal sealed class SiteIndex
{
    public const int None = -1;

    private readonly Dictionary<string, int> depots = [];
    private readonly Dictionary<string, int> stops = [];
    private readonly Dictionary<(string Table, string Id), string> extras = [];

    public SiteIndex(Instance instance)
    {
        All = [.. instance.MapSites()];
        foreach (var (number, (site, role, table)) in All.Index())
        {
            // In a supply chain's one table of sites, a route may start or stop at any.
            if (table is "depots" or "sites")
                depots[site.Id] = number;
            if (table is "sites" || role is SiteRole.Customer or SiteRole.Facility)
                stops[site.Id] = number;
        }
        var siteExtras = instance.Extras.Where(table => table.Table.IndexOf("x") >= 0);
        foreach (var table in siteExtras)
        {
            foreach (var (keys, json) in table.Rows)
                extras[(table.Table.Name, keys[0])] = json;
        }
        IsSphere = instance.Distances.Coordinates == Coordinates.Sphere;
    }

    public MapSite[] All { get; }

    public bool IsSphere { get; }

    public bool HasPositions => Array.Exists(All, each => each.Site.HasPosition);

    /// <summary><see cref="None"/> for an unknown id.</summary>
    public int Depot(string id) => depots.GetValueOrDefault(id, None);

    /// <inheritdoc cref="Depot"/>
    public int Stop(string id) => stops.GetValueOrDefault(id, None);

    /// <summary>
    /// A route's sites that exist, from its depot, through it at each reload, and back if it returns.
    /// </summary>
    public int[] Path(CheckedRoute route)
    {
        int depot = Depot(route.Route.Depot);
        int[] path = route is FleetRoute driven
            ? [.. driven.Calls.Select(call => call.IsAtDepot ? depot : Stop(call.Site.Id))]
            : [depot, .. route.Route.Stops.Select(Stop), depot];
        return Array.FindAll(path, site => site != None);
    }

    /// <summary>The customers that a plan leaves out.</summary>
    public HashSet<int> Skipped(CheckedPlan plan) => [.. plan.Skipped.Select(row => Stop(row.Customer.Id))];

    /// <summary>Whether each is among the sites that a plan has chosen, or starts a route of it.</summary>
    public bool[] Open(CheckedPlan plan)
    {
        var isOpen = new bool[All.Length];
        foreach (int site in plan.OpenDepots.Select(use => Depot(use.Depot.Id)))
        {
            if (site != None)
                isOpen[site] = true;
        }
        foreach (int site in plan.Sites.Select(Stop))
        {
            if (site != None && All[site].Role == SiteRole.Facility)
                isOpen[site] = true;
        }
        return isOpen;
    }

    /// <summary>The user's own data, as JSON.</summary>
    public string? ExtraOf(int site) =>
        extras.Count == 0 ? null : extras.GetValueOrDefault((All[site].Table, All[site].Site.Id));
}

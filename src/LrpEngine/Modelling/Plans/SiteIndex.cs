namespace LrpEngine.Modelling;

/// <summary>
/// Numbers a problem's sites and a plan's new depots, and finds them by the ids of the plan, in which a depot, a
/// customer and a plant may have the same one.
/// </summary>
internal sealed class SiteIndex
{
    public const int None = -1;

    private readonly Dictionary<string, int> depots = [];
    private readonly Dictionary<string, int> stops = [];
    private readonly Dictionary<string, int> plants = [];
    private readonly int firstCustomer;
    private readonly Dictionary<(string Table, string Id), string> extras = [];

    public SiteIndex(Instance instance, CheckedPlan plan)
    {
        All =
        [
            .. instance.MapSites(),
            .. plan.NewDepots.Select(row => new MapSite(row.Depot, SiteRole.Depot, "depots")),
        ];
        firstCustomer = Array.FindIndex(All, each => each.Role == SiteRole.Customer);
        foreach (var (number, (site, role, table)) in All.Index())
        {
            // In a supply chain's one table of sites, a route may start or stop at any.
            if (table is "depots" or "sites")
                depots[site.Id] = number;
            if (table is "sites" || role is SiteRole.Customer or SiteRole.Facility)
                stops[site.Id] = number;
            if (table is "plants")
                plants[site.Id] = number;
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

    /// <summary>A plant. <see cref="None"/> for an unknown id.</summary>
    public int Plant(string id) => plants.GetValueOrDefault(id, None);

    /// <summary>The customer of a row, in a model that chooses depots.</summary>
    public int Customer(int row) => firstCustomer + row;

    /// <summary>The row of a site that is a customer, in such a model.</summary>
    public int RowOf(int customer) => customer - firstCustomer;

    /// <summary>From its plant, through its depots, and back.</summary>
    public int[] Path(TrunkRow trunk) =>
        [Plant(trunk.Route.Plant), .. trunk.Route.Stops.Select(Depot), Plant(trunk.Route.Plant)];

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

    /// <summary>Those of a plan's routes, and then of its trunk routes.</summary>
    public IEnumerable<int[]> Paths(CheckedPlan plan) =>
        plan
            .Routes.Select(Path)
            .Concat(plan.TrunkRoutes.Select(trunk => Array.FindAll(Path(trunk), site => site != None)));

    /// <summary>The customers that a plan leaves out, on any day.</summary>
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
        foreach (var plant in plan.Plants)
            isOpen[Plant(plant.Id)] = true;
        return isOpen;
    }

    /// <summary>The user's own data, as JSON.</summary>
    public string? ExtraOf(int site) =>
        extras.Count == 0 ? null : extras.GetValueOrDefault((All[site].Table, All[site].Site.Id));
}

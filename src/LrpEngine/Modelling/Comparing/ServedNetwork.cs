namespace LrpEngine.Modelling;

/// <summary>What a comparison asks of one plan: who is served from where, and what its depots are called.</summary>
/// <param name="side">It has a plan.</param>
internal sealed class ServedNetwork(ScenarioPlan side)
{
    public ScenarioPlan Side => side;

    public CheckedPlan Plan { get; } = side.Plan ?? throw new ArgumentException("It has no plan.", nameof(side));

    /// <summary>By their ids.</summary>
    public Dictionary<string, NewDepotRow> NewDepots => field ??= Plan.NewDepots.ToDictionary(row => row.Depot.Id);

    /// <summary>The places of the depots that serve each customer who is on a route.</summary>
    public Dictionary<string, string[]> DepotsByCustomer => field ??= FindDepots();

    private Dictionary<string, string> Places =>
        field ??= Plan.OpenDepots.ToDictionary(use => use.Depot.Id, use => use.Depot.Place);

    /// <summary>Where a plan lists no fleet, a depot needs a vehicle for each route of its busiest period.</summary>
    public static IEnumerable<FleetRow> FleetOf(CheckedPlan plan)
    {
        var needed =
            from route in plan.Routes
            group route.Route.Period ?? 0 by (route.Route.Depot, route.Route.Vehicle) into periods
            let count = periods.CountBy(period => period).Max(period => period.Value)
            select new FleetRow(periods.Key.Depot, periods.Key.Vehicle, count, OwnershipCost: 0);
        return plan.Fleet.Any() ? plan.Fleet : needed;
    }

    /// <summary>A depot's site, or else its id. Another size at the same site is the same depot.</summary>
    public string PlaceOf(string depot) => Places.GetValueOrDefault(depot, depot);

    /// <summary>The id of a new depot says nothing of where it is, and another plan may give it to another.</summary>
    public string NameOf(string depot) =>
        NewDepots.GetValueOrDefault(depot)?.Nearest.Value is var (customer, _) ? $"new depot near {customer}" : depot;

    private Dictionary<string, string[]> FindDepots()
    {
        // A facility for refills and a source of goods are stops too.
        var customers = side.Problem.MapSites().Where(each => each.Role == SiteRole.Customer);
        HashSet<string> ids = [.. customers.Select(each => each.Site.Id)];
        Dictionary<string, string[]> depots = [];
        foreach (var route in Plan.Routes)
        {
            string[] place = [PlaceOf(route.Route.Depot)];
            foreach (string stop in route.Route.Stops.Where(ids.Contains))
            {
                if (!depots.TryAdd(stop, place) && !depots[stop].Contains(place[0]))
                    depots[stop] = [.. depots[stop].Concat(place).Order(StringComparer.Ordinal)];
            }
        }
        return depots;
    }
}

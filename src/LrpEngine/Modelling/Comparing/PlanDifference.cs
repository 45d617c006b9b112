namespace LrpEngine.Modelling;

/// <summary>What changes from one plan of a problem to another.</summary>
internal sealed class PlanDifference(ServedNetwork before, ServedNetwork after)
{
    private readonly Dictionary<string, string> pairs = NewDepotPairs.Of(before, after);

    /// <summary>That of the second plan.</summary>
    public ScenarioPlan Side => after.Side;

    public CheckedPlan Before => before.Plan;

    public CheckedPlan After => after.Plan;

    public BeforeAndAfter Total => Of(plan => plan.Cost.Total);

    /// <summary>Those that change come first.</summary>
    public IReadOnlyList<SiteDifference> Sites => field ??= SiteDifferences.Of(before, after, pairs);

    /// <summary>The customers who are served from other depots than before.</summary>
    public IReadOnlyList<CustomerMove> Moves => field ??= [.. FindMoves()];

    /// <summary>The largest first.</summary>
    public IEnumerable<Reassignment> Reassignments =>
        from way in Moves.CountBy(move => (move.From, move.To))
        orderby way.Value descending
        select new Reassignment(way.Key.From, way.Key.To, way.Value);

    public IEnumerable<FleetDifference> Fleet
    {
        get
        {
            var was = VehiclesOf(before);
            var now = VehiclesOf(after);
            foreach (var key in was.Keys.Union(now.Keys))
            {
                string depot = now.GetValueOrDefault(key).Depot ?? was[key].Depot;
                yield return new(
                    depot,
                    key.Vehicle,
                    new(was.GetValueOrDefault(key).Count, now.GetValueOrDefault(key).Count)
                );
            }
        }
    }

    /// <summary>The routes of the second plan that the first has too.</summary>
    public int KeptRoutes
    {
        get
        {
            var earlier = Before.Routes.Select(route => KeyOf(before, route)).ToHashSet();
            return After.Routes.Count(route => earlier.Contains(KeyOf(after, route)));
        }
    }

    public BeforeAndAfter Of(Func<CheckedPlan, double> figure) => new(figure(Before), figure(After));

    public BeforeAndAfter CostOf(string part) => Of(plan => plan.Cost.AmountOf(part));

    public IEnumerable<SiteDifference> SitesThat(SiteFate fate) => Sites.Where(site => site.Fate == fate);

    private static string? NameOf(ServedNetwork network, string[] depots) =>
        depots.Length == 0 ? null : string.Join(" and ", depots.Select(network.NameOf));

    /// <summary>The same for a depot in both plans.</summary>
    private DepotKey KeyOf(ServedNetwork network, string place)
    {
        if (!network.NewDepots.ContainsKey(place))
            return new(place, NewIn: null);
        return network == after && pairs.TryGetValue(place, out string? was) ? new(was, before) : new(place, network);
    }

    private IEnumerable<CustomerMove> FindMoves()
    {
        if (before == after)
            yield break;
        foreach (string customer in before.DepotsByCustomer.Keys.Union(after.DepotsByCustomer.Keys))
        {
            string[] was = before.DepotsByCustomer.GetValueOrDefault(customer, []);
            string[] now = after.DepotsByCustomer.GetValueOrDefault(customer, []);
            if (was.Length == now.Length && now.All(depot => was.Any(old => KeyOf(before, old) == KeyOf(after, depot))))
                continue;
            yield return new()
            {
                Customer = customer,
                From = NameOf(before, was),
                To = NameOf(after, now),
            };
        }
    }

    private Dictionary<(DepotKey Depot, string? Vehicle), (string Depot, int Count)> VehiclesOf(
        ServedNetwork network
    ) =>
        ServedNetwork
            .FleetOf(network.Plan)
            .GroupBy(row => (KeyOf(network, network.PlaceOf(row.Depot)), row.Vehicle))
            .ToDictionary(
                rows => rows.Key,
                rows => (network.NameOf(network.PlaceOf(rows.First().Depot)), rows.Sum(row => row.Count))
            );

    private RouteKey KeyOf(ServedNetwork network, CheckedRoute checkedRoute)
    {
        var route = checkedRoute.Route;
        var depot = KeyOf(network, network.PlaceOf(route.Depot));

        // Under the rules of a fleet, the direction decides the times and the loads.
        if (checkedRoute is FleetRoute driven)
        {
            var stops = driven.Calls.Where(call => !call.IsAtDepot);
            var calls = stops.Select(call => $"{call.Site.Id}\0{call.Trip}\0{call.Share}");
            return new(depot, route.Day, Period: null, driven.Vehicle, string.Join('\0', calls));
        }
        string forward = string.Join('\0', route.Stops);
        string backward = string.Join('\0', route.Stops.Reverse());
        string either = string.CompareOrdinal(forward, backward) < 0 ? forward : backward;
        return new(depot, route.Day, route.Period, Vehicle: null, either);
    }

    /// <param name="NewIn">For a new depot, the first plan that has it.</param>
    private readonly record struct DepotKey(string Place, ServedNetwork? NewIn);

    /// <summary>The same for a route and its reverse, unless it is a fleet's.</summary>
    private sealed record RouteKey(DepotKey Depot, string? Day, double? Period, string? Vehicle, string Stops);
}

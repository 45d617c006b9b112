using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>One part of the cost, or the total, in both plans.</summary>
internal readonly record struct CostChange(string Name, double Before, double After);

/// <summary>How many sites go from some depots to others. The text is empty for sites that are not served.</summary>
internal readonly record struct Reassignment(string From, string To, int Count);

/// <summary>What changes from one plan of a problem to another.</summary>
internal sealed class Comparison(CheckedPlan before, CheckedPlan after)
{
    public double Saving => before.Cost.Total - after.Cost.Total;

    public IEnumerable<CostChange> Costs
    {
        get
        {
            foreach (var (was, now) in before.Cost.Parts.Zip(after.Cost.Parts))
                yield return new(was.Name, was.Amount, now.Amount);
            yield return new("total", before.Cost.Total, after.Cost.Total);
        }
    }

    public IEnumerable<string> Opened => OnlyIn(after, before);

    public IEnumerable<string> Closed => OnlyIn(before, after);

    /// <summary>The routes of the second plan that the first has too.</summary>
    public int KeptRoutes
    {
        get
        {
            var earlier = before.Routes.Select(KeyOf).ToHashSet();
            return after.Routes.Count(route => earlier.Contains(KeyOf(route)));
        }
    }

    /// <summary>
    /// How many sites are served from other depots than before, for each such change; the largest first.
    /// </summary>
    public List<Reassignment> Moves()
    {
        var was = DepotsByStop(before);
        var now = DepotsByStop(after);
        var stops = was.Keys.Union(now.Keys);
        var counts = stops.CountBy(stop => (was.GetValueOrDefault(stop, ""), now.GetValueOrDefault(stop, "")));
        List<Reassignment> moves = [];
        foreach (var ((from, to), count) in counts)
        {
            if (from != to)
                moves.Add(new(from, to, count));
        }
        return [.. moves.OrderByDescending(move => move.Count)];
    }

    /// <summary>Sites and plants. A new depot that has moved is another one, whatever its id.</summary>
    private static IEnumerable<string> OnlyIn(CheckedPlan plan, CheckedPlan other)
    {
        var listed = plan.Sites.Except(plan.NewDepots.Select(row => row.Depot.Id)).Except(other.Sites);
        var taken = other.NewDepots.Select(row => (row.Depot.X, row.Depot.Y)).ToHashSet();
        var placed = plan.NewDepots.Where(row => !taken.Contains((row.Depot.X, row.Depot.Y)));
        var plants = plan.Plants.Select(plant => plant.Id).Except(other.Plants.Select(plant => plant.Id));
        return [.. listed, .. placed.Select(row => row.Name), .. plants.Select(id => $"plant {id}")];
    }

    /// <summary>
    /// The depots that serve each stop, as "A" or "A and B". Another size at the same site is the same depot, and a
    /// facility for refills is not served.
    /// </summary>
    private static Dictionary<string, string> DepotsByStop(CheckedPlan plan)
    {
        HashSet<string> facilities = [.. plan.Sites.Except(plan.OpenDepots.Select(use => use.Depot.Id))];
        var places = plan.OpenDepots.ToDictionary(use => use.Depot.Id, use => use.Depot.Place);
        List<(string Stop, string Depot)> visits = [];
        foreach (var route in plan.Routes)
        {
            foreach (string stop in route.Route.Stops.Where(stop => !facilities.Contains(stop)))
                visits.Add((stop, places.GetValueOrDefault(route.Route.Depot, route.Route.Depot)));
        }
        var depotsByStop = visits.GroupBy(visit => visit.Stop, visit => visit.Depot);
        return depotsByStop.ToDictionary(depots => depots.Key, Listed);
    }

    private static string Listed(IEnumerable<string> depots) =>
        string.Join(" and ", depots.Distinct().Order(StringComparer.Ordinal));

    private static RouteKey KeyOf(CheckedRoute checkedRoute)
    {
        var route = checkedRoute.Route;

        // Under the rules of a fleet, the direction decides the times and the loads.
        if (checkedRoute is FleetRoute driven)
        {
            var calls = driven.Calls.Select(call => $"{call.Site.Id}\0{call.Trip}\0{call.Share}");
            return new(route.Depot, route.Day, Period: null, driven.Vehicle, string.Join('\0', calls));
        }
        string forward = string.Join('\0', route.Stops);
        string backward = string.Join('\0', route.Stops.Reverse());
        string stops = string.CompareOrdinal(forward, backward) < 0 ? forward : backward;
        return new(route.Depot, route.Day, route.Period, Vehicle: null, stops);
    }

    /// <summary>The same for a route and its reverse, unless it is a fleet's.</summary>
    private sealed record RouteKey(string Depot, string? Day, double? Period, string? Vehicle, string Stops);
}

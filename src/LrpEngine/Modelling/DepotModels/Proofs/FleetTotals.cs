using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>Proofs that all the vehicles together are too few.</summary>
/// <param name="depots">Those that may have a route.</param>
/// <param name="routes">The most that they may have in all.</param>
internal sealed class FleetTotals(IReadOnlyList<VehicleTerms> kinds, DepotNode[] depots, double routes)
{
    // Each list of vehicles takes a pass over the customers, and a fleet seldom has more lists than this.
    private const int MostLists = 16;

    private static readonly Measure[] Measures =
    [
        new("demand", customer => customer.Demand, DemandPerRoute),
        new("pickup", customer => customer.Terms.Pickup, DemandPerRoute),
        new("volume", customer => customer.Terms.Volume, VolumePerRoute),
        new("pickupVolume", customer => customer.Terms.PickupVolume, VolumePerRoute),
        new("service time", customer => customer.ServiceTime + customer.Terms.UnloadTime * customer.Demand, LongestDay),
    ];

    /// <summary>The most demand that the routes of one depot can carry.</summary>
    public static double MostDemand(IReadOnlyList<VehicleTerms> kinds, DepotNode depot)
    {
        var based = kinds.Where(kind => kind.MayStartFrom(depot));
        return Most(based, depot.MaxRoutes ?? double.PositiveInfinity, DemandPerRoute);
    }

    /// <param name="required">The customers who must be served.</param>
    public IEnumerable<Reason> Reasons(CustomerNode[] required)
    {
        if (Shortfall(kinds, required) is { } shortfall)
        {
            yield return $"the fleet is too small: the customers who must be served {shortfall}";
            yield break;
        }
        var lists = required.Select(customer => customer.Terms.Vehicles).Where(list => list.Count > 0);
        foreach (var list in lists.DistinctBy(list => string.Join('\n', list.Order())).Take(MostLists))
        {
            var confined = required.Where(each => each.Terms.Vehicles is { Count: > 0 } own && own.All(list.Contains));
            if (Shortfall([.. kinds.Where(kind => list.Contains(kind.Id))], [.. confined]) is { } fault)
                yield return $"the customers who take only {string.Join(" or ", list.Select(Quote.Text))} {fault}";
        }
    }

    private static double DemandPerRoute(VehicleTerms kind) => kind.MaxTrips * kind.Capacity;

    private static double VolumePerRoute(VehicleTerms kind) => kind.MaxTrips * kind.VolumeCapacity;

    /// <summary>Both ends of a shift have a tolerance.</summary>
    private static double LongestDay(VehicleTerms kind) =>
        Math.Min(kind.MaxDuration, kind.Latest - kind.Earliest + 2 * PointInTime.Slack(kind.Latest));

    /// <summary>What so many routes can do at most, if the largest kinds drive them.</summary>
    private static double Most(IEnumerable<VehicleTerms> kinds, double routes, Func<VehicleTerms, double> perRoute)
    {
        double most = 0;
        foreach (var kind in kinds.Where(kind => kind.Count != 0 && perRoute(kind) > 0).OrderByDescending(perRoute))
        {
            double taken = Math.Min(routes, kind.Count ?? double.PositiveInfinity);
            most += taken > 0 ? taken * perRoute(kind) : 0;
            if (double.IsInfinity(most))
                break;
            routes -= taken;
        }
        return most;
    }

    /// <summary>In words that follow a name for the customers; null if the vehicles may suffice.</summary>
    private string? Shortfall(IReadOnlyList<VehicleTerms> able, CustomerNode[] customers)
    {
        var based = able.Where(kind => Array.Exists(depots, kind.MayStartFrom)).ToList();
        foreach (var (name, need, perRoute) in Measures)
        {
            double most = Most(based, routes, perRoute);
            double needed = double.IsFinite(most) ? customers.Sum(need) : 0;
            if (CheckedLegs.IsWithin(needed, most))
                continue;
            string limit =
                most < Most(based, double.PositiveInfinity, perRoute) ? "the depots' maxRoutes" : "their count";
            return $"have a {name} of {Quote.Number(needed)} in all, "
                + $"but within {limit} the vehicles can take on {Quote.Number(most)}";
        }
        return null;
    }

    /// <summary>Something that customers need, and of which a route has only so much.</summary>
    private sealed record Measure(string Name, Func<CustomerNode, double> Need, Func<VehicleTerms, double> PerRoute);
}

using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Bound;

/// <summary>
/// Eases a fleet to one kind of vehicle, on which each trip is a route and no plan is dearer. The bound reads nothing
/// else of a fleet: hours, volumes, pickups, counts and access only forbid plans, as do the sizes of a site.
/// </summary>
internal static class FleetRelaxation
{
    /// <summary>A rule that changes what plans cost in a way that this does not cover, or null.</summary>
    public static string? Obstacle(LocationRoutingInstance instance)
    {
        if (instance.NewDepots is not null)
            return "depots at positions of the plan's choice (newDepots)";
        if (instance.Calendar is not null)
            return "days (orders)";
        if (instance.Plants.Count > 0)
            return "trunk routes (plants)";
        if (instance.Customers.Any(customer => customer.Terms.SkipCost is not null))
            return "customers who may be left out (skipCost)";
        if (instance.Customers.Any(customer => customer.Terms.Split))
            return "customers whose visits may be split (split)";
        if (instance.Vehicles.Any(kind => !kind.Returns))
            return "vehicles that do not return (returns)";
        return null;
    }

    /// <param name="instance">One without an <see cref="Obstacle"/>.</param>
    public static LocationRoutingInstance Of(LocationRoutingInstance instance)
    {
        if (!instance.HasFleetRules)
            return instance;
        var kinds = instance.Vehicles;
        var best = new VehicleTerms(kinds.Max(kind => kind.Capacity))
        {
            FixedCost = kinds.Min(kind => CostPerTrip(kind, instance)),
            CostPerDistance = kinds.Min(kind => CostPerLength(kind, instance.Distances)),
        };
        long trips = kinds.Max(kind => kind.MaxTrips);
        return instance with
        {
            Vehicle = best,
            Vehicles = [best],
            Depots = [.. instance.Depots.Select(depot => depot with { MaxRoutes = MostTrips(depot, trips) })],
        };
    }

    /// <summary>What is paid once for a route is least for each trip when there are most of them.</summary>
    private static double CostPerTrip(VehicleTerms kind, LocationRoutingInstance instance)
    {
        double ownership = instance.RouteRepeats > 0 ? kind.OwnershipCost / instance.RouteRepeats : 0;
        return (kind.FixedCost + ownership) / kind.MaxTrips;
    }

    /// <summary>A table may have times of its own, which then say nothing of lengths.</summary>
    private static double CostPerLength(VehicleTerms kind, Distances distances)
    {
        double timePerLength = distances.Table is null ? kind.TimeFactor / kind.Speed : 0;
        return kind.CostPerDistance + kind.CostPerTime * timePerLength;
    }

    private static int? MostTrips(DepotNode depot, long tripsPerRoute) =>
        depot.MaxRoutes is { } routes ? int.CreateSaturating(routes * tripsPerRoute) : null;
}

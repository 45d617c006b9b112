using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Testing.Drawing;

/// <summary>
/// Routes with kinds, trips and shares. They keep the ties, bases and access, and break the other limits freely.
/// </summary>
internal static class RandomDays
{
    private const int RoutesPerKindAndDepot = 2;
    private const int MostVisitsIfSplit = 2;

    /// <summary>Null if no vehicle may call at some customer.</summary>
    public static Plan? PlanFor(LocationRoutingInstance instance, int seed) =>
        RoutesFor(instance, seed, hasOneDepotEach: false) is { } routes
            ? PlanMapping.FromChecked(instance.Check(new(routes)))
            : null;

    /// <inheritdoc cref="PlanFor"/>
    /// <param name="hasOneDepotEach">Whether even a split customer is served from one depot.</param>
    public static StatedRoute[]? RoutesFor(LocationRoutingInstance instance, int seed, bool hasOneDepotEach)
    {
        var shuffled = instance.Customers.OrderBy(customer => RandomRoutes.Hash(customer.Id, seed));
        Visit[][] visits = [.. shuffled.Select(customer => VisitsTo(customer, instance, seed, hasOneDepotEach))];
        if (visits.Any(ofCustomer => ofCustomer.Length == 0))
            return null;
        return [.. visits.SelectMany(ofCustomer => ofCustomer).GroupBy(visit => visit.Route).Select(ToRoute)];
    }

    /// <summary>On those with the least hashes, of the routes that may take the customer.</summary>
    private static Visit[] VisitsTo(CustomerNode customer, LocationRoutingInstance instance, int seed, bool hasOneDepot)
    {
        var allowed =
            from depot in instance.Depots
            where depot.Status != SiteStatus.Excluded && depot.IsNamed(customer.Depot ?? depot.Id)
            from kind in instance.Vehicles
            where kind.MayStartFrom(depot)
            where customer.Terms.Vehicles.Count == 0 || customer.Terms.Vehicles.Contains(kind.Id)
            from number in Enumerable.Range(0, RoutesPerKindAndDepot)
            let hash = RandomRoutes.Hash($"{customer.Id} {depot.Id} {kind.Id} {number}", seed)
            orderby hash
            select new Visit(customer.Id, new(depot.Id, kind.Id, number), Trip: hash % (ulong)kind.MaxTrips, Share: 1);
        Visit[] chosen = [.. allowed.Take(customer.Terms.Split ? MostVisitsIfSplit : 1)];
        chosen = Array.FindAll(chosen, visit => !hasOneDepot || visit.Route.Depot == chosen[0].Route.Depot);
        return Array.ConvertAll(chosen, visit => visit with { Share = 1.0 / chosen.Length });
    }

    private static StatedRoute ToRoute(IGrouping<RouteKey, Visit> route)
    {
        Visit[] visits = [.. route.OrderBy(visit => visit.Trip)];
        ulong[] trips = [.. visits.Select(visit => visit.Trip).Distinct()];
        return new(route.Key.Depot, [.. visits.Select(visit => visit.Customer)])
        {
            Vehicle = route.Key.Kind,
            Trips = [.. visits.Select(visit => trips.IndexOf(visit.Trip) + 1.0)],
            Shares = [.. visits.Select(visit => visit.Share)],
        };
    }

    private readonly record struct RouteKey(string Depot, string? Kind, int Number);

    private readonly record struct Visit(string Customer, RouteKey Route, ulong Trip, double Share);
}

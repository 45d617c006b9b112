using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Testing.Drawing;

/// <summary>
/// Plans with new depots, trunk routes and days. A customer keeps its depots on all days, and each depot is brought its
/// load. They break the other limits freely.
/// </summary>
internal static class RandomNetworks
{
    /// <summary>Null if no vehicle may call at some customer.</summary>
    public static Plan? PlanFor(LocationRoutingInstance instance, int seed)
    {
        DepotNode[] added = [.. NewDepots(instance, seed)];
        var placed = instance with { Depots = [.. instance.Depots, .. added] };
        List<StatedRoute> routes = [];
        List<StatedTrunkRoute> trunks = [];
        for (int number = 0; number < (instance.Calendar?.Days.Count ?? 1); number++)
        {
            var day = instance.Calendar is null ? placed : placed.OnDay(number);
            string? id = instance.Calendar?.Days[number].Id;
            if (RandomDays.RoutesFor(day, seed, instance.Calendar is { HasFixedTerritories: true }) is not { } own)
                return null;
            routes.AddRange(own.Select(route => route with { Day = id }));
            trunks.AddRange(TrunkRoutes(day, own, seed).Select(route => route with { Day = id }));
        }

        var plan = new StatedPlan(routes)
        {
            NewDepots = Array.ConvertAll(added, depot => new StatedDepot(depot.Id, depot.X, depot.Y)),
            TrunkRoutes = trunks,
        };
        return PlanMapping.FromChecked(instance.Check(plan));
    }

    /// <summary>As many as may open, each at a customer.</summary>
    public static IEnumerable<DepotNode> NewDepots(LocationRoutingInstance instance, int seed) =>
        instance
            .Customers.OrderBy(customer => RandomRoutes.Hash($"{customer.Id} depot", seed))
            .Zip(instance.DepotsAnywhere, (at, terms) => terms with { Id = $"at {at.Id}", X = at.X, Y = at.Y });

    /// <summary>One for each plant that some depot draws.</summary>
    private static IEnumerable<StatedTrunkRoute> TrunkRoutes(
        LocationRoutingInstance day,
        StatedRoute[] routes,
        int seed
    )
    {
        if (day.Plants.Count == 0)
            return [];
        var demands = day.Customers.ToDictionary(customer => customer.Id, customer => customer.Demand);
        double LoadOf(StatedRoute route) =>
            route.Stops.Select((stop, i) => demands[stop] * (route.Shares?[i] ?? 1)).Sum();
        var trunkRoutes =
            from route in routes
            group LoadOf(route) by route.Depot into depot
            let load = depot.Sum()
            where load > 0
            group (Depot: depot.Key, Load: load) by day.Plants.MinBy(plant =>
                RandomRoutes.Hash($"{depot.Key} {plant.Id}", seed)
            ) into served
            select new StatedTrunkRoute(
                served.Key.Id,
                [.. served.Select(stop => stop.Depot)],
                [.. served.Select(stop => stop.Load)]
            );
        return trunkRoutes;
    }
}

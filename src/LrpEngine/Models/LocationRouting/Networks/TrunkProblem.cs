using LrpEngine.Depots.Trunks;
using LrpEngine.Modelling;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Networks;

/// <summary>A problem's plants and trunk routes numbered for the search, and the way back to the user's ids.</summary>
/// <param name="depots">By the search's numbers.</param>
internal sealed class TrunkProblem(LocationRoutingInstance instance, DepotNode[] depots, WorkerPool workers)
{
    /// <summary>
    /// The plants that may open, by the search's numbers. If none may, one that stays closed: a chain books every load
    /// to some plant, if only as its excess.
    /// </summary>
    public PlantNode[] Plants { get; } = [.. instance.Plants.Where(MayOpen).DefaultIfEmpty(instance.Plants[0])];

    public TrunkNetwork Network => field ??= NewNetwork();

    /// <summary>A row for each truck, plant by plant.</summary>
    public StatedTrunkRoute[] State(SupplyRoute[] routes)
    {
        List<StatedTrunkRoute> stated = [];
        foreach (var route in routes.OrderBy(route => (route.Plant, route.Depots[0], -route.Load)))
        {
            string[] stops = Array.ConvertAll(route.Depots, depot => depots[depot].Id);
            stated.AddRange(
                Enumerable.Repeat(new StatedTrunkRoute(Plants[route.Plant].Id, stops, route.Quantities), route.Trucks)
            );
        }

        return [.. stated];
    }

    /// <summary>What today's plants and depots allow of an earlier plan's routes.</summary>
    public SupplyRoute[] RoutesOf(IEnumerable<StatedTrunkRoute> stated)
    {
        var plantOf = Plants.IndexById();
        var depotOf = depots.IndexById();
        List<SupplyRoute> routes = [];
        foreach (var route in stated)
        {
            var stops = route
                .Stops.Zip(route.Quantities, (id, quantity) => (Depot: depotOf.GetValueOrDefault(id, -1), quantity))
                .Where(stop => stop.Depot >= 0 && stop.quantity > 0 && double.IsFinite(stop.quantity))
                .ToArray();
            if (stops.Length == 0 || !plantOf.TryGetValue(route.Plant, out int plant) || !MayOpen(Plants[plant]))
                continue;
            var next = new SupplyRoute(
                plant,
                Array.ConvertAll(stops, stop => stop.Depot),
                Array.ConvertAll(stops, stop => stop.quantity)
            );
            if (
                routes is [.., { Depots: [int depot] } last]
                && next.Depots is [int same]
                && (last.Plant, depot, last.Load) == (plant, same, next.Load)
            )
                routes[^1] = last with { Trucks = last.Trucks + 1 };
            else
                routes.Add(next);
        }

        return [.. routes];
    }

    private static bool MayOpen(PlantNode plant) => plant.Status != SiteStatus.Excluded;

    private static PlantTerms TermsOf(PlantNode plant) =>
        new(
            plant.OpeningCost,
            plant.Capacity,
            plant.HandlingCost,
            plant.Status switch
            {
                SiteStatus.Required => PlantUse.Paid,
                SiteStatus.Excluded => PlantUse.Closed,
                _ => PlantUse.Optional,
            }
        );

    private TrunkNetwork NewNetwork()
    {
        var trunk = instance.Trunk;
        var distances = instance.Distances with { Scale = trunk.DistanceScale * instance.Distances.Scale };
        var geography = new Geography([], [.. depots, .. Plants], distances, speed: 1, workers);
        var once = new TrunkNetwork(
            new(geography.Points, depots.Length, geography.Ruler()),
            Array.ConvertAll(Plants, TermsOf)
        )
        {
            Capacity = trunk.Capacity,
            MaxStops = trunk.MaxStops,
            Splits = trunk.Splits,
            FixedCost = trunk.FixedCost,
            PerLength = trunk.CostPerDistance,
            PerUnitLength = trunk.CostPerUnitDistance,
            RequiredCost = Plants.Where(plant => plant.Status == SiteStatus.Required).Sum(plant => plant.OpeningCost),
        };
        return once.Repeated(instance.RouteRepeats);
    }
}

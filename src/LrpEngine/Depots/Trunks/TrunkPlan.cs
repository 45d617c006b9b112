using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Trunks;

/// <summary>Trunk routes that bring each depot its load, priced from nothing.</summary>
/// <param name="OpenPlants">Those that have a route, in ascending order.</param>
/// <param name="OpeningCost">Of those among them that are optional.</param>
/// <param name="Excess">The load beyond the limits of trucks and plants, and the legs that cannot be driven.</param>
internal sealed record TrunkPlan(
    SupplyRoute[] Routes,
    int[] OpenPlants,
    double RouteCost,
    double OpeningCost,
    RouteExcess Excess
)
{
    public double Cost => RouteCost + OpeningCost;

    public bool IsFeasible => Excess.IsNone;

    public static TrunkPlan Of(TrunkNetwork network, SupplyRoute[] routes)
    {
        double cost = 0;
        double overload = 0;
        double blocked = 0;
        foreach (var route in routes)
        {
            var truck = network.Measure(route);
            cost += route.Trucks * truck.Cost;
            blocked += (double)route.Trucks * truck.BlockedLegs;
            overload += route.Trucks * TrunkNetwork.Over(route.Load, network.Capacity);
        }

        double[] sent = SentByPlant(network, routes);
        List<int> open = [];
        double opening = 0;
        for (int plant = 0; plant < sent.Length; plant++)
        {
            if (sent[plant] == 0)
                continue;
            open.Add(plant);
            opening += network.Plants[plant].CostToOpen;
            overload += TrunkNetwork.Over(sent[plant], network.Plants[plant].Capacity);
        }

        return new(routes, [.. open], cost, opening, new(overload, 0, blocked));
    }

    public static double[] SentByPlant(TrunkNetwork network, SupplyRoute[] routes)
    {
        var sent = new double[network.Plants.Length];
        foreach (var route in routes)
            sent[route.Plant] += route.Trucks * route.Load;
        return sent;
    }
}

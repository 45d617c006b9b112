using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Ranking;

/// <summary>
/// The part of a route that a customer takes: its demand, and an even part of what routes leave empty.
/// </summary>
internal readonly struct VehicleShare(Network network, double routeLoad, double even)
{
    // Keeps a customer without demand from weighing nothing.
    private const double LeastPart = 0.01;

    // The part of the empty space in a rough plan that stays as it improves. Most does where time limits the routes.
    private const double LastingSpace = 0.3;
    private const double LastingTimedSpace = 0.8;

    public static VehicleShare ByDemand(RouteEngine engine) => new(engine.Network, engine.Scales.RouteLoad, LeastPart);

    /// <summary>
    /// Reads from a plan how empty routes run, as they do under a time limit or with a very large vehicle.
    /// </summary>
    public static VehicleShare From(RouteEngine engine, Route[] routes)
    {
        var network = engine.Network;
        double routeLoad = engine.Scales.RouteLoad;
        double filled = 0;
        double customers = 0;
        double trips = 0;
        foreach (var route in routes)
        {
            filled = filled + Fill(route.Load, routeLoad);
            customers = customers + route.Stops.Length;
            trips += route.Trips * RateOf(network, route.Home.Vehicle);
        }

        double lasting = network.IsTimed ? LastingTimedSpace : LastingSpace;
        double empty = Math.Max(LeastPart * routes.Length, lasting * (trips - filled));
        return new(network, routeLoad, empty / Math.Max(1, customers));
    }

    public double Of(int customer) => Fill(network.Demand[customer], routeLoad) + even;

    /// <summary>What a kind of vehicle costs to drive, as a multiple of the usual kind.</summary>
    private static double RateOf(Network network, int kind)
    {
        if (network.Days is not { Costs: var costs })
            return 1;
        double usual = costs[0].PerLength + costs[0].PerTime * network.Vehicles[0].Pace;
        return usual > 0 ? (costs[kind].PerLength + costs[kind].PerTime * network.Vehicles[kind].Pace) / usual : 1;
    }

    private static double Fill(double load, double routeLoad) => load > 0 ? load / routeLoad : 0;
}

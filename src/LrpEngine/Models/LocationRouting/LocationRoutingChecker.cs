using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;

namespace LrpEngine.Models.LocationRouting;

/// <summary>Prices each route over all its repeats.</summary>
internal sealed class LocationRoutingChecker(LocationRoutingInstance problem) : DepotChecker(problem)
{
    private double routes;
    private double length;
    private double handling;

    protected override CheckedRoute Price(CheckedRoute trip, int number, List<CustomerNode> served, DepotUse use)
    {
        double handled = use.Depot.HandlingCost * trip.Load;
        routes = routes + 1;
        length = length + trip.Length;
        handling = handling + handled;
        return trip with
        {
            Cost =
                problem.RouteRepeats
                * (problem.Vehicle.FixedCost + problem.Vehicle.CostPerDistance * trip.Length + handled),
        };
    }

    protected override CostBreakdown Total(StatedPlan plan, List<DepotUse> open, double openingCost) =>
        new(
            new("depots", openingCost),
            new("vehicles", problem.RouteRepeats * problem.Vehicle.FixedCost * routes),
            new("distance", problem.RouteRepeats * problem.Vehicle.CostPerDistance * length),
            new("handling", problem.RouteRepeats * handling)
        );
}

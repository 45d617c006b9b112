using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;

namespace LrpEngine.Models.LocationRouting;

/// <summary>Prices each route over all its repeats.</summary>
internal sealed class LocationRoutingChecker(LocationRoutingInstance instance) : DepotChecker(instance)
{
    private int routes;
    private double length;
    private double handling;

    protected override double Repeats => instance.RouteRepeats;

    protected override CheckedRoute Price(CheckedRoute trip, int number, List<CustomerNode> served, DepotUse use)
    {
        double handlingCost = use.Depot.HandlingCost * trip.Load;
        routes++;
        length += trip.Length;
        handling += handlingCost;
        double tripCost = instance.Vehicle.FixedCost + instance.Vehicle.CostPerDistance * trip.Length + handlingCost;
        return trip with { Cost = Repeats * tripCost, GoodsCost = Repeats * handlingCost };
    }

    protected override CostBreakdown Total(StatedPlan plan, List<DepotUse> open, double openingCost) =>
        new(
            new("depots", openingCost),
            new("vehicles", instance.RouteRepeats * instance.Vehicle.FixedCost * routes),
            new("distance", instance.RouteRepeats * instance.Vehicle.CostPerDistance * length),
            new("handling", instance.RouteRepeats * handling)
        );
}

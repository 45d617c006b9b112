using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.ReorderPoint;

/// <summary>Prices each route at the order quantity and reorder point that the plan gives it.</summary>
internal sealed class ReorderPointChecker(ReorderPointInstance problem) : DepotChecker(problem)
{
    private StockCosts total;

    protected override CheckedRoute Price(CheckedRoute trip, int number, List<CustomerNode> served, DepotUse use)
    {
        if (trip.Route is not { OrderQuantity: > 0 and double quantity, ReorderPoint: { } point })
        {
            LeaveOut(
                trip.Route.OrderQuantity is not { } stated ? $"route {number} has no orderQuantity"
                : stated > 0 ? $"route {number} has no reorderPoint"
                : $"route {number} has an orderQuantity of {Quote.Number(stated)}, but it must be more than 0"
            );
            return trip;
        }
        double mean = 0;
        double variance = 0;
        foreach (var customer in served.Cast<RandomCustomer>())
        {
            mean = mean + customer.LeadTimeMean;
            variance = variance + customer.LeadTimeSd * customer.LeadTimeSd;
        }
        var vehicle = problem.Vehicle;
        var prices = problem.Inventory;
        if (!CheckedLegs.IsWithin(quantity, vehicle.Capacity))
            Break(
                $"route {number} orders {Quote.Number(quantity)}, over the vehicle's capacity of {Quote.Number(vehicle.Capacity)}"
            );
        if (!CheckedLegs.IsWithin(mean, point))
            Break(
                $"route {number} reorders at {Quote.Number(point)}, under its mean lead-time demand of {Quote.Number(mean)}"
            );

        double orders = trip.Load / quantity;
        double shortage = variance > 0 ? Normal.Shortage(point - mean, Math.Sqrt(variance)) : 0;
        var costs = new StockCosts(
            (vehicle.FixedCost + vehicle.CostPerDistance * trip.Length) * orders,
            prices.OrderCost * orders,
            prices.HoldingCost * (quantity / 2 + (point - mean)),
            prices.ShortageCost * shortage * orders
        );
        total += costs;
        return new ReorderRoute(trip, point - mean, StockCosts.FillRate(shortage, quantity)) { Cost = costs.Total };
    }

    protected override CostBreakdown Total(StatedPlan plan, List<DepotUse> open, double openingCost) =>
        total.With(openingCost);
}

using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.ReorderPoint;

/// <summary>Prices each route at the order quantity and reorder point that the plan gives it.</summary>
internal sealed class ReorderPointChecker(ReorderPointInstance instance) : DepotChecker(instance)
{
    private StockCosts total;

    protected override CheckedRoute Price(CheckedRoute trip, int number, List<CustomerNode> served, DepotUse use)
    {
        if (trip.Route is not { OrderQuantity: > 0 and double quantity, ReorderPoint: { } point })
        {
            LeaveOut($"route {number} {PolicyFault(trip.Route)}");
            return trip;
        }
        var vehicle = instance.Vehicle;
        var prices = instance.Inventory;
        var (mean, variance) = LeadTimeDemand(served);
        if (!CheckedLegs.IsWithin(quantity, vehicle.Capacity))
        {
            Break(
                $"route {number} orders {Quote.Number(quantity)}, "
                    + $"over the vehicle's capacity of {Quote.Number(vehicle.Capacity)}"
            );
        }
        if (!CheckedLegs.IsWithin(mean, point))
        {
            Break(
                $"route {number} reorders at {Quote.Number(point)}, "
                    + $"under its mean lead-time demand of {Quote.Number(mean)}"
            );
        }

        double orders = trip.Load / quantity;
        double safetyStock = point - mean;
        double shortage = variance > 0 ? Normal.Shortage(safetyStock, Math.Sqrt(variance)) : 0;
        var costs = new StockCosts(
            Transport: (vehicle.FixedCost + vehicle.CostPerDistance * trip.Length) * orders,
            Ordering: prices.OrderCost * orders,
            Holding: prices.HoldingCost * (quantity / 2 + safetyStock),
            Shortage: prices.ShortageCost * shortage * orders
        );
        total += costs;
        return new ReorderRoute(trip, safetyStock, StockCosts.FillRate(shortage, quantity))
        {
            Cost = costs.Total,
            GoodsCost = costs.Total - costs.Transport,
        };
    }

    protected override CostBreakdown Total(StatedPlan plan, List<DepotUse> open, double openingCost) =>
        total.With(openingCost);

    /// <summary>Why a route's policy cannot be priced.</summary>
    private static string PolicyFault(StatedRoute route) =>
        route.OrderQuantity switch
        {
            null => "has no orderQuantity",
            > 0 => "has no reorderPoint",
            double stated => $"has an orderQuantity of {Quote.Number(stated)}, but it must be more than 0",
        };

    private static (double Mean, double Variance) LeadTimeDemand(List<CustomerNode> served)
    {
        double mean = 0;
        double variance = 0;
        foreach (var customer in served.Cast<RandomCustomer>())
        {
            mean += customer.LeadTimeMean;
            variance += customer.LeadTimeSd * customer.LeadTimeSd;
        }
        return (mean, variance);
    }
}

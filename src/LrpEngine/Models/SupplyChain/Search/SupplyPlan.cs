using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Part of a demand that a route unloads at a stop, counted from 0. It is loaded at the last call at the stock's site
/// before that.
/// </summary>
internal readonly record struct Delivery(int Stop, int Demand, int Stock, double Quantity);

/// <summary>A vehicle's route outside any chain. It is never changed, so that plans can share it.</summary>
internal sealed record Itinerary(int Kind, int Home, int[] Stops, Delivery[] Deliveries, double Cost);

internal readonly record struct Shortage(int Demand, double Quantity);

/// <summary>
/// Routes that keep every limit, for a whole problem or a region, and what they leave unmet and unused.
/// </summary>
internal sealed record SupplyPlan(
    Itinerary[] Routes,
    Shortage[] Shortages,
    double[] SpareStock,
    int[] SpareVehicles,
    double Cost,
    double Excess
) : ISolution
{
    public int[] OpenDepots => [.. Routes.Select(route => route.Home).Distinct().Order()];

    /// <summary>How many further routes it may have, whatever vehicles are spare.</summary>
    public int SpareRoutes { get; init; } = int.MaxValue / 2;

    /// <summary>
    /// Whether it has yet to be made whole: its costs may be stale, its visits idle, and its shortages untried.
    /// </summary>
    public bool IsDraft { get; init; }

    public int CountVisits() => Routes.Sum(route => route.Stops.Length);

    public int CountLots() => Routes.Sum(route => route.Deliveries.Length);

    /// <summary>Adds up the cost and the excess.</summary>
    public static SupplyPlan Of(
        SupplyNetwork network,
        Itinerary[] routes,
        Shortage[] shortages,
        double[] spareStock,
        int[] spareVehicles
    )
    {
        double cost = 0;
        double excess = 0;
        foreach (var route in routes)
            cost += route.Cost;
        foreach (var (index, quantity) in shortages)
        {
            var demand = network.Demands[index];
            if (demand.IsHard)
                excess += network.Scales.Unplaced * (1 + quantity / demand.Quantity);
            else
                cost += demand.ShortageCost * quantity;
        }
        return new(routes, shortages, spareStock, spareVehicles, cost, excess);
    }

    /// <summary>For a whole problem, which has all the stock and vehicles.</summary>
    public static SupplyPlan Whole(SupplyNetwork network, Itinerary[] routes, Shortage[] shortages)
    {
        var stock = Array.ConvertAll(network.Stocks, each => each.Quantity);
        var vehicles = Array.ConvertAll(network.Kinds, kind => kind.Count);
        foreach (var route in routes)
        {
            vehicles[route.Kind]--;
            foreach (var delivery in route.Deliveries)
                stock[delivery.Stock] -= delivery.Quantity;
        }
        return Of(network, routes, shortages, stock, vehicles);
    }
}

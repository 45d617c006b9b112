using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>The best state of one work unit.</summary>
internal sealed class BestItineraries(SupplyNetwork network)
{
    private readonly Shortage[] shortages = new Shortage[network.Demands.Length];
    private readonly double[] stock = new double[network.Stocks.Length];
    private readonly int[] vehicles = new int[network.Kinds.Length];
    private RecordedRoute[] routes = [];
    private int[] stops = [];
    private Delivery[] deliveries = [];
    private int routeCount;
    private int shortageCount;

    public void Reset(int slots, int visits, int lots)
    {
        if (routes.Length < slots)
            routes = new RecordedRoute[slots];
        if (stops.Length < visits)
            stops = new int[visits];
        if (deliveries.Length < lots)
            deliveries = new Delivery[lots];
    }

    [MethodImpl(Compile.Hot)]
    public void Record<TMetric>(WorkingRoutes<TMetric> plan)
        where TMetric : struct, IMetric
    {
        routeCount = 0;
        shortageCount = 0;
        int stop = 0;
        int delivery = 0;
        for (int slot = 0; slot < plan.Slots; slot++)
        {
            ref readonly var route = ref plan.Blocks.Headers[slot];
            if (route.Vehicle is null)
                continue;
            var visits = plan.VisitsOf(slot)[1..^1];
            for (int i = 0; i < visits.Length; i++)
            {
                stops[stop++] = visits[i].Site;
                foreach (ref readonly var lot in plan.Lots.From(visits[i].Lots))
                    deliveries[delivery++] = new(i, lot.Demand, lot.Stock, lot.Quantity);
            }
            routes[routeCount++] = new(route.Kind, route.Home, route.Cost, stop, delivery);
        }
        foreach (int demand in plan.Orders.Unmet)
            shortages[shortageCount++] = new(demand, plan.Orders.Outstanding[demand]);
        plan.Orders.StockLeft.Values.CopyTo(stock);
        plan.FreeVehicles.Values.CopyTo(vehicles);
    }

    public SupplyPlan ToPlan(int mostRoutes)
    {
        var result = new Itinerary[routeCount];
        for (int i = 0; i < routeCount; i++)
        {
            var route = routes[i];
            var before = i == 0 ? default : routes[i - 1];
            result[i] = new(
                route.Kind,
                route.Home,
                stops[before.StopsEnd..route.StopsEnd],
                deliveries[before.DeliveriesEnd..route.DeliveriesEnd],
                route.Cost
            );
        }

        var plan = SupplyPlan.Of(network, result, shortages[..shortageCount], [.. stock], [.. vehicles]);
        return plan with { SpareRoutes = mostRoutes - routeCount };
    }

    /// <summary>Its stops and deliveries begin where those of the route before it end.</summary>
    private readonly record struct RecordedRoute(int Kind, int Home, double Cost, int StopsEnd, int DeliveriesEnd);
}

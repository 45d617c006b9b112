using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Makes plans of routes that come from other plans.</summary>
internal static class RouteExchange
{
    /// <summary>
    /// The donor's routes around a random site, and what they leave of the host's (selective route exchange, Nagata and
    /// Kobayashi 2010).
    /// </summary>
    public static SupplyPlan Cross(SupplyNetwork network, SupplyPlan host, SupplyPlan donor, ref Rng random)
    {
        var centre = network.Points[random.Below(network.Points.Length)].ToVector();
        float Remoteness(Itinerary route) => (Bisection.Centre(network.Points, route.Stops) - centre).LengthSquared();
        var donated = donor
            .Routes.OrderBy(Remoteness)
            .Take(1 + (int)(donor.Routes.Length * (0.1 + 0.4 * random.NextDouble())));
        return Draft(network, [.. donated, .. host.Routes.OrderByDescending(Remoteness)]) with { IsDraft = true };
    }

    /// <summary>
    /// Each route in turn keeps the deliveries for which demand and stock are left, if that is most of them and a
    /// vehicle is free.
    /// </summary>
    public static SupplyPlan Draft(SupplyNetwork network, IEnumerable<Itinerary> routes)
    {
        var wanted = Array.ConvertAll(network.Demands, each => each.Quantity);
        var stock = Array.ConvertAll(network.Stocks, each => each.Quantity);
        int[] vehicles = Array.ConvertAll(network.Kinds, kind => kind.Count);
        List<Itinerary> kept = [];
        List<Delivery> left = [];
        foreach (var route in routes.Where(route => vehicles[route.Kind] > 0))
        {
            double share = 0;
            foreach (var each in route.Deliveries)
                share += Math.Min(1, Math.Min(wanted[each.Demand], stock[each.Stock]) / each.Quantity);
            if (2 * share <= route.Deliveries.Length)
                continue;
            left.Clear();
            foreach (var each in route.Deliveries)
            {
                double room = Math.Min(wanted[each.Demand], stock[each.Stock]);
                double quantity = room >= each.Quantity * (1 - Orders.Dust) ? each.Quantity : room;
                if (quantity <= Orders.Dust * network.Demands[each.Demand].Quantity)
                    continue;
                left.Add(each with { Quantity = quantity });
                wanted[each.Demand] = wanted[each.Demand] - quantity;
                stock[each.Stock] = stock[each.Stock] - quantity;
            }
            kept.Add(route with { Deliveries = [.. left] });
            vehicles[route.Kind]--;
        }
        Shortage[] shortages =
        [
            .. Enumerable
                .Range(0, wanted.Length)
                .Where(demand => wanted[demand] > Orders.Dust * network.Demands[demand].Quantity)
                .Select(demand => new Shortage(demand, wanted[demand])),
        ];
        return SupplyPlan.Of(network, [.. kept], shortages, stock, vehicles);
    }
}

using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>Makes plans of routes that come from other plans.</summary>
internal static class RouteExchange
{
    // The share of its routes that a donor gives is drawn from a tenth up to a half.
    private const double LeastDonated = 0.1;
    private const double DonatedRange = 0.4;

    /// <summary>
    /// The donor's routes around a random site, and what they leave of the host's (selective route exchange, Nagata and
    /// Kobayashi 2010).
    /// </summary>
    public static SupplyPlan Cross(SupplyNetwork network, SupplyPlan host, SupplyPlan donor, ref Rng random)
    {
        var centre = network.Points[random.Below(network.Points.Length)].ToVector();
        float Remoteness(Itinerary route) => (Bisection.Centre(network.Points, route.Stops) - centre).LengthSquared();
        double share = LeastDonated + DonatedRange * random.NextDouble();
        var donated = donor.Routes.OrderBy(Remoteness).Take(1 + (int)(donor.Routes.Length * share));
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
        foreach (var route in routes)
        {
            if (vehicles[route.Kind] <= 0 || !IsMostlyLeft(route, wanted, stock))
                continue;
            kept.Add(route with { Deliveries = TakeWhatIsLeft(network, route, wanted, stock) });
            vehicles[route.Kind]--;
        }

        List<Shortage> shortages = [];
        for (int demand = 0; demand < wanted.Length; demand++)
        {
            if (wanted[demand] > Orders.RoundingError * network.Demands[demand].Quantity)
                shortages.Add(new(demand, wanted[demand]));
        }

        return SupplyPlan.Of(network, [.. kept], [.. shortages], stock, vehicles);
    }

    private static bool IsMostlyLeft(Itinerary route, double[] wanted, double[] stock)
    {
        double deliveries = 0;
        foreach (var each in route.Deliveries)
            deliveries += Math.Min(1, Math.Min(wanted[each.Demand], stock[each.Stock]) / each.Quantity);
        return 2 * deliveries > route.Deliveries.Length;
    }

    /// <summary>Cuts each delivery to what is still wanted and in stock, and takes it off both.</summary>
    private static Delivery[] TakeWhatIsLeft(SupplyNetwork network, Itinerary route, double[] wanted, double[] stock)
    {
        List<Delivery> taken = new(route.Deliveries.Length);
        foreach (var each in route.Deliveries)
        {
            double room = Math.Min(wanted[each.Demand], stock[each.Stock]);
            double quantity = room >= each.Quantity * (1 - Orders.RoundingError) ? each.Quantity : room;
            if (quantity <= Orders.RoundingError * network.Demands[each.Demand].Quantity)
                continue;
            taken.Add(each with { Quantity = quantity });
            wanted[each.Demand] -= quantity;
            stock[each.Stock] -= quantity;
        }

        return [.. taken];
    }
}

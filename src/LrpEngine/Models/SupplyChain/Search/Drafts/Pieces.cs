namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Placing a lot takes time with its route's length. So where few vehicles serve very many sites, a first plan is
/// made of short routes for a larger fleet, and each real vehicle then drives several of these pieces in turn.
/// </summary>
internal static class Pieces
{
    // Below either, whole routes take under a second.
    private const int ManyDemands = 10_000;
    private const int ManyPerVehicle = 100;

    // The larger fleet has a vehicle for so many demands, which caps a piece at about 300 stops.
    private const int DemandsPerVehicle = 25;

    // A vehicle takes pieces up to so many stops before another's fixed cost is paid.
    private const int FullRoute = 3000;

    public static bool Suit(SupplyNetwork network)
    {
        int vehicles = network.Kinds.Sum(kind => kind.Count);
        bool hasLongRoutes = vehicles > 0 && network.Demands.Length > Math.Max(ManyDemands, ManyPerVehicle * vehicles);
        return hasLongRoutes && !network.IsDeliveryOnly && !HasHardTimeLimit(network);
    }

    public static SupplyPlan WithLargerFleet(SupplyNetwork network, SupplyPlan empty)
    {
        int times = network.Demands.Length / DemandsPerVehicle / empty.SpareVehicles.Sum();
        return empty with { SpareVehicles = Array.ConvertAll(empty.SpareVehicles, count => count * times) };
    }

    /// <summary>A draft for the real fleet.</summary>
    public static SupplyPlan Join(SupplyNetwork network, SupplyPlan pieces)
    {
        List<JoinedRoute> routes = [];
        foreach (var (kind, vehicle) in network.Kinds.Index())
        {
            for (int i = 0; i < vehicle.Count; i++)
                routes.Add(new(network, kind));
        }

        foreach (var piece in pieces.Routes)
        {
            var able = routes.FindAll(route => route.CanDrive(piece));
            var chosen = able.Find(route => route.Stops < FullRoute && route.Clashes(piece) == 0);
            chosen ??= able.MinBy(route => (route.Clashes(piece), route.Stops))!;
            chosen.Add(piece);
        }

        return RouteExchange.Draft(
            network,
            routes.Where(route => route.Stops > 0).Select(route => route.ToItinerary())
        );
    }

    /// <summary>
    /// No vehicle may bring a site a product that it loads there, and a few long routes may all do so. In this draft,
    /// the route that loads least of it gives that up to other stocks. Null if no shortage is of that kind.
    /// </summary>
    public static SupplyPlan? Unblocked(SupplyNetwork network, SupplyPlan plan)
    {
        Itinerary[] routes = [.. plan.Routes];
        var loads = Array.ConvertAll(routes, route => route.Deliveries.ToLookup(each => each.Stock));
        var givenUp = plan
            .Shortages.Select(shortage => network.Demands[shortage.Demand])
            .Where(demand => demand.IsHard && routes.Length > 0)
            .Select(demand => demand.LocalStock)
            .Where(stock => Array.TrueForAll(loads, load => load.Contains(stock)))
            .ToLookup(stock => loads.Index().MinBy(load => load.Item[stock].Sum(each => each.Quantity)).Index);
        foreach (var stocks in givenUp)
        {
            HashSet<int> barred = [.. stocks];
            var route = routes[stocks.Key];
            routes[stocks.Key] = route with
            {
                Deliveries = Array.FindAll(route.Deliveries, each => !barred.Contains(each.Stock)),
            };
        }

        return givenUp.Count == 0 ? null : RouteExchange.Draft(network, routes);
    }

    /// <summary>It would not hold for pieces in a row.</summary>
    private static bool HasHardTimeLimit(SupplyNetwork network) =>
        Array.Exists(network.Kinds, kind => double.IsFinite(kind.LongestDay))
        || (network.IsTimed && Array.Exists(network.Sites, site => double.IsFinite(site.Latest)));

    /// <summary>The pieces of one vehicle.</summary>
    private sealed class JoinedRoute(SupplyNetwork network, int kind)
    {
        private readonly List<int> stops = [];
        private readonly List<Delivery> deliveries = [];
        private readonly HashSet<int> demands = [];
        private readonly HashSet<int> stocks = [];
        private readonly VehicleKind vehicle = network.Kinds[kind];

        public int Stops => stops.Count;

        public bool CanDrive(Itinerary piece)
        {
            var planned = network.Kinds[piece.Kind];
            bool isAsLarge = vehicle.Weight >= planned.Weight && vehicle.Volume >= planned.Volume;
            return piece.Kind == kind || (vehicle.Allowed is null && isAsLarge);
        }

        /// <summary>How often the vehicle would load a product where it unloads it.</summary>
        public int Clashes(Itinerary piece) =>
            piece.Deliveries.Count(each =>
                demands.Contains(network.Stocks[each.Stock].LocalDemand)
                || stocks.Contains(network.Demands[each.Demand].LocalStock)
            );

        public void Add(Itinerary piece)
        {
            stops.Add(piece.Home);
            foreach (var each in piece.Deliveries)
            {
                deliveries.Add(each with { Stop = stops.Count + each.Stop });
                demands.Add(each.Demand);
                stocks.Add(each.Stock);
            }
            stops.AddRange(piece.Stops);
        }

        public Itinerary ToItinerary() => new(kind, vehicle.Bases[0], [.. stops], [.. deliveries], 0);
    }
}

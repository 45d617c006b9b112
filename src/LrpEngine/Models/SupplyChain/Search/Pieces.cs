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

    /// <summary>A hard limit on time would not hold for pieces in a row.</summary>
    public static bool Suit(SupplyNetwork network) =>
        network.Kinds.Length > 0
        && network.Demands.Length > Math.Max(ManyDemands, ManyPerVehicle * network.Kinds.Sum(kind => kind.Count))
        && Array.TrueForAll(network.Kinds, kind => double.IsInfinity(kind.LongestDay))
        && (!network.IsTimed || Array.TrueForAll(network.Sites, site => double.IsInfinity(site.Latest)))
        && !network.IsDeliveryOnly;

    public static SupplyPlan WithLargerFleet(SupplyNetwork network, SupplyPlan empty)
    {
        int times = network.Demands.Length / DemandsPerVehicle / empty.SpareVehicles.Sum();
        return empty with { SpareVehicles = Array.ConvertAll(empty.SpareVehicles, count => count * times) };
    }

    /// <summary>A draft for the real fleet.</summary>
    public static SupplyPlan Join(SupplyNetwork network, SupplyPlan pieces)
    {
        Chain[] chains =
        [
            .. network.Kinds.SelectMany(
                (kind, index) => Enumerable.Range(0, kind.Count).Select(_ => new Chain(network, index))
            ),
        ];
        foreach (var piece in pieces.Routes)
        {
            var able = Array.FindAll(chains, chain => chain.CanDrive(piece));
            var chosen = Array.Find(able, chain => chain.Stops < FullRoute && chain.Clashes(piece) == 0)
                ?? able.MinBy(chain => (chain.Clashes(piece), chain.Stops))!;
            chosen.Add(piece);
        }
        return RouteExchange.Draft(network, chains.Where(chain => chain.Stops > 0).Select(chain => chain.ToRoute()));
    }

    /// <summary>The pieces of one vehicle.</summary>
    private sealed class Chain(SupplyNetwork network, int kind)
    {
        private readonly List<int> stops = [];
        private readonly List<Delivery> deliveries = [];
        private readonly HashSet<int> demands = [];
        private readonly HashSet<int> stocks = [];
        private readonly VehicleKind vehicle = network.Kinds[kind];

        public int Stops => stops.Count;

        public bool CanDrive(Itinerary piece) =>
            piece.Kind == kind
            || (
                vehicle.Allowed is null
                && vehicle.Weight >= network.Kinds[piece.Kind].Weight
                && vehicle.Volume >= network.Kinds[piece.Kind].Volume
            );

        /// <summary>How often the vehicle would load a product where it unloads it.</summary>
        public int Clashes(Itinerary piece) =>
            piece.Deliveries.Count(each =>
                demands.Contains(network.Stocks[each.Stock].Twin) || stocks.Contains(network.Demands[each.Demand].Twin)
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

        public Itinerary ToRoute() => new(kind, vehicle.Bases[0], [.. stops], [.. deliveries], 0);
    }
}

using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain.Search;

namespace LrpEngine.Models.SupplyChain;

/// <summary>
/// What an earlier plan still offers: its routes, with the cargo for which there is stock and demand today.
/// </summary>
internal sealed class KeptRoutes(SupplySearchProblem search)
{
    private readonly SupplyNetwork network = search.Network;
    private readonly Dictionary<string, int> sites = Enumerable
        .Range(0, search.Network.Sites.Length)
        .ToDictionary(search.IdOf);
    private readonly Dictionary<string, int> kinds = search
        .Fleets.Index()
        .SelectMany(fleet => fleet.Item, (fleet, truck) => (truck.Id, fleet.Index))
        .ToDictionary();

    public SupplyPlan Of(StatedPlan plan) =>
        RouteExchange.Draft(network, plan.Routes.Select(Numbered).OfType<Itinerary>()) with
        {
            IsDraft = true,
        };

    private Itinerary? Numbered(StatedRoute route)
    {
        if (
            !kinds.TryGetValue(route.Vehicle ?? "", out int kind)
            || !sites.TryGetValue(route.Depot, out int home)
            || !network.Kinds[kind].Bases.Contains(home)
        )
            return null;
        var stops = route.Stops.Zip(route.Cargo ?? []).Where(stop => sites.ContainsKey(stop.First)).ToList();

        // For each product, the lots on board, oldest first.
        Dictionary<int, LinkedList<(int Stock, double Quantity)>> aboard = [];
        List<Delivery> deliveries = [];
        foreach (
            var (index, (id, cargo)) in stops
                .Prepend((route.Depot, route.StartCargo ?? new Dictionary<string, double>()))
                .Index()
        )
        {
            foreach (var (product, quantity) in cargo)
            {
                int number = search.NumberOf(product);
                int stock = network.StockAt(sites[id], number);
                var (first, end) = network.DemandsAt(sites[id]);
                aboard.TryAdd(number, []);
                var lots = aboard[number];
                if (quantity > 0 && stock >= 0)
                    lots.AddLast((stock, quantity));
                int demand = Array.FindIndex(network.Demands, first, end - first, each => each.Product == number);
                for (double left = -quantity; left > 0 && demand >= 0 && index > 0 && lots.First is { } oldest; )
                {
                    double taken = Math.Min(left, oldest.Value.Quantity);
                    deliveries.Add(new(index - 1, demand, oldest.Value.Stock, taken));
                    left -= taken;
                    oldest.ValueRef.Quantity -= taken;
                    if (oldest.Value.Quantity <= 0)
                        lots.RemoveFirst();
                }
            }
        }
        return new(kind, home, [.. stops.Select(stop => sites[stop.First])], [.. deliveries], 0);
    }
}

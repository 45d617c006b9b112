using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain.Search;

namespace LrpEngine.Models.SupplyChain;

/// <summary>
/// What an earlier plan still offers: its routes, with the cargo for which there is stock and demand today.
/// </summary>
internal sealed class KeptRoutes(SupplySearchProblem search)
{
    private readonly SupplyNetwork network = search.Network;
    private readonly Dictionary<string, int> sites = SitesById(search);
    private readonly Dictionary<string, int> kinds = KindsByVehicle(search);

    public SupplyPlan Of(StatedPlan plan)
    {
        var draft = RouteExchange.Draft(network, plan.Routes.Select(Numbered).OfType<Itinerary>());
        return draft with { IsDraft = true };
    }

    private static Dictionary<string, int> SitesById(SupplySearchProblem search) =>
        Enumerable.Range(0, search.Network.Sites.Length).ToDictionary(search.IdOf);

    private static Dictionary<string, int> KindsByVehicle(SupplySearchProblem search)
    {
        Dictionary<string, int> kinds = [];
        foreach (var (kind, fleet) in search.Fleets.Index())
        {
            foreach (var truck in fleet)
                kinds.Add(truck.Id, kind);
        }

        return kinds;
    }

    /// <summary>Null if the route's vehicle or base is gone. Stops at sites that are gone are left out.</summary>
    private Itinerary? Numbered(StatedRoute route)
    {
        if (!kinds.TryGetValue(route.Vehicle ?? "", out int kind))
            return null;
        if (!sites.TryGetValue(route.Depot, out int home) || !network.Kinds[kind].Bases.Contains(home))
            return null;
        var hold = new Hold(network);
        foreach (var (product, quantity) in route.StartCargo ?? new Dictionary<string, double>())
            hold.Load(home, search.NumberOf(product), quantity);

        List<int> stops = [];
        foreach (var (id, cargo) in route.Stops.Zip(route.Cargo ?? []))
        {
            if (!sites.TryGetValue(id, out int site))
                continue;
            foreach (var (product, quantity) in cargo)
            {
                if (quantity > 0)
                    hold.Load(site, search.NumberOf(product), quantity);
                else
                    hold.Unload(stops.Count, site, search.NumberOf(product), -quantity);
            }

            stops.Add(site);
        }

        return new(kind, home, [.. stops], [.. hold.Deliveries], 0);
    }

    /// <summary>
    /// A plan says what is loaded and unloaded, but not which stock a delivery comes from. Here the oldest cargo on
    /// board is unloaded first.
    /// </summary>
    private sealed class Hold(SupplyNetwork network)
    {
        private readonly Dictionary<int, Queue<Batch>> byProduct = [];

        public List<Delivery> Deliveries { get; } = [];

        public void Load(int site, int product, double quantity)
        {
            int stock = network.StockAt(site, product);
            if (quantity <= 0 || stock < 0)
                return;
            byProduct.TryAdd(product, []);
            byProduct[product].Enqueue(new(stock, quantity));
        }

        public void Unload(int stop, int site, int product, double quantity)
        {
            var (first, end) = network.DemandsAt(site);
            int demand = Array.FindIndex(network.Demands, first, end - first, each => each.Product == product);
            if (demand < 0 || !byProduct.TryGetValue(product, out var batches))
                return;
            while (quantity > 0 && batches.TryPeek(out var oldest))
            {
                double taken = Math.Min(quantity, oldest.Left);
                Deliveries.Add(new(stop, demand, oldest.Stock, taken));
                quantity -= taken;
                oldest.Left -= taken;
                if (oldest.Left <= 0)
                    batches.Dequeue();
            }
        }
    }

    /// <summary>What is still on board of one loading.</summary>
    private sealed class Batch(int stock, double quantity)
    {
        public int Stock => stock;

        public double Left { get; set; } = quantity;
    }
}

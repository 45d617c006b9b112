using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain;

/// <summary>A supply chain numbered for the search, and the way back to the user's ids.</summary>
internal sealed class SupplySearchProblem
{
    private readonly SupplyChainInstance instance;
    private readonly int[] rowOf;
    private readonly Shortcuts? shortcuts;
    private Dictionary<string, int>? products;

    /// <param name="mustStop">Cuts short the lists of near stocks and bases, when no time is left to use them.</param>
    public SupplySearchProblem(SupplyChainInstance instance, WorkerPool workers, Func<bool>? mustStop = null)
    {
        this.instance = instance;

        // Vehicles differ in speed, so a leg's time is left unknown unless the table gives it.
        var geography = new Geography(instance.Sites, [], instance.Distances, double.NaN, workers);
        rowOf = geography.CustomerRows;
        var tables = new NumberedTables(instance, rowOf);
        Fleets = tables.Fleets;
        Demands = tables.DemandRows;

        var builder = new SupplyNetworkBuilder(instance.Distances, geography, tables);
        shortcuts = builder.FindShortcuts();
        Network = builder.Build(shortcuts is not null, mustStop);
        var maker = new SupplyWorkspace.Maker(Network);
        NewWorkspace = shortcuts is null
            ? geography.WithMetric(maker, Network.HasDurations)
            : maker.Use(shortcuts.ToMetric());
    }

    public SupplyNetwork Network { get; }

    /// <summary>The vehicles of each kind.</summary>
    public Truck[][] Fleets { get; }

    /// <summary>By the search's numbers.</summary>
    public Holding[] Demands { get; }

    public Func<SearchSettings?, SupplyWorkspace> NewWorkspace { get; }

    /// <summary>The routes come in the order of their vehicles.</summary>
    public StatedPlan ToPlan(SupplyPlan plan)
    {
        var taken = new int[Fleets.Length];
        Dictionary<string, Itinerary> byVehicle = [];
        foreach (var route in plan.Routes)
        {
            byVehicle.Add(Fleets[route.Kind][taken[route.Kind]].Id, route);
            taken[route.Kind]++;
        }

        var running = instance.Vehicles.Where(vehicle => byVehicle.ContainsKey(vehicle.Id));
        return new([.. running.Select(vehicle => ToRoute(byVehicle[vehicle.Id], vehicle.Id))]);
    }

    /// <summary>-1 for an id that is no product's.</summary>
    public int NumberOf(string product)
    {
        products ??= instance.Products.IndexById();
        return products.GetValueOrDefault(product, -1);
    }

    public string IdOf(int site) => instance.Sites[rowOf[site]].Id;

    /// <summary>The sites that the metric leads a leg through become stops without cargo.</summary>
    private StatedRoute ToRoute(Itinerary route, string vehicle)
    {
        int[] sites = [route.Home, .. route.Stops];
        var cargoAt = CargoAt(sites, route.Deliveries);
        List<string> stops = [];
        List<Dictionary<string, double>> cargo = [];
        for (int i = 0; i < sites.Length; i++)
        {
            if (i > 0)
            {
                stops.Add(IdOf(sites[i]));
                cargo.Add(cargoAt[i]);
            }

            int next = sites[(i + 1) % sites.Length];
            foreach (int passed in shortcuts?.Between(sites[i], next) ?? [])
            {
                stops.Add(IdOf(passed));
                cargo.Add([]);
            }
        }

        return new(IdOf(route.Home), stops)
        {
            Vehicle = vehicle,
            StartCargo = cargoAt[0],
            Cargo = cargo,
        };
    }

    /// <summary>For the start and each stop: what is loaded, by product, and with a minus what is unloaded.</summary>
    private Dictionary<string, double>[] CargoAt(int[] sites, Delivery[] deliveries)
    {
        var cargo = Array.ConvertAll(sites, _ => new Dictionary<string, double>());
        var byProduct = deliveries.OrderBy(delivery => Network.Demands[delivery.Demand].Product);
        foreach (var (stop, demand, stock, quantity) in byProduct)
        {
            string product = instance.Products[Network.Demands[demand].Product].Id;
            var source = cargo[Array.LastIndexOf(sites, Network.Stocks[stock].Site, stop)];
            var drop = cargo[stop + 1];
            source[product] = source.GetValueOrDefault(product) + quantity;
            drop[product] = drop.GetValueOrDefault(product) - quantity;
        }

        return cargo;
    }
}

using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// What one vehicle of <see cref="DondoModel"/> loads, carries and unloads. The cargo flows along the arcs.
/// </summary>
internal sealed class DondoCargo
{
    private readonly SupplyChainInstance instance;
    private readonly LinearModel model;
    private readonly DondoEvents events;
    private readonly Dictionary<int, double> stocked;
    private readonly Dictionary<int, double> wanted;
    private readonly ILookup<int, Handling> loadsAt;
    private readonly ILookup<int, Handling> unloadsAt;

    // By product. On the arc that leaves an event, it is the paper's AL - AU.
    private readonly Dictionary<int, Flow<Arc>> aboard = [];

    // Only for a site that both stocks and wants the product.
    private readonly Dictionary<(int Site, int Product), Var> loadsThere = [];

    public DondoCargo(SupplyChainInstance instance, LinearModel model, DondoEvents events)
    {
        this.instance = instance;
        this.model = model;
        this.events = events;
        stocked = ByProduct(instance.Stocks);
        wanted = ByProduct(instance.Demands);
        Loads = HandleOnlyAtStops("L", instance.Stocks, events.Ends);
        Unloads = HandleOnlyAtStops("U", instance.Demands, events.X.Stops);
        loadsAt = Loads.ToLookup(each => each.Event);
        unloadsAt = Unloads.ToLookup(each => each.Event);

        // (13) and (15)-(19).
        foreach (int product in ProductsOf(Unloads.Concat(Loads)))
            aboard[product] = AddFlow(product);
        CarryWhatWasLoaded();
        foreach (var arc in events.X.Arcs.Where(arc => !arc.EntersDepot))
        {
            KeepCapacity(arc, product => product.Weight, events.Vehicle.WeightCapacity);
            KeepCapacity(arc, product => product.Volume, events.Vehicle.VolumeCapacity);
        }
        EitherLoadOrUnload();
    }

    public IReadOnlyList<Handling> Loads { get; }

    public IReadOnlyList<Handling> Unloads { get; }

    /// <summary>The most of a product that all vehicles together can move.</summary>
    public double MostMoved(int product) =>
        Math.Min(stocked.GetValueOrDefault(product), wanted.GetValueOrDefault(product));

    public Sum HandlingTime(int end)
    {
        var site = events.SiteOf(end);
        return site.LoadTime * Handling.Total(loadsAt[end]) + site.UnloadTime * Handling.Total(unloadsAt[end]);
    }

    public void Encode(StatedRoute route, Values values)
    {
        foreach (var ((site, product), isLoaded) in loadsThere)
            values.Set(isLoaded, LoadsAt(route, instance.Sites[site].Id, instance.Products[product].Id));
    }

    /// <summary>What is loaded at a base or an event, by the product's id. What is unloaded is negative.</summary>
    public Dictionary<string, double> Decode(int end, Values values)
    {
        double scale = instance.Demands.Select(demand => demand.Quantity).DefaultIfEmpty().Max();
        Dictionary<string, double> cargo = [];
        foreach (int product in ProductsOf(loadsAt[end].Concat(unloadsAt[end])))
        {
            double quantity = values.Quantity(NetLoaded(end, product), scale);
            if (quantity != 0)
                cargo.Add(instance.Products[product].Id, quantity);
        }
        return cargo;
    }

    private static bool LoadsAt(StatedRoute route, string site, string product)
    {
        var sites = route.Stops.Prepend(route.Depot);
        var cargoes = (route.Cargo ?? []).Prepend(route.StartCargo);
        return sites.Zip(cargoes).Any(stop => stop.First == site && stop.Second?.GetValueOrDefault(product) > 0);
    }

    private static Dictionary<int, double> ByProduct(Holding[] holdings) =>
        holdings.AggregateBy(each => each.Product, 0.0, (sum, each) => sum + each.Quantity).ToDictionary();

    private static IEnumerable<int> ProductsOf(IEnumerable<Handling> some) =>
        some.Select(each => each.Product).Distinct();

    private Sum NetLoaded(int end, int product)
    {
        var loaded = Handling.Total(loadsAt[end].Where(each => each.Product == product));
        var unloaded = Handling.Total(unloadsAt[end].Where(each => each.Product == product));
        return loaded - unloaded;
    }

    /// <summary>No capacity over no weight is not a number, and no limit.</summary>
    private double MostAboard(int product)
    {
        double byWeight = events.Vehicle.WeightCapacity / instance.Products[product].Weight;
        double byVolume = events.Vehicle.VolumeCapacity / instance.Products[product].Volume;
        return double.MinNumber(MostMoved(product), double.MinNumber(byWeight, byVolume));
    }

    /// <summary>(14), with a variable for each of the sites' stocks or demands.</summary>
    private List<Handling> HandleOnlyAtStops(string name, Holding[] holdings, IEnumerable<int> ends)
    {
        var bySite = holdings.ToLookup(holding => holding.Site);
        List<Handling> handled = [];
        foreach (int end in ends)
        {
            foreach (var holding in bySite[events.RowOf(end)])
            {
                double most = Math.Min(holding.Quantity, MostAboard(holding.Product));
                var quantity = model.Real($"{name}_{events.LabelOf(end)}_{holding.Product + 1}");
                model.AtMost("c14", quantity, most * events.X.Departures(end));
                handled.Add(new(end, holding.Site, holding.Product, quantity));
            }
        }
        return handled;
    }

    /// <summary>(13): the vehicle comes home empty.</summary>
    private Flow<Arc> AddFlow(int product)
    {
        var range = new FlowRange(0, MostAboard(product));
        return events.X.AddFlow($"A{product + 1}", arc => arc.EntersDepot ? FlowRange.Empty : range);
    }

    /// <summary>(15).</summary>
    private void CarryWhatWasLoaded()
    {
        foreach (var (product, flow) in aboard)
        {
            foreach (int end in events.Ends)
                model.Equal("c15", flow.OutOf(end) - flow.Into(end), NetLoaded(end, product));
        }
    }

    /// <summary>(17), by weight or by volume, unless all that can be moved fits at once.</summary>
    private void KeepCapacity(Arc arc, Func<Commodity, double> measure, double capacity)
    {
        double SizeOf(int product) => measure(instance.Products[product]);
        if (aboard.Keys.Sum(product => SizeOf(product) * MostMoved(product)) <= capacity)
            return;
        var load = aboard.Keys.Total(product => SizeOf(product) * aboard[product].On(arc));
        model.AtMost("c17", load, capacity * arc.IsUsed);
    }

    /// <summary>A vehicle does not both load and unload one product at one site.</summary>
    private void EitherLoadOrUnload()
    {
        var unloads = Handling.BySiteAndProduct(Unloads);
        foreach (var loads in Handling.BySiteAndProduct(Loads).Where(loads => unloads.Contains(loads.Key)))
        {
            var (site, product) = loads.Key;
            var isLoaded = model.Binary($"loads_{events.Label}_{site + 1}_{product + 1}");
            loadsThere[loads.Key] = isLoaded;
            model.AtMost("one_way", Handling.Total(loads), MostMoved(product) * isLoaded);
            model.AtMost("one_way", Handling.Total(unloads[loads.Key]), MostMoved(product) * Sum.Not(isLoaded));
        }
    }
}

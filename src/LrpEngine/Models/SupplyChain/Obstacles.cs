using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.SupplyChain;

/// <summary>
/// Says what keeps a demand off a plan, by adding it to each vehicle's route and asking the checker what breaks.
/// </summary>
internal sealed class Obstacles(SupplyChainInstance instance, StatedPlan plan)
{
    // Each trial checks a whole route, so only a sample of the vehicles, the sources and the positions is tried.
    private const int MostBestTrials = 60;
    private const int MostSources = 2;
    private const int MostPositions = 12;

    private const int MostRulesNamed = 3;

    // A stock below this part of what is wanted is only left over from rounding.
    private const double NegligibleShare = 1e-9;

    private readonly Dictionary<string, StatedRoute> routes = plan.Routes.ToDictionary(route => route.Vehicle ?? "");
    private readonly SupplyChainChecker checker = new(instance);
    private readonly Dictionary<(string Site, string Product), double> loaded = Loads(plan);

    public IEnumerable<Reason> Explain(IEnumerable<(Holding Demand, double Quantity)> unplaced)
    {
        foreach (var (demand, quantity) in unplaced)
        {
            string lack = $"lacks {Quote.Number(quantity)} of {Quote.Number(demand.Quantity)}";
            yield return instance.Blame(demand, $"{lack}: {Obstacle(demand, quantity)}");
        }
    }

    /// <summary>What a plan loads of each product at each site.</summary>
    private static Dictionary<(string, string), double> Loads(StatedPlan plan)
    {
        Dictionary<(string, string), double> loads = [];
        foreach (var route in plan.Routes)
        {
            foreach (var (site, cargo) in route.Stops.Zip(route.Cargo ?? []))
                Add(site, cargo);
            Add(route.Depot, route.StartCargo!);
        }
        return loads;

        void Add(string site, IReadOnlyDictionary<string, double> cargo)
        {
            foreach (var (product, quantity) in cargo)
            {
                if (quantity > 0)
                    loads[(site, product)] = loads.GetValueOrDefault((site, product)) + quantity;
            }
        }
    }

    private static bool IsOverload(string rule) => rule.Contains("Capacity of", StringComparison.Ordinal);

    private string Obstacle(Holding demand, double quantity)
    {
        var sources = instance
            .Stocks.Where(stock => stock.Product == demand.Product && stock.Site != demand.Site)
            .Select(stock => stock with { Quantity = Left(stock) })
            .Where(stock => stock.Quantity > NegligibleShare * quantity)
            .ToList();
        if (sources.Count == 0)
            return "the stocks of it at other sites are used up";
        var trials = instance
            .Vehicles.SelectMany(vehicle => BestTrials(vehicle, demand, quantity, sources))
            .Take(MostBestTrials)
            .OrderBy(trial => trial.BrokenRules.Count)
            .ToList();
        if (trials.Count == 0)
            return "allowedSites lets no vehicle stop both there and at a stock that is left";
        if (trials[0].BrokenRules.Count == 0)
            return "the search ended before it was placed";
        var rules = trials.Take(MostRulesNamed).Select(trial => trial.BrokenRules[0]);
        return $"if it were added, {string.Join("; or ", rules)}";
    }

    private double Left(Holding stock) =>
        stock.Quantity - loaded.GetValueOrDefault((instance.Sites[stock.Site].Id, instance.Products[stock.Product].Id));

    /// <summary>A vehicle's best trial that loads at the start, and its best that loads on the way.</summary>
    private IEnumerable<Trial> BestTrials(Truck vehicle, Holding demand, double quantity, List<Holding> sources)
    {
        var product = instance.Products[demand.Product];
        double room = Math.Min(
            product.Weight > 0 ? vehicle.WeightCapacity / product.Weight : quantity,
            product.Volume > 0 ? vehicle.VolumeCapacity / product.Volume : quantity
        );

        // A vehicle with no room at all is given everything, so that the checker names its capacity.
        double load = room > 0 ? Math.Min(quantity, room) : quantity;
        var trials = vehicle.Bases.SelectMany(home => Trials(vehicle, home, demand, load, sources));
        foreach (var kind in trials.GroupBy(trial => trial.LoadsAtStart))
            yield return kind.MinBy(trial => (trial.BrokenRules.Count, trial.BrokenRules.Count(IsOverload)));
    }

    private IEnumerable<Trial> Trials(Truck vehicle, int home, Holding demand, double load, List<Holding> sources)
    {
        string homeId = instance.Sites[home].Id;
        var route = routes.GetValueOrDefault(vehicle.Id) ?? new(homeId, []) { Vehicle = vehicle.Id, Cargo = [] };
        if (route.Depot != homeId || !vehicle.MayStop(demand.Site, home))
            yield break;
        string name = $"vehicle {Quote.Text(vehicle.Id)}";
        int stride = 1 + route.Stops.Count / MostPositions;
        foreach (var source in sources.Where(stock => vehicle.MayStop(stock.Site, home)).Take(MostSources))
        {
            double quantity = Math.Min(load, source.Quantity);
            for (int position = 0; position <= route.Stops.Count; position += stride)
            {
                if (source.Site == home)
                {
                    var fromBase = WithDelivery(route, position, source: null, demand, quantity);
                    yield return new(LoadsAtStart: true, checker.FaultsOf(fromBase, name));
                }
                var fromSource = WithDelivery(route, position, source, demand, quantity);
                yield return new(LoadsAtStart: false, checker.FaultsOf(fromSource, name));
            }
        }
    }

    /// <param name="source">Null to load at the start.</param>
    private StatedRoute WithDelivery(StatedRoute route, int position, Holding? source, Holding demand, double quantity)
    {
        var stops = route.Stops.ToList();
        var cargo = (route.Cargo ?? []).ToList();
        var product = instance.Products[demand.Product].Id;
        stops.Insert(position, instance.Sites[demand.Site].Id);
        cargo.Insert(position, new Dictionary<string, double> { [product] = -quantity });
        var start = new Dictionary<string, double>(route.StartCargo ?? new Dictionary<string, double>());
        if (source is null)
            start[product] = start.GetValueOrDefault(product) + quantity;
        else
        {
            stops.Insert(position, instance.Sites[source.Site].Id);
            cargo.Insert(position, new Dictionary<string, double> { [product] = quantity });
        }
        return route with { Stops = stops, Cargo = cargo, StartCargo = start };
    }

    /// <summary>One way to add a demand to a route.</summary>
    private readonly record struct Trial(bool LoadsAtStart, IReadOnlyList<string> BrokenRules);
}

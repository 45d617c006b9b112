using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.SupplyChain;

/// <summary>
/// Says what keeps a demand off a plan, by adding it to each vehicle's route and asking the checker what breaks.
/// </summary>
internal sealed class Obstacles(SupplyChainInstance problem, StatedPlan plan)
{
    private const int MostTries = 60;
    private const int MostSources = 2;
    private const int MostPositions = 12;
    private const int MostNamed = 3;

    private readonly Dictionary<string, StatedRoute> routes = plan.Routes.ToDictionary(route => route.Vehicle ?? "");
    private readonly SupplyChecker checker = new(problem);
    private readonly Dictionary<(string Site, string Product), double> loaded = Loads(plan);

    public IEnumerable<Reason> Explain(IEnumerable<(Holding Demand, double Quantity)> unplaced) =>
        unplaced.Select(each =>
            problem.Blame(
                each.Demand,
                $"lacks {Quote.Number(each.Quantity)} of {Quote.Number(each.Demand.Quantity)}: "
                    + $"{Explain(each.Demand, each.Quantity)}"
            )
        );

    private string Explain(Holding demand, double quantity)
    {
        var sources = problem
            .Stocks.Where(stock => stock.Product == demand.Product && stock.Site != demand.Site)
            .Select(stock => stock with { Quantity = Left(stock) })
            .Where(stock => stock.Quantity > 1e-9 * quantity)
            .ToList();
        if (sources.Count == 0)
            return "the stocks of it at other sites are used up";
        var faults = problem
            .Vehicles.SelectMany(vehicle => Faults(vehicle, demand, quantity, sources))
            .Take(MostTries)
            .OrderBy(found => found.Count)
            .ToList();
        if (faults.Count == 0)
            return "allowedSites lets no vehicle stop both there and at a stock that is left";
        return faults[0].Count == 0
            ? "the search ended before it was placed"
            : $"if it were added, {string.Join("; or ", faults.Take(MostNamed).Select(found => found[0]))}";
    }

    private static Dictionary<(string, string), double> Loads(StatedPlan plan) =>
        (
            from route in plan.Routes
            from stop in route.Stops.Zip(route.Cargo ?? []).Append((route.Depot, route.StartCargo!))
            from move in stop.Item2
            where move.Value > 0
            select (Key: (stop.Item1, move.Key), move.Value)
        )
            .AggregateBy(load => load.Key, 0.0, (sum, load) => sum + load.Value)
            .ToDictionary();

    private double Left(Holding stock) =>
        stock.Quantity - loaded.GetValueOrDefault((problem.Sites[stock.Site].Id, problem.Products[stock.Product].Id));

    /// <summary>
    /// The rules that its best tries break: one that loads at the start, and one that loads on the way.
    /// </summary>
    private IEnumerable<IReadOnlyList<string>> Faults(
        Truck vehicle,
        Holding demand,
        double quantity,
        List<Holding> sources
    )
    {
        var product = problem.Products[demand.Product];
        double room = Math.Min(
            product.Weight > 0 ? vehicle.WeightCapacity / product.Weight : quantity,
            product.Volume > 0 ? vehicle.VolumeCapacity / product.Volume : quantity
        );
        var tries =
            from home in vehicle.Bases
            let route = routes.GetValueOrDefault(vehicle.Id)
                ?? new(problem.Sites[home].Id, []) { Vehicle = vehicle.Id, Cargo = [] }
            where route.Depot == problem.Sites[home].Id && vehicle.MayStop(demand.Site, home)
            from source in sources.Where(stock => vehicle.MayStop(stock.Site, home)).Take(MostSources)
            from position in Enumerable
                .Range(0, route.Stops.Count + 1)
                .Where(position => position % (1 + route.Stops.Count / MostPositions) == 0)
            let amount = Math.Min(Math.Min(quantity, source.Quantity), room > 0 ? room : quantity)
            from atStart in (bool[])(source.Site == home ? [true, false] : [false])
            group checker.FaultsOf(
                With(route, position, atStart ? null : source, demand, amount),
                $"vehicle {Quote.Text(vehicle.Id)}"
            ) by atStart;
        return tries.Select(faults =>
            faults.OrderBy(found => found.Count).ThenBy(found => found.Count(IsOverload)).First()
        );
    }

    private static bool IsOverload(string rule) => rule.Contains("Capacity of", StringComparison.Ordinal);

    /// <param name="source">Null to load at the start.</param>
    private StatedRoute With(StatedRoute route, int position, Holding? source, Holding demand, double quantity)
    {
        var stops = route.Stops.ToList();
        var cargo = (route.Cargo ?? []).ToList();
        var product = problem.Products[demand.Product].Id;
        stops.Insert(position, problem.Sites[demand.Site].Id);
        cargo.Insert(position, new Dictionary<string, double> { [product] = -quantity });
        var start = new Dictionary<string, double>(route.StartCargo ?? new Dictionary<string, double>());
        if (source is null)
            start[product] = start.GetValueOrDefault(product) + quantity;
        else
        {
            stops.Insert(position, problem.Sites[source.Site].Id);
            cargo.Insert(position, new Dictionary<string, double> { [product] = quantity });
        }
        return route with { Stops = stops, Cargo = cargo, StartCargo = start };
    }
}

using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Exact.Formulations;

/// <summary>The paper's L or U: what a vehicle loads or unloads of a product at an event, or at its start.</summary>
internal readonly record struct Handling(int Event, int Site, int Product, Var Quantity);

/// <summary>
/// One vehicle's part of <see cref="DondoModel"/>. The paper orders any two events, which is right only where no detour
/// is a short cut. Here an arc joins each event to the next, and the cargo flows along the arcs.
/// </summary>
internal sealed class VehicleEvents
{
    private readonly SupplyChainInstance problem;
    private readonly LinearModel model;
    private readonly (int Site, int Visit)[] events;
    private readonly Graph<Arc> x;
    private readonly string label;
    private readonly Dictionary<(int Site, int Product), Var> loadsThere = [];
    private readonly Dictionary<int, double> stocked;
    private readonly Dictionary<int, double> wanted;
    private readonly ILookup<int, Handling> loadsAt;
    private readonly ILookup<int, Handling> unloadsAt;

    public VehicleEvents(SupplyChainInstance problem, LinearModel model, int row, int visits)
    {
        this.problem = problem;
        this.model = model;
        Vehicle = problem.Vehicles[row];
        label = $"v{row + 1}";
        stocked = ByProduct(problem.Stocks);
        wanted = ByProduct(problem.Demands);
        int[] sites = [.. Vehicle.AllowedSites?.Union(Vehicle.Bases) ?? Enumerable.Range(0, problem.Sites.Length)];
        model.Expect(Math.Pow((double)sites.Length * visits, 2));
        events = [.. sites.SelectMany(site => Enumerable.Range(0, visits).Select(visit => (site, visit)))];
        x = new(model, [.. Arcs()]);
        AddRouting();
        Loads = [.. Handle("L", problem.Stocks, Ends)];
        Unloads = [.. Handle("U", problem.Demands, x.Stops)];
        loadsAt = Loads.ToLookup(each => each.Event);
        unloadsAt = Unloads.ToLookup(each => each.Event);
        AddCargo();
        AddTimes();
    }

    public Truck Vehicle { get; }

    public Handling[] Loads { get; }

    public Handling[] Unloads { get; }

    private IEnumerable<int> Starts => Vehicle.Bases.Select(Arc.Depot);

    private IEnumerable<int> Ends => Starts.Concat(x.Stops);

    private Sum Runs => Starts.Total(x.Departures);

    public static Sum Total(IEnumerable<Handling> some) => some.Select(each => each.Quantity).Total();

    public void Encode(StatedRoute route, Values values)
    {
        var rows = problem.Sites.IndexById();
        x.Drive(
            rows[route.Depot],
            route.Stops.Select(
                (stop, i) => Array.IndexOf(events, (rows[stop], route.Stops.Take(i).Count(stop.Equals)))
            ),
            values
        );
        foreach (var ((site, product), isLoaded) in loadsThere)
        {
            values[isLoaded] = route
                .Stops.Prepend(route.Depot)
                .Zip((route.Cargo ?? []).Prepend(route.StartCargo))
                .Any(stop =>
                    stop.First == problem.Sites[site].Id
                    && stop.Second?.GetValueOrDefault(problem.Products[product].Id) > 0
                )
                ? 1
                : 0;
        }
    }

    public IEnumerable<StatedRoute> Decode(Values values)
    {
        double scale = problem.Demands.Select(demand => demand.Quantity).DefaultIfEmpty().Max();
        Dictionary<string, double> Cargo(int end) =>
            loadsAt[end]
                .Concat(unloadsAt[end])
                .Select(each => each.Product)
                .Distinct()
                .Select(product => (problem.Products[product].Id, Moved: values.Quantity(Gain(end, product), scale)))
                .Where(each => each.Moved != 0)
                .ToDictionary();
        return x.Routes(values)
            .Select(route => new StatedRoute(
                SiteOf(route[0].From).Id,
                [.. route.SkipLast(1).Select(arc => SiteOf(arc.To).Id)]
            )
            {
                Vehicle = Vehicle.Id,
                StartCargo = Cargo(route[0].From),
                Cargo = [.. route.SkipLast(1).Select(arc => Cargo(arc.To))],
            });
    }

    private static Dictionary<int, double> ByProduct(Holding[] holdings) =>
        holdings.AggregateBy(each => each.Product, 0.0, (sum, each) => sum + each.Quantity).ToDictionary();

    private int RowOf(int end) => end < 0 ? ~end : events[end].Site;

    private SupplyNode SiteOf(int end) => problem.Sites[RowOf(end)];

    private string NameOf(int end) => end < 0 ? $"b{-end}" : $"{events[end].Site + 1}n{events[end].Visit + 1}";

    private Sum Gain(int end, int product) =>
        Total(loadsAt[end].Where(each => each.Product == product))
        - Total(unloadsAt[end].Where(each => each.Product == product));

    private Sum HandlingTime(int end) =>
        SiteOf(end).LoadTime * Total(loadsAt[end]) + SiteOf(end).UnloadTime * Total(unloadsAt[end]);

    /// <summary>The events at a site come in their order, so the first stop is at a first event.</summary>
    private IEnumerable<Arc> Arcs()
    {
        var legs = new CheckedLegs(problem.Distances, Vehicle.Speed);
        int[] ends = [.. Starts, .. Enumerable.Range(0, events.Length)];
        return from start in ends
            from stop in ends
            where
                start < 0
                    ? stop >= 0 && events[stop].Visit == 0
                    : stop < 0 || RowOf(stop) != RowOf(start) || stop == start + 1
            let leg = legs.Between(SiteOf(start), SiteOf(stop))
            where leg is not null
            let cost = (start < 0 ? Vehicle.FixedCost : 0) + Vehicle.CostPerDistance * leg.Value.Length
            select new Arc(
                start,
                stop,
                model.Binary($"X_{label}_{NameOf(start)}_{NameOf(stop)}", cost),
                SiteOf(start).StopTime + leg.Value.Time
            );
    }

    private void AddRouting()
    {
        model.AtMost("c1", Runs, 1);
        x.Balance();
        x.ForbidPairs();
        x.EnterClusters();
        var stopsLeft = x.Connect();
        foreach (int stop in x.Stops)
        {
            model.AtMost(
                "c4",
                x.Arrivals(stop),
                Vehicle.MayStop(RowOf(stop), -1) ? Runs : x.Departures(Arc.Depot(RowOf(stop)))
            );
            if (events[stop].Visit == 0)
                continue;
            model.AtMost("c3", x.Arrivals(stop), x.Arrivals(stop - 1));
            model.AtMost("c7", stopsLeft(stop), stopsLeft(stop - 1));
        }
    }

    private IEnumerable<Handling> Handle(string name, Holding[] holdings, IEnumerable<int> ends)
    {
        var bySite = holdings.ToLookup(holding => holding.Site);
        foreach (var (end, holding) in ends.SelectMany(end => bySite[RowOf(end)].Select(holding => (end, holding))))
        {
            double most = Math.Min(holding.Quantity, MostAboard(holding.Product));
            var quantity = model.Real($"{name}_{label}_{NameOf(end)}_{holding.Product + 1}");
            model.AtMost("c14", quantity, most * x.Departures(end));
            yield return new(end, holding.Site, holding.Product, quantity);
        }
    }

    /// <summary>The most of a product that all vehicles together can move.</summary>
    private double Moved(int product) =>
        Math.Min(stocked.GetValueOrDefault(product), wanted.GetValueOrDefault(product));

    /// <summary>No capacity over no weight is not a number, and no limit.</summary>
    private double MostAboard(int product) =>
        double.MinNumber(
            Moved(product),
            double.MinNumber(
                Vehicle.WeightCapacity / problem.Products[product].Weight,
                Vehicle.VolumeCapacity / problem.Products[product].Volume
            )
        );

    /// <summary>(13) and (15)-(19): the flow on the arc that leaves an event is the paper's AL - AU.</summary>
    private void AddCargo()
    {
        var cargo = Unloads
            .Concat(Loads)
            .Select(each => each.Product)
            .Distinct()
            .Select(product => (Product: product, Most: MostAboard(product)))
            .ToDictionary(
                each => each.Product,
                each => x.Flows($"A{each.Product + 1}", arc => (0, arc.To < 0 ? 0 : each.Most))
            );
        foreach (var (product, flow) in cargo)
        {
            foreach (int end in Ends)
                model.Equal("c15", flow.OutOf(end) - flow.Into(end), Gain(end, product));
        }

        foreach (var arc in x.Arcs.Where(arc => arc.To >= 0))
        {
            Limit(arc, product => product.Weight, Vehicle.WeightCapacity);
            Limit(arc, product => product.Volume, Vehicle.VolumeCapacity);
        }

        var unloaded = Unloads.ToLookup(each => (each.Site, each.Product));
        foreach (
            var loaded in Loads.GroupBy(each => (each.Site, each.Product)).Where(group => unloaded.Contains(group.Key))
        )
        {
            var isLoaded = loadsThere[loaded.Key] = model.Binary(
                $"loads_{label}_{loaded.Key.Site + 1}_{loaded.Key.Product + 1}"
            );
            model.AtMost("one_way", Total(loaded), Moved(loaded.Key.Product) * isLoaded);
            model.AtMost("one_way", Total(unloaded[loaded.Key]), Moved(loaded.Key.Product) * (1 - (Sum)isLoaded));
        }

        void Limit(Arc arc, Func<Commodity, double> measure, double capacity)
        {
            if (cargo.Keys.Sum(product => measure(problem.Products[product]) * Moved(product)) > capacity)
                model.AtMost(
                    "c17",
                    cargo.Total(each => measure(problem.Products[each.Key]) * each.Value.On(arc)),
                    capacity * arc.IsUsed
                );
        }
    }

    private void AddTimes()
    {
        var duration = model.Real($"TV_{label}", cost: Vehicle.CostPerTime);
        var overtime = Vehicle.OvertimeCost is { } rate ? model.Real($"OVT_{label}", cost: rate) : (Sum)0;
        model.AtMost("c10", duration - overtime, Vehicle.MaxDuration);
        model.AtLeast("c8b", duration, x.Arcs.Total(arc => arc.Time * arc.IsUsed) + Ends.Total(HandlingTime));
        if (Ends.All(end => SiteOf(end) is { Earliest: 0, Latest: double.PositiveInfinity }))
            return;

        // No route that waits only when it must ends later.
        double horizon =
            Ends.Max(end => SiteOf(end).Earliest)
            + Ends.Sum(end => x.From(end).Select(arc => arc.Time).DefaultIfEmpty().Max())
            + Enumerable.Range(0, problem.Products.Length).Sum(Moved)
                * (Ends.Max(end => SiteOf(end).LoadTime) + Ends.Max(end => SiteOf(end).UnloadTime));
        var starts = Ends.ToDictionary(
            end => end,
            end =>
                end < 0
                    ? SiteOf(end).Earliest
                    : (Sum)model.Real($"T_{label}_{NameOf(end)}", least: SiteOf(end).Earliest)
        );
        foreach (var arc in x.Arcs)
        {
            var next = arc.To < 0 ? duration + SiteOf(arc.To).Earliest : starts[arc.To];
            model.AtLeast(
                "c6",
                next,
                starts[arc.From] + HandlingTime(arc.From) + arc.Time * arc.IsUsed - horizon * (1 - (Sum)arc.IsUsed)
            );
        }

        foreach (int stop in x.Stops.Where(stop => double.IsFinite(SiteOf(stop).Latest)))
        {
            var lateness = SiteOf(stop).LateCost is { } price
                ? model.Real($"TD_{label}_{NameOf(stop)}", cost: price)
                : (Sum)0;
            model.AtMost("c9", starts[stop] - lateness, SiteOf(stop).Latest);
        }
    }
}

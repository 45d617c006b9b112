using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting.Networks;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Checking;

/// <summary>Holds each day's trunk routes to their limits and to the depots' loads, and prices them.</summary>
/// <param name="depots">By id, with the plan's new ones.</param>
/// <param name="broken">Told of a broken rule.</param>
/// <param name="leftOut">Told of one that leaves something out of the cost.</param>
internal sealed class TrunkChecker(
    LocationRoutingInstance instance,
    IReadOnlyDictionary<string, DepotNode> depots,
    Action<string> broken,
    Action<string> leftOut
)
{
    private readonly TrunkTerms trunk = instance.Trunk;
    private readonly CheckedLegs legs = new(
        instance.Distances with
        {
            Scale = instance.Trunk.DistanceScale * instance.Distances.Scale,
        },
        speed: 1
    );
    private readonly OrderedDictionary<string, PlantUse> plants = new(
        instance.Plants.Select(plant => KeyValuePair.Create(plant.Id, new PlantUse(plant)))
    );
    private readonly List<(int Number, TrunkRow Row)> routes = [];

    // By depot, its part of the trunk routes that have called there.
    private readonly Dictionary<string, double> freight = [];

    /// <summary>Those that could be priced, in the plan's order.</summary>
    public TrunkRow[] Routes => [.. routes.OrderBy(route => route.Number).Select(route => route.Row)];

    /// <summary>Returns what the day's trunk routes cost, over all its repeats.</summary>
    /// <param name="uses">What the depots deliver on that day.</param>
    public double CheckDay(PlannedDay day, IReadOnlyList<DepotUse> uses)
    {
        List<TrunkRow> priced = [];
        foreach (var (number, route) in day.TrunkRoutes)
        {
            if (Unpriceable(route) is { } fault)
            {
                leftOut($"trunk route {number} {fault}");
                continue;
            }
            var row = Drive(route, number, day.Repeats);
            foreach (string each in Faults(row))
                broken($"trunk route {number} {each}");
            Book(row, day.Repeats);
            priced.Add(row);
            routes.Add((number, row));
        }
        if (plants.Count > 0)
        {
            foreach (string fault in DepotFaults(priced, uses).Concat(LoadPlants(priced, day)))
                broken(day.Dated(fault));
        }
        return priced.Sum(row => row.Cost);
    }

    /// <summary>Called after all days. It gives each depot its part of the trunk routes and of the plants.</summary>
    public PlantRow[] OpenPlants(IEnumerable<DepotUse> uses)
    {
        PlantUse[] open = [.. plants.Values.Where(use => use.Routes > 0 || use.Plant.Status == SiteStatus.Required)];
        foreach (var use in open)
        {
            if (use.Plant.Status == SiteStatus.Excluded)
                broken($"plant {Quote.Text(use.Plant.Id)} is open, but it is excluded");
            double all = use.Supplied.Values.Sum();
            foreach (var (depot, quantity) in all > 0 ? use.Supplied : [])
                Add(freight, depot, use.Plant.OpeningCost * quantity / all);
        }
        foreach (var use in uses)
            use.SupplyCost = freight.GetValueOrDefault(use.Depot.Id);
        return Array.ConvertAll(open, use => use.ToRow());
    }

    private static void Add(Dictionary<string, double> sums, string id, double amount) =>
        sums[id] = sums.GetValueOrDefault(id) + amount;

    private string? Unpriceable(StatedTrunkRoute route)
    {
        if (!plants.ContainsKey(route.Plant))
            return $"starts at {Quote.Text(route.Plant)}, which is not a plant";
        if (route.Stops.FirstOrDefault(stop => !depots.ContainsKey(stop)) is { } unknown)
            return $"stops at {Quote.Text(unknown)}, which is not a depot";
        if (route.Quantities.Count != route.Stops.Count)
            return $"needs a quantity for each stop: it has {route.Quantities.Count} for {route.Stops.Count}";
        foreach (var (stop, quantity) in route.Stops.Zip(route.Quantities).Where(drop => drop.Second <= 0))
            return $"leaves {Quote.Number(quantity)} at {Quote.Text(stop)}, but a quantity must be more than 0";
        return route.Stops.Count == 0 ? "has no stop" : null;
    }

    /// <summary>From the last leg backwards, so that what is on board is a sum, and ends at exactly 0.</summary>
    private TrunkRow Drive(StatedTrunkRoute route, int number, double repeats)
    {
        var plant = plants[route.Plant].Plant;
        Node[] path = [plant, .. route.Stops.Select(stop => depots[stop]), plant];
        double onBoard = 0;
        double length = 0;
        double unitDistance = 0;
        for (int leg = route.Stops.Count; leg >= 0; leg--)
        {
            onBoard += leg < route.Stops.Count ? route.Quantities[leg] : 0;
            double driven = Measure(path[leg], path[leg + 1], number);
            length += driven;
            unitDistance += onBoard * driven;
        }
        double driving = trunk.CostPerDistance * length + trunk.CostPerUnitDistance * unitDistance;
        return new(route, onBoard, length, repeats * (trunk.FixedCost + driving + plant.HandlingCost * onBoard));
    }

    private double Measure(Node from, Node to, int number)
    {
        if (legs.Between(from, to) is { } leg)
            return leg.Length;
        string way = $"from {Quote.Text(from.Id)} to {Quote.Text(to.Id)}";
        leftOut($"trunk route {number} drives {way}, where there is no road");
        return 0;
    }

    private IEnumerable<string> Faults(TrunkRow row)
    {
        if (!CheckedLegs.IsWithin(row.Load, trunk.Capacity))
            yield return $"carries {Quote.Number(row.Load)}, over the trunk.capacity of {Quote.Number(trunk.Capacity)}";
        if (row.Route.Stops.Count > trunk.MaxStops)
            yield return $"has {row.Route.Stops.Count} stops, over the trunk.maxStops of {trunk.MaxStops}";
    }

    private void Book(TrunkRow row, double repeats)
    {
        var use = plants[row.Route.Plant];
        use.Routes++;
        use.TrunkCost += row.Cost;
        foreach (var (depot, quantity) in row.Route.Stops.Zip(row.Route.Quantities))
        {
            Add(use.Supplied, depot, repeats * quantity);
            Add(freight, depot, row.Cost * quantity / row.Load);
        }
    }

    private IEnumerable<string> DepotFaults(List<TrunkRow> ofDay, IReadOnlyList<DepotUse> uses)
    {
        var brought = ofDay
            .SelectMany(row => row.Route.Stops.Zip(row.Route.Quantities))
            .ToLookup(drop => drop.First, drop => drop.Second);
        var needed = uses.ToDictionary(use => use.Depot.Id, use => use.Load);
        foreach (string depot in needed.Keys.Union(brought.Select(drops => drops.Key)))
        {
            double gets = brought[depot].Sum();
            double needs = needed.GetValueOrDefault(depot);
            if (!CheckedLegs.AreEqual(gets, needs))
            {
                yield return $"depot {Quote.Text(depot)} gets {Quote.Number(gets)} by trunk routes, "
                    + $"but its routes take {Quote.Number(needs)}";
            }
            if (!trunk.Splits && brought[depot].Count() is > 1 and int calls)
                yield return $"trunk routes call at depot {Quote.Text(depot)} {calls} times, but trunk.split is off";
        }
    }

    /// <summary>Books each plant's load of a day, and returns the capacities that this breaks.</summary>
    private List<string> LoadPlants(List<TrunkRow> ofDay, PlannedDay day)
    {
        List<string> faults = [];
        foreach (var rows in ofDay.GroupBy(row => row.Route.Plant))
        {
            var use = plants[rows.Key];
            double load = rows.Sum(row => row.Load);
            use.Load = use.Load.With(load, day.Id, day.Weight);
            if (CheckedLegs.IsWithin(load, use.Plant.Capacity))
                continue;
            string limit = Quote.Number(use.Plant.Capacity);
            faults.Add($"plant {Quote.Text(rows.Key)} sends {Quote.Number(load)}, over its capacity of {limit}");
        }
        return faults;
    }

    private sealed class PlantUse(PlantNode plant)
    {
        public PlantNode Plant { get; } = plant;

        public int Routes { get; set; }

        public DailyLoad Load { get; set; }

        public double TrunkCost { get; set; }

        /// <summary>By depot, over all days and their repeats.</summary>
        public Dictionary<string, double> Supplied { get; } = [];

        public PlantRow ToRow() => new(Plant.Id, Routes, Load, Plant.Capacity, Plant.OpeningCost, TrunkCost);
    }
}

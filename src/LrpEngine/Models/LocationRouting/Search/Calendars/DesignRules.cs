using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>Which depots and plants may be open together, and at what cost. All are named by their rows.</summary>
internal sealed class DesignRules
{
    private readonly LocationRoutingInstance instance;
    private readonly ILookup<string, int> rowsAt;
    private readonly int[] required;
    private readonly int[] requiredPlants;

    // One of each list must open, for a customer who is tied to it. Those with the least choice come first.
    private readonly int[][] needs;

    public DesignRules(LocationRoutingInstance instance, Workload workload)
    {
        this.instance = instance;
        DepotRows = instance.Depots.IndexById();
        PlantRows = instance.Plants.IndexById();
        CustomerRows = instance.Customers.IndexById();
        Throughput = [.. instance.Depots.Select(ThroughputOf)];
        Depots = [.. DepotRows.Values.Where(row => instance.Depots[row].Status != SiteStatus.Excluded)];
        Plants = [.. PlantRows.Values.Where(row => instance.Plants[row].Status != SiteStatus.Excluded)];
        required = Array.FindAll(Depots, row => instance.Depots[row].Status == SiteStatus.Required);
        requiredPlants = Array.FindAll(Plants, row => instance.Plants[row].Status == SiteStatus.Required);
        rowsAt = Depots.ToLookup(PlaceOf);

        var owed = workload.Days.Select(day => day.Orders.Where(order => MustServe(order.Customer)));
        PeakDemand = owed.Max(orders => orders.Sum(order => order.Demand));
        var ties = owed.SelectMany(orders => orders).Select(order => instance.Customers[order.Customer].Depot);
        needs = [.. ties.OfType<string>().Distinct().Select(LargestNamed).OrderBy(rows => rows.Length)];
    }

    public Dictionary<string, int> DepotRows { get; }

    public Dictionary<string, int> PlantRows { get; }

    public Dictionary<string, int> CustomerRows { get; }

    /// <summary>Those that may open, as are <see cref="Plants"/>.</summary>
    public int[] Depots { get; }

    public int[] Plants { get; }

    /// <summary>For each depot, the most that it can send out in a day; negative if it can have no route.</summary>
    public double[] Throughput { get; }

    /// <summary>The most that must be delivered in one day.</summary>
    public double PeakDemand { get; }

    public string PlaceOf(int depot) => instance.Depots[depot].Place;

    /// <summary>The rows of a depot's site that may open.</summary>
    public IEnumerable<int> SizesOf(int depot) => rowsAt[PlaceOf(depot)];

    public bool HasRoutes(int depot) => Throughput[depot] >= 0;

    public bool MustServe(int customer) => instance.Customers[customer].Terms.SkipCost is null;

    /// <summary>Whether a customer's own tie allows a depot, and the depot can have a route.</summary>
    public bool MayServe(int depot, int customer) =>
        HasRoutes(depot)
        && (instance.Customers[customer].Depot is not { } name || instance.Depots[depot].IsNamed(name));

    /// <summary>A design's row at the site of a depot, if it has one.</summary>
    public int? RowIn(Design design, int depot) =>
        design.Has(depot) ? depot : SizesOf(depot).Where(design.Has).Cast<int?>().FirstOrDefault();

    /// <summary>As much capacity as may be open.</summary>
    public Design Widest() => Allowed(Depots.OrderByDescending(depot => Throughput[depot]), Plants);

    /// <summary>The depots and plants that a plan opens, as far as they are allowed.</summary>
    public Design Of(StatedPlan plan)
    {
        var depots = plan.Routes.Select(route => route.Depot).Concat(plan.OpenDepots);
        var plants = plan.TrunkRoutes.Select(route => route.Plant);
        return Allowed(
            depots.Where(DepotRows.ContainsKey).Select(id => DepotRows[id]),
            plants.Where(PlantRows.ContainsKey).Select(id => PlantRows[id])
        );
    }

    /// <summary>What must open, and as much of a wish as may. It has plants enough for the peak.</summary>
    /// <param name="depots">Where not all may open, the earlier ones do.</param>
    public Design Allowed(IEnumerable<int> depots, IEnumerable<int> plants)
    {
        int[] wished = [.. depots.Distinct().Where(row => instance.Depots[row].Status != SiteStatus.Excluded)];
        var open = required.DistinctBy(PlaceOf).ToDictionary(PlaceOf);
        foreach (int[] need in needs.Where(rows => rows.Length > 0))
            open.TryAdd(PlaceOf(need[0]), wished.FirstOrDefault(need.Contains, need[0]));
        foreach (int depot in wished.Where(HasRoutes))
        {
            if (open.Count < instance.MostDepots)
                open.TryAdd(PlaceOf(depot), depot);
        }

        return new([.. open.Values.Order()], Supplying(plants));
    }

    /// <summary>The depots that routes use, those that must open, and the cheapest others if that is too few.</summary>
    public int[] Open(IEnumerable<int> used)
    {
        int[] open = [.. used.Union(required)];
        if (open.Length >= instance.FewestDepots)
            return [.. open.Order()];
        var cheapest = Depots.OrderBy(depot => instance.Depots[depot].OpeningCost);
        return [.. open.Concat(cheapest.ExceptBy(open.Select(PlaceOf), PlaceOf)).Take(instance.FewestDepots).Order()];
    }

    /// <param name="open">From <see cref="Open"/>.</param>
    /// <param name="plants">Those that routes use.</param>
    public double OpeningCost(int[] open, IEnumerable<int> plants) =>
        open.Sum(depot => instance.Depots[depot].OpeningCost)
        + plants.Union(requiredPlants).Sum(plant => instance.Plants[plant].OpeningCost);

    private int[] Supplying(IEnumerable<int> wished)
    {
        List<int> open = [.. wished.Intersect(Plants).Union(requiredPlants)];
        double capacity = open.Sum(plant => instance.Plants[plant].Capacity);
        foreach (int plant in Plants.Except(open).OrderByDescending(row => instance.Plants[row].Capacity))
        {
            if (open.Count > 0 && CheckedLegs.IsWithin(PeakDemand, capacity))
                break;
            open.Add(plant);
            capacity += instance.Plants[plant].Capacity;
        }

        return [.. open.Order()];
    }

    /// <summary>The rows that a tie means, largest first.</summary>
    private int[] LargestNamed(string name)
    {
        var rows = rowsAt.Contains(name) ? rowsAt[name] : Depots.Where(row => instance.Depots[row].Id == name);
        return [.. rows.Where(HasRoutes).OrderByDescending(row => Throughput[row])];
    }

    private double ThroughputOf(DepotNode depot)
    {
        var kinds = instance.Vehicles.Where(kind => kind.Count != 0 && kind.MayStartFrom(depot)).ToArray();
        if (depot.MaxRoutes == 0 || kinds.Length == 0)
            return -1;
        double byRoutes = depot.MaxRoutes * kinds.Max(DayCapacity) ?? double.PositiveInfinity;
        double byCounts = kinds.Sum(kind => kind.Count * DayCapacity(kind) ?? double.PositiveInfinity);
        bool hasOneTruck = instance.Plants.Count > 0 && !instance.Trunk.Splits;
        double byTrunk = hasOneTruck ? instance.Trunk.Capacity : double.PositiveInfinity;
        return Math.Min(Math.Min(depot.Capacity, byTrunk), Math.Min(byRoutes, byCounts));

        static double DayCapacity(VehicleTerms kind) => kind.Capacity * kind.MaxTrips;
    }
}

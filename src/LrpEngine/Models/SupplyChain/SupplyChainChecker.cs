using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.SupplyChain;

/// <summary>
/// Drives a plan's routes by the user's ids, and lists every rule that they break. It shares no code with the search.
/// </summary>
internal sealed class SupplyChainChecker(SupplyChainInstance instance) : PlanChecker(instance)
{
    private readonly Dictionary<string, int> sites = instance.Sites.IndexById();
    private readonly Dictionary<string, int> products = instance.Products.IndexById();
    private readonly Dictionary<string, Truck> vehicles = instance.Vehicles.ToDictionary(vehicle => vehicle.Id);
    private readonly Dictionary<(int Site, int Product), double> loaded = [];
    private readonly Dictionary<(int Site, int Product), double> unloaded = [];
    private double fixedCost;
    private double distanceCost;
    private double timeCost;
    private double lateCost;
    private double overtimeCost;

    public CheckedPlan Check(StatedPlan plan)
    {
        CheckModel(plan);
        List<CheckedRoute> routes = [];
        OrderedDictionary<string, BaseUse> bases = [];
        HashSet<string?> running = [];
        foreach (var (index, route) in plan.Routes.Index())
        {
            if (route.Vehicle is not null && !running.Add(route.Vehicle))
                Break($"vehicle {Quote.Text(route.Vehicle)} has more than one route");
            if (CheckRoute(route, $"route {index + 1}") is not { } schedule)
                continue;
            routes.Add(schedule);
            var home = instance.Sites[sites[route.Depot]];
            if (!bases.ContainsKey(home.Id))
                bases.Add(home.Id, new BaseUse(new DepotNode(home.Id) { X = home.X, Y = home.Y }));
            bases[home.Id].Add(schedule);
        }
        CheckStocks();
        var shortages = CheckDemands();
        var cost = new CostBreakdown(
            new("vehicles", fixedCost),
            new("distance", distanceCost),
            new("time", timeCost),
            new("lateness", lateCost),
            new("overtime", overtimeCost),
            new("shortage", shortages.Sum(row => row.Cost))
        );
        DepotUse[] open = [.. bases.Values.OrderBy(use => sites[use.Depot.Id])];
        return Conclude(plan, cost, routes, open) with { Tables = [new("shortages", shortages) { IsShown = true }] };
    }

    /// <summary>The rules that one route breaks by itself.</summary>
    public IReadOnlyList<string> FaultsOf(StatedRoute route, string name)
    {
        int before = Broken.Count;
        CheckRoute(route, name);
        return [.. Broken.Skip(before)];
    }

    private DriverSchedule? CheckRoute(StatedRoute route, string name)
    {
        Truck? vehicle = null;
        if (route.Vehicle is null)
            LeaveOut($"{name} has no vehicle");
        else if (!vehicles.TryGetValue(route.Vehicle, out vehicle))
            LeaveOut($"{name} has the vehicle {Quote.Text(route.Vehicle)}, which is not in vehicles");
        string[] unknown = [.. route.Stops.Prepend(route.Depot).Where(id => !sites.ContainsKey(id))];
        foreach (string id in unknown)
            LeaveOut($"{name} stops at {Quote.Text(id)}, which is not a site");
        int given = route.Cargo?.Count ?? 0;
        if (given != route.Stops.Count)
            LeaveOut($"{name} has {route.Stops.Count} stops, but cargo for {given}");
        if (vehicle is null || unknown.Length > 0 || given != route.Stops.Count)
            return null;
        if (route.Stops.Count == 0)
            Break($"{name} has no stop");
        if (!vehicle.Bases.Contains(sites[route.Depot]))
            Break($"{name} starts at {Quote.Text(route.Depot)}, which is not a base of {Quote.Text(vehicle.Id)}");
        var trip = new Trip(name, vehicle, sites[route.Depot], instance.Sites[sites[route.Depot]].Earliest);
        Drive(route, trip);
        CheckReturn(trip);
        return Price(route, trip);
    }

    private void Drive(StatedRoute route, Trip trip)
    {
        var legs = new CheckedLegs(instance.Distances, trip.Vehicle.Speed);
        int here = trip.Home;
        Serve(trip, here, route.StartCargo);
        for (int stop = 0; stop < route.Stops.Count; stop++)
        {
            DriveTo(sites[route.Stops[stop]]);
            Serve(trip, here, route.Cargo?[stop]);
        }
        DriveTo(trip.Home);
        double end = trip.Begins + trip.Time;
        trip.Stops.Add(new(route.Depot, Arrival: end, Start: end, Departure: end, Late: 0, Weight: 0, Volume: 0));

        void DriveTo(int next)
        {
            if (legs.Between(instance.Sites[here], instance.Sites[next]) is { } leg)
            {
                trip.Length += leg.Length;
                trip.Time += leg.Time;
            }
            else
            {
                LeaveOut($"{trip.Name} drives from {SiteName(here)} to {SiteName(next)}, where there is no road");
            }
            here = next;
        }
    }

    /// <summary>One stop, from the arrival to the departure.</summary>
    private void Serve(Trip trip, int row, IReadOnlyDictionary<string, double>? cargo)
    {
        var site = instance.Sites[row];
        var vehicle = trip.Vehicle;
        if (!vehicle.MayStop(row, trip.Home))
        {
            Break(
                $"{trip.Name} stops at {SiteName(row)}, "
                    + $"which is not among the allowedSites of {Quote.Text(vehicle.Id)}"
            );
        }
        double arrival = trip.Time;
        double start = Math.Max(arrival, site.Earliest - trip.Begins);
        trip.Waits += start - arrival;
        double late = CheckWindow(trip, site, start);
        trip.Time = start + site.StopTime + Handle(trip, row, cargo);
        double weight = CheckAboard(trip, row, product => product.Weight, vehicle.WeightCapacity, "weight");
        double volume = CheckAboard(trip, row, product => product.Volume, vehicle.VolumeCapacity, "volume");
        double begins = trip.Begins;
        trip.Stops.Add(new(site.Id, begins + arrival, begins + start, begins + trip.Time, late, weight, volume));
    }

    /// <summary>Prices or refuses a late start of service, and returns how late it is.</summary>
    private double CheckWindow(Trip trip, SupplyNode site, double start)
    {
        double past = start - (site.Latest - trip.Begins);
        double late = past > PointInTime.Slack(site.Latest) ? past : 0;
        if (site.LateCost is { } rate)
            trip.LateCost += rate * Math.Max(0, past);
        else if (late > 0)
            Break($"{trip.Name} starts service at {Quote.Text(site.Id)} {After(trip.Begins + start, site.Latest)}");
        return late;
    }

    /// <summary>Calendar times may differ in fewer digits than a message shows.</summary>
    private static string After(double start, double latest) =>
        Quote.Number(start) == Quote.Number(latest)
            ? $"{Quote.Number(start - latest)} after its latest of {Quote.Number(latest)}"
            : $"at {Quote.Number(start)}, after its latest of {Quote.Number(latest)}";

    /// <summary>Moves one stop's cargo, and returns the time that it takes.</summary>
    private double Handle(Trip trip, int row, IReadOnlyDictionary<string, double>? cargo)
    {
        if (cargo is null)
            return 0;
        var site = instance.Sites[row];
        double time = 0;
        foreach (var (id, quantity) in cargo)
        {
            if (!products.TryGetValue(id, out int product))
            {
                LeaveOut($"{trip.Name} moves {Quote.Text(id)}, which is not a product");
                continue;
            }
            if (quantity == 0)
                continue;
            bool isLoading = quantity > 0;
            if (isLoading)
                Load(trip, (row, product), quantity);
            else
                Unload(trip, (row, product), -quantity);
            time += Math.Abs(quantity) * (isLoading ? site.LoadTime : site.UnloadTime);

            bool isFirstOfItsKind = trip.Moves.Add((row, product, isLoading));
            if (isFirstOfItsKind && trip.Moves.Contains((row, product, !isLoading)))
                Break($"{trip.Name} both loads and unloads {Name((row, product))}");
        }
        return time;
    }

    private void Load(Trip trip, (int Site, int Product) key, double quantity)
    {
        var before = trip.Cargo.GetValueOrDefault(key.Product);
        trip.Cargo[key.Product] = before with { Loaded = before.Loaded + quantity };
        loaded[key] = loaded.GetValueOrDefault(key) + quantity;
    }

    private void Unload(Trip trip, (int Site, int Product) key, double quantity)
    {
        var before = trip.Cargo.GetValueOrDefault(key.Product);
        var after = before with { Unloaded = before.Unloaded + quantity };
        trip.Cargo[key.Product] = after;
        unloaded[key] = unloaded.GetValueOrDefault(key) + quantity;
        if (!CheckedLegs.IsWithin(after.Unloaded, after.Loaded))
            Break(
                $"{trip.Name} unloads {Quote.Number(quantity)} of {Name(key)}, but holds {Quote.Number(before.Aboard)}"
            );
    }

    /// <summary>Returns the weight or the volume that is on board, and holds it against the vehicle's limit.</summary>
    private double CheckAboard(Trip trip, int row, Func<Commodity, double> perUnit, double capacity, string measure)
    {
        double amount = 0;
        foreach (var (product, tally) in trip.Cargo)
            amount += perUnit(instance.Products[product]) * tally.Aboard;
        if (!CheckedLegs.IsWithin(amount, capacity))
        {
            Break(
                $"{trip.Name} leaves {SiteName(row)} with a {measure} of {Quote.Number(amount)}, "
                    + $"over the {measure}Capacity of {Quote.Number(capacity)}"
            );
        }
        return amount;
    }

    /// <summary>A vehicle comes home empty, and in time unless it may run over.</summary>
    private void CheckReturn(Trip trip)
    {
        foreach (var (product, tally) in trip.Cargo)
        {
            if (tally.Aboard > 0)
                Break($"{trip.Name} ends with {Quote.Number(tally.Aboard)} of {ProductName(product)} on board");
        }
        var vehicle = trip.Vehicle;
        if (vehicle.OvertimeCost is not null || CheckedLegs.IsWithin(trip.Time, vehicle.MaxDuration))
            return;
        Break(
            $"{trip.Name} takes {Quote.Number(trip.Time)}, "
                + $"over the maxDuration of {Quote.Number(vehicle.MaxDuration)}"
                + Waiting.Blame(vehicle, instance.Sites[trip.Home], trip.Time, trip.Waits)
        );
    }

    private DriverSchedule Price(StatedRoute route, Trip trip)
    {
        var vehicle = trip.Vehicle;
        double duration = trip.Time;
        double overtime = Math.Max(0, duration - vehicle.MaxDuration);
        double forDistance = vehicle.CostPerDistance * trip.Length;
        double forTime = vehicle.CostPerTime * duration;
        double forOvertime = (vehicle.OvertimeCost ?? 0) * overtime;
        fixedCost += vehicle.FixedCost;
        distanceCost += forDistance;
        timeCost += forTime;
        lateCost += trip.LateCost;
        overtimeCost += forOvertime;
        double delivered = trip.Cargo.Values.Sum(tally => tally.Unloaded);
        return new(route, delivered, trip.Length, duration, trip.Stops)
        {
            Fullness = Fullness(vehicle, trip.Stops),
            Overtime = CheckedLegs.IsWithin(duration, vehicle.MaxDuration) ? 0 : overtime,
            Cost = vehicle.FixedCost + forDistance + forTime + trip.LateCost + forOvertime,
        };
    }

    private static double Fullness(Truck vehicle, List<ScheduledStop> stops)
    {
        if (double.IsInfinity(vehicle.WeightCapacity) && double.IsInfinity(vehicle.VolumeCapacity))
            return double.NaN;
        return stops.Max(stop => Math.Max(stop.Weight / vehicle.WeightCapacity, stop.Volume / vehicle.VolumeCapacity));
    }

    private void CheckStocks()
    {
        var stocks = instance.Stocks.ToDictionary(stock => (stock.Site, stock.Product), stock => stock.Quantity);
        foreach (var (key, quantity) in loaded)
        {
            double stock = stocks.GetValueOrDefault(key);
            if (!CheckedLegs.IsWithin(quantity, stock))
                Break($"{Quote.Number(quantity)} of {Name(key)} is loaded, over the stock of {Quote.Number(stock)}");
        }
    }

    private List<ShortageRow> CheckDemands()
    {
        List<ShortageRow> shortages = [];
        foreach (var demand in instance.Demands)
        {
            var key = (demand.Site, demand.Product);
            unloaded.Remove(key, out double quantity);
            if (CheckedLegs.AreEqual(demand.Quantity, quantity))
                continue;
            double missing = demand.Quantity - quantity;
            if (missing > 0 && demand.ShortageCost is { } rate)
            {
                string site = instance.Sites[demand.Site].Id;
                shortages.Add(new(site, instance.Products[demand.Product].Id, missing, rate * missing));
            }
            else
            {
                Break(
                    $"{Quote.Number(quantity)} of {Name(key)} is unloaded, "
                        + $"but the demand is {Quote.Number(demand.Quantity)}"
                );
            }
        }
        foreach (var (key, quantity) in unloaded)
            Break($"{Quote.Number(quantity)} of {Name(key)} is unloaded, but there is no demand");
        return shortages;
    }

    private string SiteName(int site) => Quote.Text(instance.Sites[site].Id);

    private string ProductName(int product) => Quote.Text(instance.Products[product].Id);

    private string Name((int Site, int Product) key) => $"{ProductName(key.Product)} at {SiteName(key.Site)}";

    /// <summary>What a vehicle has loaded and unloaded of one product so far.</summary>
    private readonly record struct Tally(double Loaded, double Unloaded)
    {
        public double Aboard => CheckedLegs.IsWithin(Loaded, Unloaded) ? 0 : Loaded - Unloaded;
    }

    /// <summary>A vehicle on its way along a route.</summary>
    /// <param name="Name">What messages call the route.</param>
    /// <param name="Begins">The time on the clock at which it starts.</param>
    private sealed record Trip(string Name, Truck Vehicle, int Home, double Begins)
    {
        /// <summary>Since it began, so that a calendar date does not round a duration.</summary>
        public double Time { get; set; }

        public double Waits { get; set; }

        public double Length { get; set; }

        public double LateCost { get; set; }

        public List<ScheduledStop> Stops { get; } = [];

        /// <summary>By product.</summary>
        public Dictionary<int, Tally> Cargo { get; } = [];

        public HashSet<(int Site, int Product, bool IsLoading)> Moves { get; } = [];
    }
}

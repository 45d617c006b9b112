using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.SupplyChain;

/// <summary>
/// Drives a plan's routes by the user's ids, and lists every rule that they break. It shares no code with the search.
/// </summary>
internal sealed class SupplyChecker(SupplyChainInstance problem) : PlanChecker(problem)
{
    private readonly Dictionary<string, int> sites = problem.Sites.IndexById();
    private readonly Dictionary<string, int> products = problem.Products.IndexById();
    private readonly Dictionary<string, Truck> vehicles = problem.Vehicles.ToDictionary(vehicle => vehicle.Id);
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
        OrderedDictionary<string, DepotUse> bases = [];
        HashSet<string?> running = [];
        foreach (var (index, route) in plan.Routes.Index())
        {
            if (route.Vehicle is not null && !running.Add(route.Vehicle))
                Break($"vehicle {Quote.Text(route.Vehicle)} has more than one route");
            if (CheckRoute(route, $"route {index + 1}") is not { } schedule)
                continue;
            routes.Add(schedule);
            var home = problem.Sites[sites[route.Depot]];
            if (!bases.TryGetValue(home.Id, out var use))
                bases[home.Id] = use = new(new(home.Id) { X = home.X, Y = home.Y });
            use.AddRoute(route.Stops.Count, schedule.Load, schedule.Cost);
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
        return Drive(route, name, vehicle);
    }

    private DriverSchedule Drive(StatedRoute route, string name, Truck vehicle)
    {
        var legs = new CheckedLegs(problem.Distances, vehicle.Speed);
        var hold = new Hold();
        int home = sites[route.Depot];

        // Time counts from the route's start, so that a calendar date does not round its duration.
        double begins = problem.Sites[home].Earliest;
        double time = 0;
        double waits = 0;
        double length = 0;
        double lateness = 0;
        List<ScheduledStop> stops = [];
        for (int stop = 0; stop <= route.Stops.Count; stop++)
        {
            int row = stop == 0 ? home : sites[route.Stops[stop - 1]];
            var site = problem.Sites[row];
            var next = problem.Sites[stop < route.Stops.Count ? sites[route.Stops[stop]] : home];
            string at = Quote.Text(site.Id);
            if (!vehicle.MayStop(row, home))
                Break($"{name} stops at {at}, which is not among the allowedSites of {Quote.Text(vehicle.Id)}");
            double start = Math.Max(time, site.Earliest - begins);
            double past = start - (site.Latest - begins);
            double late = past > PointInTime.Slack(site.Latest) ? past : 0;
            waits += start - time;
            if (site.LateCost is { } rate)
                lateness += rate * Math.Max(0, past);
            else if (late > 0)
                Break($"{name} starts service at {at} {After(begins + start, site.Latest)}");
            double leaves =
                start
                + site.StopTime
                + Handle(
                    (stop == 0 ? route.StartCargo : route.Cargo?[stop - 1]) ?? new Dictionary<string, double>(),
                    row,
                    hold,
                    name
                );
            double weight = Aboard(hold, product => product.Weight, vehicle.WeightCapacity, "weight");
            double volume = Aboard(hold, product => product.Volume, vehicle.VolumeCapacity, "volume");
            stops.Add(new(site.Id, begins + time, begins + start, begins + leaves, late, weight, volume));
            time = leaves;
            if (legs.Between(site, next) is { } leg)
            {
                length = length + leg.Length;
                time = time + leg.Time;
            }
            else
                LeaveOut($"{name} drives from {at} to {Quote.Text(next.Id)}, where there is no road");

            double Aboard(Hold hold, Func<Commodity, double> measure, double capacity, string what)
            {
                double amount = hold.Totals.Sum(each => measure(problem.Products[each.Key]) * Hold.Left(each.Value));
                if (!CheckedLegs.IsWithin(amount, capacity))
                    Break(
                        $"{name} leaves {at} with a {what} of {Quote.Number(amount)}, over the {what}Capacity of {Quote.Number(capacity)}"
                    );
                return amount;
            }
        }
        stops.Add(new(route.Depot, begins + time, begins + time, begins + time, 0, 0, 0));
        foreach (var (product, totals) in hold.Totals.Where(each => Hold.Left(each.Value) > 0))
            Break(
                $"{name} ends with {Quote.Number(Hold.Left(totals))} of {Quote.Text(problem.Products[product].Id)} on board"
            );
        double duration = time;
        double overtime = Math.Max(0, duration - vehicle.MaxDuration);
        double overtimePay = (vehicle.OvertimeCost ?? 0) * overtime;
        if (vehicle.OvertimeCost is null && !CheckedLegs.IsWithin(duration, vehicle.MaxDuration))
            Break(
                $"{name} takes {Quote.Number(duration)}, over the maxDuration of "
                    + Quote.Number(vehicle.MaxDuration)
                    + Waiting.Blame(vehicle, problem.Sites[home], duration, waits)
            );
        fixedCost = fixedCost + vehicle.FixedCost;
        distanceCost = distanceCost + vehicle.CostPerDistance * length;
        timeCost = timeCost + vehicle.CostPerTime * duration;
        lateCost = lateCost + lateness;
        overtimeCost = overtimeCost + overtimePay;
        return new(route, hold.Totals.Sum(each => each.Value.Out), length, duration, stops)
        {
            Fullness = double.IsInfinity(Math.Min(vehicle.WeightCapacity, vehicle.VolumeCapacity))
                ? double.NaN
                : stops.Max(stop =>
                    Math.Max(stop.Weight / vehicle.WeightCapacity, stop.Volume / vehicle.VolumeCapacity)
                ),
            Overtime = CheckedLegs.IsWithin(duration, vehicle.MaxDuration) ? 0 : overtime,
            Cost =
                vehicle.FixedCost
                + vehicle.CostPerDistance * length
                + vehicle.CostPerTime * duration
                + lateness
                + overtimePay,
        };
    }

    /// <summary>Calendar times may differ in fewer digits than a message shows.</summary>
    private static string After(double start, double latest) =>
        Quote.Number(start) == Quote.Number(latest)
            ? $"{Quote.Number(start - latest)} after its latest of {Quote.Number(latest)}"
            : $"at {Quote.Number(start)}, after its latest of {Quote.Number(latest)}";

    /// <summary>Moves one stop's cargo, and returns the time that it takes.</summary>
    private double Handle(IReadOnlyDictionary<string, double> cargo, int row, Hold hold, string name)
    {
        var site = problem.Sites[row];
        double time = 0.0;
        foreach (var (id, quantity) in cargo)
        {
            if (!products.TryGetValue(id, out int product))
                LeaveOut($"{name} moves {Quote.Text(id)}, which is not a product");
            else if (quantity != 0)
            {
                var ((sumIn, sumOut), ledger) = (
                    hold.Totals.GetValueOrDefault(product),
                    quantity > 0 ? loaded : unloaded
                );
                var now = hold.Totals[product] = (
                    In: sumIn + Math.Max(quantity, 0),
                    Out: sumOut + Math.Max(-quantity, 0)
                );
                ledger[(row, product)] = ledger.GetValueOrDefault((row, product)) + Math.Abs(quantity);
                time += Math.Abs(quantity) * (quantity > 0 ? site.LoadTime : site.UnloadTime);
                if (quantity < 0 && !CheckedLegs.IsWithin(now.Out, now.In))
                    Break(
                        $"{name} unloads {Quote.Number(-quantity)} of {Quote.Text(id)} at {Quote.Text(site.Id)}, "
                            + $"but holds {Quote.Number(Hold.Left((sumIn, sumOut)))}"
                    );
                if (hold.Moves.Add((row, product, quantity > 0)) && hold.Moves.Contains((row, product, quantity < 0)))
                    Break($"{name} both loads and unloads {Quote.Text(id)} at {Quote.Text(site.Id)}");
            }
        }
        return time;
    }

    private void CheckStocks()
    {
        var stocks = problem.Stocks.ToDictionary(stock => (stock.Site, stock.Product), stock => stock.Quantity);
        foreach (
            var (key, quantity) in loaded.Where(each =>
                !CheckedLegs.IsWithin(each.Value, stocks.GetValueOrDefault(each.Key))
            )
        )
            Break(
                $"{Quote.Number(quantity)} of {Name(key)} is loaded, over the stock of {Quote.Number(stocks.GetValueOrDefault(key))}"
            );
    }

    private List<ShortageRow> CheckDemands()
    {
        List<ShortageRow> shortages = [];
        foreach (var demand in problem.Demands)
        {
            var key = (demand.Site, demand.Product);
            unloaded.Remove(key, out double quantity);
            double missing = demand.Quantity - quantity;
            if (CheckedLegs.IsWithin(demand.Quantity, quantity) && CheckedLegs.IsWithin(quantity, demand.Quantity))
                continue;
            if (missing > 0 && demand.ShortageCost is { } rate)
                shortages.Add(
                    new(problem.Sites[demand.Site].Id, problem.Products[demand.Product].Id, missing, rate * missing)
                );
            else
                Break(
                    $"{Quote.Number(quantity)} of {Name(key)} is unloaded, but the demand is {Quote.Number(demand.Quantity)}"
                );
        }
        foreach (var (key, quantity) in unloaded)
            Break($"{Quote.Number(quantity)} of {Name(key)} is unloaded, but there is no demand");
        return shortages;
    }

    private string Name((int Site, int Product) key) =>
        $"{Quote.Text(problem.Products[key.Product].Id)} at {Quote.Text(problem.Sites[key.Site].Id)}";

    /// <summary>What one vehicle has loaded and unloaded so far.</summary>
    private sealed class Hold
    {
        public Dictionary<int, (double In, double Out)> Totals { get; } = [];

        public HashSet<(int Site, int Product, bool IsLoaded)> Moves { get; } = [];

        public static double Left((double In, double Out) totals) =>
            CheckedLegs.IsWithin(totals.In, totals.Out) ? 0 : totals.In - totals.Out;
    }
}

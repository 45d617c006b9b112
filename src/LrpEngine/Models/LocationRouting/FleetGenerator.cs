using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting;

/// <summary>
/// Gives a generated problem hours, kinds of vehicle and the other rules of a fleet. It always has a plan: each
/// customer can have a route of its own from its nearest depot, in the first kind, of which there are as many as are
/// needed.
/// </summary>
/// <param name="WindowHours">How long a customer's window is; 0 for none.</param>
/// <param name="Kinds">0 for the one vehicle.</param>
/// <param name="HasAllRules">
/// Whether to add volumes, pickups, trips, and the rules that only some customers have.
/// </param>
internal sealed record FleetGenerator(double WindowHours, int Kinds, bool HasAllRules, long Seed)
{
    public const double NarrowWindow = 2;
    public const double WideWindow = 5;

    // In hours. No customer is more than the longest drive from a depot, so one who is served alone is reached within
    // the earliest window, even with goods that are ready late, and the vehicle is back in time from the last.
    private const double DepotsOpen = 6;
    private const double DepotsClose = 21;
    private const double ShopsOpen = 8;
    private const double ShopsClose = 18;
    private const double LateGoods = 7;
    private const double LongestDrive = 2.5;
    private const double LongestRoute = 9;
    private const double ServiceTime = 0.25;
    private const double LoadTime = 0.25;
    private const double UnloadTime = 0.005;
    private const double WindowStartStep = 0.5;

    // Neighbours are then about ten minutes apart, so that a route takes most of a day and windows bind.
    private const double LeastSpeed = 40;

    // Capacities run from this much below the one vehicle's to as much above. Costs grow with their square root, so a
    // large kind is the cheaper when it is full.
    private const double CapacitySpread = 1.0 / 3;
    private const double LargestTimeFactor = 1.2;

    // The part of the customers where only the first kind may call, and the part that has each of the other rules.
    private const double NarrowStreetShare = 0.15;
    private const double RuleShare = 0.1;

    // A customer's volume for each unit of demand is within half of this, so either limit may be the one that binds.
    private const double VolumePerLoad = 0.1;

    // In fixed costs of a route. A skip costs about as much as a stop far from the depot.
    private const double CostPerTime = 0.25;
    private const double OwnershipCost = 0.5;
    private const double SkipCost = 2;

    // A customer's reach, in distances to its nearest depot.
    private const double Reach = 3;

    // The longest route, in longest drives: there, back, and as much again between its stops.
    private const double DrivesPerRoute = 3;

    public bool AddsRules => IsTimed || Kinds > 0;

    private bool IsTimed => WindowHours > 0 || HasAllRules;

    /// <param name="tables">With one vehicle, and sites in the plane.</param>
    public void AddTo(ProblemTables tables)
    {
        string windows = WindowHours > 0 ? $"-{WindowHours}h" : "";
        string kinds = Kinds > 0 ? $"-{Kinds}kinds" : "";
        tables.Set("name", tables.Text("name") + windows + kinds + (HasAllRules ? "-all" : ""));
        var customers = tables["customers"];
        double[] ways = MakeRoomAtNearestDepots(customers, tables["depots"]);
        double speed = Math.Max(LeastSpeed, Math.Ceiling(ways.DefaultIfEmpty().Max() / LongestDrive));
        if (IsTimed)
            AddDepotHours(tables, speed);
        AddVehicles(tables, speed);

        // A stream of its own, so that no rule is tied to a position.
        var random = Rng.FromSeed(~Seed);
        NumberColumn demands = customers.Numbers("demand");
        for (int row = 0; row < customers.Rows; row++)
        {
            var customer = new NewRow(customers, row);
            if (IsTimed)
                customer.With("serviceTime", ServiceTime);
            if (WindowHours > 0)
                AddWindow(customer, ref random);
            if (Kinds > 1 && random.Chance(NarrowStreetShare))
                customer.With("vehicles", KindId(0));
            if (HasAllRules)
                AddOtherRules(customer, demands[row] ?? 0, ways[row], ref random);
        }
    }

    private static string KindId(int kind) => $"V{kind + 1}";

    private static Point[] PointsOf(Table sites)
    {
        NumberColumn x = sites.Numbers("x");
        NumberColumn y = sites.Numbers("y");
        return
        [
            .. Enumerable.Range(0, sites.Rows).Select(row => new Point((float)(x[row] ?? 0), (float)(y[row] ?? 0), 0)),
        ];
    }

    /// <summary>
    /// Enlarges the few depots that cannot hold all who are nearest to them. Returns how far each customer is.
    /// </summary>
    private static double[] MakeRoomAtNearestDepots(Table customers, Table depots)
    {
        var depotPoints = PointsOf(depots);
        var tree = new KdTree(depotPoints, [.. Enumerable.Range(0, depots.Rows)]);
        var loads = new double[depots.Rows];
        var ways = new double[customers.Rows];
        NumberColumn demands = customers.Numbers("demand");
        Span<int> nearest = stackalloc int[1];
        foreach (var (row, point) in PointsOf(customers).Index())
        {
            tree.Nearest(point, nearest);
            loads[nearest[0]] += demands[row] ?? 0;

            // One more covers what floats lose.
            ways[row] = Math.Ceiling(point.DistanceTo(depotPoints[nearest[0]])) + 1;
        }
        NumberColumn capacities = depots.Numbers("capacity");
        for (int row = 0; row < depots.Rows; row++)
            new NewRow(depots, row).With("capacity", Math.Max(loads[row], capacities[row] ?? 0));
        return ways;
    }

    private static void AddOtherRules(NewRow customer, double demand, double way, ref Rng random)
    {
        double volume = VolumePerLoad * demand;
        customer.With("volume", random.Between(volume / 2, volume * 3 / 2, decimals: 2)).With("unloadTime", UnloadTime);
        if (random.Chance(RuleShare))
            customer.With("pickup", random.Between(1, demand, decimals: 0)).With("pickupVolume", Math.Round(volume, 2));
        if (random.Chance(RuleShare))
            customer.With("ready", LateGoods);
        if (random.Chance(RuleShare))
            customer.With("skipCost", random.Between(0, SkipCost * LocationRoutingGenerator.FixedCost, decimals: 0));
        if (random.Chance(RuleShare))
            customer.With("split", true);
        if (random.Chance(RuleShare))
            customer.With("maxDepotDistance", Reach * Math.Max(way, LeastSpeed));
        if (random.Chance(RuleShare))
            customer.With("maxDepotTime", LongestDrive * LargestTimeFactor);
    }

    private void AddWindow(NewRow customer, ref Rng random)
    {
        int starts = 1 + (int)((ShopsClose - ShopsOpen - WindowHours) / WindowStartStep);
        double start = ShopsOpen + WindowStartStep * random.Below(starts);
        customer.With("earliest", start).With("latest", start + WindowHours);
    }

    private void AddDepotHours(ProblemTables tables, double speed)
    {
        tables.Set("distance.speed", speed);
        var depots = tables["depots"];
        depots.HasClockTimes = true;
        for (int row = 0; row < depots.Rows; row++)
        {
            var depot = new NewRow(depots, row).With("earliest", DepotsOpen).With("latest", DepotsClose);
            if (HasAllRules)
                depot.With("loadTime", LoadTime);
        }
    }

    private void AddVehicles(ProblemTables tables, double speed)
    {
        if (Kinds == 0)
        {
            AddLimits(new(tables.Settings, 0), "vehicle.", size: 1, speed);
            return;
        }
        foreach (string setting in (string[])["vehicle.capacity", "vehicle.fixedCost"])
            tables.Settings.Clear(0, tables.Settings.Schema.IndexOf(setting));
        double demand = tables["customers"].Values("demand").Sum();
        for (int kind = 0; kind < Kinds; kind++)
            AddKind(tables["vehicles"].Add(), kind, demand, speed);
    }

    /// <summary>
    /// All but the first are slower, and there are only enough of each for an equal part of the demand.
    /// </summary>
    private void AddKind(NewRow row, int kind, double demand, double speed)
    {
        double rank = Kinds == 1 ? 0.5 : kind / (Kinds - 1.0);
        double size = double.Lerp(1 - CapacitySpread, 1 + CapacitySpread, rank);
        double capacity = Math.Round(size * LocationRoutingGenerator.VehicleCapacity);
        row.With("id", KindId(kind))
            .With("capacity", capacity)
            .With("fixedCost", Math.Round(LocationRoutingGenerator.FixedCost * Math.Sqrt(size), 1))
            .With("costPerDistance", Math.Round(Math.Sqrt(size), 2));
        AddLimits(row, group: "", size, speed);
        if (kind == 0)
            return;
        row.With("count", Math.Ceiling(demand / Kinds / capacity));
        if (IsTimed)
            row.With("timeFactor", Math.Round(double.Lerp(1, LargestTimeFactor, rank), 2));
        if (HasAllRules && kind == 1)
            row.With("returns", false);
    }

    /// <param name="group">What the names of the vehicle's fields begin with.</param>
    /// <param name="size">Its capacity, as a multiple of the one vehicle's.</param>
    private void AddLimits(NewRow vehicle, string group, double size, double speed)
    {
        if (IsTimed)
            vehicle.With(group + "maxDuration", LongestRoute);
        if (!HasAllRules)
            return;
        vehicle
            .With(
                group + "volumeCapacity",
                Math.Round(VolumePerLoad * size * LocationRoutingGenerator.VehicleCapacity, 1)
            )
            .With(group + "costPerTime", CostPerTime * LocationRoutingGenerator.FixedCost)
            .With(group + "ownershipCost", OwnershipCost * LocationRoutingGenerator.FixedCost)
            .With(group + "maxDistance", DrivesPerRoute * LongestDrive * speed)
            .With(group + "maxTrips", 2);
    }
}

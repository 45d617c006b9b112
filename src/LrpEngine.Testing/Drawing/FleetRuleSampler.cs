namespace LrpEngine.Testing.Drawing;

/// <summary>
/// Adds a random mix of the rules of a fleet to a location-routing problem. Each rule is in the mix or not, and then
/// some rows have it.
/// </summary>
internal sealed class FleetRuleSampler : ProblemSampler
{
    private const double RowChance = 0.6;

    // A leg takes up to about 80 at this speed, and a day lasts about 300.
    private const double Speed = 2;

    private readonly bool isRoomy;
    private readonly HashSet<FleetRule> mix;
    private readonly bool hasUsualSpeed;

    /// <param name="isRoomy">The first kind of vehicle can then serve everyone from the first depot.</param>
    public FleetRuleSampler(int seed, bool isRoomy)
        : base(~seed)
    {
        this.isRoomy = isRoomy;

        // Few rules hide no fault of each other, and many show faults between them.
        double ruleChance = Between(0.1, 0.6);
        mix = [.. Enum.GetValues<FleetRule>().Where(_ => Chance(ruleChance))];
        hasUsualSpeed = Chance(0.3);
    }

    private enum FleetRule
    {
        Kinds,
        TimeCost,
        Ownership,
        Volumes,
        Pickups,
        MaxDistance,
        Counts,
        Shifts,
        Bases,
        Trips,
        OpenRoutes,
        TimeFactors,
        Windows,
        Ready,
        Unloading,
        Skipping,
        Splitting,
        Access,
        Reach,
        DepotHours,
        Loading,
        Decimals,
    }

    private double? SpeedOfFirst => hasUsualSpeed ? null : Speed;

    public LocationRoutingProblem AddTo(LocationRoutingProblem plain)
    {
        bool hasKinds = mix.Contains(FleetRule.Kinds) || mix.Contains(FleetRule.Access);
        int count = hasKinds ? 1 + Below(3) : 1;
        VehicleType[] kinds = [.. Enumerable.Range(0, count).Select(number => DrawKind(number, plain))];
        return plain with
        {
            Vehicle = hasKinds ? new() { Capacity = double.PositiveInfinity } : AsOnlyVehicle(kinds[0]),
            Vehicles = hasKinds ? kinds : [],
            Depots = [.. plain.Depots.Select(WithHours)],
            Customers = [.. plain.Customers.Select(customer => WithTerms(customer, kinds))],
            Distance = (plain.Distance ?? new()) with
            {
                Decimals = If(FleetRule.Decimals, 1 + Below(3)),
                Speed = hasUsualSpeed ? Speed : null,
            },
        };
    }

    private static Vehicle AsOnlyVehicle(VehicleType kind) =>
        new()
        {
            Capacity = kind.Capacity ?? double.PositiveInfinity,
            FixedCost = kind.FixedCost,
            CostPerDistance = kind.CostPerDistance,
            MaxDuration = kind.MaxDuration,
            Speed = kind.Speed,
            CostPerTime = kind.CostPerTime,
            OwnershipCost = kind.OwnershipCost,
            VolumeCapacity = kind.VolumeCapacity,
            MaxDistance = kind.MaxDistance,
            Count = kind.Count,
            Earliest = kind.Earliest,
            Latest = kind.Latest,
            Depot = kind.Depot,
            MaxTrips = kind.MaxTrips,
            Returns = kind.Returns,
            TimeFactor = kind.TimeFactor,
        };

    private T? If<T>(FleetRule rule, T value)
        where T : struct => Has(rule) ? value : null;

    private bool Has(FleetRule rule) => mix.Contains(rule) && Chance(RowChance);

    /// <summary>The first is the problem's own vehicle.</summary>
    private VehicleType DrawKind(int number, LocationRoutingProblem plain)
    {
        bool isFirst = number == 0;
        var kind = new VehicleType
        {
            Id = $"V{number}",
            Capacity = isFirst ? plain.Vehicle.Capacity : Maybe(Between(10, 60), 0.9),
            FixedCost = isFirst ? plain.Vehicle.FixedCost : Maybe(Between(0, 60)),
            CostPerDistance = isFirst ? plain.Vehicle.CostPerDistance : Maybe(OrZero(0.2, 3)),
            MaxDuration = isFirst ? plain.Vehicle.MaxDuration : Maybe(Between(60, 260), 0.4),
            Speed = isFirst ? SpeedOfFirst : Between(Speed / 2, 2 * Speed),
            CostPerTime = If(FleetRule.TimeCost, Between(0, 2)),
            OwnershipCost = If(FleetRule.Ownership, Between(0, 80)),
            VolumeCapacity = If(FleetRule.Volumes, Between(10, 25)),
            MaxTrips = If(FleetRule.Trips, 2 + Below(2)),
            Returns = If(FleetRule.OpenRoutes, false),
        };
        if (isRoomy && isFirst)
            return kind;
        return kind with
        {
            MaxDistance = If(FleetRule.MaxDistance, Between(90, 300)),
            Count = If(FleetRule.Counts, Below(3 + plain.Customers.Count / 3)),
            Earliest = If(FleetRule.Shifts, Between(0, 70)),
            Latest = If(FleetRule.Shifts, Between(130, 330)),
            Depot = Has(FleetRule.Bases) ? plain.Depots[Below(plain.Depots.Count)].Id : null,
            TimeFactor = If(FleetRule.TimeFactors, Between(0.6, 1.5)),
        };
    }

    private Depot WithHours(Depot depot, int number)
    {
        bool isEasy = isRoomy && number == 0;
        return depot with
        {
            Earliest = If(FleetRule.DepotHours, Between(0, isEasy ? 20 : 60)),
            Latest = isEasy ? null : If(FleetRule.DepotHours, Between(130, 330)),
            LoadTime = If(FleetRule.Loading, Between(0, 10)),
        };
    }

    private Customer WithTerms(Customer customer, VehicleType[] kinds)
    {
        double opens = Between(isRoomy ? 110 : 20, 190);
        bool isSplit = Has(FleetRule.Splitting);

        // A split customer may need more than a vehicle carries.
        bool isLarge = isSplit && !isRoomy && Chance(0.3);
        return customer with
        {
            Demand = isLarge ? 3 * customer.Demand : customer.Demand,
            Volume = If(FleetRule.Volumes, OrZero(1, 10)),
            Pickup = If(FleetRule.Pickups, OrZero(1, 19)),
            PickupVolume = mix.Contains(FleetRule.Volumes) ? If(FleetRule.Pickups, Between(0, 10)) : null,
            Earliest = If(FleetRule.Windows, opens),
            Latest = If(FleetRule.Windows, Between(opens + 10, opens + 70)),
            Ready = If(FleetRule.Ready, Between(0, isRoomy ? 30 : 90)),
            UnloadTime = If(FleetRule.Unloading, Between(0, isRoomy ? 0.5 : 2)),
            SkipCost = If(FleetRule.Skipping, OrZero(10, 200)),
            Split = isSplit ? true : null,
            Vehicles = Has(FleetRule.Access) ? SomeOf(kinds) : null,
            MaxDepotDistance = If(FleetRule.Reach, Between(isRoomy ? 160 : 40, 170)),
            MaxDepotTime = If(FleetRule.Reach, Between(isRoomy ? 80 : 20, 90)),
        };
    }

    private string[] SomeOf(VehicleType[] kinds)
    {
        var sure = kinds[isRoomy ? 0 : Below(kinds.Length)];
        return [.. kinds.Where(kind => kind == sure || Chance(0.3)).Select(kind => kind.Id)];
    }
}

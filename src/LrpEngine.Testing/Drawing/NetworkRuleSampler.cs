namespace LrpEngine.Testing.Drawing;

/// <summary>The parts of a network that a problem may have.</summary>
[Flags]
internal enum NetworkParts
{
    None = 0,
    Sizes = 1,
    Plants = 2,
    Days = 4,
    NewDepots = 8,
    All = Sizes | Plants | Days | NewDepots,
}

/// <summary>Adds sizes, plants, days and new depots to a problem.</summary>
/// <param name="isRoomy">The first plant can then supply any load to the first depot, on every day.</param>
internal sealed class NetworkRuleSampler(int seed, Ground ground, bool isRoomy) : ProblemSampler(seed ^ Stream)
{
    // Sets these draws apart from those of the problem and its fleet.
    private const int Stream = 0x2545f491;

    private const double PartChance = 0.45;

    // No order is more than so many times its customer's own demand, which in a roomy problem still fits a vehicle.
    private const double MostOfUsual = 1.05;

    /// <summary>At least one of the parts that are allowed.</summary>
    public LocationRoutingProblem AddSomeTo(LocationRoutingProblem problem, NetworkParts allowed = NetworkParts.All)
    {
        var parts = Array.FindAll(Enum.GetValues<NetworkParts>(), part =>
            int.IsPow2((int)part) && allowed.HasFlag(part)
        );
        var sure = parts[Below(parts.Length)];
        return AddTo(problem, parts.Where(_ => Chance(PartChance)).Aggregate(sure, (all, part) => all | part));
    }

    public LocationRoutingProblem AddTo(LocationRoutingProblem problem, NetworkParts parts)
    {
        if (parts.HasFlag(NetworkParts.Plants))
            problem = WithPlants(problem);
        if (parts.HasFlag(NetworkParts.Sizes))
            problem = WithSizes(problem);
        if (parts.HasFlag(NetworkParts.Days))
            problem = WithDays(problem);
        return parts.HasFlag(NetworkParts.NewDepots) ? WithNewDepots(problem) : problem;
    }

    /// <summary>
    /// A site has the id of its first row, so the roads and the ties that named the row now name the site.
    /// </summary>
    public TProblem WithSizes<TProblem>(TProblem problem)
        where TProblem : DepotProblem
    {
        int sure = Below(problem.Depots.Count);
        Depot[] rows =
        [
            .. problem.Depots.SelectMany((depot, i) => i == sure || Chance(0.3) ? SizesOf(depot) : [depot]),
        ];
        return problem with { Depots = rows };
    }

    private Depot[] SizesOf(Depot depot)
    {
        var first = depot with { Site = depot.Id };
        return [first, .. Enumerable.Range(1, 1 + Below(2)).Select(size => Resized(first, size))];
    }

    private Depot Resized(Depot depot, int size)
    {
        double factor = Between(0.4, 2);
        return depot with
        {
            Id = $"{depot.Id}-{size}",
            OpeningCost = depot.OpeningCost * Math.Round(Math.Sqrt(factor) * Between(0.8, 1.2), 3),
            Capacity = depot.Capacity is { } capacity ? Math.Ceiling(factor * capacity) : null,
            HandlingCost = depot.HandlingCost is null ? null : Between(0, 3),
            Status = Maybe(SiteStatus.Excluded, 0.1),
        };
    }

    private LocationRoutingProblem WithPlants(LocationRoutingProblem problem)
    {
        double demand = MostOfUsual * problem.Customers.Sum(customer => customer.Demand ?? 0) + 1;
        var plants = Sites(1 + Below(3), ground, number => DrawPlant(number, demand));
        bool? splits = Maybe(Chance(0.3), 0.6);
        var trunk = new Trunk
        {
            Capacity =
                isRoomy && splits == false
                    ? null
                    : Maybe(Between((splits == false ? 0.5 : 0.15) * demand, demand), 0.7),
            MaxStops = Maybe(1 + Below(2), 0.4),
            Split = splits,
            FixedCost = Maybe(OrZero(5, 60), 0.4),
            CostPerDistance = Maybe(OrZero(0.2, 2), 0.7),
            CostPerUnitDistance = Maybe(OrZero(0.005, 0.08), 0.4),
            DistanceScale = Maybe(Between(0.5, 2), 0.3),
        };
        var roads = ground == Ground.Table ? DrawRoads(plants, problem.Depots) : [];
        return problem with { Plants = plants, Trunk = trunk, Distances = [.. problem.Distances, .. roads] };
    }

    private TrunkPlant DrawPlant(int number, double demand)
    {
        var plant = new TrunkPlant
        {
            Id = $"P{number}",
            OpeningCost = Maybe(Between(0, 150), 0.7),
            HandlingCost = Maybe(Between(0, 2), 0.3),
        };
        if (isRoomy && number == 0)
            return plant;
        return plant with
        {
            Capacity = Maybe(Between(number == 0 ? 0.6 * demand : 0.2 * demand, 1.2 * demand), 0.6),
            Status = Maybe(number == 0 || Chance(0.6) ? SiteStatus.Required : SiteStatus.Excluded, 0.2),
        };
    }

    /// <summary>Each way has a length of its own. Every plant has a road to the first depot and back.</summary>
    private Road[] DrawRoads(TrunkPlant[] plants, IReadOnlyList<Depot> depots) =>
        [
            .. from plant in plants
            from depot in depots
            let mayBeClosed = depot != depots[0]
            from road in (Road[])
                [RoadOf(plant, depot, mayBeClosed && Chance(0.1)), RoadOf(depot, plant, mayBeClosed && Chance(0.1))]
            select road,
        ];

    private LocationRoutingProblem WithDays(LocationRoutingProblem problem)
    {
        bool areDates = Chance(0.5);
        string[] days =
        [
            .. Enumerable.Range(1, 1 + Below(3)).Select(day => areDates ? $"2026-03-0{day}" : $"day {day}"),
        ];
        var sure = problem.Customers[Below(problem.Customers.Count)];
        var orders =
            from day in days
            from customer in problem.Customers
            where (customer == sure && day == days[0]) || Chance(0.65)
            let lines = Chance(0.2) ? 2 : 1
            from line in Enumerable.Range(0, lines)
            select DrawLine(customer, day, Between(0.3, MostOfUsual) / lines);
        bool hasRepeats = Chance(0.4);
        bool listsDays = hasRepeats || Chance(0.3);
        return problem with
        {
            Orders = [.. orders],
            Days = listsDays
                ? [.. days.Select(day => new PlanningDay { Id = day, Repeats = hasRepeats ? OrZero(0.5, 4) : null })]
                : [],
            RouteRepeats = hasRepeats ? null : problem.RouteRepeats,
            Territories = Maybe(Chance(0.7) ? Territories.Fixed : Territories.Free),
        };
    }

    private static OrderLine DrawLine(Customer customer, string day, double part)
    {
        double? PartOf(double? amount, double most) => amount is { } whole ? Math.Round(most * whole, 3) : null;
        return new()
        {
            Customer = customer.Id,
            Day = day,
            Demand = PartOf(customer.Demand, part) ?? 0,
            Volume = PartOf(customer.Volume, part / MostOfUsual),
            Pickup = PartOf(customer.Pickup, part / MostOfUsual),
            PickupVolume = PartOf(customer.PickupVolume, part / MostOfUsual),
        };
    }

    private LocationRoutingProblem WithNewDepots(LocationRoutingProblem problem)
    {
        double hoursChance = problem.Depots.Any(depot => (depot.Earliest ?? depot.Latest ?? depot.LoadTime) is not null)
            ? 0.6
            : 0;
        return problem with
        {
            NewDepots = new()
            {
                Max = 1 + Below(3),
                OpeningCost = Maybe(Between(0, 150), 0.8),
                Capacity = Maybe(Between(20, 20 + 6 * problem.Customers.Count), 0.4),
                HandlingCost = Maybe(Between(0, 3), 0.3),
                MaxRoutes = Maybe(1 + Below(3), 0.2),
                Earliest = Maybe(Between(0, 60), hoursChance),
                Latest = Maybe(Between(130, 330), hoursChance),
                LoadTime = Maybe(Between(0, 10), hoursChance),
            },
            Distance =
                ground == Ground.Table
                    ? (problem.Distance ?? new()) with
                    {
                        Missing = MissingRoad.Estimate,
                    }
                    : problem.Distance,
        };
    }
}

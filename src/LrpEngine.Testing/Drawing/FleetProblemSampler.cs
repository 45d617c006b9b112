namespace LrpEngine.Testing.Drawing;

/// <summary>Draws refill and supply-chain problems. They may be infeasible.</summary>
internal sealed class FleetProblemSampler(int seed, Ground ground) : ProblemSampler(seed)
{
    // Where a problem has a usual speed, it is this one, and the vehicles that go at it state none.
    private const double UsualSpeed = 2;

    private readonly double? usualSpeed = seed % 2 == 0 ? UsualSpeed : null;

    /// <param name="isCoupled">Whether facilities may have capacities and opening costs.</param>
    public RefillProblem Refill(int customers, int facilities, bool isCoupled = true)
    {
        var problem = new RefillProblem
        {
            Vehicle = DrawVehicle(customers),
            Depots = Sites(1, ground, _ => new Depot { Id = "D0", ServiceTime = Maybe(Between(0, 9)) }),
            Facilities = Sites(facilities, ground, i => DrawFacility(i, customers, isCoupled)),
            Customers = Sites(customers, ground, DrawCustomer),
            Distance = Rule(ground) with { Speed = usualSpeed },
        };
        Site[] sites = [.. problem.Depots, .. problem.Facilities, .. problem.Customers];
        return problem with { Distances = Roads(ground, sites) };
    }

    /// <summary>The first site has stock of every product, and the first vehicle may go anywhere.</summary>
    public SupplyChainProblem SupplyChain(int sites, int products, int vehicles)
    {
        double windowChance = Chance(0.5) ? 0.4 : 0;
        double handlingChance = Chance(0.6) ? 0.6 : 0;
        var siteRows = Sites(sites, ground, i => DrawSite(i, windowChance, handlingChance));
        FleetVehicle[] fleet = [.. Enumerable.Range(0, vehicles).Select(DrawTruck)];
        Product[] productRows = [.. Enumerable.Range(0, products).Select(DrawProduct)];
        var restricted = fleet.Skip(1).Where(_ => Chance(0.3));
        return new()
        {
            Products = productRows,
            Sites = siteRows,
            Stocks = [.. productRows.SelectMany(product => DrawStocks(product, siteRows))],
            Demands = [.. productRows.SelectMany(product => DrawDemands(product, siteRows))],
            Vehicles = fleet,
            Bases = [.. fleet.SelectMany(vehicle => DrawBases(vehicle, siteRows))],
            AllowedSites = [.. restricted.SelectMany(vehicle => Pair(vehicle, siteRows.Where(_ => Chance(0.6))))],
            Distance = Rule(ground) with { Speed = usualSpeed },
            Distances = Roads(ground, siteRows),
        };
    }

    private static IEnumerable<VehicleSite> Pair(FleetVehicle vehicle, IEnumerable<SupplySite> sites) =>
        sites.Select(site => new VehicleSite { Vehicle = vehicle.Id, Site = site.Id });

    private Vehicle DrawVehicle(int customers)
    {
        var vehicle = new Vehicle
        {
            Capacity = Between(20, 50),
            Count = Maybe(1 + Below(3)),
            FixedCost = Maybe(Between(0, 60)),
            CostPerDistance = Maybe(OrZero(0.2, 3)),
        };
        bool isTimed = Chance(0.5);
        if (!isTimed)
            return vehicle;
        return vehicle with { MaxDuration = Between(100, 160) + customers * Between(5, 25), Speed = Own(UsualSpeed) };
    }

    /// <summary>The first has no capacity, and is never excluded.</summary>
    private Facility DrawFacility(int number, int customers, bool isCoupled) =>
        new()
        {
            Id = $"F{number}",
            UseCost = Maybe(Between(0, 40), 0.8),
            ServiceTime = Maybe(Between(0, 30)),
            OpeningCost = Maybe(Between(0, 80), isCoupled ? 0.5 : 0),
            Capacity = Maybe(Between(0, 10 * customers), isCoupled && number > 0 ? 0.5 : 0),
            Status = Maybe(number == 0 || Chance(0.5) ? SiteStatus.Required : SiteStatus.Excluded, 0.2),
        };

    private Customer DrawCustomer(int number) =>
        new()
        {
            Id = $"C{number}",
            Demand = OrZero(1, 19),
            ServiceTime = Maybe(Between(0, 9)),
        };

    private SupplySite DrawSite(int number, double windowChance, double handlingChance) =>
        new()
        {
            Id = $"S{number}",
            StopTime = Maybe(Between(0, 6), handlingChance),
            LoadTime = Maybe(Between(0, 0.5), handlingChance),
            UnloadTime = Maybe(Between(0, 0.9), handlingChance),
            Earliest = Maybe(Between(0, 120), windowChance),
            Latest = Maybe(Between(120, 400), windowChance),
            LateCost = Maybe(OrZero(0.1, 3), windowChance),
        };

    private Product DrawProduct(int number) =>
        new()
        {
            Id = $"P{number}",
            Weight = Maybe(Between(0.5, 3), 0.7),
            Volume = Maybe(Between(0.1, 1), 0.7),
        };

    private IEnumerable<SiteStock> DrawStocks(Product product, SupplySite[] sites) =>
        from site in sites
        let isFirst = site == sites[0]
        where isFirst || Chance(0.2)
        select new SiteStock
        {
            Site = site.Id,
            Product = product.Id,
            Quantity = isFirst ? Between(5, 15) * sites.Length : OrZero(5, 40),
        };

    private IEnumerable<SiteDemand> DrawDemands(Product product, SupplySite[] sites) =>
        from site in sites
        let isFirst = site == sites[0]
        where Chance(isFirst ? 0.1 : 0.5)
        select new SiteDemand
        {
            Site = site.Id,
            Product = product.Id,
            Quantity = OrZero(1, 18),
            ShortageCost = Maybe(OrZero(1, 30), isFirst ? 1 : 0.3),
        };

    /// <summary>One at least, which is mostly the first site.</summary>
    private IEnumerable<VehicleSite> DrawBases(FleetVehicle vehicle, SupplySite[] sites)
    {
        int sure = Chance(0.6) ? 0 : Below(sites.Length);
        return Pair(vehicle, sites.Where((_, i) => i == sure || Chance(0.1)));
    }

    private double? Own(double speed) => speed == usualSpeed ? null : speed;

    private FleetVehicle DrawTruck(int number) =>
        new()
        {
            Id = $"V{number}",
            Speed = Own(1 + Below(3)),
            WeightCapacity = Maybe(Between(15, 70)),
            VolumeCapacity = Maybe(Between(5, 25)),
            FixedCost = Maybe(Between(0, 90)),
            CostPerDistance = Maybe(OrZero(0.3, 2)),
            MaxDuration = Maybe(Between(200, 700)),
            CostPerTime = Maybe(Between(0, 2), 0.25),
            OvertimeCost = Maybe(OrZero(0.1, 4), 0.25),
        };
}

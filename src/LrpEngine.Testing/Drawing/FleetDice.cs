namespace LrpEngine.Testing.Drawing;

/// <summary>Draws refill and supply-chain problems. They may be infeasible.</summary>
internal sealed class FleetDice(int seed, Ground ground) : Dice(seed)
{
    /// <param name="isCoupled">Whether facilities may have capacities and opening costs.</param>
    public RefillProblem Refill(int customers, int facilities, bool isCoupled = true)
    {
        var vehicle = new Vehicle
        {
            Capacity = Between(20, 50),
            Count = Maybe(1 + Below(3)),
            FixedCost = Maybe(Between(0, 60)),
            CostPerDistance = Maybe(OrZero(0.2, 3)),
        };
        var problem = new RefillProblem
        {
            Vehicle = Chance(0.5)
                ? vehicle with
                {
                    MaxDuration = Between(100, 160) + customers * Between(5, 25),
                    Speed = 2,
                }
                : vehicle,
            Depots = Sites(1, ground, _ => new Depot { Id = "D0", ServiceTime = Maybe(Between(0, 9)) }),
            Facilities = Sites(facilities, ground, i => new Facility
            {
                Id = $"F{i}",
                UseCost = Maybe(Between(0, 40), 0.8),
                ServiceTime = Maybe(Between(0, 30)),
                OpeningCost = Maybe(Between(0, 80), isCoupled ? 0.5 : 0),
                Capacity = Maybe(Between(0, 10 * customers), isCoupled && i > 0 ? 0.5 : 0),
                Status = Maybe(i == 0 || Chance(0.5) ? SiteStatus.Required : SiteStatus.Excluded, 0.2),
            }),
            Customers = Sites(customers, ground, i => new Customer
            {
                Id = $"C{i}",
                Demand = OrZero(1, 19),
                ServiceTime = Maybe(Between(0, 9)),
            }),
            Distance = Rule(ground),
        };
        return problem with
        {
            Distances = Roads(ground, [.. problem.Depots, .. problem.Facilities, .. problem.Customers]),
        };
    }

    /// <summary>The first site has stock of every product.</summary>
    public SupplyChainProblem SupplyChain(int sites, int products, int vehicles)
    {
        double windows = Chance(0.5) ? 0.4 : 0;
        double handling = Chance(0.6) ? 0.6 : 0;
        var places = Sites(sites, ground, i => new SupplySite
        {
            Id = $"S{i}",
            StopTime = Maybe(Between(0, 6), handling),
            LoadTime = Maybe(Between(0, 0.5), handling),
            UnloadTime = Maybe(Between(0, 0.9), handling),
            Earliest = Maybe(Between(0, 120), windows),
            Latest = Maybe(Between(120, 400), windows),
            LateCost = Maybe(OrZero(0.1, 3), windows),
        });
        (string Site, string Product, bool IsFirst)[] pairs =
        [
            .. Enumerable
                .Range(0, products)
                .SelectMany(product => places.Select((site, i) => (site.Id, $"P{product}", i == 0))),
        ];
        FleetVehicle[] fleet = [.. Enumerable.Range(0, vehicles).Select(Truck)];
        return new()
        {
            Products =
            [
                .. Enumerable
                    .Range(0, products)
                    .Select(i => new Product
                    {
                        Id = $"P{i}",
                        Weight = Maybe(Between(0.5, 3), 0.7),
                        Volume = Maybe(Between(0.1, 1), 0.7),
                    }),
            ],
            Sites = places,
            Stocks =
            [
                .. pairs
                    .Where(pair => pair.IsFirst || Chance(0.2))
                    .Select(pair => new SiteStock
                    {
                        Site = pair.Site,
                        Product = pair.Product,
                        Quantity = pair.IsFirst ? Between(5, 15) * sites : OrZero(5, 40),
                    }),
            ],
            Demands =
            [
                .. pairs
                    .Where(pair => Chance(pair.IsFirst ? 0.1 : 0.5))
                    .Select(pair => new SiteDemand
                    {
                        Site = pair.Site,
                        Product = pair.Product,
                        Quantity = OrZero(1, 18),
                        ShortageCost = Maybe(OrZero(1, 30), pair.IsFirst ? 1 : 0.3),
                    }),
            ],
            Vehicles = fleet,
            Bases = [.. fleet.SelectMany(vehicle => Some(vehicle, 0.1, always: Chance(0.6) ? 0 : Below(sites)))],
            AllowedSites =
            [
                .. fleet.Skip(1).Where(_ => Chance(0.3)).SelectMany(vehicle => Some(vehicle, 0.6, always: -1)),
            ],
            Distance = Rule(ground),
            Distances = Roads(ground, places),
        };

        IEnumerable<VehicleSite> Some(FleetVehicle vehicle, double chance, int always) =>
            places
                .Where((_, i) => i == always || Chance(chance))
                .Select(site => new VehicleSite { Vehicle = vehicle.Id, Site = site.Id });
    }

    private FleetVehicle Truck(int number) =>
        new()
        {
            Id = $"V{number}",
            Speed = 1 + Below(3),
            WeightCapacity = Maybe(Between(15, 70)),
            VolumeCapacity = Maybe(Between(5, 25)),
            FixedCost = Maybe(Between(0, 90)),
            CostPerDistance = Maybe(OrZero(0.3, 2)),
            MaxDuration = Maybe(Between(200, 700)),
            CostPerTime = Maybe(Between(0, 2), 0.25),
            OvertimeCost = Maybe(OrZero(0.1, 4), 0.25),
        };
}

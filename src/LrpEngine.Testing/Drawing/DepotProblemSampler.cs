namespace LrpEngine.Testing.Drawing;

/// <summary>Draws problems of the four models that choose depots. They may be infeasible.</summary>
/// <param name="isRoomy">
/// Leaves out what could make a problem provably infeasible: the first depot can then serve everyone.
/// </param>
internal sealed class DepotProblemSampler(int seed, int customers, int depots, Ground ground, bool isRoomy = false)
    : ProblemSampler(seed)
{
    private const double MeanDemand = 10;

    public LocationRoutingProblem LocationRouting()
    {
        var depotRows = Sites(depots, ground, DrawDepot);

        // A depot and a customer may share an id, except in a table of distances.
        string prefix = Chance(0.3) && ground != Ground.Table ? "D" : "C";
        var customerRows = Sites(customers, ground, i => DrawCustomer($"{prefix}{i}"));
        return new()
        {
            Vehicle = DrawVehicle(),
            RouteRepeats = Maybe(Between(0.5, 5)),
            DepotCount = Chance(0.25) ? new() { Min = Below(Math.Min(depots, 3)), Max = isRoomy ? depots : 2 } : null,
            Depots = depotRows,
            Customers = customerRows,
            Distance = Rule(ground),
            Distances = Roads(ground, [.. depotRows, .. customerRows], isRoomy),
        };
    }

    public ReorderPointProblem ReorderPoint()
    {
        var plain = Untimed();
        return new()
        {
            Vehicle = plain.Vehicle with
            {
                ServiceCapacity = Maybe(plain.Vehicle.Capacity, 0.7),
                Capacity = Between(5, 120),
            },
            Inventory = new()
            {
                OrderCost = OrZero(1, 30),
                HoldingCost = Between(0.2, 5),
                ShortageCost = OrZero(1, 90),
            },
            DepotCount = plain.DepotCount,
            Depots = plain.Depots,
            Customers = [.. plain.Customers.Select(WithLeadTimeDemand)],
            Distance = plain.Distance,
            Distances = plain.Distances,
        };
    }

    public MultiProductProblem MultiProduct()
    {
        var plain = Untimed();
        string[] products = [.. Enumerable.Range(0, 1 + Below(9)).Select(i => $"P{i}")];
        var plants = Sites(2 + Below(2), ground, DrawPlant);
        ProductDemand[] demands = [.. plain.Customers.SelectMany(customer => DrawDemands(customer, products))];

        // A plant without rows makes any amount of everything.
        var limitedPlants = plants.Skip(isRoomy ? 1 : 0).Where(_ => Chance(0.7));
        return new()
        {
            Vehicle = plain.Vehicle,
            Inventory = new()
            {
                OverflowCost = OrZero(1, 9),
                LeadTime = Maybe(Between(0, 0.5)),
                LoadRule = Maybe(LoadRule.Nominal),
            },
            Products = [.. products.Select(DrawProduct)],
            Plants = plants,
            PlantProducts = [.. limitedPlants.SelectMany(plant => DrawPlantProducts(plant, products, demands))],
            DepotCount = plain.DepotCount,
            Depots = [.. plain.Depots.Select(depot => depot with { Capacity = null })],
            DepotProducts = [.. plain.Depots.SelectMany(depot => DrawDepotProducts(depot, products, demands))],
            Customers = [.. plain.Customers.Select(customer => customer with { Demand = null })],
            Demands = demands,
            Distance = plain.Distance,
            Distances = ground == Ground.Table ? [.. plain.Distances, .. DrawPlantRoads(plants, plain.Depots)] : [],
        };
    }

    /// <summary>Half of them have whole quantities, which make limits bind exactly.</summary>
    public MultiPeriodProblem MultiPeriod(int periods)
    {
        var plain = Untimed();
        int decimals = Chance(0.5) ? 0 : 3;
        bool fillsUp = Chance(0.25);
        Customer[] customerRows = [.. plain.Customers.Select((each, i) => WithStock(each, i, decimals, fillsUp))];
        Depot[] depotRows = [.. plain.Depots.Select((each, i) => WithStock(each, i, decimals))];
        return new()
        {
            Periods = periods,
            Vehicle = plain.Vehicle with { Capacity = Between(isRoomy ? 45 : 12, 70, decimals) },
            Inventory = new()
            {
                ObsolescenceCost = Maybe(Between(0, 0.5)),
                MinDelivery = Maybe(Between(0, 8, decimals), 0.4),
                Policy = fillsUp ? DeliveryPolicy.OrderUpTo : null,
            },
            DepotCount = plain.DepotCount,
            Depots = depotRows,
            Customers = customerRows,
            Demands = [.. customerRows.SelectMany(customer => DrawDemands(customer, periods, decimals))],
            HoldingCosts = [.. DrawHoldingCosts([.. depotRows, .. customerRows], periods)],
            Distance = plain.Distance,
            Distances = plain.Distances,
        };
    }

    private static double TotalOf(ProductDemand[] demands, string product) =>
        demands.Where(demand => demand.Product == product).Sum(demand => demand.AnnualDemand);

    /// <summary>Whether it is the depot that can serve everyone.</summary>
    private bool IsUnlimited(int depot) => isRoomy && depot == 0;

    private Depot DrawDepot(int number)
    {
        var depot = new Depot
        {
            Id = $"D{number}",
            OpeningCost = Maybe(Between(0, 250), 0.85),
            HandlingCost = Maybe(Between(0, 3), 0.3),
        };
        if (IsUnlimited(number))
            return depot;
        double evenShare = MeanDemand * customers / depots;
        return depot with
        {
            Capacity = Maybe(Between(evenShare, 3 * evenShare) + 20),
            MaxRoutes = Maybe(isRoomy ? 1 + Below(3) : Below(4), 0.3),
            Status = Maybe(isRoomy || Chance(0.6) ? SiteStatus.Required : SiteStatus.Excluded, 0.15),
        };
    }

    private Customer DrawCustomer(string id)
    {
        var customer = new Customer
        {
            Id = id,
            Demand = OrZero(1, 19),
            ServiceTime = Maybe(Between(0, 9)),
        };
        bool isPinned = Chance(0.08);
        if (!isPinned)
            return customer;
        int depot = isRoomy ? 0 : Below(depots);
        return customer with { Depot = $"D{depot}" };
    }

    private Vehicle DrawVehicle()
    {
        var vehicle = new Vehicle
        {
            Capacity = Between(20, 70),
            FixedCost = Maybe(Between(0, 60)),
            CostPerDistance = Maybe(OrZero(0.2, 3)),
        };
        bool isTimed = Chance(0.4);
        if (!isTimed)
            return vehicle;
        return vehicle with { MaxDuration = isRoomy ? Between(190, 260) : Between(60, 170), Speed = 2 };
    }

    /// <summary>A location-routing problem, less the fields that the stock models lack.</summary>
    private LocationRoutingProblem Untimed()
    {
        var plain = LocationRouting();
        return plain with
        {
            Vehicle = plain.Vehicle with { MaxDuration = null, Speed = null },
            Depots = [.. plain.Depots.Select(depot => depot with { HandlingCost = null, MaxRoutes = null })],
            Customers = [.. plain.Customers.Select(Untimed)],
        };
    }

    private Customer Untimed(Customer customer)
    {
        // In a roomy problem all customers need a route, which in a stock model takes some demand.
        double? demand = isRoomy && customer.Demand == 0 ? 1 : customer.Demand;
        return customer with { ServiceTime = null, Demand = demand };
    }

    private Customer WithLeadTimeDemand(Customer customer) =>
        customer with
        {
            LeadTimeDemandMean = Between(0, 9),
            LeadTimeDemandSd = OrZero(0, 12),
        };

    private Plant DrawPlant(int number) => new() { Id = $"F{number}", CostPerUnitDistance = OrZero(0, 0.05) };

    private Product DrawProduct(string id) =>
        new()
        {
            Id = id,
            OrderCost = OrZero(1, 30),
            HoldingCost = Between(0.2, 5),
            ShortageCost = OrZero(1, 90),
        };

    /// <summary>A customer with any demand has some for the first product.</summary>
    private IEnumerable<ProductDemand> DrawDemands(Customer customer, string[] products)
    {
        if (customer.Demand == 0)
            return [];
        var wanted = products.Where(product => product == products[0] || Chance(0.6));
        return wanted.Select(product => new ProductDemand
        {
            Customer = customer.Id,
            Product = product,
            AnnualDemand = product == products[0] ? Between(1, 20) : OrZero(1, 20),
            Variance = Maybe(OrZero(1, 200)),
            DeliverySize = customer.Demand / products.Length,
        });
    }

    private IEnumerable<PlantProduct> DrawPlantProducts(Plant plant, string[] products, ProductDemand[] demands) =>
        from product in products
        where Chance(0.9)
        let total = TotalOf(demands, product)
        select new PlantProduct
        {
            Plant = plant.Id,
            Product = product,
            Capacity = Between(0.3 * total, total),
        };

    private IEnumerable<DepotProduct> DrawDepotProducts(Depot depot, string[] products, ProductDemand[] demands) =>
        from product in products
        where Chance(0.8)
        select new DepotProduct
        {
            Depot = depot.Id,
            Product = product,
            Capacity = Maybe(Between(0, TotalOf(demands, product)), 0.8),
            ProcessingCost = Maybe(Between(0, 2)),
        };

    private IEnumerable<Road> DrawPlantRoads(Plant[] plants, IReadOnlyList<Depot> depotRows) =>
        from plant in plants
        let reachesAll = isRoomy && plant == plants[0]
        from depot in depotRows
        select RoadOf(plant, depot, isClosed: Chance(0.15) && !reachesAll);

    /// <param name="fillsUp">Whether each delivery fills its store, which must then have a capacity.</param>
    private Customer WithStock(Customer customer, int number, int decimals, bool fillsUp) =>
        customer with
        {
            Id = $"C{number}",
            Demand = null,
            Capacity = Maybe(Between(isRoomy ? 25 : 14, 45, decimals), fillsUp ? 1 : 0.7),
            InitialStock = Maybe(Between(0, 14, decimals)),
            HoldingCost = Maybe(Between(0, 3), 0.8),
        };

    private Depot WithStock(Depot depot, int number, int decimals)
    {
        double limitChance = IsUnlimited(number) ? 0 : 0.3;
        var stocked = depot with
        {
            OrderCost = Maybe(Between(0, 90), 0.8),
            InitialStock = Maybe(Between(0, 25, decimals), 0.4),
            HoldingCost = Maybe(Between(0, 3), 0.8),
            MaxRoutes = Maybe(1 + Below(2 + customers / 4), limitChance),
            Production = Maybe(Between(0, 12 * customers, decimals), limitChance),
        };

        // What a depot produces could overflow it.
        return isRoomy && stocked.Production is not null ? stocked with { Capacity = null } : stocked;
    }

    private IEnumerable<PeriodDemand> DrawDemands(Customer customer, int periods, int decimals) =>
        from period in Enumerable.Range(1, periods)
        where Chance(0.85)
        select new PeriodDemand
        {
            Customer = customer.Id,
            Period = period,
            Quantity = Between(0, 16, decimals),
        };

    private IEnumerable<PeriodHoldingCost> DrawHoldingCosts(Site[] sites, int periods) =>
        from site in sites
        where Chance(0.5)
        select new PeriodHoldingCost
        {
            Site = site.Id,
            Period = Below(periods + 1),
            Cost = Between(0, 6),
        };
}

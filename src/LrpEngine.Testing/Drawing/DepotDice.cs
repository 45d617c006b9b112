namespace LrpEngine.Testing.Drawing;

/// <summary>Draws problems of the four models that choose depots. They may be infeasible.</summary>
/// <param name="isRoomy">
/// Leaves out what could make a problem provably infeasible: the first depot can then serve everyone.
/// </param>
internal sealed class DepotDice(int seed, int customers, int depots, Ground ground, bool isRoomy = false) : Dice(seed)
{
    public LocationRoutingProblem LocationRouting()
    {
        double share = 10.0 * customers / depots;
        var depotRows = Sites(depots, ground, i =>
        {
            var depot = new Depot
            {
                Id = $"D{i}",
                OpeningCost = Maybe(Between(0, 250), 0.85),
                HandlingCost = Maybe(Between(0, 3), 0.3),
            };
            return isRoomy && i == 0
                ? depot
                : depot with
                {
                    Capacity = Maybe(Between(share, 3 * share) + 20),
                    MaxRoutes = Maybe(isRoomy ? 1 + Below(3) : Below(4), 0.3),
                    Status = Maybe(isRoomy || Chance(0.6) ? SiteStatus.Required : SiteStatus.Excluded, 0.15),
                };
        });

        // A depot and a customer may share an id, except in a table of distances.
        string prefix = Chance(0.3) && ground != Ground.Table ? "D" : "C";
        var customerRows = Sites(customers, ground, i => new Customer
        {
            Id = $"{prefix}{i}",
            Demand = OrZero(1, 19),
            ServiceTime = Maybe(Between(0, 9)),
            Depot = Chance(0.08) ? $"D{(isRoomy ? 0 : Below(depots))}" : null,
        });
        var vehicle = new Vehicle
        {
            Capacity = Between(20, 70),
            FixedCost = Maybe(Between(0, 60)),
            CostPerDistance = Maybe(OrZero(0.2, 3)),
        };
        return new()
        {
            Vehicle = Chance(0.4)
                ? vehicle with
                {
                    MaxDuration = isRoomy ? Between(190, 260) : Between(60, 170),
                    Speed = 2,
                }
                : vehicle,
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
            Customers =
            [
                .. plain.Customers.Select(each =>
                    each with
                    {
                        LeadTimeDemandMean = Between(0, 9),
                        LeadTimeDemandSd = OrZero(0, 12),
                    }
                ),
            ],
            Distance = plain.Distance,
            Distances = plain.Distances,
        };
    }

    public MultiProductProblem MultiProduct()
    {
        var plain = Untimed();
        string[] ids = [.. Enumerable.Range(0, 1 + Below(9)).Select(i => $"P{i}")];
        var plants = Sites(2 + Below(2), ground, i => new Plant
        {
            Id = $"F{i}",
            CostPerUnitDistance = OrZero(0, 0.05),
        });
        ProductDemand[] demands =
        [
            .. plain
                .Customers.Where(each => each.Demand > 0)
                .SelectMany(customer =>
                    ids.Where(id => id == ids[0] || Chance(0.6))
                        .Select(id => new ProductDemand
                        {
                            Customer = customer.Id,
                            Product = id,
                            AnnualDemand = id == ids[0] ? Between(1, 20) : OrZero(1, 20),
                            Variance = Maybe(OrZero(1, 200)),
                            DeliverySize = customer.Demand / ids.Length,
                        })
                ),
        ];
        double Needed(string id) => demands.Where(demand => demand.Product == id).Sum(demand => demand.AnnualDemand);
        return new()
        {
            Vehicle = plain.Vehicle,
            Inventory = new()
            {
                OverflowCost = OrZero(1, 9),
                LeadTime = Maybe(Between(0, 0.5)),
                LoadRule = Maybe(LoadRule.Nominal),
            },
            Products =
            [
                .. ids.Select(id => new Product
                {
                    Id = id,
                    OrderCost = OrZero(1, 30),
                    HoldingCost = Between(0.2, 5),
                    ShortageCost = OrZero(1, 90),
                }),
            ],
            Plants = plants,
            PlantProducts =
            [
                .. plants
                    .Skip(isRoomy ? 1 : 0)
                    .Where(_ => Chance(0.7))
                    .SelectMany(plant =>
                        ids.Where(_ => Chance(0.9))
                            .Select(id => new PlantProduct
                            {
                                Plant = plant.Id,
                                Product = id,
                                Capacity = Between(0.3 * Needed(id), Needed(id)),
                            })
                    ),
            ],
            DepotCount = plain.DepotCount,
            Depots = [.. plain.Depots.Select(depot => depot with { Capacity = null })],
            DepotProducts =
            [
                .. plain.Depots.SelectMany(depot =>
                    ids.Where(_ => Chance(0.8))
                        .Select(id => new DepotProduct
                        {
                            Depot = depot.Id,
                            Product = id,
                            Capacity = Maybe(Between(0, Needed(id)), 0.8),
                            ProcessingCost = Maybe(Between(0, 2)),
                        })
                ),
            ],
            Customers = [.. plain.Customers.Select(customer => customer with { Demand = null })],
            Demands = demands,
            Distance = plain.Distance,
            Distances =
                ground != Ground.Table
                    ? []
                    :
                    [
                        .. plain.Distances,
                        .. plants.SelectMany(
                            _ => plain.Depots,
                            (plant, depot) => RoadOf(plant, depot, Chance(0.15) && !(isRoomy && plant == plants[0]))
                        ),
                    ],
        };
    }

    /// <summary>Half of them have whole quantities, which make limits bind exactly.</summary>
    public MultiPeriodProblem MultiPeriod(int periods)
    {
        var plain = Untimed();
        int decimals = Chance(0.5) ? 0 : 3;
        bool fillsUp = Chance(0.25);
        double Quantity(double low, double high) => Between(low, high, decimals);
        Customer[] customerRows =
        [
            .. plain.Customers.Select(
                (customer, i) =>
                    customer with
                    {
                        Id = $"C{i}",
                        Demand = null,
                        Capacity = Maybe(Quantity(isRoomy ? 25 : 14, 45), fillsUp ? 1 : 0.7),
                        InitialStock = Maybe(Quantity(0, 14)),
                        HoldingCost = Maybe(Between(0, 3), 0.8),
                    }
            ),
        ];
        Depot[] depotRows =
        [
            .. plain
                .Depots.Select(
                    (depot, i) =>
                        depot with
                        {
                            OrderCost = Maybe(Between(0, 90), 0.8),
                            InitialStock = Maybe(Quantity(0, 25), 0.4),
                            HoldingCost = Maybe(Between(0, 3), 0.8),
                            MaxRoutes = Maybe(1 + Below(2 + customers / 4), isRoomy && i == 0 ? 0 : 0.3),
                            Production = Maybe(Quantity(0, 12 * customers), isRoomy && i == 0 ? 0 : 0.3),
                        }
                )
                .Select(depot => isRoomy && depot.Production is not null ? depot with { Capacity = null } : depot),
        ];
        return new()
        {
            Periods = periods,
            Vehicle = plain.Vehicle with { Capacity = Quantity(isRoomy ? 45 : 12, 70) },
            Inventory = new()
            {
                ObsolescenceCost = Maybe(Between(0, 0.5)),
                MinDelivery = Maybe(Quantity(0, 8), 0.4),
                Policy = fillsUp ? DeliveryPolicy.OrderUpTo : null,
            },
            DepotCount = plain.DepotCount,
            Depots = depotRows,
            Customers = customerRows,
            Demands =
            [
                .. customerRows.SelectMany(customer =>
                    Enumerable
                        .Range(1, periods)
                        .Where(_ => Chance(0.85))
                        .Select(period => new PeriodDemand
                        {
                            Customer = customer.Id,
                            Period = period,
                            Quantity = Quantity(0, 16),
                        })
                ),
            ],
            HoldingCosts =
            [
                .. depotRows
                    .Concat<Site>(customerRows)
                    .Where(_ => Chance(0.5))
                    .Select(site => new PeriodHoldingCost
                    {
                        Site = site.Id,
                        Period = Below(periods + 1),
                        Cost = Between(0, 6),
                    }),
            ],
            Distance = plain.Distance,
            Distances = plain.Distances,
        };
    }

    /// <summary>A location-routing problem, less the fields that the stock models lack.</summary>
    private LocationRoutingProblem Untimed()
    {
        var plain = LocationRouting();
        return plain with
        {
            Vehicle = plain.Vehicle with { MaxDuration = null, Speed = null },
            Depots = [.. plain.Depots.Select(depot => depot with { HandlingCost = null, MaxRoutes = null })],

            // In a roomy problem all customers then need a route.
            Customers =
            [
                .. plain.Customers.Select(each =>
                    each with
                    {
                        ServiceTime = null,
                        Demand = isRoomy && each.Demand == 0 ? 1 : each.Demand,
                    }
                ),
            ],
        };
    }
}

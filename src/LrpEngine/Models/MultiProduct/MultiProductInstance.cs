using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiProduct;

/// <param name="HoldingCost">For a unit and a year.</param>
/// <param name="ShortageCost">For a unit.</param>
internal sealed record ProductTerms(string Id, double OrderCost, double HoldingCost, double ShortageCost) : INamed;

/// <param name="Capacity">By product; 0 for one that it does not make.</param>
internal sealed record PlantNode(string Id, double CostPerUnitDistance, double[] Capacity) : Node(Id);

/// <summary>A depot with its storage and its processing cost, by product.</summary>
internal sealed record ProductDepot : DepotNode
{
    public ProductDepot(DepotNode site, double[] storage, double[] processingCost)
        : base(site)
    {
        Storage = storage;
        ProcessingCost = processingCost;
    }

    public double[] Storage { get; init; }

    public double[] ProcessingCost { get; init; }
}

/// <param name="Product">Its position among the products.</param>
internal readonly record struct YearlyDemand(int Product, double Annual, double Variance, double DeliverySize = 0);

/// <summary>
/// A customer of several products. Its load is its delivery sizes under the nominal rule, and otherwise its annual
/// demand.
/// </summary>
internal sealed record ProductCustomer : CustomerNode
{
    public ProductCustomer(CustomerNode site, YearlyDemand[] demands)
        : base(site)
    {
        Demands = demands;
        Volume = demands.Sum(demand => demand.Annual);
    }

    public YearlyDemand[] Demands { get; }

    /// <summary>Its annual demand for all products together.</summary>
    public double Volume { get; }

    public override bool IsIdle => Volume == 0;
}

/// <summary>
/// Plants supply depots, and each route tops its customers' products up at a fixed interval. What a depot cannot hold
/// goes to a third party (Sajjadi and Cheraghi 2011).
/// </summary>
internal sealed record MultiProductInstance : DepotInstance
{
    public const string ModelName = "multi-product";

    public MultiProductInstance(
        IReadOnlyList<ProductDepot> depots,
        IReadOnlyList<ProductCustomer> customers,
        VehicleTerms vehicle
    )
        : base(depots, customers, vehicle) { }

    public required IReadOnlyList<ProductTerms> Products { get; init; }

    public required IReadOnlyList<PlantNode> Plants { get; init; }

    /// <summary>For a unit beyond a depot's storage.</summary>
    public double OverflowCost { get; init; }

    /// <summary>In years.</summary>
    public double LeadTime { get; init; }

    /// <summary>
    /// Whether a vehicle's load is its customers' delivery sizes. Otherwise it is what they use in an interval.
    /// </summary>
    public bool HasNominalLoads { get; init; }

    public override ModelDefinition Definition => new MultiProductModel();

    public override int PlanSize => (int)Math.Min(int.MaxValue, Customers.Count * (1L + Products.Count / 3));

    public override IReadOnlyList<string> PlanFields => ["interval", "orderUpTo", "shipments"];

    /// <summary>A shorter interval makes any route fit, unless loads are nominal.</summary>
    public override (double Load, string Setting) RouteLimit =>
        (HasNominalLoads ? Vehicle.Capacity : double.PositiveInfinity, "capacity");

    public override CheckedPlan Check(StatedPlan plan) => new MultiProductChecker(this).Check(plan);

    public override IEnumerable<Reason> OwnFaults()
    {
        var needed = new double[Products.Count];
        foreach (var demand in Customers.Cast<ProductCustomer>().SelectMany(customer => customer.Demands))
            needed[demand.Product] += demand.Annual;
        if (!HasNominalLoads && Vehicle.Capacity == 0 && needed.Sum() > 0)
            yield return "the vehicle's capacity is 0, so nothing can be delivered";
        var legs = new CheckedLegs(Distances, 1);
        var linked = Plants
            .Where(plant =>
                Depots.Any(depot => depot.Status != SiteStatus.Excluded && legs.Between(plant, depot) is not null)
            )
            .ToList();
        for (int product = 0; product < needed.Length; product++)
        {
            double supply = linked.Sum(plant => plant.Capacity[product]);
            if (CheckedLegs.IsWithin(needed[product], supply))
                continue;
            yield return $"the plants {(Plants.Sum(plant => plant.Capacity[product]) > supply ? "with a road to a depot " : "")}supply "
                + $"{Quote.Number(supply)} of the {Quote.Number(needed[product])} needed of product {Quote.Text(Products[product].Id)}";
        }
        var tied = Customers
            .Cast<ProductCustomer>()
            .Where(customer => customer.Depot is not null)
            .ToLookup(customer => customer.Depot);
        foreach (var depot in Depots.Where(depot => tied.Contains(depot.Id)))
        {
            PlantNode[] near = [.. linked.Where(plant => legs.Between(plant, depot) is not null)];
            foreach (
                var own in tied[depot.Id]
                    .SelectMany(customer => customer.Demands)
                    .GroupBy(demand => demand.Product, demand => demand.Annual)
            )
            {
                double supply = near.Sum(plant => plant.Capacity[own.Key]);
                if (near.Length == linked.Count || CheckedLegs.IsWithin(own.Sum(), supply))
                    continue;
                yield return $"the customers tied to depot {Quote.Text(depot.Id)} need {Quote.Number(own.Sum())} of product "
                    + $"{Quote.Text(Products[own.Key].Id)}, but the plants with a road to it supply {Quote.Number(supply)}";
            }
        }
    }

    public override RouteEngine NewEngine(DepotSearchProblem search, Network network)
    {
        network = ProductNetwork.Build(this, search, network);
        return search.Join(network, new ReviewCost(this, network));
    }

    public override IEnumerable<MapSite> MapSites() =>
        base.MapSites().Concat(Plants.Select(plant => new MapSite(plant, SiteRole.Source, "plants")));

    public override StatedPlan Complete(StatedPlan plan, DepotSearchProblem search, Solution solution) =>
        ProductNetwork.Complete(this, plan, search, solution);
}

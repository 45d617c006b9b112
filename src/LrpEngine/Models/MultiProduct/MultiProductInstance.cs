using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Models.MultiProduct;

/// <param name="HoldingCost">For a unit and a year.</param>
/// <param name="ShortageCost">For a unit.</param>
internal sealed record ProductTerms(string Id, double OrderCost, double HoldingCost, double ShortageCost) : INamed;

/// <param name="Capacity">By product; 0 for one that it does not make.</param>
internal sealed record ProductPlant(string Id, double CostPerUnitDistance, double[] Capacity) : Node(Id);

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

    // So many of a customer's products take as long to check and write as a stop.
    private const int ProductsPerStop = 3;

    public MultiProductInstance(
        IReadOnlyList<ProductDepot> depots,
        IReadOnlyList<ProductCustomer> customers,
        VehicleTerms vehicle
    )
        : base(depots, customers, vehicle) { }

    public required IReadOnlyList<ProductTerms> Products { get; init; }

    public required IReadOnlyList<ProductPlant> Plants { get; init; }

    /// <summary>For a unit beyond a depot's storage.</summary>
    public double OverflowCost { get; init; }

    /// <summary>In years.</summary>
    public double LeadTime { get; init; }

    /// <summary>
    /// Whether a vehicle's load is its customers' delivery sizes. Otherwise it is what they use in an interval.
    /// </summary>
    public bool HasNominalLoads { get; init; }

    public override ModelDefinition Definition => new MultiProductModel();

    public override int PlanSize =>
        (int)Math.Min(int.MaxValue, Customers.Count * (1L + Products.Count / ProductsPerStop));

    public override IReadOnlyList<string> PlanFields => ["interval", "orderUpTo", "shipments"];

    /// <summary>A shorter interval makes any route fit, unless loads are nominal.</summary>
    public override (double Load, string Setting) RouteLimit =>
        (HasNominalLoads ? Vehicle.Capacity : double.PositiveInfinity, "capacity");

    public override CheckedPlan Check(StatedPlan plan) => new MultiProductChecker(this).Check(plan);

    public override IEnumerable<Reason> OwnFaults() => new PlantShortfalls(this).Reasons();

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

using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.Refill;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine;

/// <summary>A problem of one of the four models that choose depots.</summary>
public abstract record DepotProblem : Problem
{
    private protected DepotProblem() { }

    /// <summary>
    /// The one kind of vehicle. It must be given, unless <see cref="LocationRoutingProblem.Vehicles"/> takes its place.
    /// </summary>
    public Vehicle Vehicle { get; init; } = new() { Capacity = double.PositiveInfinity };

    /// <summary>The candidates.</summary>
    public required IReadOnlyList<Depot> Depots
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>Each is served from one depot.</summary>
    public required IReadOnlyList<Customer> Customers
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>Limits on how many depots are open.</summary>
    public DepotCount? DepotCount { get; init; }
}

/// <summary>Limits on how many depots are open.</summary>
public sealed record DepotCount
{
    /// <summary>The fewest.</summary>
    public int? Min { get; init; }

    /// <summary>The most.</summary>
    public int? Max { get; init; }
}

/// <summary>Open some depots, and serve every customer once. With one depot this is vehicle routing.</summary>
public sealed record LocationRoutingProblem : DepotProblem
{
    /// <inheritdoc/>
    public override string Model => LocationRoutingInstance.ModelName;

    /// <summary>
    /// How often the routes are driven in the time that an opening cost pays for. By default 1, or the number of days.
    /// </summary>
    public double? RouteRepeats { get; init; }

    /// <summary>Kinds of vehicle, in place of <see cref="DepotProblem.Vehicle"/>.</summary>
    public IReadOnlyList<VehicleType> Vehicles
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<VehicleType>([]);

    /// <summary>Lets a plan open depots anywhere. <see cref="DepotProblem.Depots"/> may then be empty.</summary>
    public NewDepotSettings? NewDepots { get; init; }

    /// <summary>With any, each depot's load must be brought from them.</summary>
    public IReadOnlyList<TrunkPlant> Plants
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<TrunkPlant>([]);

    /// <summary>The routes from <see cref="Plants"/> to the depots.</summary>
    public Trunk? Trunk { get; init; }

    /// <summary>With any, each day has just the customers who order on it, with those amounts.</summary>
    public IReadOnlyList<OrderLine> Orders
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<OrderLine>([]);

    /// <summary>By default, those that <see cref="Orders"/> names.</summary>
    public IReadOnlyList<PlanningDay> Days
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<PlanningDay>([]);

    /// <summary>Free by default.</summary>
    public Territories? Territories { get; init; }

    /// <summary>Whether times count in hours, so that files and reports show 8.5 as 08:30.</summary>
    public bool HasClockTimes { get; init; }
}

/// <summary>Demand is random, and each route has an order quantity and a reorder point (Liu and Lin 2005).</summary>
public sealed record ReorderPointProblem : DepotProblem
{
    /// <inheritdoc/>
    public override string Model => ReorderPointInstance.ModelName;

    /// <summary>The costs of an order, of holding and of a shortage.</summary>
    public required Inventory Inventory { get; init; }
}

/// <summary>
/// Plants supply depots, and each route tops several products up at an interval (Sajjadi and Cheraghi 2011).
/// </summary>
public sealed record MultiProductProblem : DepotProblem
{
    /// <inheritdoc/>
    public override string Model => MultiProductInstance.ModelName;

    /// <summary>The cost of overflow, the lead time and the load rule.</summary>
    public required Inventory Inventory { get; init; }

    /// <summary>With their costs.</summary>
    public required IReadOnlyList<Product> Products
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>Where the products come from.</summary>
    public required IReadOnlyList<Plant> Plants
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>What each plant makes.</summary>
    public IReadOnlyList<PlantProduct> PlantProducts
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<PlantProduct>([]);

    /// <summary>What each depot holds.</summary>
    public IReadOnlyList<DepotProduct> DepotProducts
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<DepotProduct>([]);

    /// <summary>By customer and product.</summary>
    public required IReadOnlyList<ProductDemand> Demands
    {
        get;
        init => field = Frozen.List(value);
    }
}

/// <summary>
/// Depots, and each period's orders, deliveries and routes, for known demands (Guerrero et al. 2013).
/// </summary>
public sealed record MultiPeriodProblem : DepotProblem
{
    /// <inheritdoc/>
    public override string Model => MultiPeriodInstance.ModelName;

    /// <summary>How many there are.</summary>
    public required int Periods { get; init; }

    /// <summary>The cost of obsolescence, and the rules for a delivery.</summary>
    public Inventory? Inventory { get; init; }

    /// <summary>By customer and period.</summary>
    public required IReadOnlyList<PeriodDemand> Demands
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>Those that differ from a site's usual one.</summary>
    public IReadOnlyList<PeriodHoldingCost> HoldingCosts
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<PeriodHoldingCost>([]);
}

/// <summary>Vehicles load at one depot, and refill at facilities on the way (Setak et al. 2014).</summary>
public sealed record RefillProblem : Problem
{
    /// <inheritdoc/>
    public override string Model => RefillInstance.ModelName;

    /// <summary>With how many there are.</summary>
    public required Vehicle Vehicle { get; init; }

    /// <summary>Just one.</summary>
    public required IReadOnlyList<Depot> Depots
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>Where vehicles may refill.</summary>
    public required IReadOnlyList<Facility> Facilities
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>Each is visited once.</summary>
    public required IReadOnlyList<Customer> Customers
    {
        get;
        init => field = Frozen.List(value);
    }
}

/// <summary>
/// A mixed fleet carries products from the sites that hold them to those that want them (Dondo et al. 2009).
/// </summary>
public sealed record SupplyChainProblem : Problem
{
    /// <inheritdoc/>
    public override string Model => SupplyChainInstance.ModelName;

    /// <summary>With their weights and volumes.</summary>
    public required IReadOnlyList<Product> Products
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>Factories, warehouses and customers.</summary>
    public required IReadOnlyList<SupplySite> Sites
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>By site and product.</summary>
    public required IReadOnlyList<SiteStock> Stocks
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>By site and product.</summary>
    public required IReadOnlyList<SiteDemand> Demands
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>Each drives at most one route.</summary>
    public required IReadOnlyList<FleetVehicle> Vehicles
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>Where each vehicle may be based.</summary>
    public required IReadOnlyList<VehicleSite> Bases
    {
        get;
        init => field = Frozen.List(value);
    }

    /// <summary>Where each may stop. One without a row may stop anywhere.</summary>
    public IReadOnlyList<VehicleSite> AllowedSites
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<VehicleSite>([]);
}

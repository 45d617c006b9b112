using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.ReorderPoint;

/// <summary>A customer whose demand in the lead time is random.</summary>
internal sealed record RandomCustomer : CustomerNode
{
    public RandomCustomer(CustomerNode site, double leadTimeMean, double leadTimeSd)
        : base(site)
    {
        LeadTimeMean = leadTimeMean;
        LeadTimeSd = leadTimeSd;
    }

    public double LeadTimeMean { get; init; }

    public double LeadTimeSd { get; init; }

    public override bool IsIdle => Demand == 0;
}

/// <param name="HoldingCost">For a unit and a period.</param>
/// <param name="ShortageCost">For a unit.</param>
internal sealed record StockPrices(double OrderCost, double HoldingCost, double ShortageCost);

/// <summary>
/// Each route is one stock system under continuous review: at its reorder point a vehicle drives it with the order
/// quantity (Liu and Lin 2005).
/// </summary>
internal sealed record ReorderPointInstance : DepotInstance
{
    public const string ModelName = "reorder-point";

    public ReorderPointInstance(
        IReadOnlyList<DepotNode> depots,
        IReadOnlyList<RandomCustomer> customers,
        VehicleTerms vehicle,
        StockPrices inventory
    )
        : base(depots, customers, vehicle) => Inventory = inventory;

    public StockPrices Inventory { get; init; }

    /// <summary>The most demand in a period that one route may serve.</summary>
    public double ServiceCapacity { get; init; } = double.PositiveInfinity;

    public override ModelDefinition Definition => new ReorderPointModel();

    public override IReadOnlyList<string> PlanFields => ["orderQuantity", "reorderPoint"];

    public override (double Load, string Setting) RouteLimit => (ServiceCapacity, "serviceCapacity");

    public override CheckedPlan Check(StatedPlan plan) => new ReorderPointChecker(this).Check(plan);

    public override IEnumerable<Reason> OwnFaults() =>
        Vehicle.Capacity == 0 && Served().Length > 0
            ? ["the vehicle's capacity is 0, so no order can be delivered"]
            : [];

    public override RouteEngine NewEngine(DepotSearchProblem search, Network network)
    {
        var variances = new Rows(network.Customers, Rows.WidthFor(1));
        for (int i = 0; i < network.Customers; i++)
            variances[i][0] = Math.Pow(((RandomCustomer)search.Customers[i]).LeadTimeSd, 2);
        network = network with { Usage = variances };
        return search.Join(network, new ReorderCost(Vehicle, Inventory, network));
    }

    public override StatedPlan Complete(StatedPlan plan, DepotSearchProblem search, Solution solution)
    {
        var cost = new ReorderCost(Vehicle, Inventory, search.Engine.Network);
        return plan with { Routes = [.. plan.Routes.Zip(solution.Routes, WithPolicy)] };

        StatedRoute WithPolicy(StatedRoute named, Route route)
        {
            var (quantity, safetyStock) = cost.BestPolicy(route.Length, route.Load, route.Usage[0]);
            double mean = route.Stops.Sum(stop => ((RandomCustomer)search.Customers[stop]).LeadTimeMean);
            return named with { OrderQuantity = quantity, ReorderPoint = mean + safetyStock };
        }
    }
}

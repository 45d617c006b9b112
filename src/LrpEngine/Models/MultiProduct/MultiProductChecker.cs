using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiProduct;

/// <summary>
/// Prices each route at the interval and levels that the plan gives it, and the plan's shipments and overflow.
/// </summary>
internal sealed class MultiProductChecker(MultiProductInstance problem) : DepotChecker(problem)
{
    private readonly Dictionary<string, int> products = problem.Products.IndexById();
    private readonly List<CheckedShipment> shipments = [];
    private StockCosts total;

    protected override IReadOnlyList<PlanTable> Tables => [new("shipments", shipments)];

    protected override DepotUse NewUse(DepotNode depot) => new ProductDepotUse((ProductDepot)depot, problem.Products);

    /// <summary>A delivery size counts where the route carries the product.</summary>
    public static double NominalLoad(IEnumerable<CustomerNode> served) =>
        DemandsOf(served)
            .GroupBy(demand => demand.Product)
            .Where(rows => rows.Any(row => row.Annual > 0))
            .Sum(rows => rows.Sum(row => row.DeliverySize));

    protected override double LoadOf(List<CustomerNode> served, double unloaded) =>
        !problem.HasNominalLoads || DemandsOf(served).All(demand => demand.Annual > 0) ? unloaded : NominalLoad(served);

    protected override CheckedRoute Price(CheckedRoute trip, int number, List<CustomerNode> served, DepotUse use)
    {
        var demand = new double[products.Count];
        var variance = new double[products.Count];
        var atDepot = ((ProductDepotUse)use).Demand;
        foreach (var (product, annual, spread, _) in DemandsOf(served))
        {
            demand[product] = demand[product] + annual;
            variance[product] = variance[product] + spread;
            atDepot[product] += annual;
        }
        if (trip.Route.Interval is not (> 0 and double interval))
        {
            LeaveOut(
                trip.Route.Interval is { } stated
                    ? $"route {number} has an interval of {Quote.Number(stated)}, but it must be more than 0"
                    : $"route {number} has no interval"
            );
            return trip;
        }
        var vehicle = problem.Vehicle;
        double load = problem.HasNominalLoads ? trip.Load : interval * trip.Load;
        if (!problem.HasNominalLoads && !CheckedLegs.IsWithin(load, vehicle.Capacity))
            Break(
                $"route {number} carries {Quote.Number(load)} in an interval, over the vehicle's capacity of {Quote.Number(vehicle.Capacity)}"
            );
        foreach (string id in trip.Route.OrderUpTo?.Keys ?? [])
        {
            if (!products.ContainsKey(id))
                Break($"route {number} has a level for {Quote.Text(id)}, which is not a product");
        }

        var costs = new StockCosts((vehicle.FixedCost + vehicle.CostPerDistance * trip.Length) / interval, 0, 0, 0);
        List<ProductStock> stocks = [];
        for (int i = 0; i < demand.Length; i++)
        {
            if (demand[i] > 0)
                costs += PriceStock(
                    trip.Route,
                    number,
                    problem.Products[i],
                    (demand[i], variance[i]),
                    interval,
                    stocks
                );
        }
        total += costs;
        return new ReviewRoute(trip, stocks) { Load = load, Cost = costs.Total };
    }

    protected override CostBreakdown Total(StatedPlan plan, List<DepotUse> open, double openingCost)
    {
        var uses = open.Cast<ProductDepotUse>().ToDictionary(use => use.Depot.Id);
        CheckShipments(plan.Shipments, uses);
        foreach (var use in uses.Values)
            use.OverflowCost = problem.OverflowCost * (use.Overflow ?? 0);
        return (total + new StockCosts(shipments.Sum(shipment => shipment.Cost), 0, 0, 0)).With(
            openingCost + uses.Values.Sum(use => use.ProcessingCost + use.OverflowCost)
        );
    }

    private static IEnumerable<YearlyDemand> DemandsOf(IEnumerable<CustomerNode> served) =>
        served.Cast<ProductCustomer>().SelectMany(customer => customer.Demands);

    private StockCosts PriceStock(
        StatedRoute route,
        int number,
        ProductTerms product,
        (double Mean, double Variance) yearly,
        double interval,
        List<ProductStock> stocks
    )
    {
        if (route.OrderUpTo is null || !route.OrderUpTo.TryGetValue(product.Id, out double level))
        {
            LeaveOut($"route {number} carries product {Quote.Text(product.Id)}, but has no orderUpTo for it");
            return default;
        }
        double exposure = interval + problem.LeadTime;
        double used = yearly.Mean * exposure;
        double safetyStock = level - used;
        if (!CheckedLegs.IsWithin(used, level))
        {
            Break(
                $"route {number} fills product {Quote.Text(product.Id)} up to {Quote.Number(level)}, "
                    + $"under the {Quote.Number(used)} that it uses in an interval and the lead time"
            );
        }
        double shortage = yearly.Variance > 0 ? Normal.Shortage(safetyStock, Math.Sqrt(yearly.Variance * exposure)) : 0;
        stocks.Add(
            new(
                product.Id,
                level,
                safetyStock,
                StockCosts.FillRate(shortage, yearly.Mean * interval),
                yearly.Mean * interval
            )
        );
        return new(
            0,
            product.OrderCost / interval,
            product.HoldingCost * (yearly.Mean * interval / 2 + safetyStock + shortage),
            product.ShortageCost * shortage / interval
        );
    }

    private void CheckShipments(IReadOnlyList<Shipment> listed, Dictionary<string, ProductDepotUse> open)
    {
        var plants = problem.Plants.IndexById();
        var sent = new double[plants.Count, products.Count];
        var received = open.Keys.ToDictionary(id => id, _ => new double[products.Count]);
        foreach (var (index, shipment) in listed.Index())
        {
            string name = $"shipment {index + 1}";
            if (!plants.TryGetValue(shipment.Plant, out int plant))
                LeaveOut($"{name} is from {Quote.Text(shipment.Plant)}, which is not a plant");
            else if (FindDepot(shipment.Depot) is not { } depot)
                LeaveOut($"{name} goes to {Quote.Text(shipment.Depot)}, which is not a depot");
            else if (!products.TryGetValue(shipment.Product, out int product))
                LeaveOut($"{name} is of {Quote.Text(shipment.Product)}, which is not a product");
            else if (shipment.Quantity < 0)
                LeaveOut($"{name} has a negative quantity, {Quote.Number(shipment.Quantity)}");
            else if (Legs.Between(problem.Plants[plant], depot) is not { } leg)
                LeaveOut(
                    $"{name} goes from {Quote.Text(shipment.Plant)} to {Quote.Text(depot.Id)}, where there is no road"
                );
            else
            {
                shipments.Add(
                    new(shipment, shipment.Quantity * problem.Plants[plant].CostPerUnitDistance * leg.Length)
                );
                open.GetValueOrDefault(depot.Id)?.ShippingCost += shipments[^1].Cost;
                received.TryAdd(depot.Id, new double[products.Count]);
                received[depot.Id][product] += shipment.Quantity;
                sent[plant, product] += shipment.Quantity;
            }
        }
        foreach (var (product, id) in problem.Products.Select(each => Quote.Text(each.Id)).Index())
        {
            foreach (var (depot, got) in received)
            {
                double needed = open.GetValueOrDefault(depot)?.Demand[product] ?? 0;
                if (!CheckedLegs.IsWithin(needed, got[product]) || !CheckedLegs.IsWithin(got[product], needed))
                    Break(
                        $"depot {Quote.Text(depot)} gets {Quote.Number(got[product])} of product {id}, but needs {Quote.Number(needed)}"
                    );
            }
            foreach (var (row, plant) in problem.Plants.Index())
            {
                if (CheckedLegs.IsWithin(sent[row, product], plant.Capacity[product]))
                    continue;
                Break(
                    $"plant {Quote.Text(plant.Id)} ships {Quote.Number(sent[row, product])} of product {id}, "
                        + (
                            plant.Capacity[product] > 0
                                ? $"over its capacity of {Quote.Number(plant.Capacity[product])}"
                                : "which it does not make"
                        )
                );
            }
        }
    }
}

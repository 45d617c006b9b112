using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiProduct;

/// <summary>
/// Prices each route at the interval and levels that the plan gives it, and the plan's shipments and overflow.
/// </summary>
internal sealed class MultiProductChecker(MultiProductInstance instance) : DepotChecker(instance)
{
    private readonly Dictionary<string, int> products = instance.Products.IndexById();
    private readonly Dictionary<string, int> plants = instance.Plants.IndexById();
    private readonly List<CheckedShipment> shipments = [];
    private StockCosts total;

    protected override IReadOnlyList<PlanTable> Tables => [new("shipments", shipments)];

    protected override DepotUse NewUse(DepotNode depot) => new ProductDepotUse((ProductDepot)depot, instance.Products);

    /// <summary>A delivery size counts where the route carries the product.</summary>
    public static double NominalLoad(IEnumerable<CustomerNode> served) =>
        DemandsOf(served)
            .GroupBy(demand => demand.Product)
            .Where(rows => rows.Any(row => row.Annual > 0))
            .Sum(rows => rows.Sum(row => row.DeliverySize));

    protected override double LoadOf(List<CustomerNode> served, double unloaded)
    {
        // Where every row has a demand, every delivery size counts, as it does in what is unloaded.
        if (!instance.HasNominalLoads || DemandsOf(served).All(demand => demand.Annual > 0))
            return unloaded;
        return NominalLoad(served);
    }

    protected override (double Quantity, double Room) SizeOfDrop(CheckedRoute route, int stop, CustomerNode customer) =>
        (((ProductCustomer)customer).Volume, customer.Demand);

    protected override CheckedRoute Price(CheckedRoute trip, int number, List<CustomerNode> served, DepotUse use)
    {
        var demands = SumDemands(served, (ProductDepotUse)use);
        if (trip.Route.Interval is not (> 0 and double interval))
        {
            LeaveOut(
                trip.Route.Interval is { } stated
                    ? $"route {number} has an interval of {Quote.Number(stated)}, but it must be more than 0"
                    : $"route {number} has no interval"
            );
            return trip;
        }
        double load = trip.Load;
        if (!instance.HasNominalLoads)
        {
            load *= interval;
            CheckIntervalLoad(load, number);
        }
        CheckProductIds(trip.Route, number);

        double tripCost = instance.Vehicle.FixedCost + instance.Vehicle.CostPerDistance * trip.Length;
        StockCosts costs = new() { Transport = tripCost / interval };
        List<ProductStock> stocks = [];
        for (int i = 0; i < demands.Length; i++)
        {
            var product = instance.Products[i];
            if (demands[i].Mean <= 0 || LevelOf(trip.Route, number, product) is not { } level)
                continue;
            var (stock, stockCosts) = PriceStock(number, product, demands[i], interval, level);
            stocks.Add(stock);
            costs += stockCosts;
        }
        total += costs;
        return new ReviewRoute(trip, stocks)
        {
            Load = load,
            Cost = costs.Total,
            GoodsCost = costs.Total - costs.Transport,
        };
    }

    protected override CostBreakdown Total(StatedPlan plan, List<DepotUse> open, double openingCost)
    {
        var uses = open.Cast<ProductDepotUse>().ToDictionary(use => use.Depot.Id);
        CheckShipments(plan.Shipments, uses);
        foreach (var use in uses.Values)
        {
            use.OverflowCost = instance.OverflowCost * (use.Overflow ?? 0);
            use.RunningCost = use.ProcessingCost + use.OverflowCost;
        }
        StockCosts shipping = new() { Transport = shipments.Sum(shipment => shipment.Cost) };
        double depotCost = openingCost + uses.Values.Sum(use => use.RunningCost);
        return (total + shipping).With(depotCost);
    }

    private static IEnumerable<YearlyDemand> DemandsOf(IEnumerable<CustomerNode> served) =>
        served.Cast<ProductCustomer>().SelectMany(customer => customer.Demands);

    /// <summary>A route's yearly demand by product, which is also added to its depot's.</summary>
    private RouteDemand[] SumDemands(List<CustomerNode> served, ProductDepotUse use)
    {
        var sums = new RouteDemand[products.Count];
        foreach (var (product, annual, variance, _) in DemandsOf(served))
        {
            sums[product].Mean += annual;
            sums[product].Variance += variance;
            use.Demand[product] += annual;
        }
        return sums;
    }

    private void CheckIntervalLoad(double load, int number)
    {
        if (!CheckedLegs.IsWithin(load, instance.Vehicle.Capacity))
        {
            Break(
                $"route {number} carries {Quote.Number(load)} in an interval, "
                    + $"over the vehicle's capacity of {Quote.Number(instance.Vehicle.Capacity)}"
            );
        }
    }

    private void CheckProductIds(StatedRoute route, int number)
    {
        foreach (string id in route.OrderUpTo?.Keys ?? [])
        {
            if (!products.ContainsKey(id))
                Break($"route {number} has a level for {Quote.Text(id)}, which is not a product");
        }
    }

    /// <summary>The level of a product that a route carries. A missing one breaks a rule.</summary>
    private double? LevelOf(StatedRoute route, int number, ProductTerms product)
    {
        if (route.OrderUpTo is not null && route.OrderUpTo.TryGetValue(product.Id, out double level))
            return level;
        LeaveOut($"route {number} carries product {Quote.Text(product.Id)}, but has no orderUpTo for it");
        return null;
    }

    private (ProductStock Stock, StockCosts Costs) PriceStock(
        int number,
        ProductTerms product,
        RouteDemand yearly,
        double interval,
        double level
    )
    {
        // An order must last until the next one has arrived.
        double exposure = interval + instance.LeadTime;
        double used = yearly.Mean * exposure;
        if (!CheckedLegs.IsWithin(used, level))
        {
            Break(
                $"route {number} fills product {Quote.Text(product.Id)} up to {Quote.Number(level)}, "
                    + $"under the {Quote.Number(used)} that it uses in an interval and the lead time"
            );
        }
        double safetyStock = level - used;
        double meanOrder = yearly.Mean * interval;
        double shortage = yearly.Variance > 0 ? Normal.Shortage(safetyStock, Math.Sqrt(yearly.Variance * exposure)) : 0;
        var stock = new ProductStock(
            product.Id,
            level,
            safetyStock,
            StockCosts.FillRate(shortage, meanOrder),
            meanOrder
        );
        var costs = new StockCosts(
            Transport: 0,
            Ordering: product.OrderCost / interval,
            Holding: product.HoldingCost * (meanOrder / 2 + safetyStock + shortage),
            Shortage: product.ShortageCost * shortage / interval
        );
        return (stock, costs);
    }

    private void CheckShipments(IReadOnlyList<Shipment> listed, Dictionary<string, ProductDepotUse> open)
    {
        var sent = new double[plants.Count, products.Count];
        var received = open.Keys.ToDictionary(id => id, _ => new double[products.Count]);
        foreach (var (index, shipment) in listed.Index())
        {
            if (ShipmentFault(shipment, out double cost) is { } fault)
            {
                LeaveOut($"shipment {index + 1} {fault}");
                continue;
            }
            shipments.Add(new(shipment, cost));
            if (open.TryGetValue(shipment.Depot, out var use))
                use.SupplyCost += cost;
            else
                received.TryAdd(shipment.Depot, new double[products.Count]);
            int product = products[shipment.Product];
            received[shipment.Depot][product] += shipment.Quantity;
            sent[plants[shipment.Plant], product] += shipment.Quantity;
        }
        for (int product = 0; product < products.Count; product++)
        {
            foreach (var (depot, quantities) in received)
                CheckReceived(depot, product, quantities[product], open.GetValueOrDefault(depot)?.Demand[product] ?? 0);
            for (int plant = 0; plant < plants.Count; plant++)
                CheckSent(instance.Plants[plant], product, sent[plant, product]);
        }
    }

    /// <summary>Why a shipment cannot be priced; null if it has a <paramref name="cost"/>.</summary>
    private string? ShipmentFault(Shipment shipment, out double cost)
    {
        cost = 0;
        if (!plants.TryGetValue(shipment.Plant, out int row))
            return $"is from {Quote.Text(shipment.Plant)}, which is not a plant";
        if (FindDepot(shipment.Depot) is not { } depot)
            return $"goes to {Quote.Text(shipment.Depot)}, which is not a depot";
        if (!products.ContainsKey(shipment.Product))
            return $"is of {Quote.Text(shipment.Product)}, which is not a product";
        if (shipment.Quantity < 0)
            return $"has a negative quantity, {Quote.Number(shipment.Quantity)}";
        var plant = instance.Plants[row];
        if (Legs.Between(plant, depot) is not { } leg)
            return $"goes from {Quote.Text(plant.Id)} to {Quote.Text(depot.Id)}, where there is no road";
        cost = shipment.Quantity * plant.CostPerUnitDistance * leg.Length;
        return null;
    }

    private void CheckReceived(string depot, int product, double received, double needed)
    {
        if (!CheckedLegs.AreEqual(needed, received))
            Break($"depot {Quote.Text(depot)} gets {Amount(received, product)}, but needs {Quote.Number(needed)}");
    }

    private void CheckSent(ProductPlant plant, int product, double sent)
    {
        double capacity = plant.Capacity[product];
        if (CheckedLegs.IsWithin(sent, capacity))
            return;
        string fault = capacity > 0 ? $"over its capacity of {Quote.Number(capacity)}" : "which it does not make";
        Break($"plant {Quote.Text(plant.Id)} ships {Amount(sent, product)}, {fault}");
    }

    private string Amount(double quantity, int product) =>
        $"{Quote.Number(quantity)} of product {Quote.Text(instance.Products[product].Id)}";

    /// <summary>A route's demand for one product in a year.</summary>
    private record struct RouteDemand(double Mean, double Variance);
}

using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>
/// Follows every site's stock through the periods, on the deliveries and receipts that the plan gives.
/// </summary>
internal sealed class MultiPeriodChecker(MultiPeriodInstance instance) : DepotChecker(instance)
{
    private readonly Dictionary<string, Deliveries> deliveriesTo = [];
    private readonly List<CustomerStock> stocks = [];
    private readonly List<CheckedReceipt> receipts = [];
    private double length;
    private double holdingCost;

    // Summed over all sites and periods.
    private double unitsHeld;

    protected override IReadOnlyList<PlanTable> Tables => [new("receipts", receipts), new("customers", stocks)];

    protected override bool VisitsOnce => false;

    protected override DepotUse NewUse(DepotNode depot) => new PeriodDepotUse((PeriodDepot)depot, instance.Periods);

    protected override double Unload(StatedRoute route, int number, int stop, CustomerNode customer)
    {
        if (PeriodOf(route.Period) is not { } period || route.Quantities?.Count != route.Stops.Count)
            return 0;
        double quantity = route.Quantities[stop];
        if (!deliveriesTo.TryGetValue(customer.Id, out var deliveries))
        {
            deliveries = new(route.Depot, new double?[instance.Periods]);
            deliveriesTo.Add(customer.Id, deliveries);
        }
        if (deliveries.Depot != route.Depot)
        {
            Break(
                $"route {number} serves {Name(customer)} from {Quote.Text(route.Depot)}, "
                    + $"but an earlier one from {Quote.Text(deliveries.Depot)}"
            );
        }
        if (deliveries.Quantities[period] is not null)
            Break($"{Name(customer)} is visited twice in period {period + 1}");
        if (QuantityFault(quantity) is { } fault)
            Break($"route {number} brings {Name(customer)} {fault}");
        deliveries.Quantities[period] = (deliveries.Quantities[period] ?? 0) + quantity;
        return quantity;
    }

    protected override (double Quantity, double Room) SizeOfDrop(CheckedRoute route, int stop, CustomerNode customer)
    {
        double quantity = Math.Max(0, route.Route.Quantities?.ElementAtOrDefault(stop) ?? 0);
        return (quantity, quantity);
    }

    protected override CheckedRoute Price(CheckedRoute trip, int number, List<CustomerNode> served, DepotUse use)
    {
        var route = trip.Route;
        var depot = (PeriodDepotUse)use;
        if (PeriodOf(route.Period) is not { } period)
            LeaveOut($"route {number} {BadPeriod(route.Period)}");
        else if (route.Quantities?.Count != route.Stops.Count)
            LeaveOut($"route {number} has {route.Stops.Count} stops, but {route.Quantities?.Count ?? 0} quantities");
        else
        {
            depot.Shipped[period] += trip.Load;
            depot.RoutesByPeriod[period]++;
        }
        length += trip.Length;
        return new PeriodRoute(trip) { Cost = instance.Vehicle.CostPerDistance * trip.Length };
    }

    protected override CostBreakdown Total(StatedPlan plan, List<DepotUse> open, double openingCost)
    {
        var uses = open.Cast<PeriodDepotUse>().ToDictionary(use => use.Depot.Id);
        foreach (var (index, receipt) in plan.Receipts.Index())
            Receive(receipt, $"receipt {index + 1}", uses);
        double orderCost = 0;
        double fleet = 0;
        foreach (var use in uses.Values)
        {
            FollowDepot(use);
            var depot = (PeriodDepot)use.Depot;
            double ordering = depot.OrderCost * use.Orders;
            orderCost += ordering;
            fleet += use.Fleet;
            use.RunningCost = ordering + instance.Vehicle.FixedCost * use.Fleet + PriceStock(depot.Store, use.Stock);

            // The routes have counted visits. Customers are counted below.
            use.Customers = 0;
        }
        foreach (var customer in instance.Customers.Cast<PeriodCustomer>())
        {
            var deliveries = deliveriesTo.GetValueOrDefault(customer.Id);
            if (deliveries is not null)
                uses[deliveries.Depot].Customers++;
            double?[] received = deliveries?.Quantities ?? new double?[instance.Periods];
            double[] stock = FollowStock(customer, customer.Store, received, customer.Demands);
            Charge(customer, PriceStock(customer.Store, stock));
            stocks.Add(new(customer.Id, deliveries?.Depot, stock));
        }
        return new(
            new("depots", openingCost),
            new("ordering", orderCost),
            new("vehicles", instance.Vehicle.FixedCost * fleet),
            new("distance", instance.Vehicle.CostPerDistance * length),
            new("holding", holdingCost),
            new("obsolescence", instance.ObsolescenceCost * unitsHeld)
        );
    }

    private static string Name(Node site) => $"{(site is DepotNode ? "depot" : "customer")} {Quote.Text(site.Id)}";

    private static string Holds(Node site, double stock, int period) =>
        $"{Name(site)} holds {Quote.Number(stock)} in period {period + 1}";

    /// <summary>Counted from 0; null if it is not one of the problem's.</summary>
    private int? PeriodOf(double? stated)
    {
        if (stated is not { } period || !double.IsInteger(period))
            return null;
        return period >= 1 && period <= instance.Periods ? (int)period - 1 : null;
    }

    private string BadPeriod(double? stated) =>
        stated is { } period
            ? $"is in period {Quote.Number(period)}, but the periods are 1 to {instance.Periods}"
            : "has no period";

    private string? QuantityFault(double quantity)
    {
        if (quantity < 0)
            return $"a negative quantity, {Quote.Number(quantity)}";
        if (!CheckedLegs.IsWithin(instance.MinDelivery, quantity))
            return $"{Quote.Number(quantity)}, under the minDelivery of {Quote.Number(instance.MinDelivery)}";
        return null;
    }

    private void Receive(StatedReceipt receipt, string name, Dictionary<string, PeriodDepotUse> open)
    {
        if (!open.TryGetValue(receipt.Depot, out var use))
        {
            string wanted = FindDepot(receipt.Depot) is null ? "a depot" : "open";
            LeaveOut($"{name} is at {Quote.Text(receipt.Depot)}, which is not {wanted}");
        }
        else if (use.Depot is PeriodDepot { Production: not null })
            LeaveOut($"{name} is at {Name(use.Depot)}, which has a production and cannot order");
        else if (PeriodOf(receipt.Period) is not { } period)
            LeaveOut($"{name} {BadPeriod(receipt.Period)}");
        else if (receipt.Quantity < 0)
            LeaveOut($"{name} has a negative quantity, {Quote.Number(receipt.Quantity)}");
        else
        {
            use.Received[period] += receipt.Quantity;
            receipts.Add(new(receipt));
        }
    }

    private void FollowDepot(PeriodDepotUse use)
    {
        var depot = (PeriodDepot)use.Depot;
        if (depot.Production is { } production)
            Array.Fill(use.Received, production);
        if (use.Fleet > depot.MaxRoutes)
        {
            int busiest = Array.IndexOf(use.RoutesByPeriod, use.Fleet);
            Break(
                $"{Name(depot)} has {use.Fleet} routes in period {busiest + 1}, over its maxRoutes of {depot.MaxRoutes}"
            );
        }
        double?[] received = Array.ConvertAll(use.Received, quantity => (double?)quantity);
        use.Stock = FollowStock(depot, depot.Store, received, use.Shipped);
    }

    /// <summary>
    /// Returns a site's stocks. A fault lasts into later periods, so only the first of each kind is named.
    /// </summary>
    private double[] FollowStock(Node site, Store store, double?[] received, double[] used)
    {
        var stock = new double[instance.Periods + 1];
        stock[0] = store.InitialStock;
        bool visitsMustFill = instance.OrdersUpTo && site is CustomerNode;

        // Limits are held against these sums, since a tolerance on their difference would vanish at a stock of 0.
        double totalIn = store.InitialStock;
        double totalOut = 0;
        bool wasOver = false;
        bool wasShort = false;
        for (int period = 0; period < used.Length; period++)
        {
            totalIn += received[period] ?? 0;
            double peak = totalIn - totalOut;
            if (!wasOver && !CheckedLegs.IsWithin(totalIn, totalOut + store.Capacity))
            {
                Break($"{Holds(site, peak, period)}, over its capacity of {Quote.Number(store.Capacity)}");
                wasOver = true;
            }
            bool isFull = CheckedLegs.IsWithin(totalOut + store.Capacity, totalIn);
            if (visitsMustFill && received[period] is not null && !isFull)
                Break($"{Holds(site, peak, period)}, but order-up-to must fill it to {Quote.Number(store.Capacity)}");

            totalOut += used[period];
            if (!wasShort && !CheckedLegs.IsWithin(totalOut, totalIn))
            {
                Break($"{Name(site)} is {Quote.Number(totalOut - totalIn)} short in period {period + 1}");
                wasShort = true;
            }
            stock[period + 1] = Math.Max(0, totalIn - totalOut);
        }
        return stock;
    }

    /// <summary>Adds a site's stocks to the totals, and returns what they cost.</summary>
    private double PriceStock(Store store, double[] stock)
    {
        double cost = 0;
        for (int period = 0; period < stock.Length; period++)
        {
            holdingCost += store.HoldingCosts[period] * stock[period];
            unitsHeld += stock[period];
            cost += (store.HoldingCosts[period] + instance.ObsolescenceCost) * stock[period];
        }
        return cost;
    }

    /// <summary>What one customer gets, and from where.</summary>
    /// <param name="Quantities">Null in a period without a visit.</param>
    private sealed record Deliveries(string Depot, double?[] Quantities);
}

using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>
/// Follows every site's stock through the periods, on the deliveries and receipts that the plan gives.
/// </summary>
internal sealed class MultiPeriodChecker(MultiPeriodInstance problem) : DepotChecker(problem)
{
    private readonly Dictionary<string, Supply> supplies = [];
    private readonly List<CustomerStock> stocks = [];
    private readonly List<CheckedReceipt> receipts = [];
    private double length;
    private double holding;
    private double held;

    protected override IReadOnlyList<PlanTable> Tables => [new("receipts", receipts), new("customers", stocks)];

    protected override bool VisitsOnce => false;

    protected override DepotUse NewUse(DepotNode depot) => new PeriodDepotUse((PeriodDepot)depot, problem.Periods);

    protected override double Unload(StatedRoute route, int number, int stop, CustomerNode customer)
    {
        if (PeriodOf(route.Period) is not { } period || route.Quantities?.Count != route.Stops.Count)
            return 0;
        double quantity = route.Quantities[stop];
        if (!supplies.TryGetValue(customer.Id, out var supply))
            supply = supplies[customer.Id] = new(route.Depot, new double?[problem.Periods]);
        if (supply.Depot != route.Depot)
            Break(
                $"route {number} serves {Name(customer)} from {Quote.Text(route.Depot)}, but an earlier one from {Quote.Text(supply.Depot)}"
            );
        if (supply.Quantities[period] is not null)
            Break($"{Name(customer)} is visited twice in period {period + 1}");
        if (quantity < 0)
            Break($"route {number} brings {Name(customer)} a negative quantity, {Quote.Number(quantity)}");
        else if (!CheckedLegs.IsWithin(problem.MinDelivery, quantity))
            Break(
                $"route {number} brings {Name(customer)} {Quote.Number(quantity)}, under the minDelivery of {Quote.Number(problem.MinDelivery)}"
            );
        supply.Quantities[period] = (supply.Quantities[period] ?? 0) + quantity;
        return quantity;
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
            depot.Shipped[period] = depot.Shipped[period] + trip.Load;
            depot.RoutesByPeriod[period] = depot.RoutesByPeriod[period] + 1;
        }
        length += trip.Length;
        return new PeriodRoute(trip) { Cost = problem.Vehicle.CostPerDistance * trip.Length };
    }

    protected override CostBreakdown Total(StatedPlan plan, List<DepotUse> open, double openingCost)
    {
        var uses = open.Cast<PeriodDepotUse>().ToDictionary(use => use.Depot.Id);
        foreach (var (index, receipt) in plan.Receipts.Index())
            Receive(receipt, $"receipt {index + 1}", uses);
        double ordering = 0;
        double fleet = 0;
        foreach (var use in uses.Values)
        {
            var depot = (PeriodDepot)use.Depot;
            if (depot.Production is { } production)
                Array.Fill(use.Received, production);
            if (use.Fleet > depot.MaxRoutes)
            {
                Break(
                    $"{Name(depot)} has {use.Fleet} routes in period {Array.IndexOf(use.RoutesByPeriod, use.Fleet) + 1}, "
                        + $"over its maxRoutes of {depot.MaxRoutes}"
                );
            }
            (use.Customers, use.Stock) = (
                0,
                Follow(depot, depot.Store, Array.ConvertAll(use.Received, quantity => (double?)quantity), use.Shipped)
            );
            ordering = ordering + depot.OrderCost * use.Orders;
            fleet = fleet + use.Fleet;
        }
        foreach (var customer in problem.Customers.Cast<PeriodCustomer>())
        {
            var supply = supplies.GetValueOrDefault(customer.Id);
            if (supply is not null)
                uses[supply.Depot].Customers++;
            stocks.Add(
                new(
                    customer.Id,
                    supply?.Depot,
                    Follow(
                        customer,
                        customer.Store,
                        supply?.Quantities ?? new double?[problem.Periods],
                        customer.Demands
                    )
                )
            );
        }
        return new(
            new("depots", openingCost),
            new("ordering", ordering),
            new("vehicles", problem.Vehicle.FixedCost * fleet),
            new("distance", problem.Vehicle.CostPerDistance * length),
            new("holding", holding),
            new("obsolescence", problem.ObsolescenceCost * held)
        );
    }

    private static string Name(Node site) => $"{(site is DepotNode ? "depot" : "customer")} {Quote.Text(site.Id)}";

    /// <summary>Counted from 0; null if it is not one of the problem's.</summary>
    private int? PeriodOf(double? stated) =>
        stated is >= 1 and double period && period <= problem.Periods && double.IsInteger(period)
            ? (int)period - 1
            : null;

    private string BadPeriod(double? stated) =>
        stated is { } period
            ? $"is in period {Quote.Number(period)}, but the periods are 1 to {problem.Periods}"
            : "has no period";

    private void Receive(StatedReceipt receipt, string name, Dictionary<string, PeriodDepotUse> open)
    {
        if (!open.TryGetValue(receipt.Depot, out var use))
            LeaveOut(
                $"{name} is at {Quote.Text(receipt.Depot)}, which is not {(FindDepot(receipt.Depot) is null ? "a depot" : "open")}"
            );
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

    /// <summary>
    /// Prices and returns a site's stocks. A fault lasts into later periods, so only the first of each kind is named.
    /// </summary>
    private double[] Follow(Node site, Store store, double?[] received, double[] used)
    {
        var stock = new double[problem.Periods + 1];
        double came = stock[0] = store.InitialStock;
        double went = 0;
        bool wasOver = false;
        bool wasShort = false;
        for (int t = 0; t < used.Length; t++)
        {
            came += received[t] ?? 0;
            bool isOver = !CheckedLegs.IsWithin(came, went + store.Capacity);
            if (isOver && !wasOver)
                Break($"{Holds(site, came - went, t)}, over its capacity of {Quote.Number(store.Capacity)}");
            if (
                problem.OrdersUpTo
                && site is CustomerNode
                && received[t] is not null
                && !CheckedLegs.IsWithin(went + store.Capacity, came)
            )
                Break($"{Holds(site, came - went, t)}, but order-up-to must fill it to {Quote.Number(store.Capacity)}");
            went += used[t];
            bool isShort = !CheckedLegs.IsWithin(went, came);
            if (isShort && !wasShort)
                Break($"{Name(site)} is {Quote.Number(went - came)} short in period {t + 1}");
            stock[t + 1] = Math.Max(0, came - went);
            wasOver = wasOver || isOver;
            wasShort = wasShort || isShort;
        }
        for (int t = 0; t < stock.Length; t++)
        {
            holding = holding + store.HoldingCosts[t] * stock[t];
            held = held + stock[t];
        }
        return stock;
    }

    private static string Holds(Node site, double stock, int period) =>
        $"{Name(site)} holds {Quote.Number(stock)} in period {period + 1}";

    /// <param name="Quantities">Null in a period without a visit.</param>
    private sealed record Supply(string Depot, double?[] Quantities);
}

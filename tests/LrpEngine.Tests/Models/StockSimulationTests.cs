using LrpEngine.Modelling;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models;

/// <summary>
/// Plays a route's stock forward under the plan's policy, one unit of Poisson demand at a time, and compares what it
/// pays with the formulas.
/// </summary>
public sealed class StockSimulationTests
{
    private const int Units = 4_000_000;

    [Theory]
    [InlineData(2, 0.12)]
    [InlineData(0.5, 0.12)]
    public void The_reorder_point_costs_are_those_of_a_stock_with_backorders(double shortageCost, double shortageError)
    {
        const double Demand = 600;
        const double LeadTime = 100 / Demand;
        var plan = Problems
            .Parse(
                Problems.Reorder.With(
                    "'leadTimeDemandMean': 50",
                    "'leadTimeDemandMean': 100",
                    "'shortageCost': 2",
                    $"'shortageCost': {shortageCost}"
                )
            )
            .Solve(0)
            .Plan();
        var route = (ReorderRoute)plan.Routes[0];
        double quantity = route.Route.OrderQuantity!.Value;
        double point = route.Route.ReorderPoint!.Value;

        var stock = new Stock(point + quantity);
        for (int unit = 0; unit < Units; unit++)
        {
            stock.WaitUntil(stock.Now + stock.Random.NextExponential() / Demand);
            stock.Sell();

            // The stock falls in whole units, so it passes the reorder point by half a unit on average.
            if (stock.Position <= point + 0.5)
                stock.Order(quantity, LeadTime);
        }
        AssertPart(plan, "transport", 45 * stock.Orders / stock.Now, 0.005);
        AssertPart(plan, "ordering", 20 * stock.Orders / stock.Now, 0.005);
        AssertPart(plan, "holding", 0.5 * stock.Held / stock.Now, 0.01);
        AssertPart(plan, "shortage", shortageCost * stock.Short / stock.Now, shortageError);
        Assert.Equal(1 - stock.Short / Units, route.FillRate, 0.001);
    }

    [Fact]
    public void The_interval_costs_are_those_of_a_stock_that_loses_what_it_cannot_sell()
    {
        const double Demand = 400;
        const double LeadTime = 0.1;
        var plan = Problems
            .Parse(
                Problems.Products.With(
                    "'annualDemand': 100",
                    "'annualDemand': 0",
                    "'leadTime': 0.5",
                    $"'leadTime': {LeadTime}",
                    "'shortageCost': 40",
                    "'shortageCost': 8"
                )
            )
            .Solve(0)
            .Plan();
        var route = (ReviewRoute)plan.Routes[0];
        double interval = route.Route.Interval!.Value;
        var product = route.Stocks[0];

        var stock = new Stock(product.Level) { LosesSales = true };
        double review = interval;
        for (int unit = 0; unit < Units; unit++)
        {
            double sale = stock.Now + stock.Random.NextExponential() / Demand;
            for (; review <= sale; review += interval)
            {
                stock.WaitUntil(review);
                stock.Order(product.Level - stock.Position, LeadTime);
            }
            stock.WaitUntil(sale);
            stock.Sell();
        }
        AssertPart(plan, "ordering", 10 * stock.Orders / stock.Now, 0.001);
        AssertPart(plan, "holding", 2 * stock.Held / stock.Now, 0.01);
        AssertPart(plan, "shortage", 8 * stock.Short / stock.Now, 0.12);
        Assert.Equal(1 - stock.Short / Units, product.FillRate, 0.001);
    }

    private static void AssertPart(CheckedPlan plan, string name, double simulated, double error) =>
        Assert.Equal(1, simulated / plan.Cost.Parts.Single(part => part.Name == name).Amount, error);

    private sealed class Stock(double start)
    {
        public Rng Random = new(7);

        private readonly Queue<(double Time, double Quantity)> due = new();
        private double net = start;

        public bool LosesSales { get; init; }

        public double Now { get; private set; }

        /// <summary>On hand and on order, less what is owed.</summary>
        public double Position { get; private set; } = start;

        public double Orders { get; private set; }

        public double Held { get; private set; }

        public double Short { get; private set; }

        public void WaitUntil(double time)
        {
            while (due.TryPeek(out var delivery) && delivery.Time <= time)
            {
                Held = Held + Math.Max(0, net) * (delivery.Time - Now);
                Now = delivery.Time;
                net = net + due.Dequeue().Quantity;
            }
            Held = Held + Math.Max(0, net) * (time - Now);
            Now = time;
        }

        public void Sell()
        {
            double missing = 1 - Math.Clamp(net, 0, 1);
            double taken = LosesSales ? 1 - missing : 1;
            Short = Short + missing;
            net = net - taken;
            Position = Position - taken;
        }

        public void Order(double quantity, double leadTime)
        {
            due.Enqueue((Now + leadTime, quantity));
            Position = Position + quantity;
            Orders = Orders + 1;
        }
    }
}

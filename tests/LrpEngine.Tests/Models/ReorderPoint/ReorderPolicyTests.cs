using LrpEngine.Modelling;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.ReorderPoint;

/// <summary>The best policy for one route, against a plain search of the formula and a simulated stock.</summary>
public sealed class ReorderPolicyTests
{
    private const int Units = 4_000_000;
    private const double Length = 20;

    private static readonly DepotNode Home = new("A") { X = 0, Y = 0 };
    private static readonly CustomerNode Shop = new("c", 1) { X = Length / 2, Y = 0 };

    [SeededProperty]
    public void A_vector_of_quotes_gives_the_cheapest_of_its_scalar_twin(int seed)
    {
        var random = new Random(seed);
        var prices = new StockPrices(random.Wide(0.1, 1e3, 0.2), random.Wide(0.01, 100), random.Wide(0.01, 1e6, 0.1));
        var cost = new ReorderCost(new(random.Wide(1, 1e4)), prices, network: null);
        var quotes = new Quotes();
        for (int i = 0; i < Quotes.Capacity; i++)
        {
            var route = new RouteHeader
            {
                Length = random.Wide(1, 100),
                Load = random.Wide(1, 1e3, 0.1),
                Price = new(random.Wide(1, 1e3), random.Wide(0.1, 10)),
            };
            quotes.Set(i, 3 * i, route, random.Wide(0.1, 10), random.Wide(1, 100, 0.1), random.Wide(1, 100, 0.1), 5);
        }

        int count = random.Next(Quotes.Capacity + 1);
        Assert.Equal(cost.ScalarCheapest(quotes, count), cost.WideCheapest(quotes, count));
    }

    [SeededProperty(MaxTest = 400)]
    public void The_order_quantity_and_reorder_point_are_the_cheapest(int seed)
    {
        var random = new Random(seed);
        double demand = random.Wide(0.1, 1e5);
        double deviation = random.Wide(1e-3, 30, 0.1) * demand;
        double capacity = random.Wide(0.01, 100) * demand;
        var prices = new StockPrices(random.Wide(0.1, 1e3, 0.2), random.Wide(0.01, 100), random.Wide(0.01, 1e6, 0.1));
        var vehicle = new VehicleTerms(capacity) { CostPerDistance = random.Wide(1e-3, 10) };
        var plan = new ReorderPointInstance([Home], [new(Shop with { Demand = demand }, 5, deviation)], vehicle, prices)
            .Solve(0)
            .Plan();

        double least = Minimum.OnGrid(1e-12 * capacity, capacity, quantity =>
            Minimum.OverSafety(z =>
                (prices.OrderCost + vehicle.CostPerDistance * Length + prices.ShortageCost * deviation * Normal.Loss(z))
                    * demand
                    / quantity
                + prices.HoldingCost * (quantity / 2 + deviation * z)
            )
        );
        Assert.Equal(1, plan.Cost.Total / least, 1e-9);
    }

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

        var stock = new SimulatedStock(point + quantity);
        for (int unit = 0; unit < Units; unit++)
        {
            stock.WaitUntil(stock.Now + stock.Random.NextExponential() / Demand);
            stock.Sell();

            // The stock falls in whole units, so it passes the reorder point by half a unit on average.
            if (stock.Position <= point + 0.5)
                stock.Order(quantity, LeadTime);
        }
        StockParts.AssertNear(plan, "transport", 45 * stock.Orders / stock.Now, 0.005);
        StockParts.AssertNear(plan, "ordering", 20 * stock.Orders / stock.Now, 0.005);
        StockParts.AssertNear(plan, "holding", 0.5 * stock.Held / stock.Now, 0.01);
        StockParts.AssertNear(plan, "shortage", shortageCost * stock.Short / stock.Now, shortageError);
        Assert.Equal(1 - stock.Short / Units, route.FillRate, 0.001);
    }
}

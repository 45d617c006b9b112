using LrpEngine.Modelling;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.MultiProduct;

/// <summary>The best policy for one route, against a plain search of the formula and a simulated stock.</summary>
public sealed class ReviewPolicyTests
{
    private const int Units = 4_000_000;
    private const double Length = 20;

    private static readonly DepotNode Home = new("A") { X = 0, Y = 0 };
    private static readonly CustomerNode Shop = new("c", 1) { X = Length / 2, Y = 0 };

    [SeededProperty(MaxTest = 200)]
    public void The_interval_and_levels_are_the_cheapest(int seed)
    {
        var random = new Random(seed);
        ProductTerms[] products =
        [
            .. Enumerable
                .Range(0, 1 + random.Next(5))
                .Select(i => new ProductTerms(
                    $"P{i}",
                    random.Wide(0.1, 1e3, 0.3),
                    random.Wide(0.1, 10),
                    random.Wide(0.01, 1e3, 0.1)
                )),
        ];
        YearlyDemand[] demands =
        [
            .. products.Select((_, i) => new YearlyDemand(i, random.Wide(1, 1e3), random.Wide(1, 1e6, 0.1))),
        ];
        double volume = demands.Sum(demand => demand.Annual);
        double leadTime = random.Wide(1e-3, 2, 0.5);
        var vehicle = new VehicleTerms(random.Wide(0.01, 1e3) * volume) { CostPerDistance = random.Wide(1e-3, 10) };
        double[] unlimited = Array.ConvertAll(products, _ => double.PositiveInfinity);
        var problem = new MultiProductInstance(
            [new(Home, unlimited, new double[products.Length])],
            [new(Shop with { Demand = volume }, demands)],
            vehicle
        )
        {
            Products = products,
            Plants = [new("F", 0, unlimited) { X = 0, Y = 0 }],
            LeadTime = leadTime,
        };

        double least = Minimum.OnGrid(1e-9, vehicle.Capacity / volume, interval => vehicle.CostPerDistance
                * Length
                / interval
            + demands.Sum(demand =>
            {
                var product = products[demand.Product];
                double deviation = Math.Sqrt(demand.Variance * (interval + leadTime));
                return Minimum.OverSafety(z =>
                    (product.OrderCost + product.ShortageCost * deviation * Normal.Loss(z)) / interval
                    + product.HoldingCost * (demand.Annual * interval / 2 + deviation * (z + Normal.Loss(z)))
                );
            }));
        Assert.Equal(1, problem.Solve(0).Plan().Cost.Total / least, 1e-7);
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

        var stock = new SimulatedStock(product.Level) { LosesSales = true };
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
        StockParts.AssertNear(plan, "ordering", 10 * stock.Orders / stock.Now, 0.001);
        StockParts.AssertNear(plan, "holding", 2 * stock.Held / stock.Now, 0.01);
        StockParts.AssertNear(plan, "shortage", 8 * stock.Short / stock.Now, 0.12);
        Assert.Equal(1 - stock.Short / Units, product.FillRate, 0.001);
    }
}

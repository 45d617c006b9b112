using LrpEngine.Modelling;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models;

/// <summary>
/// Each model's best policy for one route, against a plain search over the cost formula. The numbers span many orders
/// of size.
/// </summary>
public sealed class StockPolicyTests
{
    private const double Length = 20;

    private static readonly DepotNode Home = new("A") { X = 0, Y = 0 };
    private static readonly CustomerNode Shop = new("c", 1) { X = Length / 2, Y = 0 };

    [SeededProperty(MaxTest = 400)]
    public void The_order_quantity_and_reorder_point_are_the_cheapest(int seed)
    {
        var random = new Random(seed);
        double demand = Wide(random, 0.1, 1e5);
        double deviation = Wide(random, 1e-3, 30, 0.1) * demand;
        double capacity = Wide(random, 0.01, 100) * demand;
        var prices = new StockPrices(
            Wide(random, 0.1, 1e3, 0.2),
            Wide(random, 0.01, 100),
            Wide(random, 0.01, 1e6, 0.1)
        );
        var vehicle = new VehicleTerms(capacity) { CostPerDistance = Wide(random, 1e-3, 10) };
        var plan = new ReorderPointInstance([Home], [new(Shop with { Demand = demand }, 5, deviation)], vehicle, prices)
            .Solve(0)
            .Plan();

        double least = Least(1e-12 * capacity, capacity, quantity =>
            LeastOverSafety(z =>
                (prices.OrderCost + vehicle.CostPerDistance * Length + prices.ShortageCost * deviation * Normal.Loss(z))
                    * demand
                    / quantity
                + prices.HoldingCost * (quantity / 2 + deviation * z)
            )
        );
        Assert.Equal(1, plan.Cost.Total / least, 1e-9);
    }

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
                    Wide(random, 0.1, 1e3, 0.3),
                    Wide(random, 0.1, 10),
                    Wide(random, 0.01, 1e3, 0.1)
                )),
        ];
        YearlyDemand[] demands =
        [
            .. products.Select((_, i) => new YearlyDemand(i, Wide(random, 1, 1e3), Wide(random, 1, 1e6, 0.1))),
        ];
        double volume = demands.Sum(demand => demand.Annual);
        double leadTime = Wide(random, 1e-3, 2, 0.5);
        var vehicle = new VehicleTerms(Wide(random, 0.01, 1e3) * volume) { CostPerDistance = Wide(random, 1e-3, 10) };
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

        double least = Least(1e-9, vehicle.Capacity / volume, interval => vehicle.CostPerDistance * Length / interval
            + demands.Sum(demand =>
            {
                var product = products[demand.Product];
                double deviation = Math.Sqrt(demand.Variance * (interval + leadTime));
                return LeastOverSafety(z =>
                    (product.OrderCost + product.ShortageCost * deviation * Normal.Loss(z)) / interval
                    + product.HoldingCost * (demand.Annual * interval / 2 + deviation * (z + Normal.Loss(z)))
                );
            }));
        Assert.Equal(1, problem.Solve(0).Plan().Cost.Total / least, 1e-7);
    }

    private static double Wide(Random random, double low, double high, double zeroChance = 0) =>
        random.NextDouble() < zeroChance ? 0 : low * Math.Pow(high / low, random.NextDouble());

    private static double LeastOverSafety(Func<double, double> cost) => GoldenSection(0, 12, cost);

    /// <summary>Looks into every dip of a grid, so it assumes nothing of the shape.</summary>
    private static double Least(double low, double high, Func<double, double> cost)
    {
        const int Points = 100;
        double At(double point) => cost(low * Math.Pow(high / low, point / Points));
        double[] grid = [.. Enumerable.Range(0, Points + 1).Select(point => At(point))];
        return Enumerable
            .Range(0, Points + 1)
            .Where(i => grid[i] <= grid[Math.Max(0, i - 1)] && grid[i] <= grid[Math.Min(Points, i + 1)])
            .Min(i => GoldenSection(Math.Max(0, i - 1), Math.Min(Points, i + 1), At));
    }

    private static double GoldenSection(double low, double high, Func<double, double> cost)
    {
        const double Part = 0.6180339887498949;
        double ends = Math.Min(cost(low), cost(high));
        double left = high - Part * (high - low);
        double right = low + Part * (high - low);
        double atLeft = cost(left);
        double atRight = cost(right);
        for (int round = 0; round < 32; round++)
        {
            if (atLeft < atRight)
                (high, right, atRight, atLeft) = (right, left, atLeft, cost(left = right - Part * (right - low)));
            else
                (low, left, atLeft, atRight) = (left, right, atRight, cost(right = left + Part * (high - left)));
        }
        return Math.Min(ends, Math.Min(atLeft, atRight));
    }
}

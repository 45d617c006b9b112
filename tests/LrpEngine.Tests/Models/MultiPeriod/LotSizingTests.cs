using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.MultiPeriod;

/// <summary>Small whole numbers, so that every way to order can be tried, and sums are exact.</summary>
public sealed class LotSizingTests
{
    [SeededProperty(MaxTest = 500)]
    public void No_way_to_order_is_cheaper(int seed)
    {
        var (depot, shipped) = Draw(seed);
        var bill = new LotSizing(shipped.Length).Price(depot, shipped);
        Assert.Equal(LeastCost(depot, shipped, period: 0, depot.InitialStock), bill.Cost);
        Assert.Equal(0, bill.Excess);
    }

    [SeededProperty(MaxTest = 500)]
    public void The_receipts_keep_the_limits_and_cost_what_was_billed(int seed)
    {
        var (depot, shipped) = Draw(seed);
        var lots = new LotSizing(shipped.Length);
        var bill = lots.Price(depot, shipped);
        var receipts = new double[shipped.Length];
        lots.Receipts(depot, receipts);

        double stock = depot.InitialStock;
        double holding = 0;
        for (int period = 0; period < shipped.Length; period++)
        {
            stock += receipts[period];
            Assert.InRange(stock, shipped[period], depot.Capacity);
            stock -= shipped[period];
            holding += depot.Holding[period] * stock;
        }

        Assert.Equal(holding, bill.Holding);
        Assert.Equal(depot.OrderCost * receipts.Count(quantity => quantity > 0), bill.Ordering);
    }

    [Fact]
    public void Shipping_more_than_the_depot_holds_is_an_excess()
    {
        var depot = NewDepot(orderCost: 1, capacity: 5, initialStock: 0, holding: [1, 1]);
        Assert.Equal(2, new LotSizing(2).Price(depot, [7, 5]).Excess, 1e-6);
    }

    private static (DepotTerms Depot, double[] Shipped) Draw(int seed)
    {
        var random = new Random(seed);
        int periods = random.Next(1, 6);
        int capacity = random.Next(3, 9);
        double[] Numbers(int bound) => [.. Enumerable.Range(0, periods).Select(_ => (double)random.Next(bound))];
        var depot = NewDepot(random.Next(12), capacity, random.Next(capacity + 1), holding: Numbers(4));
        return (depot, Numbers(4));
    }

    private static DepotTerms NewDepot(double orderCost, double capacity, double initialStock, double[] holding) =>
        new(OpeningCost: 0, orderCost, capacity, initialStock, Production: null, holding)
        {
            MaxRoutes = 1,
            IsRequired = true,
        };

    /// <summary>Tries every whole quantity in every period from this one on.</summary>
    private static double LeastCost(DepotTerms depot, double[] shipped, int period, double stock)
    {
        if (period == shipped.Length)
            return 0;
        double least = double.PositiveInfinity;
        for (int order = 0; stock + order <= depot.Capacity; order++)
        {
            double left = stock + order - shipped[period];
            if (left < 0)
                continue;
            double cost = (order > 0 ? depot.OrderCost : 0) + depot.Holding[period] * left;
            least = Math.Min(least, cost + LeastCost(depot, shipped, period + 1, left));
        }

        return least;
    }
}

using LrpEngine.Models.MultiPeriod.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>
/// Section 3.3: when its routes change, a depot keeps the periods in which it orders, and changes the quantities.
/// </summary>
internal static class KeptOrders
{
    /// <summary>A plan at the cost of earlier orders made to fit it, in place of its depots' cheapest.</summary>
    /// <param name="earlier">By depot and period.</param>
    public static Timetable Reprice(Horizon horizon, Timetable plan, double[][] earlier)
    {
        double[][] receipts = Array.ConvertAll(horizon.Depots, _ => new double[horizon.Periods]);
        var lots = new LotSizing(horizon.Periods);
        double cost = plan.Cost;
        foreach (var tours in plan.Tours.GroupBy(tour => tour.Depot))
        {
            var depot = horizon.Depots[tours.Key];
            if (depot.Production is not null)
                continue;
            double[] shipped = Timetable.Shipped(horizon, tours);
            receipts[tours.Key] = Fit(depot, earlier[tours.Key], shipped);
            cost += StockCost(depot, receipts[tours.Key], shipped) - lots.Price(depot, shipped).Cost;
        }
        return plan with { Cost = cost, Receipts = receipts };
    }

    /// <summary>
    /// What a period lacks is added to the latest order. A new one is placed only where there is none yet, or where the
    /// depot could not hold that one.
    /// </summary>
    public static double[] Fit(DepotTerms depot, double[] earlier, double[] shipped)
    {
        var receipts = new double[shipped.Length];
        double came = depot.InitialStock;
        double went = 0;
        int? latest = null;
        for (int t = 0; t < shipped.Length; t++)
        {
            if (earlier[t] > 0)
                latest = t;
            went += shipped[t];
            if (went * (1 - Horizon.Tolerance) <= came)
                continue;
            if (latest is not { } order || shipped[order..(t + 1)].Sum() > depot.Capacity)
                order = t;
            receipts[order] += went - came;
            came = went;
            latest = order;
        }
        return receipts;
    }

    private static double StockCost(DepotTerms depot, double[] receipts, double[] shipped)
    {
        double cost = depot.OrderCost * receipts.Count(quantity => quantity > 0);
        double stock = depot.InitialStock;
        for (int t = 0; t < shipped.Length; t++)
        {
            stock += receipts[t] - shipped[t];
            cost += depot.Holding[t] * stock;
        }
        return cost;
    }
}

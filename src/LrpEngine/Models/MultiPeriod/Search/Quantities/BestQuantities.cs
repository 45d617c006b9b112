namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>Finds the quantities and orders that are cheapest for one depot's visits.</summary>
internal sealed class BestQuantities
{
    // Building a flow and its first pivots take this much for each visit, so less work would be wasted.
    private const long WorkPerVisit = 200;

    // As parts of the cost: the least gain that a branch must promise, and the least that is more than rounding.
    private const double PromisedGain = 1e-10;
    private const double LeastGain = 1e-12;

    private readonly Horizon horizon;
    private readonly DepotTerms depot;
    private readonly LotSizing lots;
    private readonly Func<bool> mustStop;
    private PricedTours best;
    private long workLeft;

    private BestQuantities(Horizon horizon, Tour[] tours, Func<bool> mustStop)
    {
        this.horizon = horizon;
        this.mustStop = mustStop;
        depot = horizon.Depots[tours[0].Depot];
        lots = new(horizon.Periods);
        best = Price([.. tours.OrderBy(tour => tour.Period)]);
    }

    /// <summary>
    /// Each depot's quantities become optimal for the periods in which it orders, and its orders for those quantities.
    /// With enough <paramref name="work"/> for each depot, in units of <see cref="Circulation.Work"/>, both are optimal
    /// together.
    /// </summary>
    /// <param name="choosesOrders">Whether to try other order periods than the quantities suggest.</param>
    public static Tour[] For(Horizon horizon, Tour[] tours, long work, Func<bool> mustStop, bool choosesOrders = false)
    {
        // The visits of an order-up-to policy leave no choice.
        if (horizon.Rule.FillsUp)
            return tours;
        return [.. tours.GroupBy(tour => tour.Depot).SelectMany(own => Improve([.. own]))];

        Tour[] Improve(Tour[] own)
        {
            long leastWork = WorkPerVisit * own.Sum(tour => tour.Stops.Length);
            if (mustStop() || leastWork > work)
                return own;
            return new BestQuantities(horizon, own, mustStop).Find(work, choosesOrders);
        }
    }

    private bool IsSpent => workLeft <= 0 || mustStop();

    /// <summary>Otherwise there are no order periods to choose.</summary>
    private bool PaysForOrders => depot.Production is null && depot.OrderCost != 0;

    private Tour[] Find(long work, bool choosesOrders)
    {
        workLeft = work;
        Alternate();
        if (!PaysForOrders || !choosesOrders)
            return best.Tours;

        // Small changes come first, since the branching may not finish.
        DescendOnOrders();
        var orders = new Ordering[horizon.Periods];
        foreach (var tour in best.Tours)
            orders[tour.Period] = Ordering.Undecided;
        Branch(orders);

        workLeft = work;
        Alternate();
        return best.Tours;
    }

    /// <summary>
    /// Takes the best quantities for the orders and the best orders for those, in turn, while that gains.
    /// </summary>
    private void Alternate()
    {
        if (best.Excess > 0 || !PaysForOrders)
            Offer(Solve([.. Enumerable.Repeat(Ordering.Paid, horizon.Periods)]));
        if (!PaysForOrders)
            return;
        while (!IsSpent)
        {
            var orders = PresentOrders();
            bool hasGained = Offer(Solve(orders));
            if (!hasGained || orders.SequenceEqual(PresentOrders()))
                return;
        }
    }

    /// <summary>Adds or drops an order, or moves it by one period, and starts again after each gain.</summary>
    private void DescendOnOrders()
    {
        int period = 0;
        while (period < horizon.Periods && !IsSpent)
        {
            bool hasGained = TryToggle(period, 1) || (OrdersDifferAfter(period) && TryToggle(period, 2));
            period = hasGained ? 0 : period + 1;
        }
    }

    private bool OrdersIn(int period) => best.Receipts[period] > 0;

    private bool OrdersDifferAfter(int period) =>
        period + 1 < horizon.Periods && OrdersIn(period) != OrdersIn(period + 1);

    private bool TryToggle(int first, int count)
    {
        var orders = PresentOrders();
        for (int t = first; t < first + count; t++)
            orders[t] = orders[t] == Ordering.Never ? Ordering.Paid : Ordering.Never;
        return Offer(Solve(orders));
    }

    /// <summary>Branch and bound. A depot never needs to order in a period without a route.</summary>
    private void Branch(Ordering[] orders)
    {
        if (IsSpent)
            return;
        var relaxed = Solve(orders);
        Offer(relaxed);
        if (IsSpent || !relaxed.IsFeasible || best.Excess > 0 || !Undercuts(relaxed.Cost, PromisedGain))
            return;
        int period = FirstUndecidedReceipt(orders, relaxed);
        if (period < 0)
            return;

        // The best plan's own choice is the likelier, so it goes first.
        bool ordersNow = OrdersIn(period);
        foreach (bool ordersThen in (ReadOnlySpan<bool>)[ordersNow, !ordersNow])
        {
            orders[period] = ordersThen ? Ordering.Paid : Ordering.Never;
            Branch(orders);
        }

        orders[period] = Ordering.Undecided;
    }

    private static int FirstUndecidedReceipt(Ordering[] orders, QuantityFlow flow)
    {
        for (int period = 0; period < orders.Length; period++)
        {
            if (orders[period] == Ordering.Undecided && flow.ReceiptIn(period) > 0)
                return period;
        }

        return -1;
    }

    private bool Undercuts(double cost, double part) => cost < best.Cost - part * Math.Abs(best.Cost);

    private Ordering[] PresentOrders() =>
        Array.ConvertAll(best.Receipts, quantity => quantity > 0 ? Ordering.Paid : Ordering.Never);

    private QuantityFlow Solve(Ordering[] orders)
    {
        var flow = new QuantityFlow(horizon, best.Tours, best.Receipts, orders, work => work > workLeft || mustStop());
        workLeft -= flow.Work;
        return flow;
    }

    private bool Offer(QuantityFlow flow)
    {
        var found = Price(flow.Tours());
        bool isBetter = found.Excess != best.Excess ? found.Excess < best.Excess : Undercuts(found.Cost, LeastGain);
        if (isBetter)
            best = found;
        return isBetter;
    }

    private PricedTours Price(Tour[] tours)
    {
        var stock = lots.Price(depot, Timetable.Shipped(horizon, tours));
        var receipts = new double[horizon.Periods];
        lots.Receipts(depot, receipts);
        double cost = stock.Cost;
        double excess = stock.Excess;
        foreach (var tour in tours)
        {
            cost += Timetable.HoldingCost(horizon, tour);
            excess += Math.Max(0, tour.Load - horizon.Rule.MostAllowed);
        }

        return new(tours, receipts, cost, excess);
    }

    private readonly record struct PricedTours(Tour[] Tours, double[] Receipts, double Cost, double Excess);
}

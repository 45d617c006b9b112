namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>Finds the quantities and orders that are cheapest for one depot's visits.</summary>
internal sealed class BestQuantities
{
    // Building a flow and its first pivots take this much for each visit, so less work would be wasted.
    private const long WorkPerVisit = 200;

    private readonly Horizon horizon;
    private readonly DepotTerms depot;
    private readonly LotSizing lots;
    private readonly Func<bool> mustStop;
    private Standing best;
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

        Tour[] Improve(Tour[] own) =>
            mustStop() || WorkPerVisit * own.Sum(tour => tour.Stops.Length) > work
                ? own
                : new BestQuantities(horizon, own, mustStop).Find(work, choosesOrders);
    }

    private Tour[] Find(long work, bool choosesOrders)
    {
        workLeft = work;
        Alternate();
        if (depot.Production is not null || depot.OrderCost == 0 || !choosesOrders)
            return best.Tours;

        // One order more, fewer or later at a time first, since the branching may not finish.
        for (int t = 0; t < horizon.Periods && !IsSpent; t++)
        {
            if (
                Toggles(t, 1)
                || (t + 1 < horizon.Periods && best.Receipts[t] > 0 != best.Receipts[t + 1] > 0 && Toggles(t, 2))
            )
                t = -1;
        }
        var orders = new Ordering[horizon.Periods];
        foreach (var tour in best.Tours)
            orders[tour.Period] = Ordering.Open;
        Branch(orders);
        workLeft = work;
        Alternate();
        return best.Tours;
    }

    private bool IsSpent => workLeft <= 0 || mustStop();

    private void Alternate()
    {
        if (best.Excess > 0 || depot.Production is not null || depot.OrderCost == 0)
        {
            Offer(Solve([.. Enumerable.Repeat(Ordering.Paid, horizon.Periods)]));
            if (depot.Production is not null || depot.OrderCost == 0)
                return;
        }
        for (var orders = PresentOrders(); !IsSpent && Offer(Solve(orders)) && !orders.SequenceEqual(PresentOrders()); )
            orders = PresentOrders();
    }

    private bool Toggles(int first, int count)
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
        if (
            IsSpent
            || !relaxed.IsFeasible
            || best.Excess > 0
            || relaxed.Cost >= best.Cost - 1e-10 * Math.Abs(best.Cost)
        )
            return;
        int period = Enumerable
            .Range(0, orders.Length)
            .FirstOrDefault(t => orders[t] == Ordering.Open && relaxed.ReceiptIn(t) > 0, -1);
        if (period < 0)
            return;
        foreach (bool ordersThen in (bool[])[best.Receipts[period] > 0, best.Receipts[period] == 0])
        {
            orders[period] = ordersThen ? Ordering.Paid : Ordering.Never;
            Branch(orders);
        }
        orders[period] = Ordering.Open;
    }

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
        bool isBetter =
            found.Excess != best.Excess
                ? found.Excess < best.Excess
                : found.Cost < best.Cost - 1e-12 * Math.Abs(best.Cost);
        if (isBetter)
            best = found;
        return isBetter;
    }

    private Standing Price(Tour[] tours)
    {
        var stock = lots.Price(depot, Timetable.Shipped(horizon, tours));
        var receipts = new double[horizon.Periods];
        lots.Receipts(depot, receipts);
        double cost = stock.Cost;
        double excess = stock.Excess;
        foreach (var tour in tours)
        {
            cost = cost + Timetable.HoldingCost(horizon, tour);
            excess = excess + Math.Max(0, tour.Load - horizon.Rule.MostAllowed);
        }
        return new(tours, receipts, cost, excess);
    }

    private readonly record struct Standing(Tour[] Tours, double[] Receipts, double Cost, double Excess);
}

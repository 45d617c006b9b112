namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>Whether a depot may order in a period.</summary>
internal enum Ordering
{
    Never,
    Paid,

    /// <summary>Not yet decided: each unit pays its part of the cost of the largest order.</summary>
    Open,
}

/// <summary>
/// The cheapest quantities for one depot's visits, in the periods where it may order: a minimum-cost flow through time.
/// </summary>
internal sealed class QuantityFlow
{
    private readonly Circulation flow = new();
    private readonly Horizon horizon;
    private readonly Tour[] tours;
    private readonly int[][] visitArcs;
    private readonly int[] receiptArcs;
    private readonly int outside;

    /// <param name="tours">In order of their periods.</param>
    /// <param name="receipts">Those that the tours' present quantities have.</param>
    public QuantityFlow(Horizon horizon, Tour[] tours, double[] receipts, Ordering[] orders, Func<long, bool> mustStop)
    {
        this.horizon = horizon;
        this.tours = tours;
        outside = flow.AddNode();
        visitArcs = new int[tours.Length][];
        receiptArcs = new int[horizon.Periods];
        AddVisits(AddDepot(receipts, orders));
        var depot = horizon.Depots[tours[0].Depot];
        Cost =
            flow.Minimise(mustStop)
            + (depot.Production is null ? depot.OrderCost * orders.Count(order => order == Ordering.Paid) : 0);
    }

    /// <summary>Holding and ordering, on the scale of <see cref="Horizon.Rates"/>.</summary>
    public double Cost { get; }

    public bool IsFeasible => flow.Excess <= Horizon.Tolerance * horizon.Rule.Most;

    public long Work => flow.Work;

    public double ReceiptIn(int period) => flow.FlowOn(receiptArcs[period]);

    public Tour[] Tours() =>
        [.. tours.Select((tour, i) => tour with { Quantities = Array.ConvertAll(visitArcs[i], flow.FlowOn) })];

    /// <summary>Returns the node that each period's routes leave from.</summary>
    private int[] AddDepot(double[] receipts, Ordering[] orders)
    {
        var depot = horizon.Depots[tours[0].Depot];
        var shipped = Timetable.Shipped(horizon, tours);
        var docks = new int[horizon.Periods];
        double stock = depot.InitialStock;
        double came = stock;
        for (int t = 0, gate = flow.AddNode(), passed = 0; t < docks.Length; t++)
        {
            while (passed < tours.Length && tours[passed].Period < t)
                passed++;
            double largest = Math.Min(depot.Capacity, (tours.Length - passed) * horizon.Rule.Most);
            double slack = Horizon.Tolerance * (came += receipts[t]);
            double share = orders[t] == Ordering.Open && largest > 0 ? depot.OrderCost / largest : 0;
            (double, double) allowed = depot.Production is { } made
                ? (made, made)
                : (0, orders[t] == Ordering.Never ? 0 : double.PositiveInfinity);
            receiptArcs[t] = flow.AddArc(outside, gate, allowed, share, receipts[t], 0);
            flow.AddArc(
                gate,
                docks[t] = flow.AddNode(),
                (double.NegativeInfinity, depot.Capacity),
                0,
                stock += receipts[t],
                slack
            );
            gate = t + 1 < docks.Length ? flow.AddNode() : outside;
            flow.AddArc(docks[t], gate, (0, double.PositiveInfinity), depot.Holding[t], stock -= shipped[t], slack);
        }
        return docks;
    }

    /// <summary>A customer's level flows from each of its visits to the next.</summary>
    private void AddVisits(int[] docks)
    {
        var rule = horizon.Rule;
        var lastVisits = new Dictionary<int, Visit>();
        foreach (var (index, tour) in tours.Index())
        {
            int vehicle = flow.AddNode();
            flow.AddArc(
                docks[tour.Period],
                vehicle,
                (double.NegativeInfinity, rule.Most),
                0,
                tour.Load,
                rule.MostAllowed - rule.Most
            );
            visitArcs[index] = new int[tour.Stops.Length];
            for (int i = 0; i < tour.Stops.Length; i++)
            {
                int customer = tour.Stops[i];
                double quantity = tour.Quantities[i];
                int node = flow.AddNode();
                visitArcs[index][i] = flow.AddArc(
                    vehicle,
                    node,
                    (rule.Least, double.PositiveInfinity),
                    0,
                    Math.Max(quantity, rule.Least),
                    0
                );
                if (lastVisits.TryGetValue(customer, out var last))
                    AddLevel(customer, last, node, tour.Period);
                lastVisits[customer] = new(node, tour.Period, last.Level + quantity);
            }
        }
        foreach (var (customer, last) in lastVisits)
            AddLevel(customer, last, outside, horizon.Periods);
    }

    private void AddLevel(int customer, Visit from, int to, int nextPeriod)
    {
        var rates = horizon.Rates[customer];
        flow.AddArc(
            from.Node,
            to,
            (horizon.Bounds.Needed[customer][nextPeriod - 1], horizon.Bounds.Full[customer][from.Period]),
            rates[from.Period] - (nextPeriod < rates.Length ? rates[nextPeriod] : 0),
            from.Level,
            double.PositiveInfinity
        );
    }

    private readonly record struct Visit(int Node, int Period, double Level);
}

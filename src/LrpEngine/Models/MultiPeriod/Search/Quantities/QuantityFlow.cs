namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>Whether a depot may order in a period.</summary>
internal enum Ordering
{
    Never,
    Paid,

    /// <summary>Not yet decided: each unit pays its part of the cost of the largest order.</summary>
    Undecided,
}

/// <summary>
/// The cheapest quantities for one depot's visits, in the periods where it may order: a minimum-cost flow through time.
/// </summary>
internal sealed class QuantityFlow
{
    private readonly Circulation flow = new();
    private readonly Horizon horizon;
    private readonly DepotTerms depot;
    private readonly Tour[] tours;
    private readonly int[][] visitArcs;
    private readonly int[] receiptArcs;

    // The node that all goods come from, and that the last stocks return to.
    private readonly int outside;

    /// <param name="tours">In order of their periods.</param>
    /// <param name="receipts">Those that the tours' present quantities have.</param>
    public QuantityFlow(Horizon horizon, Tour[] tours, double[] receipts, Ordering[] orders, Func<long, bool> mustStop)
    {
        this.horizon = horizon;
        this.tours = tours;
        depot = horizon.Depots[tours[0].Depot];
        outside = flow.AddNode();
        visitArcs = new int[tours.Length][];
        receiptArcs = new int[horizon.Periods];
        AddVisits(AddDepot(receipts, orders));
        int paidOrders = depot.Production is null ? orders.Count(order => order == Ordering.Paid) : 0;
        Cost = flow.Minimise(mustStop) + depot.OrderCost * paidOrders;
    }

    /// <summary>Holding and ordering, on the scale of <see cref="Horizon.Rates"/>.</summary>
    public double Cost { get; }

    public bool IsFeasible => flow.Excess <= Horizon.Tolerance * horizon.Rule.Most;

    public long Work => flow.Work;

    public double ReceiptIn(int period) => flow.FlowOn(receiptArcs[period]);

    public Tour[] Tours() =>
        [.. tours.Select((tour, i) => tour with { Quantities = Array.ConvertAll(visitArcs[i], flow.FlowOn) })];

    /// <summary>
    /// In each period the depot's goods come in at a gate, pass its capacity to a dock, and go on to the next gate
    /// unless a route takes them. Returns the docks.
    /// </summary>
    private int[] AddDepot(double[] receipts, Ordering[] orders)
    {
        var shipped = Timetable.Shipped(horizon, tours);
        var docks = new int[horizon.Periods];
        double stock = depot.InitialStock;
        double received = stock;
        int gate = flow.AddNode();
        int toursPast = 0;
        for (int t = 0; t < docks.Length; t++)
        {
            while (toursPast < tours.Length && tours[toursPast].Period < t)
                toursPast++;
            receiptArcs[t] = AddReceipt(gate, orders[t], receipts[t], toursLeft: tours.Length - toursPast);
            received += receipts[t];
            double slack = Horizon.Tolerance * received;

            stock += receipts[t];
            docks[t] = flow.AddNode();
            flow.AddArc(gate, docks[t], AtMost(depot.Capacity), cost: 0, stock, slack);

            stock -= shipped[t];
            gate = t + 1 < docks.Length ? flow.AddNode() : outside;
            flow.AddArc(docks[t], gate, AtLeast(0), depot.Holding[t], stock, slack);
        }

        return docks;
    }

    private int AddReceipt(int gate, Ordering order, double quantity, int toursLeft)
    {
        double largestOrder = Math.Min(depot.Capacity, toursLeft * horizon.Rule.Most);
        double unitCost = order == Ordering.Undecided && largestOrder > 0 ? depot.OrderCost / largestOrder : 0;
        double least = depot.Production ?? 0;
        double most = depot.Production ?? (order == Ordering.Never ? 0 : double.PositiveInfinity);
        return flow.AddArc(outside, gate, (least, most), unitCost, quantity, slack: 0);
    }

    /// <summary>A customer's level flows from each of its visits to the next.</summary>
    private void AddVisits(int[] docks)
    {
        var rule = horizon.Rule;
        var lastVisits = new Dictionary<int, Visit>();
        foreach (var (index, tour) in tours.Index())
        {
            int vehicle = flow.AddNode();
            double slack = rule.MostAllowed - rule.Most;
            flow.AddArc(docks[tour.Period], vehicle, AtMost(rule.Most), cost: 0, tour.Load, slack);
            visitArcs[index] = new int[tour.Stops.Length];
            for (int i = 0; i < tour.Stops.Length; i++)
            {
                int customer = tour.Stops[i];
                int node = flow.AddNode();
                double brought = Math.Max(tour.Quantities[i], rule.Least);
                visitArcs[index][i] = flow.AddArc(vehicle, node, AtLeast(rule.Least), cost: 0, brought, slack: 0);
                if (lastVisits.TryGetValue(customer, out var last))
                    AddLevel(customer, last, node, tour.Period);
                lastVisits[customer] = new(node, tour.Period, last.Level + tour.Quantities[i]);
            }
        }

        foreach (var (customer, last) in lastVisits)
            AddLevel(customer, last, outside, horizon.Periods);
    }

    private void AddLevel(int customer, Visit from, int to, int nextPeriod)
    {
        var rates = horizon.Rates[customer];
        double needed = horizon.Bounds.Needed[customer][nextPeriod - 1];
        double full = horizon.Bounds.Full[customer][from.Period];
        double holding = rates[from.Period] - (nextPeriod < rates.Length ? rates[nextPeriod] : 0);

        // A customer's rules are never broken, so a level outside them is only rounding.
        flow.AddArc(from.Node, to, (needed, full), holding, from.Level, slack: double.PositiveInfinity);
    }

    private static (double, double) AtLeast(double least) => (least, double.PositiveInfinity);

    private static (double, double) AtMost(double most) => (double.NegativeInfinity, most);

    private readonly record struct Visit(int Node, int Period, double Level);
}

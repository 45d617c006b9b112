using LrpEngine.Models.Refill.Search;
using LrpEngine.Search;

namespace LrpEngine.Baselines.Setak;

/// <summary>
/// What both of the paper's methods work with: orders of customers, their repair (its table 3), the clock and the best
/// plan.
/// </summary>
internal sealed class OrderRun(RefillNetwork network, SearchRun run)
{
    public Rng Random = run.NewRandom();

    // Pairs of customers whose cheapest facility is kept.
    private const int MostCached = 2000;

    private readonly Aggregator<RefillPlan> aggregator = run.NewAggregator<RefillPlan>();
    private readonly bool isCoupled = Array.Exists(network.Facilities, facility =>
        facility != new FacilityShare(double.PositiveInfinity, 0)
    );
    private readonly int[] cheapest = new int[
        network.Customers <= MostCached ? network.Customers * network.Customers : 0
    ];
    private readonly double[] handedOut = new double[network.Facilities.Length];
    private double least = double.PositiveInfinity;

    public int Customers => network.Customers;

    public bool MustStop => run.Budget.MustStop();

    public RefillPlan Best => aggregator.Best ?? RefillPlan.Whole(network, []);

    public int[] RandomOrder()
    {
        int[] order = [.. Enumerable.Range(0, Customers)];
        Random.Shuffle<int>(order);
        return order;
    }

    /// <summary>The cost of an order's plan, with a steep price on what it breaks.</summary>
    public double Evaluate(int[] order)
    {
        var plan = RefillPlan.Whole(network, Repair(order));
        double price = plan.Cost + 100 * plan.Excess;
        run.Budget.Spend(1);
        if (price < least || (plan.IsFeasible && !Best.IsFeasible))
            aggregator.Offer(plan);
        least = Math.Min(least, price);
        return price;
    }

    /// <summary>
    /// Refills when the next customer does not fit. A further vehicle, if there is one, takes over when the time or the
    /// facilities run out.
    /// </summary>
    private List<int[]> Repair(int[] order)
    {
        List<int[]> tours = [];
        List<int> stops = new(2 * order.Length);
        Array.Fill(handedOut, -1);
        double load = 0;
        double time = network.ServiceTime[network.Depot];
        for (int i = 0, last = network.Depot; i < order.Length; last = order[i++])
        {
            int customer = order[i];
            int via = i > 0 && load + network.Demand[customer] > network.Capacity ? Facility(last, order, i) : last;
            double added = network.IsTimed && via >= 0 ? Time(last, via) + Time(via, customer) : 0;
            if (
                i > 0
                && tours.Count + 1 < network.Vehicles
                && (via < 0 || time + added + network.Leg(customer, network.Depot).Time > network.MaxDuration)
            )
            {
                tours.Add([.. stops]);
                stops.Clear();
                (load, time, added) = (0, network.ServiceTime[network.Depot], Time(network.Depot, customer));
            }
            else if (via >= 0 && via != last)
            {
                stops.Add(via);
                (load, handedOut[via - network.Depot]) = (
                    0,
                    isCoupled ? Math.Max(0, handedOut[via - network.Depot]) + NextLoad(order, i) : 0
                );
            }
            stops.Add(customer);
            load = load + network.Demand[customer];
            time = time + added;
        }
        tours.Add([.. stops]);
        return tours;
    }

    private double Time(int from, int to) => from == to ? 0 : network.Leg(from, to).Time + network.ServiceTime[to];

    private double NextLoad(int[] order, int first)
    {
        double load = 0;
        for (int i = first; i < order.Length && load + network.Demand[order[i]] <= network.Capacity; i++)
            load += network.Demand[order[i]];
        return load;
    }

    /// <summary>The cheapest for a gap, of those that hold the next load; -1 if none does.</summary>
    private int Facility(int last, int[] order, int next)
    {
        bool isCached = !isCoupled && cheapest.Length > 0;
        if (isCached && cheapest[last * Customers + order[next]] is > 0 and var known)
            return known;
        int best = -1;
        double lowest = double.PositiveInfinity;
        double load = NextLoad(order, next);
        for (int i = 1, site = network.Depot + 1; i < handedOut.Length; i++, site++)
        {
            double cost =
                network.PerLength * (network.Leg(last, site).Length + network.Leg(site, order[next]).Length)
                + network.UseCost[site]
                + (handedOut[i] < 0 ? network.Facilities[i].OpeningCost : 0);
            if (cost < lowest && Math.Max(0, handedOut[i]) + load <= network.Facilities[i].Capacity)
            {
                best = site;
                lowest = cost;
            }
        }
        return isCached ? cheapest[last * Customers + order[next]] = best : best;
    }
}

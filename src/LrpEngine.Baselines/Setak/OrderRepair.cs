using LrpEngine.Models.Refill.Search;

namespace LrpEngine.Baselines.Setak;

/// <summary>
/// The paper's table 3, which turns an order of customers into tours: refill when the next customer does not fit. A
/// further vehicle, if there is one, takes over when the time or the facilities run out.
/// </summary>
internal sealed class OrderRepair
{
    private const int NoFacility = -1;

    // The cache has an entry for each pair of customers: 16 MB for so many.
    private const int MostCachedCustomers = 2000;

    private readonly RefillNetwork network;

    // By facility, for the order in hand. Facility 0 is the depot.
    private readonly bool[] isOpen;
    private readonly double[] handedOut;

    // The cheapest facility's site by pair of customers, and 0 until it is known. There is no cache where a capacity or
    // an opening cost makes one refill depend on the others.
    private readonly int[]? cache;

    public OrderRepair(RefillNetwork network)
    {
        this.network = network;
        isOpen = new bool[network.Facilities.Length];
        handedOut = new double[network.Facilities.Length];
        var unlimitedAndFree = new FacilityShare(double.PositiveInfinity, 0);
        bool areIndependent = Array.TrueForAll(network.Facilities, facility => facility == unlimitedAndFree);
        if (areIndependent && network.Customers <= MostCachedCustomers)
            cache = new int[network.Customers * network.Customers];
    }

    public List<int[]> ToursOf(int[] order)
    {
        Array.Clear(isOpen);
        Array.Clear(handedOut);
        List<int[]> tours = [];
        List<int> stops = new(2 * order.Length);
        double load = 0;
        double time = network.ServiceTime[network.Depot];
        int last = network.Depot;
        for (int i = 0; i < order.Length; i++)
        {
            int customer = order[i];
            bool needsRefill = i > 0 && load + network.Demand[customer] > network.Capacity;
            int via = needsRefill ? CheapestFacility(last, order.AsSpan(i)) : last;
            double addedTime = network.IsTimed && via != NoFacility ? Time(last, via) + Time(via, customer) : 0;
            bool hasSpareVehicle = i > 0 && tours.Count + 1 < network.Vehicles;
            if (hasSpareVehicle && (via == NoFacility || ReturnsLate(customer, time + addedTime)))
            {
                tours.Add([.. stops]);
                stops.Clear();
                load = 0;
                time = network.ServiceTime[network.Depot];
                addedTime = Time(network.Depot, customer);
            }
            else if (needsRefill && via != NoFacility)
            {
                stops.Add(via);
                RecordRefill(via, order.AsSpan(i));
                load = 0;
            }
            stops.Add(customer);
            load += network.Demand[customer];
            time += addedTime;
            last = customer;
        }
        tours.Add([.. stops]);
        return tours;
    }

    private bool ReturnsLate(int from, double departure) =>
        departure + network.Leg(from, network.Depot).Time > network.MaxDuration;

    private double Time(int from, int to) => from == to ? 0 : network.Leg(from, to).Time + network.ServiceTime[to];

    private void RecordRefill(int site, ReadOnlySpan<int> remaining)
    {
        // A cached choice does not read the totals.
        if (cache is not null)
            return;
        isOpen[site - network.Depot] = true;
        handedOut[site - network.Depot] += NextLoad(remaining);
    }

    /// <summary>The demand of as many of the remaining customers as fit in the vehicle.</summary>
    private double NextLoad(ReadOnlySpan<int> remaining)
    {
        double load = 0;
        foreach (int customer in remaining)
        {
            if (load + network.Demand[customer] > network.Capacity)
                break;
            load += network.Demand[customer];
        }
        return load;
    }

    /// <summary>The site at which to refill after a customer, of those that still hold the next load.</summary>
    private int CheapestFacility(int last, ReadOnlySpan<int> remaining)
    {
        if (cache is null)
            return ScanFacilities(last, remaining);
        int pair = last * network.Customers + remaining[0];
        if (cache[pair] == 0)
            cache[pair] = ScanFacilities(last, remaining);
        return cache[pair];
    }

    private int ScanFacilities(int last, ReadOnlySpan<int> remaining)
    {
        int cheapest = NoFacility;
        double leastCost = double.PositiveInfinity;
        double load = NextLoad(remaining);
        for (int facility = 1; facility < network.Facilities.Length; facility++)
        {
            int site = network.Depot + facility;
            double length = network.Leg(last, site).Length + network.Leg(site, remaining[0]).Length;
            double opening = isOpen[facility] ? 0 : network.Facilities[facility].OpeningCost;
            double cost = network.PerLength * length + network.UseCost[site] + opening;
            if (cost < leastCost && handedOut[facility] + load <= network.Facilities[facility].Capacity)
            {
                cheapest = site;
                leastCost = cost;
            }
        }
        return cheapest;
    }
}

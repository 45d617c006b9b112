namespace LrpEngine.Modelling.DepotModels;

/// <summary>
/// Shortest ways between depots and customers, by way of other customers (Dijkstra). Sites are numbered with the
/// customers first, and then the depots.
/// </summary>
/// <param name="mostLegs">For all searches together.</param>
internal sealed class ShortestWays(
    Distances distances,
    IReadOnlyList<CustomerNode> customers,
    IReadOnlyList<DepotNode> depots,
    long mostLegs
)
{
    private long legsLeft = mostLegs;

    /// <summary>About the most legs that one search looks at.</summary>
    public long LegsPerSearch =>
        OnlyRoads is { } table
            ? Enumerable.Range(0, table.Roads.Places).Sum(place => table.Roads.EndsFrom(place).Length + 1L)
            : (long)customers.Count * (customers.Count + depots.Count);

    private DistanceTable? OnlyRoads => distances.EstimatesMissing ? null : distances.Table;

    public Node this[int site] => site < customers.Count ? customers[site] : depots[site - customers.Count];

    /// <summary>For each customer, the least sum from any of some depots; null if that would take too long.</summary>
    /// <param name="leg">From a site that is reached to the next one.</param>
    /// <param name="stay">What a customer on the way adds.</param>
    public double[]? From(IEnumerable<int> sources, Func<int, int, double> leg, Func<int, double> stay)
    {
        var sums = new double[customers.Count];
        Array.Fill(sums, double.PositiveInfinity);
        var open = new PriorityQueue<int, double>();
        foreach (int depot in sources)
            open.Enqueue(customers.Count + depot, 0);
        var joined = JoinedCustomers();
        while (open.TryDequeue(out int site, out double sum))
        {
            bool isCustomer = site < sums.Length;
            if (isCustomer && sum > sums[site])
                continue;
            double leaves = sum + (isCustomer ? stay(site) : 0);
            foreach (int next in joined(site))
            {
                legsLeft--;
                if (legsLeft < 0)
                    return null;
                if (sums[next] <= leaves)
                    continue;
                double arrives = leaves + leg(site, next);
                if (arrives < sums[next])
                {
                    sums[next] = arrives;
                    open.Enqueue(next, arrives);
                }
            }
        }
        return sums;
    }

    /// <summary>For a site, the customers that may be one leg away.</summary>
    private Func<int, int[]> JoinedCustomers()
    {
        int[] all = [.. Enumerable.Range(0, customers.Count)];
        if (OnlyRoads is not { } table)
            return _ => all;
        var customerAt = all.ToDictionary(customer => table.Places[customers[customer].Place]);
        return site =>
        {
            int place = table.Places[this[site].Place];
            int[] places = [place, .. table.Roads.EndsFrom(place)];
            return [.. places.Where(customerAt.ContainsKey).Select(end => customerAt[end])];
        };
    }
}

using System.Runtime.CompilerServices;
using LrpEngine.Depots.Ranking;
using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Depots.FirstPlans;

/// <summary>
/// Gives each customer a depot with room for it, serving first those who would lose most by a second choice.
/// </summary>
internal sealed class DepotAssignment
{
    // Among more depots than this, a customer looks only at the nearest.
    private const int FewDepots = 24;

    // How many of the nearest it looks at in the first round, and at most.
    private const int FirstReach = 6;
    private const int LongestReach = 96;

    private readonly RouteEngine engine;
    private readonly Network network;
    private readonly DepotSet set;
    private readonly VehicleShare share;
    private readonly double[] room;
    private readonly double[] loads;
    private readonly IDepotLoads? depotLoads;
    private readonly bool hasSoftRoom;
    private readonly int fewDepots;
    private readonly Point[] points;

    public DepotAssignment(RouteEngine engine, DepotSet set, VehicleShare share)
    {
        this.engine = engine;
        network = engine.Network;
        this.set = set;
        this.share = share;
        room = new double[set.Depots.Length];
        points = new Point[set.Depots.Length];
        loads = network.DepotLoads;
        depotLoads = network.DepotCost?.EmptyLoads(set.Depots, set.ShadowPrices);
        hasSoftRoom = network.DepotCost is IPooledCapacity;

        // A depot's own cost can make a far depot the cheapest.
        fewDepots = depotLoads is null ? FewDepots : DepotEstimate.MostCandidates;
        for (int i = 0; i < room.Length; i++)
        {
            var depot = network.Depots[set.Depots[i]];
            double throughput = depot.MaxRoutes > 0 ? network.Throughput(depot.Depot) : double.NegativeInfinity;
            room[i] = set.Quotas?[i] ?? throughput;
            points[i] = network.PointOf(depot.Depot);
        }
    }

    /// <summary>The customers of each depot of the set. One who fits nowhere overloads its best depot.</summary>
    public List<int>[] Assign(int[] customers)
    {
        if (set.Served is { } settled)
            return Complete(customers, settled);
        double[] empty = [.. room];
        var served = AssignAll(Nobody(), customers, out bool fits);
        if (fits || hasSoftRoom)
            return served;

        // If the gaps that whole customers leave add up to too much, many slight overloads are easier to mend than a
        // few large ones.
        double margin = customers.Average(customer => loads[customer]) / 2;
        for (int i = 0; i < room.Length; i++)
            room[i] = empty[i] + margin;
        served = AssignAll(Nobody(), customers, out _);
        if (room.Length <= FewDepots)
            return served;
        return Relayed(served, Array.ConvertAll(room, left => left - margin));
    }

    /// <summary>Ties come before what is settled. The slight overloads of a rounded flow are handed on.</summary>
    private List<int>[] Complete(int[] customers, List<int>[] settled)
    {
        var served = Nobody();
        var isGiven = new bool[network.Customers];
        for (int depot = 0; depot < settled.Length; depot++)
        {
            foreach (int customer in settled[depot].Where(each => network.PinnedDepot[each] == Network.NotPinned))
            {
                Give(served, customer, depot);
                isGiven[customer] = true;
            }
        }

        AssignAll(served, Array.FindAll(customers, customer => !isGiven[customer]), out _);
        return Relayed(served, room);
    }

    /// <summary>An assignment with its overloads handed on, or as it is if some find no room.</summary>
    private List<int>[] Relayed(List<int>[] served, double[] left)
    {
        List<int>[] relayed = Array.ConvertAll(served, some => some.ToList());
        return new OverloadRelay(engine, points, relayed, left, Radial).Run() ? relayed : served;
    }

    private List<int>[] Nobody() => Array.ConvertAll(room, _ => new List<int>());

    [MethodImpl(Compile.Hot)]
    private List<int>[] AssignAll(List<int>[] served, int[] customers, out bool fits)
    {
        List<int> waiting = [];
        foreach (int customer in customers)
        {
            // Only an optional customer can be tied to a depot outside the set.
            int pin = network.PinnedDepot[customer];
            if (pin == Network.NotPinned)
                waiting.Add(customer);
            else if (PlaceOfTie(customer) is >= 0 and var depot)
                Give(served, customer, depot);
        }
        // Each round looks twice as far, for as long as some customer finds a place.
        int before = int.MaxValue;
        for (
            int reach = FirstReach;
            waiting.Count > 0 && waiting.Count < before;
            reach = Math.Min(2 * reach, LongestReach)
        )
        {
            if (set.Quotas is not null && reach == LongestReach)
                waiting = FillNearest(served, waiting);
            before = waiting.Count;
            double lightest = double.PositiveInfinity;
            foreach (int customer in waiting)
                lightest = Math.Min(lightest, loads[customer]);
            waiting = AssignRound(served, [.. waiting], lightest, reach, mustFit: true);
        }
        fits = waiting.Count == 0;
        AssignRound(served, [.. waiting], double.MinValue, FirstReach, mustFit: false);
        return served;
    }

    /// <summary>
    /// Gives each customer the nearest depot that has turned nobody away, and returns those who found none. Where
    /// quotas put the room far from the customers, each round would fill only the few depots at its edge.
    /// </summary>
    private List<int> FillNearest(List<int>[] served, List<int> customers)
    {
        var tree = new KdTree(points, [.. Enumerable.Range(0, points.Length)]);
        Span<int> nearest = stackalloc int[1];
        int placed = 0;
        while (placed < customers.Count)
        {
            int customer = customers[placed];
            if (tree.Nearest(network.Points[customer], nearest) == 0)
                return customers[placed..];
            if (room[nearest[0]] < loads[customer])
                tree.Remove(nearest[0]);
            else
                Give(served, customers[placed++], nearest[0]);
        }

        return [];
    }

    /// <summary>
    /// Uses the depots with at least <paramref name="leastRoom"/>, and returns the customers who found no place.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private List<int> AssignRound(List<int>[] served, int[] customers, double leastRoom, int reach, bool mustFit)
    {
        List<int> usable = [];
        List<int> left = [];
        for (int i = 0; i < room.Length; i++)
        {
            if (room[i] >= leastRoom)
                usable.Add(i);
        }
        if (usable.Count == 0 || customers.Length == 0)
            return [.. customers];
        var tree = usable.Count > fewDepots ? new KdTree(points, [.. usable]) : null;
        int[] near = tree is null ? [.. usable] : new int[Math.Min(reach, usable.Count)];

        var order = new long[customers.Length];
        var firstChoice = new int[customers.Length];
        for (int i = 0; i < customers.Length; i++)
        {
            tree?.Nearest(network.Points[customers[i]], near);
            firstChoice[i] = Choose(customers[i], near, mustFit, out double regret);
            order[i] = SortKey.Descending((float)regret, i);
        }
        Array.Sort(order);
        foreach (long key in order)
        {
            int customer = customers[SortKey.IndexOf(key)];
            int depot = firstChoice[SortKey.IndexOf(key)];

            // Those before it may have filled its first choice, or made that dearer.
            if (depot >= 0 && (hasSoftRoom || (mustFit && room[depot] < loads[customer])))
            {
                tree?.Nearest(network.Points[customer], near);
                depot = Choose(customer, near, mustFit, out _);
            }
            if (depot >= 0)
                Give(served, customer, depot);
            else
                left.Add(customer);
        }
        return left;
    }

    [MethodImpl(Compile.Hot)]
    private int Choose(int customer, int[] depots, bool mustFit, out double regret)
    {
        double demand = loads[customer];
        double part = share.Of(customer);
        double least = double.MaxValue;
        double second = double.MaxValue;
        int chosen = -1;
        foreach (int depot in depots)
        {
            if (mustFit && room[depot] < demand)
                continue;
            double cost = set.Prices[depot] * demand;
            if (depotLoads is not null)
            {
                // The price of room stands for the overflow to come, and that which has come is known.
                var usage = network.UsageOf(customer);
                cost = Math.Max(cost + depotLoads.Handling(depot, usage), depotLoads.Increase(depot, usage));
            }

            cost += engine.RadialCost(customer, set.Depots[depot], part);
            second = Math.Min(second, Math.Max(cost, least));
            if (cost < least)
            {
                chosen = depot;
                least = cost;
            }
        }
        regret = Math.Min((second - least) / part, float.MaxValue);
        return chosen;
    }

    /// <summary>Negative if the set has no depot that may serve a tied customer.</summary>
    private int PlaceOfTie(int customer)
    {
        int pin = network.PinnedDepot[customer];
        if (network.IsTiedToSite?[customer] != true)
            return Array.BinarySearch(set.Depots, pin);
        return network.Sizes.ChoicesAt(pin).Max(row => Array.BinarySearch(set.Depots, row));
    }

    private double Radial(int customer, int depot) =>
        engine.RadialCost(customer, set.Depots[depot], share.Of(customer));

    private void Give(List<int>[] served, int customer, int depot)
    {
        served[depot].Add(customer);
        room[depot] -= loads[customer];
        depotLoads?.Add(depot, network.UsageOf(customer));
    }
}

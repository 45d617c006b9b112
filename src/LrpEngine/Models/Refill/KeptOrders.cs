using LrpEngine.Modelling;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill;

/// <summary>
/// An earlier plan's orders of customers, with each new customer next to a neighbour, and today's best refills.
/// </summary>
internal sealed class KeptOrders
{
    private readonly RefillNetwork network;
    private readonly List<LinkedList<int>> tours = [];

    // By customer; null until it is on a tour.
    private readonly LinkedListNode<int>?[] places;

    private KeptOrders(RefillNetwork network)
    {
        this.network = network;
        places = new LinkedListNode<int>[network.Customers];
    }

    /// <summary>Null if the plan has none of today's customers.</summary>
    public static RefillPlan? Of(RefillSearchProblem search, StatedPlan plan, Budget budget)
    {
        var network = search.Network;
        var numbers = search.Sites.Take(network.Customers).IndexById();
        var kept = new KeptOrders(network);
        foreach (var route in plan.Routes)
            kept.AddTour(route.Stops.Where(numbers.ContainsKey).Select(stop => numbers[stop]));
        if (kept.tours is not [{ Last: { } last }, ..])
            return null;
        for (int customer = 0; customer < network.Customers; customer++)
            last = kept.places[customer] ?? kept.Insert(customer, last);

        var refills = new BestRefills(network);
        var orders = kept.tours.Select(tour => tour.ToArray());
        var tours = orders.Select(order => refills.For(order, keepsTime: false) ?? order);
        return BestRefills.Improve(network, RefillPlan.Whole(network, tours), budget);
    }

    /// <summary>The last vehicle takes the tours for which none is left.</summary>
    private void AddTour(IEnumerable<int> customers)
    {
        bool hasVehicle = tours.Count < network.Vehicles;
        var tour = hasVehicle ? new() : tours[^1];
        foreach (int customer in customers)
            places[customer] ??= tour.AddLast(customer);
        if (hasVehicle && tour.Count > 0)
            tours.Add(tour);
    }

    /// <summary>
    /// Puts a customer next to its nearest neighbour that has a place, or at either end of that one's tour.
    /// </summary>
    /// <param name="fallback">Stands in for the neighbour, if none has a place.</param>
    private LinkedListNode<int> Insert(int customer, LinkedListNode<int> fallback)
    {
        var near = NearestPlaced(customer) ?? fallback;
        var tour = near.List ?? tours[0];

        // A gap is named by the stop after it, and the last gap by null.
        LinkedListNode<int>?[] gapEnds = [near, near.Next, tour.First, null];
        var next = gapEnds.MinBy(end => Detour(end is null ? tour.Last : end.Previous, customer, end));
        var place = next is null ? tour.AddLast(customer) : tour.AddBefore(next, customer);
        places[customer] = place;
        return place;
    }

    private LinkedListNode<int>? NearestPlaced(int customer)
    {
        foreach (int neighbour in network.Neighbours[customer])
        {
            if (places[neighbour] is { } place)
                return place;
        }

        return null;
    }

    private double Detour(LinkedListNode<int>? before, int customer, LinkedListNode<int>? after)
    {
        int from = before?.Value ?? network.Depot;
        int to = after?.Value ?? network.Depot;

        // Kept finite, since one missing road less another would be no number.
        double direct = Math.Min(network.Leg(from, to).Length, double.MaxValue);
        return network.Leg(from, customer).Length + network.Leg(customer, to).Length - direct;
    }
}

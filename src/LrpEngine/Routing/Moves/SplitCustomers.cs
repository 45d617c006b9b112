using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Moves.Gaps;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>What a chain must know where one customer can be on several routes.</summary>
internal sealed class SplitCustomers(int customers)
{
    // By customer: the share that the open step has taken off the routes, and a second route that called there once.
    private readonly Journal<double> inHand = new(customers);
    private readonly int[] otherRoute = new int[customers];
    private int rotation;

    /// <summary>How many stops the committed routes have.</summary>
    public int Stops { get; private set; }

    /// <summary>With so many stops, no visit is split further. The store has room for them.</summary>
    public int MostStops { get; set; }

    /// <summary>The stop of a customer at either end of a gap, on the gap's own trip; or -1.</summary>
    public static int VisitBeside(ReadOnlySpan<int> stops, ReadOnlySpan<Visit> visits, GapPlace place, int customer)
    {
        int next = place.After;
        if (place.Trip == TripPlace.Follows && next > 0 && stops[next - 1] == customer)
            return next - 1;
        if (place.Trip == TripPlace.Alone || next == stops.Length || stops[next] != customer)
            return -1;
        return place.Trip == TripPlace.Leads || next == 0 || !visits[next].Reloads ? next : -1;
    }

    public void Reset()
    {
        Stops = 0;
        rotation = 0;
        Array.Clear(otherRoute);
    }

    /// <summary>Notes a share that has left its route.</summary>
    [MethodImpl(Compile.Inline)]
    public void Lift(int customer, double share) => inHand.Change(customer) += share;

    /// <summary>All that has been lifted of a customer, once; and 0 after that.</summary>
    [MethodImpl(Compile.Inline)]
    public double Take(int customer)
    {
        double share = inHand[customer];
        inHand.Change(customer) = 0;
        return share > Visit.NearlyAll ? 1 : share;
    }

    /// <summary>A slot whose route may call at a customer, beside its first.</summary>
    public int OtherRouteOf(int customer) => otherRoute[customer];

    /// <summary>To be called for each route that a commit keeps, before it becomes its customers' first.</summary>
    [MethodImpl(Compile.Inline)]
    public void Commit(int slot, ReadOnlySpan<int> stops, int stopsBefore, int[] routeOf)
    {
        Stops += stops.Length - stopsBefore;
        foreach (int customer in stops)
        {
            if (routeOf[customer] != slot && routeOf[customer] >= 0)
                otherRoute[customer] = routeOf[customer];
        }
    }

    [MethodImpl(Compile.Inline)]
    public void EndStep() => inHand.Undo();

    /// <summary>Gives each customer two of its routes anew, so that in time a ruin can reach every visit.</summary>
    [MethodImpl(Compile.Hot)]
    public void Rotate<TMetric>(RouteStore<TMetric> store, int[] routeOf)
        where TMetric : struct, IMetric
    {
        rotation++;
        for (int turn = 0; turn < store.Slots; turn++)
        {
            int slot = (rotation + turn) % store.Slots;
            var stops = store.CustomersOf(slot);
            Commit(slot, stops, stops.Length, routeOf);
            foreach (int customer in stops)
                routeOf[customer] = slot;
        }
    }
}

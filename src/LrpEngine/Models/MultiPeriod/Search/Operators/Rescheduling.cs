using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Moves;

namespace LrpEngine.Models.MultiPeriod.Search.Operators;

/// <summary>Takes some customers out of every period, and gives them new schedules one by one.</summary>
internal sealed class Rescheduling<TMetric>(
    WorkingTimetable<TMetric> plan,
    VisitPlaces<TMetric> places,
    ScheduleInsertion<TMetric> insertion
)
    where TMetric : struct, IMetric
{
    private readonly int[] customers = new int[WorkingTimetable<TMetric>.MostMoved];
    private readonly int[] formerDepots = new int[plan.Network.Customers];
    private readonly double[] formerLevels = new double[plan.Network.Customers];

    public int Count { get; private set; }

    /// <summary>Starts an empty list of customers, under a random bias that the caller may change.</summary>
    [MethodImpl(Compile.Inline)]
    public ref Bias Begin(ref Rng random)
    {
        Count = 0;
        places.Bias = Bias.Draw(plan.Periods, ref random);
        return ref places.Bias;
    }

    /// <summary>False if the list is full.</summary>
    [MethodImpl(Compile.Inline)]
    public bool Add(int customer)
    {
        if (!plan.IsFree(customer) || customers.AsSpan(0, Count).Contains(customer))
            return true;
        if (Count == customers.Length)
            return false;
        customers[Count++] = customer;
        return true;
    }

    public bool AddRoute(int slot)
    {
        foreach (int customer in plan.Store.CustomersOf(slot))
        {
            if (!Add(customer))
                return false;
        }

        return true;
    }

    /// <summary>
    /// Adds a customer and its nearest neighbours, each with a chance, until the list has <paramref name="count"/>.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void AddAround(int customer, int count, double chance, ref Rng random)
    {
        Add(customer);
        foreach (int neighbour in plan.Network.Neighbours[customer])
        {
            if (Count >= count)
                break;
            if (random.Chance(chance))
                Add(neighbour);
        }
    }

    /// <summary>The period of a random one of a customer's visits, or -1.</summary>
    [MethodImpl(Compile.Inline)]
    public int DrawVisit(int customer, ref Rng random)
    {
        var visits = plan.VisitsOf(customer);
        int period = visits.From(random.Below(plan.Periods));
        return period == VisitPeriods.None ? visits.From(0) : period;
    }

    /// <summary>Reschedules the listed customers. False if one of them finds no schedule.</summary>
    /// <param name="centre">The customer whose neighbours' routes are tried.</param>
    [MethodImpl(Compile.Hot)]
    public bool Run(int centre, ref Rng random)
    {
        var moved = customers.AsSpan(0, Count);
        double waiting = 0;
        foreach (int customer in moved)
        {
            waiting += NeedOf(customer);
            formerDepots[customer] = plan.DepotOf(customer);
            RemoveVisits(customer);
        }

        places.Routes.Find(centre, 0, plan.Periods);
        InsertionOrder.Draw(moved, plan.Network.Demand, insertion.LeastTrip, ref random);
        foreach (int customer in moved)
        {
            waiting -= NeedOf(customer);
            if (!insertion.TryInsert(customer, formerDepots[customer], waiting, ref random))
                return false;
        }

        return true;
    }

    /// <summary>
    /// The same within a window, at their own depots. Each ends it with the stock that it had, so its other visits
    /// stay.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public bool RunWithin(Window window, int centre, ref Rng random)
    {
        int count = 0;
        foreach (int customer in customers.AsSpan(0, Count))
        {
            if (TryRemoveVisits(customer, window))
                customers[count++] = customer;
        }

        var moved = customers.AsSpan(0, count);
        places.Routes.Find(centre, window.First, window.Count);
        InsertionOrder.Draw(moved, plan.Network.Demand, insertion.LeastTrip, ref random);
        foreach (int customer in moved)
        {
            if (
                !insertion.TryInsertWithin(window, customer, formerDepots[customer], formerLevels[customer], ref random)
            )
                return false;
        }

        return true;
    }

    /// <summary>False if the customer has no visit in the window.</summary>
    [MethodImpl(Compile.Inline)]
    private bool TryRemoveVisits(int customer, Window window)
    {
        formerDepots[customer] = WorkingTimetable<TMetric>.NoDepot;
        formerLevels[customer] = plan.LevelOf(customer, window.Last);
        foreach (int offset in plan.VisitsOf(customer, window))
        {
            formerDepots[customer] = plan.Store.Routes[plan.SlotOf(customer, window.First + offset)].Depot;
            plan.Remove(customer, window.First + offset);
        }

        return formerDepots[customer] != WorkingTimetable<TMetric>.NoDepot;
    }

    /// <summary>All that it gets if it is served as late as can be.</summary>
    [MethodImpl(Compile.Inline)]
    private double NeedOf(int customer) => plan.Horizon.Bounds.Latest[customer][^1];

    [MethodImpl(Compile.Inline)]
    private void RemoveVisits(int customer)
    {
        foreach (int period in plan.VisitsOf(customer))
            plan.Remove(customer, period);
    }
}

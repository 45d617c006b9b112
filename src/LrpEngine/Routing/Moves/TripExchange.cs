using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// Hands a whole trip to another vehicle of its depot, perhaps for one of that vehicle's. Often that costs nothing, and
/// only moves the time that is spare to where a later step can use it.
/// </summary>
internal sealed class TripExchange<TMetric, TCost, TSegment>(WorkingPlan<TMetric, TCost, TSegment> plan)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    private const double SwapChance = 0.5;
    private const double SpareVehicleChance = 0.2;

    // Routes are drawn up to so often to find one of the same depot.
    private const int Looks = 4;

    // The two routes that a move would make.
    private readonly Draft giver = new(plan);
    private readonly Draft taker = new(plan);

    /// <summary>Makes room for the plan's region.</summary>
    public void Reset()
    {
        giver.Reserve();
        taker.Reserve();
    }

    /// <summary>Opens a transaction, if some move of a customer's trip adds no more than a threshold.</summary>
    [MethodImpl(Compile.Hot)]
    public bool TryMove(int customer, double threshold, ref Rng random)
    {
        int slot = plan.RouteOf[customer];
        var trip = TripAt(slot, plan.Store.CustomersOf(slot).IndexOf(customer));
        if (random.Chance(SpareVehicleChance))
            return TrySpareVehicle(trip, threshold);
        for (int looks = 0; looks < Looks; looks++)
        {
            int other = random.Below(plan.Store.Slots);
            ref readonly var route = ref plan.Store.Routes[other];
            if (other == slot || route.Count == 0 || route.Depot != plan.Store.Routes[slot].Depot)
                continue;
            if (!random.Chance(SwapChance))
                return TryGive(trip, other, threshold);
            var traded = TripAt(other, random.Below(route.Count));
            return DraftsWithin(trip, traded, threshold) && ApplyTrade(slot, other, threshold);
        }

        return false;
    }

    private Trip TripAt(int slot, int stop)
    {
        ReadOnlySpan<Visit> visits = plan.Store.VisitsOf(slot);
        return new(slot, visits.StartOfTrip(stop), visits.EndOfTrip(stop, visits.Length));
    }

    /// <summary>
    /// Tries it before each of a route's trips, and after the last. The first draft that is applied ends the step even
    /// if it is then refused, since both routes have changed.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool TryGive(Trip trip, int slot, double threshold)
    {
        int stops = plan.Store.Routes[slot].Count;
        for (int at = 0; at < stops; at = TripAt(slot, at).End)
        {
            if (DraftsWithin(trip, new(slot, at, at), threshold))
                return ApplyTrade(trip.Slot, slot, threshold);
        }

        return DraftsWithin(trip, new(slot, stops, stops), threshold) && ApplyTrade(trip.Slot, slot, threshold);
    }

    /// <summary>Whether trading two trips seems to add no more than a threshold. It changes only the drafts.</summary>
    /// <param name="other">It may have no stops, and then only says where the first goes.</param>
    [MethodImpl(Compile.Hot)]
    private bool DraftsWithin(Trip one, Trip other, double threshold)
    {
        double allowed = threshold + plan.PriceOf(one.Slot) + plan.PriceOf(other.Slot);
        allowed -= taker.Replace(other, one);
        return allowed >= 0 && giver.Replace(one, other) <= allowed;
    }

    private bool ApplyTrade(int slot, int otherSlot, double threshold)
    {
        plan.RemoveRoute(slot);
        plan.RemoveRoute(otherSlot);
        return Apply(threshold);
    }

    [MethodImpl(Compile.Hot)]
    private bool TrySpareVehicle(Trip trip, double threshold)
    {
        ref readonly var route = ref plan.Store.Routes[trip.Slot];
        bool hasVehicle = plan.Fleet?.Spare(route.Home.Vehicle) > 0 && plan.Depots[route.Depot].MayAddRoute;
        if (!hasVehicle || trip.End - trip.First == route.Count)
            return false;
        double price =
            giver.Replace(trip, trip with { End = trip.First }) + taker.Replace(new(trip.Slot, 0, route.Count), trip);
        price += plan.Ownership?.Increase(route.Home, 1) ?? 0;
        if (price - plan.PriceOf(trip.Slot) > threshold)
            return false;
        plan.RemoveRoute(trip.Slot);
        return Apply(threshold);
    }

    private bool Apply(double threshold)
    {
        giver.AddToPlan();
        taker.AddToPlan();
        plan.Settle();
        return plan.Change <= threshold;
    }

    /// <summary>Some stops of a route, counted from 0.</summary>
    private readonly record struct Trip(int Slot, int First, int End);

    /// <summary>A route that is put together of whole trips.</summary>
    private sealed class Draft(WorkingPlan<TMetric, TCost, TSegment> plan)
    {
        private int[] customers = [];
        private Visit[] visits = [];
        private int count;
        private Home home;

        public void Reserve()
        {
            if (!plan.Network.HasVisits || customers.Length >= plan.Store.Customers)
                return;
            customers = new int[plan.Store.Customers];
            visits = new Visit[customers.Length];
        }

        /// <summary>Becomes a route with one trip in the place of another, and returns its price.</summary>
        [MethodImpl(Compile.Hot)]
        public double Replace(Trip old, Trip added)
        {
            ref readonly var route = ref plan.Store.Routes[old.Slot];
            home = route.Home;
            count = 0;
            Append(old with { First = 0, End = old.First });
            Append(added);
            Append(old with { First = old.End, End = route.Count });
            return count == 0 ? 0 : plan.PriceOfDay(home, customers.AsSpan(0, count), visits.AsSpan(0, count));
        }

        public void AddToPlan()
        {
            if (count > 0)
                plan.AddRoute(home, customers.AsSpan(0, count), visits.AsSpan(0, count));
        }

        [MethodImpl(Compile.Inline)]
        private void Append(Trip trips)
        {
            if (trips.First == trips.End)
                return;
            plan.Store.CustomersOf(trips.Slot)[trips.First..trips.End].CopyTo(customers.AsSpan(count));
            plan.Store.VisitsOf(trips.Slot)[trips.First..trips.End].CopyTo(visits.AsSpan(count));
            visits[count] = visits[count] with { Reloads = true };
            count += trips.End - trips.First;
        }
    }
}

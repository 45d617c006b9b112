using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>Gives a customer without visits its cheapest depot, periods, quantities and positions.</summary>
internal sealed class ScheduleInsertion<TMetric>(WorkingTimetable<TMetric> plan, VisitPlaces<TMetric> places)
    where TMetric : struct, IMetric
{
    private const int NoDepot = WorkingTimetable<TMetric>.NoDepot;

    // A customer tries the depots of so many neighbours.
    private const int Neighbours = 4;

    // In steps' costs: what keeps a visit out of a shunned period, unless there is no other way.
    private const double Shunning = 100;

    /// <summary>For each customer of the region, what a trip from its nearest depot costs.</summary>
    public readonly float[] LeastTrip = new float[plan.Network.Customers];

    private readonly Horizon horizon = plan.Horizon;
    private readonly int[] nearestDepot = new int[plan.Network.Customers];
    private SchedulePlanner best = new(plan.Horizon);
    private SchedulePlanner trial = new(plan.Horizon);
    private int[] depots = [];
    private int chosen;
    private double least;

    /// <summary>Makes ready for the plan's region.</summary>
    public void Reset(int[] regionDepots, ref DeadlineWatch watch)
    {
        depots = Array.FindAll(regionDepots, depot => horizon.Depots[depot].MaxRoutes > 0);
        foreach (int customer in plan.Members)
        {
            watch.Count(depots.Length);
            double shortest = double.PositiveInfinity;
            nearestDepot[customer] = NoDepot;
            foreach (int depot in depots)
            {
                if (places.RoundTrip(customer, depot) is var trip && trip < shortest)
                {
                    shortest = trip;
                    nearestDepot[customer] = depot;
                }
            }
            LeastTrip[customer] = (float)Math.Min(shortest, float.MaxValue);
        }
    }

    /// <param name="former">The depot that it had, if any.</param>
    [MethodImpl(Compile.Hot)]
    public bool TryInsert(int customer, int former, ref Rng random)
    {
        Span<int> tried = stackalloc int[Neighbours + 3];
        int count = 0;
        int pin = plan.Network.PinnedDepot[customer];
        chosen = NoDepot;
        least = Place.Never;
        if (pin != Network.NotPinned || depots.Length == 1)
            Add(tried, pin != Network.NotPinned ? pin : depots[0]);
        else
        {
            Add(tried, former);
            Add(tried, places.Bias.Guest);
            Add(tried, nearestDepot[customer]);
            var near = plan.Network.Neighbours[customer];
            foreach (int neighbour in near[..Math.Min(near.Length, Neighbours)])
                Add(tried, plan.DepotOf(neighbour));
        }
        var blinks = places.DrawBlinks(ref random);
        foreach (int depot in tried[..count])
            Try(customer, depot, blinks, ref random);
        return Finish(customer);

        void Add(Span<int> list, int depot)
        {
            if (depot != NoDepot && depot != places.Bias.Banned && !list[..count].Contains(depot))
                list[count++] = depot;
        }
    }

    /// <summary>
    /// Inserts a customer whatever it costs. If it needs a visit, some depot of the region must be able to serve it.
    /// </summary>
    public void Force(int customer, ref Rng random)
    {
        int pin = plan.Network.PinnedDepot[customer];
        chosen = NoDepot;
        least = Place.Never;
        int[] allowed = pin == Network.NotPinned ? depots : [pin];
        foreach (int depot in allowed)
            Try(customer, depot, places.NoBlinks, ref random);
        if (Finish(customer))
            return;

        // Every route of some period may be far away, or the planner may have dropped the one label that leads on.
        places.Routes.FindAll();
        foreach (int depot in allowed)
            Try(customer, depot, places.NoBlinks, ref random);
        if (Finish(customer))
            return;
        chosen = allowed.MaxBy(plan.Depots.IsOpen);
        SetTerms(best, customer, chosen, places.NoBlinks, ref random);
        best.PlanLatest(customer);
        Finish(customer);
    }

    [MethodImpl(Compile.Inline)]
    private void Try(int customer, int depot, Blinks blinks, ref Rng random)
    {
        bool isOpen = plan.Depots.IsOpen(depot);

        // The last depot that may open is kept for the guest.
        int guest = places.Bias.Guest;
        int kept = guest >= 0 && guest != depot && !plan.Depots.IsOpen(guest) ? 1 : 0;
        if (!isOpen && plan.Depots.Openings <= kept)
            return;
        double opening =
            depot == guest || plan.Depots.FleetOf(depot) > 0
                ? 0
                : horizon.FleetCost + horizon.Depots[depot].OrderCost + (isOpen ? 0 : plan.Depots.IdleCost(depot));
        double relief = SetTerms(trial, customer, depot, blinks, ref random);
        double cost = trial.Plan(customer) - relief;
        if (opening > 0 && trial.Quantities.AsSpan().ContainsAnyExcept(SchedulePlanner.NoVisit))
            cost = horizon.NeedsVisit(customer) || cost + opening < 0 ? cost + opening : Place.Never;
        if (cost < least)
            (least, chosen, best, trial) = (cost, depot, trial, best);
    }

    [MethodImpl(Compile.Inline)]
    private bool Finish(int customer)
    {
        if (chosen == NoDepot)
            return !horizon.NeedsVisit(customer);
        for (int t = 0; t < plan.Periods; t++)
        {
            double quantity = best.Quantities[t];
            if (quantity != SchedulePlanner.NoVisit)
                places.Take(best.Terms[t].PlaceFor(quantity, best.OverloadPrice), customer, chosen, t, quantity);
        }
        return true;
    }

    /// <summary>
    /// Returns the penalty that the planner charges for the depot's state as it is, which is no cost of this
    /// customer's.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private double SetTerms(SchedulePlanner planner, int customer, int depot, Blinks blinks, ref Rng random)
    {
        ref readonly var bias = ref places.Bias;
        var store = horizon.Depots[depot];
        int fleet = plan.Depots.FleetOf(depot);
        double trip = places.RoundTrip(customer, depot);
        ReadOnlySpan<double> needed = horizon.Bounds.Needed[customer];
        ReadOnlySpan<double> full = horizon.Bounds.Full[customer];
        ReadOnlySpan<double> rates = horizon.Rates[customer];
        ReadOnlySpan<double> margins = plan.Depots.MarginsOf(depot);
        ReadOnlySpan<double> shipped = plan.Depots.ShippedBy(depot);
        ReadOnlySpan<int> routes = plan.Depots.RoutesOf(depot);
        planner.OverloadPrice = places.OverloadPrice;
        planner.DepotPrice = bias.Overload * plan.DepotExcess.Weight;
        for (int t = 0; t < plan.Periods; t++)
        {
            ref var terms = ref planner.Terms[t];
            double large = double.MinNative(
                double.MinNative(full[t], needed[^1]) - (t > 0 ? needed[t - 1] : 0),
                horizon.Rule.Most
            );
            places.Find(ref terms, customer, depot, t, large, blinks);
            terms.Alone = places.Alone(trip, depot, t, routes[t], fleet);
            terms.PerUnit = rates[t] + margins[t];
            terms.DepotRoom = store.Production is null
                ? double.MaxNative(store.Capacity - shipped[t], 0)
                : double.PositiveInfinity;
            if (bias.Noise == 0 && t != bias.Shunned)
                continue;
            double surcharge = plan.Scales.Step * (t == bias.Shunned ? Shunning : bias.Noise * random.NextDouble());
            terms.Nearest = terms.Nearest with { Fixed = terms.Nearest.Fixed + surcharge };
            terms.Roomy = terms.Roomy with { Fixed = terms.Roomy.Fixed + surcharge };
            terms.Alone += surcharge;
            terms.PerUnit += bias.Noise * horizon.UsualHolding * (random.NextDouble() - 0.5);
        }
        planner.HasLevelLimits = false;
        return store.Production is { } production ? SetLevelLimits(planner, store, production, shipped, full) : 0;
    }

    [MethodImpl(Compile.Inline)]
    private double SetLevelLimits(
        SchedulePlanner planner,
        DepotTerms store,
        double production,
        ReadOnlySpan<double> shipped,
        ReadOnlySpan<double> full
    )
    {
        double stock = store.InitialStock;
        double excess = 0;
        for (int t = 0; t < plan.Periods; t++)
        {
            ref var terms = ref planner.Terms[t];
            stock += production - shipped[t];
            terms.MostLevel = double.MaxNative(stock, 0);
            terms.LeastLevel = t + 1 < plan.Periods ? double.MaxNative(stock + production - store.Capacity, 0) : 0;
            planner.HasLevelLimits |=
                terms.LeastLevel > 0 || stock < double.MinNative(full[t], (t + 1) * horizon.Rule.Most);
            excess += terms.LeastLevel;
        }
        return planner.DepotPrice * excess;
    }
}

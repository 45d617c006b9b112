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

    // With its former depot, the favoured one and the nearest.
    private const int MostTried = Neighbours + 3;

    // In steps' costs: what keeps a visit out of an avoided period, unless there is no other way.
    private const double AvoidanceCost = 100;

    /// <summary>For each customer of the region, what a trip from its nearest depot costs.</summary>
    public readonly float[] LeastTrip = new float[plan.Network.Customers];

    private readonly Horizon horizon = plan.Horizon;
    private readonly int[] nearestDepot = new int[plan.Network.Customers];
    private readonly double[] corridorRows = new double[2 * plan.Periods];
    private int[] depots = [];
    private int[] rowOfSite = [];

    // The planner that holds the best schedule so far, and a spare one for the next depot.
    private SchedulePlanner best = new(plan.Horizon);
    private SchedulePlanner trial = new(plan.Horizon);
    private int bestDepot;
    private double bestCost;

    // What the customers need who are still to be inserted after this one.
    private double reserved;

    /// <summary>Makes ready for the plan's region.</summary>
    public void Reset(int[] regionDepots, ref DeadlineWatch watch)
    {
        depots = Array.FindAll(regionDepots, depot => horizon.Depots[depot].MaxRoutes > 0);
        rowOfSite = plan.Network.RowOfEachSite(regionDepots);
        foreach (int customer in plan.Members)
        {
            watch.Count(depots.Length);
            double shortest = double.PositiveInfinity;
            nearestDepot[customer] = NoDepot;
            foreach (int depot in depots)
            {
                double trip = places.RoundTrip(customer, depot);
                if (trip < shortest)
                {
                    shortest = trip;
                    nearestDepot[customer] = depot;
                }
            }

            LeastTrip[customer] = (float)Math.Min(shortest, float.MaxValue);
        }
    }

    /// <param name="former">The depot that it had, if any.</param>
    /// <param name="othersNeed">All that those need who will be inserted after it.</param>
    [MethodImpl(Compile.Hot)]
    public bool TryInsert(int customer, int former, double othersNeed, ref Rng random)
    {
        reserved = othersNeed;
        Span<int> candidates = stackalloc int[MostTried];
        int count = ListDepots(customer, former, candidates);
        ForgetBest();
        var blinks = places.DrawBlinks(ref random);
        var corridor = new Corridor(horizon.Bounds, customer);
        foreach (int depot in candidates[..count])
            Try(corridor, depot, blinks, ref random);
        return TakeBest(customer);
    }

    /// <summary>
    /// Plans the visits of a window, in which a customer has none now, so that they bring it to a level.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public bool TryInsertWithin(Window window, int customer, int depot, double level, ref Rng random)
    {
        double start = plan.LevelOf(customer, window.Last);
        var corridor = new Corridor(horizon, customer, window, start, level, corridorRows);
        SetTerms(best, corridor, depot, places.DrawBlinks(ref random), ref random);
        if (best.Plan(corridor) >= Place.Never)
            return false;
        TakeVisits(customer, depot, window.First);
        return true;
    }

    /// <summary>
    /// Inserts a customer whatever it costs. If it needs a visit, some depot of the region must be able to serve it.
    /// </summary>
    public void Force(int customer, ref Rng random)
    {
        reserved = 0;
        int pin = plan.Network.TiedDepot(customer, rowOfSite);
        int[] allowed = pin == Network.NotPinned ? depots : [pin];
        if (TryInsertAtAny(customer, allowed, ref random))
            return;

        // Every route of some period may be far away.
        places.Routes.FindAll();
        if (TryInsertAtAny(customer, allowed, ref random))
            return;

        // The planner may have dropped the one label that leads on.
        bestDepot = allowed.MaxBy(plan.Depots.IsOpen);
        SetTerms(best, new(horizon.Bounds, customer), bestDepot, places.NoBlinks, ref random);
        best.PlanLatest(customer);
        TakeBest(customer);
    }

    private bool TryInsertAtAny(int customer, int[] allowed, ref Rng random)
    {
        ForgetBest();
        foreach (int depot in allowed)
            Try(new(horizon.Bounds, customer), depot, places.NoBlinks, ref random);
        return TakeBest(customer);
    }

    /// <summary>Lists the depots that are worth trying for a customer, and counts them.</summary>
    [MethodImpl(Compile.Inline)]
    private int ListDepots(int customer, int former, Span<int> list)
    {
        int pin = plan.Network.TiedDepot(customer, rowOfSite);
        if (pin != Network.NotPinned)
            return Append(list, 0, pin);
        if (depots.Length == 1)
            return Append(list, 0, depots[0]);

        int count = Append(list, 0, former);
        count = Append(list, count, places.Bias.FavouredDepot);
        count = Append(list, count, nearestDepot[customer]);
        var near = plan.Network.Neighbours[customer];
        foreach (int neighbour in near[..Math.Min(near.Length, Neighbours)])
            count = Append(list, count, plan.DepotOf(neighbour));
        return count;
    }

    /// <summary>Adds a depot that is new to the list and may be used. Returns the new count.</summary>
    [MethodImpl(Compile.Inline)]
    private int Append(Span<int> list, int count, int depot)
    {
        if (depot == NoDepot || depot == places.Bias.BannedDepot || list[..count].Contains(depot))
            return count;
        list[count] = depot;
        return count + 1;
    }

    [MethodImpl(Compile.Inline)]
    private void ForgetBest()
    {
        bestDepot = NoDepot;
        bestCost = Place.Never;
    }

    [MethodImpl(Compile.Inline)]
    private void Try(in Corridor corridor, int depot, Blinks blinks, ref Rng random)
    {
        int customer = corridor.Customer;
        if (!MayUse(depot))
            return;
        bool isFavoured = depot == places.Bias.FavouredDepot;
        double opening = isFavoured ? 0 : OpeningCost(depot) + FirstOrderCost(customer, depot);
        double sunkPenalty = SetTerms(trial, corridor, depot, blinks, ref random);
        double cost = trial.Plan(corridor) - sunkPenalty;
        if (opening > 0 && !trial.Visits.IsEmpty)
        {
            cost += opening;
            if (cost >= 0 && !horizon.NeedsVisit(customer))
                return;
        }

        if (cost < bestCost)
        {
            bestCost = cost;
            bestDepot = depot;
            (best, trial) = (trial, best);
        }
    }

    /// <summary>The last depot that may open is kept for the favoured one.</summary>
    [MethodImpl(Compile.Inline)]
    private bool MayUse(int depot)
    {
        if (plan.Depots.IsOpen(depot))
            return true;
        int favoured = places.Bias.FavouredDepot;
        bool isOneKept = favoured != Bias.None && favoured != depot && !plan.Depots.IsOpen(favoured);
        return plan.Depots.Openings > (isOneKept ? 1 : 0);
    }

    /// <summary>What a depot's first route brings with it: a vehicle, and perhaps the depot itself.</summary>
    [MethodImpl(Compile.Inline)]
    private double OpeningCost(int depot)
    {
        if (plan.Depots.FleetOf(depot) > 0)
            return 0;
        return horizon.FleetCost + (plan.Depots.IsOpen(depot) ? 0 : plan.Depots.IdleCost(depot));
    }

    /// <summary>The customer whose need uses up a depot's own goods pays for its first order.</summary>
    [MethodImpl(Compile.Inline)]
    private double FirstOrderCost(int customer, int depot)
    {
        double need = horizon.Bounds.Needed[customer][^1];
        double left = plan.Depots.OwnGoodsLeft(depot);
        bool ordersAlready = left < -Horizon.Tolerance * need;
        return ordersAlready || Covers(left, need) ? 0 : horizon.Depots[depot].OrderCost;
    }

    [MethodImpl(Compile.Inline)]
    private static bool Covers(double goods, double need) => goods > need * (1 - Horizon.Tolerance);

    /// <summary>Makes the visits of the best schedule. False if the customer needs one, and none was found.</summary>
    [MethodImpl(Compile.Inline)]
    private bool TakeBest(int customer)
    {
        if (bestDepot == NoDepot)
            return !horizon.NeedsVisit(customer);
        TakeVisits(customer, bestDepot, firstPeriod: 0);
        return true;
    }

    [MethodImpl(Compile.Inline)]
    private void TakeVisits(int customer, int depot, int firstPeriod)
    {
        foreach (var (t, quantity) in best.Visits)
            places.Take(
                best.Terms[t].PlaceFor(quantity, best.OverloadPrice),
                customer,
                depot,
                firstPeriod + t,
                quantity
            );
    }

    /// <summary>
    /// Returns the penalty that the planner charges for the depot's state as it is, which is no cost of this
    /// customer's.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private double SetTerms(SchedulePlanner planner, in Corridor corridor, int depot, Blinks blinks, ref Rng random)
    {
        ref readonly var bias = ref places.Bias;
        var store = horizon.Depots[depot];
        int customer = corridor.Customer;
        int fleet = plan.Depots.FleetOf(depot);
        double trip = places.RoundTrip(customer, depot);
        ReadOnlySpan<double> rates = horizon.Rates[customer];
        ReadOnlySpan<double> margins = plan.Depots.MarginsOf(depot);
        ReadOnlySpan<double> shipped = plan.Depots.ShippedBy(depot);
        ReadOnlySpan<int> routes = plan.Depots.RoutesOf(depot);
        var window = planner.Terms.AsSpan(0, corridor.Window.Count);
        planner.OverloadPrice = places.OverloadPrice;
        planner.DepotPrice = bias.OverloadFactor * plan.DepotExcess.Weight;
        SetLargest(window, corridor);
        places.Find(window, customer, depot, corridor.Window.First, blinks);
        for (int t = 0; t < window.Length; t++)
        {
            ref var terms = ref window[t];
            int period = corridor.Window.First + t;
            terms.Alone = places.Alone(trip, depot, period, routes[period], fleet);
            terms.PerUnit = rates[period] + margins[period];
            terms.DepotRoom = store.Production is null
                ? double.MaxNative(store.Capacity - shipped[period], 0)
                : double.PositiveInfinity;
            if (bias.Noise != 0 || period == bias.AvoidedPeriod)
                Perturb(ref terms, period, ref random);
        }

        planner.Ration = corridor.HasFixedEnd ? double.PositiveInfinity : Ration(depot, corridor.Needed[^1]);
        planner.HasLevelLimits = false;
        return store.Production is { } production ? SetLevelLimits(planner, store, production, shipped, corridor) : 0;
    }

    [MethodImpl(Compile.Inline)]
    private void SetLargest(Span<VisitTerms> window, in Corridor corridor)
    {
        double lowestBefore = corridor.Start;
        for (int t = 0; t < window.Length; t++)
        {
            double usefulLevel = double.MinNative(corridor.Full[t], corridor.Needed[^1]);
            window[t].Largest = double.MinNative(usefulLevel - lowestBefore, horizon.Rule.Most);
            lowestBefore = double.MaxNative(corridor.Needed[t], corridor.Start);
        }
    }

    /// <summary>
    /// Taking more than is needed saves holding only while the depot's own goods last, and must not cost the next
    /// customers an order or a shortage. If they do not even cover the need, there is nothing to spare them for.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private double Ration(int depot, double need)
    {
        double left = plan.Depots.OwnGoodsLeft(depot);
        return Covers(left, need) ? double.MaxNative(left - reserved, need) : double.PositiveInfinity;
    }

    [MethodImpl(Compile.Inline)]
    private void Perturb(ref VisitTerms terms, int period, ref Rng random)
    {
        ref readonly var bias = ref places.Bias;
        double steps = period == bias.AvoidedPeriod ? AvoidanceCost : bias.Noise * random.NextDouble();
        terms.AddSurcharge(plan.Scales.Step * steps);
        double centredDraw = random.NextDouble() - 0.5;
        terms.PerUnit += bias.Noise * horizon.UsualHolding * centredDraw;
    }

    /// <summary>
    /// A producing depot limits the customer's level from both sides. Returns the penalty for what overflows without
    /// this customer.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private double SetLevelLimits(
        SchedulePlanner planner,
        DepotTerms store,
        double production,
        ReadOnlySpan<double> shipped,
        in Corridor corridor
    )
    {
        int first = corridor.Window.First;
        double stock = store.InitialStock + first * production;
        foreach (double load in shipped[..first])
            stock -= load;
        double excess = 0;
        for (int t = 0; t < corridor.Window.Count; t++)
        {
            ref var terms = ref planner.Terms[t];
            stock += production - shipped[first + t];
            double overflow =
                first + t + 1 < plan.Periods ? double.MaxNative(stock + production - store.Capacity, 0) : 0;
            terms.MostLevel = corridor.Start + double.MaxNative(stock, 0);
            terms.LeastLevel = corridor.Start + overflow;
            double mostBrought = double.MinNative(corridor.Full[t] - corridor.Start, (t + 1) * horizon.Rule.Most);
            planner.HasLevelLimits |= overflow > 0 || stock < mostBrought;
            excess += overflow;
        }

        return planner.DepotPrice * excess;
    }
}

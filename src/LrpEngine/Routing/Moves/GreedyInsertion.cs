using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// Puts customers back one by one, each at its cheapest position, now and then overlooking one (Christiaens and Vanden
/// Berghe 2020).
/// </summary>
internal sealed class GreedyInsertion<TMetric, TCost>
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
{
    // Fixed costs would stop a greedy choice from ever opening a route or a depot, so some steps overlook them.
    private const double WaiverChance = 0.25;

    // A route is tried only if overloading it costs less than this many steps.
    private const double OverloadBudget = 2.5;

    // Most steps try only the routes of the seed's neighbours. The rest find a far route that passes by.
    private const double AllRoutesChance = 0.1;
    private const int NearNeighbours = 32;
    private const int FewRoutes = 8;

    // A ruin leaves room in full depots, which the first customers would take whatever it costs the last. So half of
    // the steps charge most of a depot's penalty for every unit, as its shadow price, while they choose.
    private const double ForesightChance = 0.5;
    private const double Foresight = 0.7;

    private const int Nowhere = -1;
    private const long SlotMask = (1 << 22) - 1;
    private const double Unpriced = 1e300;

    private readonly WorkingPlan<TMetric, TCost> plan;
    private readonly LoneRoutes<TMetric, TCost> lone;
    private readonly float[] blinkPattern = Blinks.NewUsualPattern();
    private readonly float[] noBlinks = Blinks.NewEmptyPattern();

    // By slot: a bit for each route that this step tries, and the best position that its last scan found.
    private ulong[] nearRoutes = [];
    private int[] bestLeg = [];

    // What this step has drawn.
    private double foresight;
    private float mostOverload;
    private bool waivesFixed;

    public GreedyInsertion(WorkingPlan<TMetric, TCost> plan, LoneRoutes<TMetric, TCost> lone)
    {
        this.plan = plan;
        this.lone = lone;
    }

    /// <summary>Makes room for the plan's region.</summary>
    public void Reset()
    {
        if (bestLeg.Length < plan.Room.Length)
        {
            bestLeg = new int[plan.Room.Length];
            nearRoutes = new ulong[plan.Room.Length / 64 + 1];
        }
    }

    /// <summary>
    /// Gives up, leaving the transaction to be undone, once the plan's change must exceed <paramref name="threshold"/>.
    /// </summary>
    /// <param name="seed">The customer that the others were removed around.</param>
    [MethodImpl(Compile.Hot)]
    public bool TryInsertAll(Span<int> customers, int seed, double threshold, ref Rng random)
    {
        InsertionOrder.Draw(customers, plan.Network.Demand, lone.LeastCost, ref random);
        FindNearRoutes(seed, random.Chance(AllRoutesChance));
        waivesFixed = random.Chance(WaiverChance);
        foresight = plan.Shares.Length > 1 && random.Chance(ForesightChance) ? Foresight : 0;
        mostOverload = (float)(OverloadBudget * plan.Scales.Step / plan.Overload.Weight);
        foreach (int customer in customers)
        {
            // An insertion may mend a blocked leg, and so lower the change again.
            double bound = plan.Network.HasGaps ? double.MaxValue : threshold - plan.Change;
            if (bound < 0 || !TryInsert(customer, bound, new(blinkPattern, random.Below(Blinks.Period))))
                return false;
        }
        return plan.Change <= threshold;
    }

    /// <summary>
    /// Inserts a customer whatever it costs. Some depot of the region must be able to have a route for it.
    /// </summary>
    public void Force(int customer)
    {
        FindNearRoutes(customer, all: true);
        foresight = 0;
        mostOverload = 0;
        waivesFixed = false;
        if (TryInsert(customer, double.MaxValue, new(noBlinks, 0)))
            return;
        mostOverload = float.MaxValue;
        if (!TryInsert(customer, double.MaxValue, new(noBlinks, 0)))
            throw new InvalidOperationException("No depot can take a customer.");
    }

    [MethodImpl(Compile.Hot)]
    private void FindNearRoutes(int seed, bool all)
    {
        ulong[] near = nearRoutes;
        all |= plan.Store.Slots <= FewRoutes;
        for (int word = 0; word <= (plan.Store.Slots + RouteStore<TMetric>.MostChanges) >> 6; word++)
            near[word] = all ? ulong.MaxValue : 0;
        if (all)
            return;
        int[] routeOf = plan.RouteOf;
        var neighbours = plan.Network.Neighbours[seed];
        foreach (int neighbour in neighbours[..Math.Min(neighbours.Length, NearNeighbours)])
        {
            int slot = routeOf[neighbour];
            if (slot >= 0)
                near[slot >> 6] |= 1UL << slot;
        }
        foreach (ref readonly var entry in plan.Store.Journal)
            near[entry.Slot >> 6] |= 1UL << entry.Slot;
    }

    [MethodImpl(Compile.Hot)]
    private bool TryInsert(int customer, double bound, Blinks blinks)
    {
        double least = Unpriced;
        for (int first = 0; first < plan.Store.Slots; first += ThresholdKernel.Block)
        {
            ulong roomy =
                ThresholdKernel.AtLeast(plan.Room, first, (float)plan.Network.Demand[customer] - mostOverload)
                & nearRoutes[first >> 6];
            if (roomy != 0)
                least = double.MinNative(least, Cheapest(customer, first, roomy, blinks));
        }
        int slot = least < Unpriced ? (int)(BitConverter.DoubleToInt64Bits(least) & SlotMask) : Nowhere;

        // Only an exact price may end the step.
        if (!TCost.PricesStock && foresight == 0 && least > bound)
        {
            least = bound;
            slot = Nowhere;
        }
        double discount = waivesFixed ? plan.RouteCost.Fixed : 0;
        if (lone.LeastCost[customer] - discount < least)
            slot = OpenRouteIfCheaper(customer, least + discount, slot);
        if (slot == Nowhere)
            return false;
        plan.Insert(slot, bestLeg[slot], customer);
        return true;
    }

    /// <summary>
    /// The least price on some of 64 routes, with the route's slot in its low bits: a branch on each price would be
    /// mispredicted.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private double Cheapest(int customer, int firstSlot, ulong slots, Blinks blinks)
    {
        var routes = plan.Store.Routes;
        var stops = plan.Store.Stops;
        var depots = plan.Depots;
        var point = plan.Network.Points[customer];
        int pin = plan.Network.PinnedDepot[customer];
        double demand = plan.Network.Demand[customer];
        double least = Unpriced;
        var usage = TCost.PricesStock ? plan.Network.Usage[customer] : default;
        int stored = Nowhere;
        double storing = 0.0;
        for (; slots != 0; slots &= slots - 1)
        {
            int slot = firstSlot + BitOperations.TrailingZeroCount(slots);
            ref readonly var route = ref routes[slot];
            if (pin != Network.NotPinned && pin != route.Depot)
                continue;
            var insertion = plan.Metric.Scan(customer, point, stops, route.Start, route.Count + 1, blinks);
            if (!insertion.Found)
                continue;
            bestLeg[slot] = insertion.Leg;
            double price =
                plan.LoadSurcharge(route.Load, demand)
                + DepotPrice(depots[route.Depot], demand)
                + plan.RouteCost.Increase(route, plan.UsageOf(slot), insertion.Detour, demand, usage);
            if (TCost.PricesStock && route.Depot != stored)
            {
                stored = route.Depot;
                storing = plan.Stock.Increase(route.Depot, usage);
            }
            if (TCost.PricesStock)
                price += storing;
            if (plan.LengthIsLimited)
                price += LengthSurcharge(customer, route, insertion);
            least = double.MinNative(
                least,
                BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(price) & ~SlotMask | (uint)slot)
            );
        }
        return least;
    }

    [MethodImpl(Compile.Inline)]
    private double DepotPrice(in DepotState depot, double demand) =>
        depot.Penalty.Weight
        * (foresight * demand + (1 - foresight) * Penalty.Overflow(depot.Load, demand, depot.Capacity));

    [MethodImpl(Compile.Inline)]
    private double LengthSurcharge(int customer, in RouteHeader route, Insertion insertion)
    {
        double time = 0;
        if (plan.IsTimed)
        {
            int from = plan.Store.Stops.Site[route.Start + insertion.Leg];
            int to = plan.Store.Stops.Site[route.Start + insertion.Leg + 1];
            time =
                plan.Network.ServiceTime[customer]
                + (
                    TMetric.Axes == 0
                        ? plan.Metric.Time(from, customer, 0)
                            + plan.Metric.Time(customer, to, 0)
                            - plan.Metric.Time(from, to, 0)
                        : plan.Metric.Time(from, to, insertion.Detour)
                );
        }
        return plan.LengthPenalty(route.Length + insertion.Detour, route.Duration + time)
            - plan.LengthPenalty(route.Length, route.Duration);
    }

    /// <summary>
    /// Opens an empty route if some depot serves the customer for less than a price, and returns its slot, or else the
    /// one given.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private int OpenRouteIfCheaper(int customer, double least, int slot)
    {
        int pin = plan.Network.PinnedDepot[customer];
        int chosen = Nowhere;
        double demand = plan.Network.Demand[customer];
        foreach (var share in plan.Shares)
        {
            ref readonly var depot = ref plan.Depots[share.Depot];
            if (depot.Routes >= depot.MaxRoutes || (pin != Network.NotPinned && pin != share.Depot))
                continue;
            double price =
                lone.Cost(customer, share.Depot, out double length, out double duration)
                + DepotPrice(depot, demand)
                + (waivesFixed ? 0 : depot.Opening(1));
            if (plan.LengthIsLimited)
                price += plan.LengthPenalty(length, duration);
            if (TCost.PricesStock && price < least)
                price += plan.Stock.Increase(share.Depot, plan.Network.Usage[customer]);
            if (price < least)
            {
                least = price;
                chosen = share.Depot;
            }
        }
        if (chosen == Nowhere)
            return slot;
        slot = plan.AddRoute(chosen, []);
        nearRoutes[slot >> 6] |= 1UL << slot;
        bestLeg[slot] = 0;
        return slot;
    }
}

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
internal sealed class GreedyInsertion<TMetric, TCost, TSegment>(
    WorkingPlan<TMetric, TCost, TSegment> plan,
    LoneRoutes<TMetric, TCost, TSegment> lone
)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    // Fixed costs would stop a greedy choice from ever opening a route or a depot, so some steps overlook them.
    private const double WaiverChance = 0.25;

    // A route is tried only if overloading it costs less than this many steps.
    private const double OverloadBudget = 2.5;

    // Most steps try only the routes of so many of the seed's neighbours. The rest find a far route that passes by.
    private const double AllRoutesChance = 0.1;
    private const int NearNeighbours = 32;
    private const int FewRoutes = 8;

    // A ruin leaves room in full depots, which the first customers would take whatever it costs the last. So half of
    // the steps charge most of a depot's penalty weight for every unit, as a shadow price, while they choose.
    private const double ShadowPriceChance = 0.5;
    private const double ShadowPriceShare = 0.7;

    // In place of a slot.
    private const int Nowhere = -1;
    private const int Unserved = -2;

    // A slot rides in the low bits of its price, so that a minimum gives both: a branch on each price would be
    // mispredicted.
    private const long SlotMask = (1 << 22) - 1;
    private const double Unpriced = 1e300;

    private readonly float[] blinkPattern = Blinks.NewUsualPattern();
    private readonly float[] noBlinks = Blinks.NewEmptyPattern();

    // By slot: a bit for each route that this step tries, and the best position that its last scan found.
    private ulong[] nearRoutes = [];
    private int[] bestLeg = [];

    // What this step has drawn.
    private double shadowShare;
    private float mostOverload;
    private bool waivesFixed;

    /// <summary>Makes room for the plan's region.</summary>
    public void Reset()
    {
        if (bestLeg.Length >= plan.Room.Length)
            return;
        bestLeg = new int[plan.Room.Length];
        nearRoutes = new ulong[plan.Room.Length / 64 + 1];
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
        shadowShare = plan.Depots.Shares.Length > 1 && random.Chance(ShadowPriceChance) ? ShadowPriceShare : 0;
        mostOverload = (float)(OverloadBudget * plan.Scales.Step / plan.Penalties.Overload.Weight);
        bool mayMendGaps = plan.Network.HasGaps;
        foreach (int customer in customers)
        {
            // An insertion may mend a blocked leg, and so lower the change again.
            double bound = mayMendGaps ? double.MaxValue : threshold - plan.Change;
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
        shadowShare = 0;
        mostOverload = 0;
        waivesFixed = false;
        if (TryInsert(customer, double.MaxValue, new(noBlinks, 0)))
            return;
        mostOverload = float.MaxValue;
        if (!TryInsert(customer, double.MaxValue, new(noBlinks, 0)))
            throw new InvalidOperationException("No depot can take a customer.");
    }

    [MethodImpl(Compile.Inline)]
    private static double Tagged(double price, int slot) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(price) & ~SlotMask | (uint)slot);

    [MethodImpl(Compile.Inline)]
    private static int SlotOf(double tagged) =>
        tagged < Unpriced ? (int)(BitConverter.DoubleToInt64Bits(tagged) & SlotMask) : Nowhere;

    [MethodImpl(Compile.Inline)]
    private static void Mark(ulong[] bits, int slot) => bits[slot >> 6] |= 1UL << slot;

    [MethodImpl(Compile.Hot)]
    private void FindNearRoutes(int seed, bool all)
    {
        ulong[] near = nearRoutes;
        all |= plan.Store.Slots <= FewRoutes;
        int lastWord = (plan.Store.Slots + RouteStore<TMetric>.MostChanges) >> 6;
        for (int word = 0; word <= lastWord; word++)
            near[word] = all ? ulong.MaxValue : 0;
        if (all)
            return;

        int[] routeOf = plan.RouteOf;
        var neighbours = plan.Network.Neighbours[seed];
        foreach (int neighbour in neighbours[..Math.Min(neighbours.Length, NearNeighbours)])
        {
            int slot = routeOf[neighbour];
            if (slot >= 0)
                Mark(near, slot);
        }

        foreach (ref readonly var change in plan.Store.Changes)
            Mark(near, change.Index);
    }

    /// <summary>
    /// The cheapest of three: a route with room, leaving the customer unserved, and a route of its own.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool TryInsert(int customer, double bound, Blinks blinks)
    {
        double least = Unpriced;
        float leastRoom = (float)plan.Network.Demand[customer] - mostOverload;
        for (int first = 0; first < plan.Store.Slots; first += ThresholdKernel.Block)
        {
            ulong roomy = ThresholdKernel.AtLeast(plan.Room, first, leastRoom) & nearRoutes[first >> 6];
            if (roomy != 0)
                least = double.MinNative(least, Cheapest(customer, first, roomy, blinks));
        }

        int slot = SlotOf(least);
        if (plan.Unserved is { } pool && pool.PriceOf(customer) < least)
        {
            least = pool.PriceOf(customer);
            slot = Unserved;
        }

        // Only an exact price may end the step.
        if (!TCost.PricesStock && shadowShare == 0 && least > bound)
        {
            least = bound;
            slot = Nowhere;
        }

        double discount = waivesFixed ? plan.RouteCost.Fixed : 0;
        if (lone.LeastCost[customer] - discount < least)
            slot = OpenRouteIfCheaper(customer, least + discount, slot);
        if (slot >= 0)
            plan.Insert(slot, bestLeg[slot], customer);
        else if (slot == Unserved)
            plan.Leave(customer);
        return slot != Nowhere;
    }

    /// <summary>The least price on some of 64 routes, tagged with the route's slot.</summary>
    [MethodImpl(Compile.Hot)]
    private double Cheapest(int customer, int firstSlot, ulong slots, Blinks blinks)
    {
        var routes = plan.Store.Routes;
        var depots = plan.Depots;
        var point = plan.Network.Points[customer];
        int pin = plan.Network.PinnedDepot[customer];
        double demand = plan.Network.Demand[customer];
        var usage = TCost.PricesStock ? plan.Network.Usage[customer] : default;
        double least = Unpriced;

        // Usage is slow to price, and the next route often has the same depot.
        int pricedDepot = Nowhere;
        double usagePrice = 0;
        for (ulong rest = slots; rest != 0; rest &= rest - 1)
        {
            int slot = firstSlot + BitOperations.TrailingZeroCount(rest);
            ref readonly var route = ref routes[slot];
            if (pin != Network.NotPinned && pin != route.Depot)
                continue;
            var insertion = plan.CheapestGap(customer, point, slot, route, blinks);
            if (!insertion.Found)
                continue;
            bestLeg[slot] = insertion.Leg;

            double price = plan.LoadSurcharge(route, demand) + depots[route.Depot].PriceOf(demand, shadowShare);
            price += plan.RouteCost.Increase(route, plan.UsageOf(slot), insertion.Detour, demand, usage);
            if (TCost.PricesStock && depots.Accounts is not null)
            {
                if (route.Depot != pricedDepot)
                    usagePrice = depots.UsageIncrease(route.Depot, usage);
                pricedDepot = route.Depot;
                price += usagePrice;
            }

            if (plan.DetourMayBreakLimit)
                price += plan.DetourSurcharge(customer, slot, route, insertion);
            least = double.MinNative(least, Tagged(price, slot));
        }

        return least;
    }

    /// <summary>
    /// Opens an empty route if some home serves the customer for less than a price. Returns its slot, or else the one
    /// given.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private int OpenRouteIfCheaper(int customer, double least, int slot)
    {
        Home? chosen = null;
        double demand = plan.Network.Demand[customer];
        foreach (var home in lone.Homes)
        {
            ref readonly var depot = ref plan.Depots[home.Depot];
            if (!depot.MayAddRoute || !plan.Network.MayServe(home.Depot, customer) || !lone.Fits(customer, home))
                continue;
            double price = lone.Cost(customer, home, out var trip) + depot.PriceOf(demand, shadowShare);
            if (!waivesFixed)
                price += depot.Opening(1);
            if (plan.DetourMayBreakLimit)
                price += plan.DetourPenalty(home, trip.Length, trip.Segment);
            if (TCost.PricesStock && price < least)
                price += plan.Depots.UsageIncrease(home.Depot, plan.Network.Usage[customer]);
            if (price < least)
            {
                least = price;
                chosen = home;
            }
        }

        if (chosen is not { } cheapest)
            return slot;
        int opened = plan.AddRoute(cheapest, []);
        Mark(nearRoutes, opened);
        bestLeg[opened] = 0;
        return opened;
    }
}

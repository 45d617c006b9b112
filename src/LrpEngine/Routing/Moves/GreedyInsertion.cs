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
internal sealed partial class GreedyInsertion<TMetric, TCost, TSegment>(
    WorkingPlan<TMetric, TCost, TSegment> plan,
    LoneRoutes<TMetric, TCost, TSegment> lone,
    VehicleChoice<TMetric, TCost, TSegment> vehicles
)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    // Fixed costs would stop a greedy choice from ever opening a route or a depot, so some steps overlook them.
    private const double WaiverChance = 0.25;

    // A route is tried only if overloading it costs less than this many steps.
    private const double OverloadBudget = 2.5;

    // Most steps try only the routes of so many of the seed's neighbours. The rest try all, which matters less
    // where some steps also look for the routes that pass by.
    private const double AllRoutesChance = 0.1;
    private const double AllRoutesChanceByDetour = 0.06;
    private const int NearNeighbours = 32;
    private const int FewRoutes = 8;

    // A ruin leaves room in full depots, which the first customers would take whatever it costs the last. So half of
    // the steps charge most of a depot's penalty weight for every unit, as a shadow price, while they choose.
    private const double ShadowPriceChance = 0.5;
    private const double ShadowPriceShare = 0.7;

    // The first of some optional customers seldom pays for the detour alone, so some steps count prices up to so much
    // higher.
    private const double EagerChance = 0.3;
    private const double MostEagerness = 3;

    // A first plan serves all whom it can, since a chain drops a route far more easily than it opens one.
    private const double MostEagernessAtFirst = 1e3;

    // A greedy choice would open only the vehicle that is cheapest for one customer, so some steps favour another.
    private const double FavourChance = 0.5;

    // In place of a slot.
    private const int Nowhere = -1;
    private const int Unserved = -2;

    private const double Unpriced = TaggedPrice.None;

    private readonly Quotes quotes = new();
    private readonly PassingRoutes<TMetric, TCost, TSegment> passing = new(plan);
    private readonly float[] blinkPattern = Blinks.NewUsualPattern();
    private readonly float[] noBlinks = Blinks.NewEmptyPattern();

    // By slot: a bit for each route that this step tries, and the best position that its last scan found.
    private ulong[] nearRoutes = [];
    private int[] bestLeg = [];

    // What this step has drawn.
    private double shadowShare;
    private float mostOverload;
    private bool waivesFixed;
    private double eagerness;
    private int favouredKind;

    // What the step has paid for dearer vehicles, and may get back at its end.
    private double allowance;

    private static bool IsDay => WorkingPlan<TMetric, TCost, TSegment>.IsDay;

    /// <summary>Makes room for the plan's region.</summary>
    public void Reset()
    {
        if (bestLeg.Length >= plan.Room.Length)
            return;
        bestLeg = new int[plan.Room.Length];
        bestPrice = new double[IsDay ? bestLeg.Length : 0];
        nearRoutes = new ulong[plan.Room.Length / 64 + 1];
    }

    /// <summary>
    /// Gives up, leaving the transaction to be undone, once the plan's change must exceed <paramref name="threshold"/>.
    /// </summary>
    /// <param name="seed">The customer that the others were removed around.</param>
    /// <param name="ejection">If given, overloading a route is cheap at first, and this relieves it afterwards.</param>
    [MethodImpl(Compile.Hot)]
    public bool TryInsertAll(
        Span<int> customers,
        int seed,
        double threshold,
        ref Rng random,
        EjectionChain<TMetric, TCost, TSegment>? ejection = null
    )
    {
        if (IsDay && plan.IsEstimateRough)
            plan.Settle();
        DrawStep(customers, seed, ejection, ref random);
        bool isInserted = TryInsertEach(customers, threshold, ref random);
        ejection?.Tighten();
        if (!isInserted)
            return false;
        ejection?.Relieve(threshold, customers.Length);
        if (IsDay)
            plan.Settle();
        if (vehicles.HasChoice && plan.Change <= threshold + allowance)
            vehicles.Improve();
        return plan.Change <= threshold;
    }

    /// <summary>
    /// Inserts a share of a customer whatever it costs, and commits. Some depot of the region must be able to have a
    /// route for it.
    /// </summary>
    /// <param name="isEager">Whether an optional customer is served even at a loss.</param>
    public void Force(int customer, double share, bool isEager)
    {
        shadowShare = 0;
        waivesFixed = false;
        eagerness = isEager ? MostEagernessAtFirst : 1;
        favouredKind = vehicles.HasChoice ? 0 : VehicleChoice<TMetric, TCost, TSegment>.NoKind;
        visitShare = share;
        do
        {
            FindNearRoutes(customer, all: true);
            if (!TryForce(customer, mayOverload: false) && !TryForce(customer, mayOverload: true))
                OpenAnyRoute(customer);
            plan.Commit();
        } while (IsDay && visitShare > 0);
    }

    [MethodImpl(Compile.Inline)]
    private bool TryInsertEach(Span<int> customers, double threshold, ref Rng random)
    {
        bool mayMendGaps = plan.Network.HasGaps;
        foreach (int customer in customers)
        {
            // An insertion may mend a blocked leg, and so lower the change again.
            double bound = mayMendGaps ? double.MaxValue : threshold + allowance - plan.Change;
            if (bound < 0)
                return false;
            var blinks = new Blinks(blinkPattern, random.Below(Blinks.Period));
            if (!(IsDay ? TryVisit(customer, bound, blinks, ref random) : TryInsert(customer, bound, blinks)))
                return false;
        }

        return true;
    }

    [MethodImpl(Compile.Inline)]
    private void DrawStep(
        Span<int> customers,
        int seed,
        EjectionChain<TMetric, TCost, TSegment>? ejection,
        ref Rng random
    )
    {
        InsertionOrder.Draw(customers, plan.Network.Demand, lone.LeastCost, ref random);
        double allChance = plan.GoesByDetour ? AllRoutesChanceByDetour : AllRoutesChance;
        FindNearRoutes(seed, random.Chance(IsDay ? AllDaysChance : allChance));
        waivesFixed = random.Chance(WaiverChance);
        shadowShare = plan.Depots.Shares.Length > 1 && random.Chance(ShadowPriceChance) ? ShadowPriceShare : 0;
        double overloadBudget = IsDay ? DayOverloadBudget : OverloadBudget;
        double overloadPrice = ejection?.ReliefPrice ?? plan.Penalties.Overload.Weight;
        mostOverload = (float)(overloadBudget * plan.Scales.Step / overloadPrice);

        // An added ruin rule may remove nobody.
        bool mayPass = plan.GoesByDetour && plan.Store.Slots > FewRoutes && !customers.IsEmpty;
        if (mayPass && random.Chance(passing.Chance))
        {
            int customer = customers[random.Below(customers.Length)];
            passing.Mark(customer, (float)plan.Network.Demand[customer] - mostOverload, nearRoutes);
        }

        if (plan.Unserved is not null)
            eagerness = random.Chance(EagerChance) ? 1 + (MostEagerness - 1) * random.NextDouble() : 1;
        if (IsDay)
            DrawForDays(customers, ref random);
        allowance = 0;
        favouredKind = VehicleChoice<TMetric, TCost, TSegment>.NoKind;
        if (vehicles.HasChoice)
            DrawVehicles(ref random);
        ejection?.Relax();
    }

    [MethodImpl(Compile.Inline)]
    private void DrawVehicles(ref Rng random)
    {
        allowance = Math.Max(0, vehicles.Shake(ref random));
        if (random.Chance(FavourChance))
            favouredKind = random.Below(plan.Network.Vehicles.Length);
    }

    private bool TryForce(int customer, bool mayOverload)
    {
        mostOverload = mayOverload ? float.MaxValue : 0;
        if (IsDay)
            PrepareToForce(mayOverload);
        return TryInsert(customer, double.MaxValue, new(noBlinks, 0));
    }

    /// <summary>Takes a vehicle that is not there, for a customer whom no route can take.</summary>
    private void OpenAnyRoute(int customer)
    {
        foreach (var share in plan.Depots.Shares)
        {
            if (!plan.Depots[share.Depot].MayAddRoute || !plan.Network.MayServe(share.Depot, customer))
                continue;
            plan.AddRoute(new(share.Depot), [customer], [new(visitShare)]);
            visitShare = 0;
            return;
        }

        throw new InvalidOperationException("No depot can take a customer.");
    }

    [MethodImpl(Compile.Inline)]
    private static double Tagged(double price, int slot) => TaggedPrice.Of(price, slot);

    [MethodImpl(Compile.Inline)]
    private static int SlotOf(double tagged) => tagged < Unpriced ? TaggedPrice.TagOf(tagged) : Nowhere;

    [MethodImpl(Compile.Inline)]
    private static void Mark(ulong[] bits, int slot) => bits[slot >> 6] |= 1UL << slot;

    /// <summary>A single word is made in a register, since marks in memory each wait for the last.</summary>
    [MethodImpl(Compile.Inline)]
    private void MarkRoutesOf(ReadOnlySpan<int> customers, ulong[] bits)
    {
        int[] routeOf = plan.RouteOf;
        if (plan.Store.Slots <= ThresholdKernel.Block)
        {
            ulong word = 0;
            foreach (int customer in customers)
                word |= (routeOf[customer] >= 0 ? 1UL : 0) << routeOf[customer];
            bits[0] = word;
            return;
        }

        foreach (int customer in customers)
        {
            if (routeOf[customer] >= 0)
                Mark(bits, routeOf[customer]);
        }
    }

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

        var neighbours = plan.Network.Neighbours[seed];
        MarkRoutesOf(neighbours[..Math.Min(neighbours.Length, NearNeighbours)], near);
        foreach (ref readonly var change in plan.Store.Changes)
            Mark(near, change.Index);
    }

    /// <summary>
    /// The cheapest of three: a route with room, leaving the customer unserved, and a route of its own.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private bool TryInsert(int customer, double bound, Blinks blinks) =>
        plan.Network.PinnedDepot[customer] != Network.NotPinned || plan.Depots.ChargesByLoad
            ? TryInsert<DepotQueries.Any>(customer, bound, blinks)
            : TryInsert<DepotQueries.Plain>(customer, bound, blinks);

    [MethodImpl(Compile.Hot)]
    private bool TryInsert<TQueries>(int customer, double bound, Blinks blinks)
        where TQueries : struct, IDepotQueries
    {
        double least = Unpriced;
        float leastRoom = (float)(IsDay ? AimAt(customer, bound) : plan.Network.Demand[customer]) - mostOverload;
        for (int first = 0; first < plan.Store.Slots; first += ThresholdKernel.Block)
        {
            ulong roomy = ThresholdKernel.AtLeast(plan.Room, first, leastRoom) & nearRoutes[first >> 6];
            if (roomy == 0)
                continue;
            double price = IsDay
                ? CheapestDay<TQueries>(customer, first, roomy, blinks)
                : Cheapest<TQueries>(customer, first, roomy, blinks);
            least = double.MinNative(least, price);
        }

        int slot = SlotOf(least);
        if (plan.Unserved is { } pool && eagerness * pool.PriceOf(customer) < least && (!IsDay || visitShare == 1))
        {
            least = eagerness * pool.PriceOf(customer);
            slot = Unserved;
        }

        // Only an exact price may end the step.
        if (!TCost.PricesStock && shadowShare == 0 && slot != Unserved && !(IsDay && maySplit) && least > bound)
        {
            least = bound;
            slot = Nowhere;
        }

        double discount = waivesFixed ? plan.RouteCost.Fixed : 0;
        if (
            lone.LeastCost[customer] + LeastAtDepot(customer) - discount < least
            && CheapestHome<TQueries>(customer, least + discount) is { } home
        )
            OpenRoute(customer, home);
        else if (slot == Nowhere)
            return false;
        else if (slot == Unserved)
            Leave(customer);
        else if (IsDay)
            InsertVisit(customer, slot);
        else
            plan.Insert(slot, bestLeg[slot], customer);
        return true;
    }

    /// <summary>The least price on some of 64 routes, tagged with the route's slot.</summary>
    [MethodImpl(Compile.Hot)]
    private double Cheapest<TQueries>(int customer, int firstSlot, ulong slots, Blinks blinks)
        where TQueries : struct, IDepotQueries
    {
        var routes = plan.Store.Routes;
        var depots = plan.Depots;
        var point = plan.Network.Points[customer];
        double demand = plan.Network.Demand[customer];
        var usage = TCost.PricesStock ? plan.Network.Usage[customer] : default;
        double least = Unpriced;
        int quoted = 0;

        // Usage is slow to price, and the next route often has the same depot.
        int pricedDepot = Nowhere;
        double usagePrice = 0;
        for (ulong rest = slots; rest != 0; rest &= rest - 1)
        {
            int slot = firstSlot + BitOperations.TrailingZeroCount(rest);
            ref readonly var route = ref routes[slot];
            if (!TQueries.MayServe(plan.Network, route.Depot, customer))
                continue;
            var insertion = plan.CheapestGap(customer, point, route, blinks);
            if (!insertion.Found)
                continue;
            bestLeg[slot] = insertion.Leg;

            double price =
                plan.LoadSurcharge(route, demand) + TQueries.PriceOf(depots, route.Depot, demand, shadowShare);
            if (!TCost.PricesQuotes)
                price += plan.RouteCost.Increase(route, plan.UsageOf(slot), insertion.Detour, demand, usage);
            if (TCost.PricesStock && !TCost.PricesQuotes && depots.Accounts is not null)
            {
                if (route.Depot != pricedDepot)
                    usagePrice = depots.UsageIncrease(route.Depot, usage);
                pricedDepot = route.Depot;
                price += usagePrice;
            }

            if (plan.DetourMayBreakLimit)
                price += plan.DetourSurcharge(customer, slot, route, insertion);
            if (TCost.PricesQuotes)
                quotes.Set(quoted++, slot, route, insertion.Detour, demand, plan.UsageOf(slot)[0] + usage[0], price);
            else
                least = double.MinNative(least, Tagged(price, slot));
        }

        return TCost.PricesQuotes ? plan.RouteCost.Cheapest(quotes, quoted) : least;
    }

    /// <summary>The least shadow price that any depot charges for a customer's visit.</summary>
    [MethodImpl(Compile.Inline)]
    private double LeastAtDepot(int customer) =>
        shadowShare * plan.Depots.LeastWeight * plan.Network.Demand[customer] * (IsDay ? visitShare : 1);

    private void Leave(int customer)
    {
        plan.Leave(customer);
        visitShare = 0;
    }

    /// <summary>The home that serves a customer alone for least, if that is less than a price.</summary>
    [MethodImpl(Compile.Hot)]
    private Home? CheapestHome<TQueries>(int customer, double least)
        where TQueries : struct, IDepotQueries
    {
        Home? chosen = null;
        double demand = plan.Network.Demand[customer] * (IsDay ? visitShare : 1);
        var homes = lone.Homes;

        // The home whose route costs least goes first, as it mostly rules all others out.
        var (first, othersCost) = lone.CheapestHome(customer);
        double leastOfOthers = othersCost + LeastAtDepot(customer);
        for (int turn = 0; turn < homes.Length && (turn == 0 || leastOfOthers < least); turn++)
        {
            var home = homes[(first + turn) % homes.Length];
            ref readonly var depot = ref plan.Depots[home.Depot];
            if (
                !depot.MayAddRoute
                || !TQueries.MayServe(plan.Network, home.Depot, customer)
                || plan.Fleet?.Spare(home.Vehicle) <= 0
            )
                continue;

            // Where depots' prices are much of the price to beat, they rule most homes out before any leg is measured.
            if (TCost.PricesStock && lone.LeastCost[customer] + depot.PriceOf(demand, shadowShare) >= least)
                continue;
            double price = IsDay ? PriceOfOwnDay(customer, home, least) : lone.Price(customer, home, 1);
            if (price >= least)
                continue;
            price += TQueries.PriceOf(plan.Depots, home.Depot, demand, shadowShare, waivesFixed);
            if (!waivesFixed)
                price += depot.Opening(1) + (plan.Ownership?.Increase(home, 1) ?? 0);
            if (TCost.PricesStock && price < least)
                price += plan.Depots.UsageIncrease(home.Depot, plan.Network.Usage[customer]);
            if (price < least)
            {
                least = price;
                chosen = home;
            }
        }

        return chosen;
    }

    [MethodImpl(Compile.Hot)]
    private void OpenRoute(int customer, Home cheapest)
    {
        var home = favouredKind < 0 ? cheapest : Favoured(customer, cheapest);
        int slot;
        if (IsDay)
        {
            slot = OpenDay(customer, home);
        }
        else
        {
            slot = plan.AddRoute(home, []);
            plan.Insert(slot, 0, customer);
        }

        Mark(nearRoutes, slot);
    }

    /// <summary>The same depot with the favoured kind, if that can serve the customer.</summary>
    private Home Favoured(int customer, Home cheapest)
    {
        var home = new Home(cheapest.Depot, favouredKind);
        double share = IsDay ? ShareAlone(customer, home) : 1;
        if (!vehicles.IsAvailable(favouredKind, home.Depot) || !lone.Fits(customer, home, share))
            return cheapest;
        allowance += Math.Max(0, lone.Price(customer, home, share) - lone.Price(customer, cheapest, share));
        return home;
    }
}

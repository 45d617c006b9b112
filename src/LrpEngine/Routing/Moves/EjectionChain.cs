using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>
/// Relieves the routes that a step has overloaded. The fullest gives a customer to a neighbouring route, from anywhere
/// along its way, and that route may pass another on. So full routes can trade customers in places too far apart
/// for one ruin.
/// </summary>
internal sealed class EjectionChain<TMetric, TCost, TSegment>(WorkingPlan<TMetric, TCost, TSegment> plan)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    // In steps, about the least that it costs to be rid of a usual customer's demand too many.
    private const double ReliefSteps = 0.1;

    // A chain ends after so many ejections, or so many in a row that have not lowered its price.
    private const int MostEjections = 20;
    private const int Patience = 2;

    // A customer may go to the routes of so many of its neighbours.
    private const int Neighbours = 8;

    // An ejection may add so many steps' cost, penalties included, for the sake of those that follow.
    private const double MostRise = 1;

    // A route with more ways out than this is searched only in part.
    private const int MostExits = 512;

    private const int Nobody = -1;
    private const int BitsInWord = 64;

    private readonly float[] noBlinks = Blinks.NewEmptyPattern();
    private readonly double meanDemand = Typical.Mean(plan.Network.Demand);
    private readonly (int Stop, int Slot)[] exits = new (int, int)[MostExits];
    private double fullWeight;

    /// <summary>About the least that it costs to be rid of a unit of overload.</summary>
    public double ReliefPrice => ReliefSteps * plan.Scales.Step / meanDemand;

    /// <summary>
    /// Null where no route can be full, or where more than length and load decide its price. A mixed fleet gains more
    /// from other vehicles in the same time.
    /// </summary>
    public static EjectionChain<TMetric, TCost, TSegment>? For(WorkingPlan<TMetric, TCost, TSegment> plan)
    {
        bool mayFill = plan.Network.Vehicles is [var kind] && kind.Capacity < plan.Network.Demand.Sum();
        return plan.GoesByDetour && mayFill ? new(plan) : null;
    }

    /// <summary>Charges overloads only the <see cref="ReliefPrice"/>, until <see cref="Tighten"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public void Relax()
    {
        fullWeight = plan.Penalties.Overload.Weight;
        plan.RepriceOverloads(double.MinNative(ReliefPrice, fullWeight));
    }

    [MethodImpl(Compile.Inline)]
    public void Tighten() => plan.RepriceOverloads(fullWeight);

    /// <summary>Ejects customers until the plan's change is at most a threshold, or cannot get there.</summary>
    /// <param name="inserted">How many customers the transaction has inserted so far.</param>
    [MethodImpl(Compile.Hot)]
    public void Relieve(double threshold, int inserted)
    {
        int last = Nobody;
        int most = Math.Min(MostEjections, RouteStore<TMetric>.MostChanges - inserted);
        double least = plan.Change;
        int idle = 0;
        for (int made = 0; made < most && idle < Patience && plan.Change > threshold; made++)
        {
            var (fullest, overload) = Overloads();
            double leeway = threshold - plan.Change + plan.Penalties.Overload.Weight * overload;
            if (overload == 0 || leeway < ReliefPrice * overload)
                return;
            var ejection = Cheapest(fullest, last, leeway);
            if (ejection.Stop == 0)
                return;
            last = plan.Store.PathOf(fullest)[ejection.Stop];
            plan.Remove(fullest, ejection.Stop, 1);
            plan.Insert(ejection.Slot, ejection.Leg, last);
            idle = plan.Change < least ? 0 : idle + 1;
            least = double.MinNative(least, plan.Change);
        }
    }

    /// <summary>The most overloaded of the routes that were touched, and the overload of all of them.</summary>
    [MethodImpl(Compile.Inline)]
    private (int Fullest, double Overload) Overloads()
    {
        int fullest = 0;
        float most = 0;
        float sum = 0;
        foreach (ref readonly var change in plan.Store.Changes)
        {
            float overload = plan.Store.Routes[change.Index].Count > 1 ? -plan.Room[change.Index] : 0;
            sum += float.MaxNative(overload, 0);
            fullest = overload > most ? change.Index : fullest;
            most = float.MaxNative(overload, most);
        }

        return (fullest, sum);
    }

    /// <param name="kept">A customer who has just come, and must not go back.</param>
    /// <param name="leeway">The most that it may add, without the penalties on load.</param>
    [MethodImpl(Compile.Hot)]
    private Ejection Cheapest(int slot, int kept, double leeway)
    {
        ref readonly var route = ref plan.Store.Routes[slot];
        var network = plan.Network;
        var stops = plan.Store.Stops;
        double weight = plan.Penalties.Overload.Weight;
        double least = MostRise * plan.Scales.Step;
        Ejection best = default;
        foreach (var (stop, other) in ListExits(slot))
        {
            int at = route.Start + stop;
            int customer = stops.Site[at];
            double demand = network.Demand[customer];
            int before = stops.Site[at - 1];
            float bridge = plan.Rules.Metric.Screen(before, network.Points[before], stops, at + 1, back: false);
            float detour = stops.Leg[at - 1] + stops.Leg[at] - bridge;
            ref readonly var target = ref plan.Store.Routes[other];
            var gap = plan.CheapestGap(customer, network.Points[customer], target, new(noBlinks, 0));
            double rise =
                plan.RouteCost.Increase(target, default, gap.Detour, demand, default)
                - plan.RouteCost.Increase(route, default, detour, demand, default);
            double relief = double.MinNative(demand, -plan.Room[slot]);
            double penalties = weight * (double.MaxNative(demand - plan.Room[other], 0) - relief);
            if (double.MaxNative(rise - leeway, rise + penalties - least) >= 0 || customer == kept)
                continue;
            rise += Surcharge(customer, route.Depot, other, gap);
            if (rise >= leeway || rise + penalties >= least)
                continue;
            least = rise + penalties;
            best = new(stop, other, gap.Leg);
        }

        return best;
    }

    /// <summary>Pairs a route's stops with the routes of their neighbours, unless those are overloaded.</summary>
    [MethodImpl(Compile.Hot)]
    private ReadOnlySpan<(int Stop, int Slot)> ListExits(int slot)
    {
        // Routes are sets of bits here, so that no branch hangs on a neighbour. Of two with one bit, one is overlooked.
        Span<int> slotOfBit = stackalloc int[BitsInWord];
        var customers = plan.Store.CustomersOf(slot);
        var neighbours = plan.Network.Neighbours;
        int reach = Math.Min(neighbours.Count, Neighbours);
        int[] routeOf = plan.RouteOf;
        float[] room = plan.Room;
        var listed = exits;
        int count = 0;
        for (int i = 0; i < customers.Length && count <= MostExits - Neighbours; i++)
        {
            ulong others = 0;
            foreach (int neighbour in neighbours[customers[i]][..reach])
            {
                int other = routeOf[neighbour];
                slotOfBit[other & (BitsInWord - 1)] = other;
                others |= (other >= 0 ? 1UL : 0) << other;
            }

            for (others &= ~(1UL << slot); others != 0; others &= others - 1)
            {
                int other = slotOfBit[BitOperations.TrailingZeroCount(others)];
                listed[count] = (i + 1, other);
                count += other >= 0 && room[other] >= 0 ? 1 : 0;
            }
        }

        return listed.AsSpan(0, count);
    }

    /// <summary>What a customer adds on another route, beside that route's own cost and load.</summary>
    [MethodImpl(Compile.Hot)]
    private double Surcharge(int customer, int formerDepot, int slot, Insertion gap)
    {
        ref readonly var route = ref plan.Store.Routes[slot];
        if (route.Count == 0 || !plan.Network.MayServe(route.Depot, customer))
            return double.PositiveInfinity;
        double surcharge = plan.DetourMayBreakLimit ? plan.DetourSurcharge(customer, slot, route, gap) : 0;
        if (route.Depot != formerDepot)
            surcharge += plan.Depots.LoadShift(plan.Network.Demand[customer], formerDepot, route.Depot);
        return surcharge;
    }

    /// <summary>The stop that leaves, or 0 for none, and the route and the leg that take it.</summary>
    private readonly record struct Ejection(int Stop, int Slot, int Leg);
}

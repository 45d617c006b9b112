using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>The <see cref="StringRemoval"/> of a <see cref="WorkingPlan{TMetric, TCost, TSegment}"/>.</summary>
internal sealed class RouteRuin<TMetric, TCost, TSegment>(WorkingPlan<TMetric, TCost, TSegment> plan)
    where TMetric : struct, IMetric
    where TCost : struct, IRouteCost
    where TSegment : struct, IRouteSegment<TSegment>
{
    // The values of Christiaens and Vanden Berghe 2020.
    private const double MeanRemoved = 10;
    private const double LongestString = 10;
    private const double SplitChance = 0.5;

    // With hours, a customer's place is more often on another route, so strings are shorter and more. Optional
    // customers need the long ones, as only a whole detour is worth leaving out.
    private const double LongestTimedString = 7;

    // Where few routes are open to each customer, a large ruin seldom fits back.
    private const double MeanRemovedIfScarce = 8;

    // Those suit routes of up to so many customers. Longer routes gain from larger ruins, by this power and up to a
    // point.
    private const double ShortRoute = 8;
    private const double Growth = 0.3;
    private const double MostGrowth = 1.6;

    // The unserved among so many neighbours of the seed get another chance.
    private const int UnservedReach = 12;

    // A vehicle, or a route that does not pay, is given up only with all of its customers.
    private const double WholeRouteChance = 0.02;

    // That matters most where the mix of vehicles is all that a fleet adds to the problem.
    private const double MixedFleetChance = 0.1;

    private readonly bool removesRoutes = plan.Fleet is not null || plan.Unserved is not null;
    private readonly double wholeRouteChance = plan.Network is { Days: null, Vehicles.Length: > 1 }
        ? MixedFleetChance
        : WholeRouteChance;
    private StringRemoval strings;

    public void FitTo(double customersPerRoute)
    {
        double scale = Math.Clamp(Math.Pow(customersPerRoute / ShortRoute, Growth), 1, MostGrowth);
        double removed = plan.Network.Days is { HasScarceAccess: true } ? MeanRemovedIfScarce : MeanRemoved;
        bool isTimed = plan.Network.Days is { HasTimes: true };
        double longest = isTimed && plan.Unserved is null ? LongestTimedString : LongestString;
        strings = StringRemoval.For(customersPerRoute, scale * removed, scale * longest, SplitChance);
    }

    /// <summary>Opens a transaction, and returns how many customers are now to be inserted: at least one.</summary>
    [MethodImpl(Compile.Hot)]
    public int RemoveAround(int seed, Span<int> removed, ref Rng random)
    {
        var neighbours = plan.Network.Neighbours[seed];
        var source = new Source(plan, removed);
        if (removesRoutes && random.Chance(wholeRouteChance))
            source.RemoveRouteOf(seed);
        if (plan.Unserved is { Count: > 0 })
        {
            source.TakeUp(seed);
            foreach (int neighbour in neighbours[..Math.Min(neighbours.Length, UnservedReach)])
                source.TakeUp(neighbour);
        }

        strings.RemoveAround(seed, neighbours, ref source, ref random);
        return source.Count;
    }

    private ref struct Source(WorkingPlan<TMetric, TCost, TSegment> plan, Span<int> removed) : IStringSource
    {
        private readonly Span<int> removed = removed;

        public int Count { get; private set; }

        public void TakeUp(int customer)
        {
            if (Count < removed.Length && plan.TryTakeUp(customer))
                removed[Count++] = customer;
        }

        public void RemoveRouteOf(int customer)
        {
            int slot = plan.RouteOf[customer];
            if (slot < 0 || !plan.Store.CustomersOf(slot).TryCopyTo(removed))
                return;
            Count = plan.Store.Routes[slot].Count;
            plan.RemoveRoute(slot);
        }

        [MethodImpl(Compile.Inline)]
        public int RemoveAt(int site, int wanted, in StringRemoval removal, ref Rng random)
        {
            int strings = RemoveFrom(plan.RouteOf[site], site, wanted, removal, ref random);
            if (!WorkingPlan<TMetric, TCost, TSegment>.IsDay || plan.Splits is null || strings >= wanted)
                return strings;
            int other = plan.Splits.OtherRouteOf(site);
            bool stillCalls = plan.RouteOf[site] >= 0 && plan.Store.CustomersOf(other).Contains(site);
            return strings + (stillCalls ? RemoveFrom(other, site, wanted, removal, ref random) : 0);
        }

        [MethodImpl(Compile.Inline)]
        private int RemoveFrom(int slot, int site, int wanted, in StringRemoval removal, ref Rng random)
        {
            if (slot < 0 || plan.Store.IsTouched(slot))
                return 0;
            if (Count == removed.Length)
                return wanted;
            Count += RemoveString(plan, slot, site, removal, removed[Count..], ref random);
            return Count == removed.Length ? wanted : 1;
        }

        [MethodImpl(Compile.Hot)]
        private static int RemoveString(
            WorkingPlan<TMetric, TCost, TSegment> plan,
            int slot,
            int customer,
            in StringRemoval removal,
            Span<int> removed,
            ref Rng random
        )
        {
            var customers = plan.Store.CustomersOf(slot);
            int at = customers.IndexOf(customer);
            int first = 0;
            int end = customers.Length;

            // A route's other trips lie elsewhere, so a string stays on one.
            if (WorkingPlan<TMetric, TCost, TSegment>.IsDay)
            {
                first = Visits.StartOfTrip(plan.Store.VisitsOf(slot), at);
                end = Visits.EndOfTrip(plan.Store.VisitsOf(slot), at, end);
            }

            var cut = removal.Draw(end - first, at - first, removed.Length, ref random);
            cut = cut with { First = first + cut.First };
            cut.Copy(customers, removed);
            if (cut.Tail > 0)
                plan.Remove(slot, cut.TailFirst + 1, cut.Tail);
            plan.Remove(slot, cut.First + 1, cut.Head);
            return cut.Length;
        }
    }
}

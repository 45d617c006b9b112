using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Moves;

namespace LrpEngine.Models.MultiPeriod.Search.Operators;

/// <summary>
/// Takes strings of visits off a few routes of one depot and period, and inserts them again greedily with the same
/// quantities.
/// </summary>
internal sealed class RerouteVisits<TMetric>(
    WorkingTimetable<TMetric> plan,
    VisitPlaces<TMetric> places,
    Rescheduling<TMetric> rescheduling
) : IPeriodOperator
    where TMetric : struct, IMetric
{
    // Small ruins are enough, as rescheduling changes routes too.
    private const int MostStrings = 3;
    private const int LongestString = 10;

    // Now and then a route loses a second string, so that a period with one route is ruined in several places.
    private const double RepeatChance = 0.1;

    private readonly StringRemoval strings = new(LongestString, MostStrings, SplitChance: 0);
    private readonly Visit[] removed = new Visit[MostStrings * LongestString];
    private int count;

    // Where this step works.
    private int depot;
    private int period;

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        period = rescheduling.DrawVisit(customer, ref random);
        if (period < 0)
            return false;
        depot = plan.DepotOf(customer);
        ref var bias = ref rescheduling.Begin(ref random);
        bias.FavouredPeriod = Bias.None;

        count = 0;
        var source = new Source(this);
        strings.RemoveAround(customer, plan.Network.Neighbours[customer], ref source, ref random);

        places.Routes.Find(customer, period, 1);
        var visits = removed.AsSpan(0, count);
        random.Shuffle(visits);
        foreach (var visit in visits)
        {
            if (!TryInsert(visit, ref random))
                return false;
        }

        return true;
    }

    /// <summary>False if a customer has no visit from the depot in the period, or its route is spared.</summary>
    [MethodImpl(Compile.Inline)]
    private bool TryRemoveString(int customer, in StringRemoval removal, ref Rng random)
    {
        int slot = plan.SlotOf(customer, period);
        if (slot == WorkingTimetable<TMetric>.NoVisit || plan.Store.Routes[slot].Depot != depot)
            return false;
        if (plan.Store.IsTouched(slot) && !random.Chance(RepeatChance))
            return false;
        RemoveString(slot, customer, removal, ref random);
        return true;
    }

    [MethodImpl(Compile.Hot)]
    private void RemoveString(int slot, int customer, in StringRemoval removal, ref Rng random)
    {
        var stops = plan.Store.CustomersOf(slot);
        var cut = removal.Draw(stops.Length, plan.PositionOf(customer, slot), LongestString, ref random);
        Span<int> leaving = stackalloc int[LongestString];
        cut.Copy(stops, leaving);
        foreach (int stop in leaving[..cut.Length])
        {
            removed[count++] = new(stop, plan.QuantitiesOf(stop)[period]);
            plan.Remove(stop, period);
        }
    }

    [MethodImpl(Compile.Inline)]
    private bool TryInsert(Visit visit, ref Rng random)
    {
        var (customer, quantity) = visit;
        var terms = new VisitTerms { Largest = quantity };
        places.Find(new(ref terms), customer, depot, period, places.DrawBlinks(ref random));
        double trip = places.RoundTrip(customer, depot);
        int routes = plan.Depots.RoutesOf(depot)[period];
        terms.Alone = places.Alone(trip, depot, period, routes, plan.Depots.FleetOf(depot));
        if (terms.LeastFixed >= Place.Never)
            return false;
        places.Take(terms.PlaceFor(quantity, places.OverloadPrice), customer, depot, period, quantity);
        return true;
    }

    private readonly record struct Visit(int Customer, double Quantity);

    /// <summary>A struct, so that the removal makes no virtual call.</summary>
    private readonly struct Source(RerouteVisits<TMetric> owner) : IStringSource
    {
        [MethodImpl(Compile.Inline)]
        public int RemoveAt(int site, int wanted, in StringRemoval removal, ref Rng random) =>
            owner.TryRemoveString(site, removal, ref random) ? 1 : 0;
    }
}

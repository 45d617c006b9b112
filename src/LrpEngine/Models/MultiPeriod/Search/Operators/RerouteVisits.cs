using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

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
    private const int MostStrings = 3;
    private const int LongestString = 10;

    private readonly (int Customer, double Quantity)[] removed = new (int, double)[MostStrings * LongestString];
    private int count;

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        int period = rescheduling.DrawVisit(customer, ref random);
        if (period < 0)
            return false;
        rescheduling.Begin(ref random).FavouredPeriod = Bias.None;
        int depot = plan.DepotOf(customer);
        int strings = 1 + random.Below(MostStrings);
        count = 0;
        RemoveString(customer, period, ref random);
        foreach (int neighbour in plan.Network.Neighbours[customer])
        {
            int slot = plan.SlotOf(neighbour, period);
            if (slot == WorkingTimetable<TMetric>.NoVisit || plan.Store.Routes[slot].Depot != depot)
                continue;
            if (plan.Store.IsTouched(slot) && !random.Chance(0.1))
                continue;
            if (--strings == 0)
                break;
            RemoveString(neighbour, period, ref random);
        }

        places.Routes.Find(customer, period, 1);
        random.Shuffle(removed.AsSpan(0, count));
        foreach (var (stop, quantity) in removed.AsSpan(0, count))
        {
            VisitTerms terms = default;
            places.Find(ref terms, stop, depot, period, quantity, places.DrawBlinks(ref random));
            terms.Alone = places.Alone(
                places.RoundTrip(stop, depot),
                depot,
                period,
                plan.Depots.RoutesOf(depot)[period],
                plan.Depots.FleetOf(depot)
            );
            if (terms.LeastFixed >= Place.Never)
                return false;
            places.Take(terms.PlaceFor(quantity, places.OverloadPrice), stop, depot, period, quantity);
        }

        return true;
    }

    [MethodImpl(Compile.Inline)]
    private void RemoveString(int customer, int period, ref Rng random)
    {
        var stops = plan.Store.CustomersOf(plan.SlotOf(customer, period));
        int length = 1 + random.Below(Math.Min(stops.Length, LongestString));
        int first = Math.Clamp(stops.IndexOf(customer) - random.Below(length), 0, stops.Length - length);
        foreach (int stop in stops.Slice(first, length))
            removed[count++] = (stop, plan.QuantitiesOf(stop)[period]);
        foreach (var (stop, _) in removed.AsSpan(count - length, length))
            plan.Remove(stop, period);
    }
}

using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>Finds the places for a visit among the routes that a step tries, at the step's prices.</summary>
internal sealed class VisitPlaces<TMetric>(WorkingTimetable<TMetric> plan)
    where TMetric : struct, IMetric
{
    // In blocked legs: enough that a stop pays though it adds one.
    private const double BlockedRouteReward = 1.5;

    public readonly NearRoutes<TMetric> Routes = new(plan);
    public Bias Bias = new();

    private readonly float[] blinkPattern = Blinks.NewUsualPattern();
    private readonly float[] noBlinks = Blinks.NewEmptyPattern();

    // By period: the least prices so far, each tagged with its route's number among those tried.
    private readonly (double Nearest, double Roomy)[] leastPrices = new (double, double)[plan.Periods];

    // By that number.
    private Insertion[] gaps = [];
    private Place[] places = [];

    public double OverloadPrice => Bias.OverloadFactor * plan.Overload.Weight;

    public Blinks NoBlinks => new(noBlinks, 0);

    [MethodImpl(Compile.Inline)]
    public Blinks DrawBlinks(ref Rng random) => new(blinkPattern, random.Below(Blinks.Period));

    [MethodImpl(Compile.Inline)]
    public double RoundTrip(int customer, int depot)
    {
        int site = plan.Network.SiteOf(depot);
        double outward = plan.Metric.Length(site, customer);

        // Only a table of distances, which has no axes, may differ on the way back.
        double back = TMetric.Axes == 0 ? plan.Metric.Length(customer, site) : outward;
        return plan.DetourCost(0, outward + back);
    }

    public void Reset()
    {
        Routes.Reset();
        if (gaps.Length < plan.PeriodOf.Length)
        {
            gaps = new Insertion[plan.PeriodOf.Length];
            places = new Place[plan.PeriodOf.Length];
        }
    }

    /// <summary>
    /// Sets the places of consecutive periods, each for its <see cref="VisitTerms.Largest"/> delivery. The routes of
    /// all of them are scanned in one loop, with no branch on a price.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Find(Span<VisitTerms> terms, int customer, int depot, int firstPeriod, Blinks blinks)
    {
        var slots = Routes.From(depot, firstPeriod, terms.Length);
        Scan(slots, customer, blinks);
        var least = leastPrices.AsSpan(0, terms.Length);
        foreach (ref var prices in least)
            prices = (TaggedPrice.None, TaggedPrice.None);

        double price = OverloadPrice;
        double most = plan.Horizon.Rule.Most;
        var routes = plan.Store.Routes;
        int[] periodOf = plan.PeriodOf;
        var found = places.AsSpan(0, slots.Length);
        for (int i = 0; i < slots.Length; i++)
        {
            ref readonly var route = ref routes[slots[i]];
            var gap = gaps[i];
            if (!gap.Found)
                continue;
            int period = periodOf[slots[i]] - firstPeriod;
            double room = double.MaxNative(most - route.Load, 0);
            var place = new Place(DetourCost(route.Length, gap.Detour), room, slots[i], gap.Leg);
            found[i] = place;
            ref var prices = ref least[period];
            prices.Nearest = double.MinNative(prices.Nearest, TaggedPrice.Of(place.Fixed, i));
            prices.Roomy = double.MinNative(
                prices.Roomy,
                TaggedPrice.Of(place.CostOf(terms[period].Largest, price), i)
            );
        }

        for (int t = 0; t < terms.Length; t++)
        {
            bool hasRoute = least[t].Nearest < TaggedPrice.None;
            terms[t].Nearest = hasRoute ? found[TaggedPrice.TagOf(least[t].Nearest)] : Place.None;
            terms[t].Roomy = hasRoute ? found[TaggedPrice.TagOf(least[t].Roomy)] : Place.None;
        }
    }

    /// <summary>What a new route costs. A depot's first vehicle counts with its opening.</summary>
    [MethodImpl(Compile.Inline)]
    public double Alone(double roundTrip, int depot, int period, int routes, int fleet)
    {
        if (routes >= plan.Depots.MaxRoutesOf(depot))
            return Place.Never;
        if (period == Bias.FavouredPeriod)
            return 0;
        bool needsVehicle = routes == fleet && fleet > 0;
        return Bias.RouteFactor * roundTrip + (needsVehicle ? Bias.FleetFactor * plan.Horizon.FleetCost : 0);
    }

    [MethodImpl(Compile.Inline)]
    public void Take(in Place place, int customer, int depot, int period, double quantity)
    {
        int slot = place.Slot == Place.NewRoute ? plan.AddRoute(depot, period, []) : place.Slot;
        plan.Insert(slot, place.Leg, customer, quantity);
        Routes.Add([slot]);
    }

    [MethodImpl(Compile.Hot)]
    private void Scan(ReadOnlySpan<int> slots, int customer, Blinks blinks)
    {
        var routes = plan.Store.Routes;
        var stops = plan.Store.Stops;
        var point = plan.Network.Points[customer];
        ref var metric = ref plan.Metric;
        var found = gaps.AsSpan(0, slots.Length);
        for (int i = 0; i < slots.Length; i++)
        {
            ref readonly var route = ref routes[slots[i]];
            found[i] = metric.Scan(customer, point, stops, route.Start, route.Count + 1, blinks);
        }
    }

    [MethodImpl(Compile.Inline)]
    private double DetourCost(double length, double detour)
    {
        double cost = plan.DetourCost(length, detour);
        if (WorkingTimetable<TMetric>.MayBlock && Bias.FavoursBlockedRoutes && plan.BlockedLegs(length) > 0)
            cost -= BlockedRouteReward * plan.DetourCost(0, plan.Metric.Blocked);
        return cost;
    }
}

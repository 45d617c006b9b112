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

    public double OverloadPrice => Bias.OverloadFactor * plan.Overload.Weight;

    public Blinks NoBlinks => new(noBlinks, 0);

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

    /// <summary>Sets a period's places, for a delivery of up to <paramref name="large"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public void Find(ref VisitTerms terms, int customer, int depot, int period, double large, Blinks blinks)
    {
        var routes = plan.Store.Routes;
        var point = plan.Network.Points[customer];
        double price = OverloadPrice;
        double least = Place.Never;
        terms.Nearest = Place.None;
        terms.Roomy = Place.None;
        for (int slot = Routes.First(period); slot != NearRoutes<TMetric>.End; slot = Routes.Next(slot))
        {
            ref readonly var route = ref routes[slot];
            if (route.Depot != depot)
                continue;
            var insertion = plan.Metric.Scan(customer, point, plan.Store.Stops, route.Start, route.Count + 1, blinks);
            if (!insertion.Found)
                continue;
            double room = double.MaxNative(plan.RoomOn(slot), 0);
            var place = new Place(DetourCost(route.Length, insertion.Detour), room, slot, insertion.Leg);
            if (place.Fixed < terms.Nearest.Fixed)
                terms.Nearest = place;
            double cost = place.CostOf(large, price);
            if (cost < least)
            {
                terms.Roomy = place;
                least = cost;
            }
        }
    }

    /// <summary>What a new route costs. A depot's first vehicle counts with its opening.</summary>
    [MethodImpl(Compile.Inline)]
    public double Alone(double roundTrip, int depot, int period, int routes, int fleet)
    {
        if (routes >= plan.Horizon.Depots[depot].MaxRoutes)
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
        Routes.Add(slot);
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

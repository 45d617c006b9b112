using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.MultiPeriod.Search.Operators;

/// <summary>
/// New schedules for all the customers of a route, who are led to an adjacent period; or for those of a route in each
/// of a depot's busiest periods, which would free a vehicle.
/// </summary>
internal sealed class RescheduleRoutes<TMetric>(WorkingTimetable<TMetric> plan, Rescheduling<TMetric> rescheduling)
    : IPeriodOperator
    where TMetric : struct, IMetric
{
    private const int NoRoute = -1;

    // Steps that try to free a vehicle, where vehicles cost anything.
    private const double FleetChance = 0.3;

    // Most of the others avoid the route's period, or its customers would simply return to it.
    private const double AvoidChance = 0.7;

    // Some of those favour no period, so that the customers spread over the routes that there are.
    private const double SpreadChance = 0.3;
    private const double LaterChance = 0.5;

    // A load is multiplied by this plus a draw below 1, so that it is not always the lightest route that goes.
    private const double LeastLoadFactor = 0.5;

    private readonly int[] lightest = new int[plan.Periods];

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        ref var bias = ref rescheduling.Begin(ref random);
        int period = rescheduling.DrawVisit(customer, ref random);
        if (period < 0)
            return false;
        int slot = plan.SlotOf(customer, period);
        if (plan.Horizon.FleetCost > 0 && random.Chance(FleetChance))
        {
            bias.FleetFactor = plan.Periods;
            bias.FavouredPeriod = Bias.None;
            return AddPeakRoutes(plan.Store.Routes[slot].Depot, ref random) && rescheduling.Run(customer, ref random);
        }

        if (random.Chance(AvoidChance))
        {
            bias.AvoidedPeriod = period;
            bias.FavouredPeriod = random.Chance(SpreadChance) ? Bias.None : DrawAdjacent(period, ref random);
        }

        return rescheduling.AddRoute(slot) && rescheduling.Run(customer, ref random);
    }

    /// <summary>One beyond the horizon matches no period.</summary>
    [MethodImpl(Compile.Inline)]
    private static int DrawAdjacent(int period, ref Rng random) => random.Chance(LaterChance) ? period + 1 : period - 1;

    /// <summary>Lists the customers of a light route in each of the depot's busiest periods.</summary>
    private bool AddPeakRoutes(int depot, ref Rng random)
    {
        var routes = plan.Store.Routes;
        int fleet = plan.Depots.FleetOf(depot);
        var counts = plan.Depots.RoutesOf(depot);
        lightest.AsSpan().Fill(NoRoute);
        for (int slot = 0; slot < plan.Store.Slots; slot++)
        {
            if (routes[slot].Count == 0 || routes[slot].Depot != depot || counts[plan.PeriodOf[slot]] < fleet)
                continue;
            ref int chosen = ref lightest[plan.PeriodOf[slot]];
            if (chosen == NoRoute || routes[slot].Load * (LeastLoadFactor + random.NextDouble()) < routes[chosen].Load)
                chosen = slot;
        }

        foreach (int slot in lightest)
        {
            if (slot != NoRoute && !rescheduling.AddRoute(slot))
                return false;
        }

        return true;
    }
}

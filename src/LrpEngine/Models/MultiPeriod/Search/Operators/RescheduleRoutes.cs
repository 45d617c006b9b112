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
    private const double FleetChance = 0.3;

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
            bias.Fleet = plan.Periods;
            bias.Favoured = -1;
            return AddPeakRoutes(plan.Store.Routes[slot].Depot, ref random) && rescheduling.Run(customer, ref random);
        }
        if (random.Chance(0.7))
        {
            bias.Shunned = period;
            bias.Favoured = random.Chance(0.3) ? -1 : period + (random.Chance(0.5) ? 1 : -1);
        }
        return rescheduling.AddRoute(slot) && rescheduling.Run(customer, ref random);
    }

    private bool AddPeakRoutes(int depot, ref Rng random)
    {
        var routes = plan.Store.Routes;
        int fleet = plan.Depots.FleetOf(depot);
        var counts = plan.Depots.RoutesOf(depot);
        lightest.AsSpan().Fill(-1);
        for (int slot = 0; slot < plan.Store.Slots; slot++)
        {
            if (routes[slot].Count == 0 || routes[slot].Depot != depot || counts[plan.PeriodOf[slot]] < fleet)
                continue;
            ref int chosen = ref lightest[plan.PeriodOf[slot]];
            if (chosen < 0 || routes[slot].Load * (0.5 + random.NextDouble()) < routes[chosen].Load)
                chosen = slot;
        }
        foreach (int slot in lightest)
        {
            if (slot >= 0 && !rescheduling.AddRoute(slot))
                return false;
        }
        return true;
    }
}

using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.MultiPeriod.Search.Operators;

/// <summary>
/// Leads some customers to another depot, open or not. They may be all of a small depot's, which then closes.
/// </summary>
internal sealed class ChangeDepots<TMetric>(
    WorkingTimetable<TMetric> plan,
    VisitPlaces<TMetric> places,
    Rescheduling<TMetric> rescheduling
) : IPeriodOperator
    where TMetric : struct, IMetric
{
    // The other depot is the nearest of up to so many random ones.
    private const int MostDraws = 6;
    private const int MostMoved = 16;

    /// <summary>Those of the plan's region.</summary>
    public int[] Depots { get; set; } = [];

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        ref var bias = ref rescheduling.Begin(ref random);
        int own = plan.DepotOf(customer);
        for (int draws = 1 + random.Below(Math.Min(MostDraws, Depots.Length)); draws > 0; draws--)
        {
            int depot = Depots[random.Below(Depots.Length)];
            if (
                depot != own
                && (bias.Guest < 0 || places.RoundTrip(customer, depot) < places.RoundTrip(customer, bias.Guest))
            )
                bias.Guest = depot;
        }
        if (random.Chance(0.7))
            bias.Banned = own;
        if (bias.Banned >= 0 && random.Chance(0.5) && !AddCustomersOf(own))
            return false;
        if (rescheduling.Count == 0 || random.Chance(0.3))
            rescheduling.AddAround(
                customer,
                rescheduling.Count + 1 + (int)(MostMoved * random.NextDouble() * random.NextDouble()),
                1,
                ref random
            );
        return rescheduling.Run(customer, ref random);
    }

    private bool AddCustomersOf(int depot)
    {
        for (int slot = 0; slot < plan.Store.Slots; slot++)
        {
            if (plan.Store.Routes[slot].Depot == depot && !rescheduling.AddRoute(slot))
                return false;
        }
        return true;
    }
}

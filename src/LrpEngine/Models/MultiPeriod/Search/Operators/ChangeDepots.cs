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

    // The most neighbours that go with the customer.
    private const int MostMoved = 16;

    // Most steps ban the customer's own depot, or the customers would simply return to it.
    private const double BanChance = 0.7;

    // Some of those move all of its customers, as only that saves its opening cost.
    private const double CloseChance = 0.5;

    // And some of these take neighbours from other depots too, to fill the new one.
    private const double NeighboursChance = 0.3;

    /// <summary>Those of the plan's region.</summary>
    public int[] Depots { get; set; } = [];

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        ref var bias = ref rescheduling.Begin(ref random);
        int own = plan.DepotOf(customer);
        bias.FavouredDepot = DrawOtherDepot(customer, own, ref random);
        if (random.Chance(BanChance))
            bias.BannedDepot = own;

        bool closes = bias.BannedDepot != Bias.None && random.Chance(CloseChance);
        if (closes && !AddCustomersOf(own))
            return false;
        if (rescheduling.Count == 0 || random.Chance(NeighboursChance))
        {
            int count = rescheduling.Count + 1 + SkewedDraw.Below(MostMoved, ref random);
            rescheduling.AddAround(customer, count, chance: 1, ref random);
        }

        return rescheduling.Run(customer, ref random);
    }

    /// <summary><see cref="Bias.None"/> if every draw is the customer's own depot.</summary>
    [MethodImpl(Compile.Inline)]
    private int DrawOtherDepot(int customer, int own, ref Rng random)
    {
        int nearest = Bias.None;
        int draws = 1 + random.Below(Math.Min(MostDraws, Depots.Length));
        for (int i = 0; i < draws; i++)
        {
            int depot = Depots[random.Below(Depots.Length)];
            if (depot == own)
                continue;
            if (nearest == Bias.None || places.RoundTrip(customer, depot) < places.RoundTrip(customer, nearest))
                nearest = depot;
        }

        return nearest;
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

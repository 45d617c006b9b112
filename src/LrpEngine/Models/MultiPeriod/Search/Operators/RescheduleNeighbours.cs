using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.MultiPeriod.Search.Operators;

/// <summary>New schedules for a few customers who are near each other, or follow each other on a route.</summary>
/// <param name="keepsToWindow">Whether only their visits in a few consecutive periods change.</param>
internal sealed class RescheduleNeighbours<TMetric>(
    WorkingTimetable<TMetric> plan,
    Rescheduling<TMetric> rescheduling,
    bool keepsToWindow
) : IPeriodOperator
    where TMetric : struct, IMetric
{
    // Steps that start with a string of one route. Some of these move no other customer, if the route is long enough.
    private const double StringChance = 0.5;
    private const double WholeStringChance = 0.5;

    // Steps that avoid the period of that route, so that its customers try others.
    private const double AvoidChance = 0.2;

    // Steps that favour the routes which lack a road, where there may be any.
    private const double FavourBlockedChance = 0.3;

    // Some steps take the very nearest neighbours. The others take only a part of them, and so reach further.
    private const double DenseChance = 0.5;
    private const double SparseShare = 0.4;

    private const int ShortestWindow = 2;

    public int MostMoved { get; set; }

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        ref var bias = ref rescheduling.Begin(ref random);
        int count = 1 + SkewedDraw.Below(MostMoved, ref random);
        int period = rescheduling.DrawVisit(customer, ref random);
        if (period >= 0 && random.Chance(AvoidChance))
            bias.AvoidedPeriod = period;
        bias.FavoursBlockedRoutes = plan.Network.MayBlock && random.Chance(FavourBlockedChance);
        if (period >= 0 && random.Chance(StringChance))
            AddString(customer, period, count, ref random);
        double share = random.Chance(DenseChance) ? 1 : SparseShare;
        rescheduling.AddAround(customer, count, share, ref random);
        return TryListed(customer, period, ref random);
    }

    /// <summary>Reschedules the customers that have been listed around a customer's visit in a period.</summary>
    [MethodImpl(Compile.Inline)]
    public bool TryListed(int customer, int period, ref Rng random) =>
        keepsToWindow && period >= 0
            ? rescheduling.RunWithin(DrawWindow(customer, period, ref random), customer, ref random)
            : rescheduling.Run(customer, ref random);

    /// <summary>About a few of a customer's visits long, with the one in a period among them.</summary>
    [MethodImpl(Compile.Inline)]
    private Window DrawWindow(int customer, int period, ref Rng random)
    {
        var visits = plan.VisitsOf(customer);
        int next = visits.From(period + 1);
        int twoIntervals = (next == VisitPeriods.None ? plan.Periods : next) - visits.Before(period);
        int count = Math.Min(ShortestWindow + random.Below(twoIntervals), plan.Periods);
        return new(Math.Clamp(period - random.Below(count), 0, plan.Periods - count), count);
    }

    [MethodImpl(Compile.Inline)]
    private void AddString(int customer, int period, int longest, ref Rng random)
    {
        int slot = plan.SlotOf(customer, period);
        var stops = plan.Store.CustomersOf(slot);
        int wanted = random.Chance(WholeStringChance) ? longest : 1 + random.Below(longest);
        int length = Math.Min(stops.Length, wanted);
        int first = Math.Clamp(plan.PositionOf(customer, slot) - random.Below(length), 0, stops.Length - length);
        foreach (int stop in stops.Slice(first, length))
            rescheduling.Add(stop);
    }
}

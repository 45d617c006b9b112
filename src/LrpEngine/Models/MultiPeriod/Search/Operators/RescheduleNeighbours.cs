using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.MultiPeriod.Search.Operators;

/// <summary>New schedules for a few customers who are near each other, or follow each other on a route.</summary>
internal sealed class RescheduleNeighbours<TMetric>(WorkingTimetable<TMetric> plan, Rescheduling<TMetric> rescheduling)
    : IPeriodOperator
    where TMetric : struct, IMetric
{
    // The chances of starting with a string of one route, and of shunning that route's period.
    private const double StringChance = 0.5;
    private const double ShunChance = 0.2;

    // Where roads are missing.
    private const double InviteChance = 0.3;

    public int MostMoved { get; set; }

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        ref var bias = ref rescheduling.Begin(ref random);
        int count = 1 + (int)(MostMoved * random.NextDouble() * random.NextDouble());
        int period = rescheduling.DrawVisit(customer, ref random);
        if (period >= 0 && random.Chance(ShunChance))
            bias.Shunned = period;
        bias.Invites = plan.Network.MayBlock && random.Chance(InviteChance);
        if (period >= 0 && random.Chance(StringChance))
        {
            var stops = plan.Store.CustomersOf(plan.SlotOf(customer, period));
            int length = Math.Min(stops.Length, random.Chance(0.5) ? count : 1 + random.Below(count));
            int first = Math.Clamp(stops.IndexOf(customer) - random.Below(length), 0, stops.Length - length);
            foreach (int stop in stops.Slice(first, length))
                rescheduling.Add(stop);
        }
        rescheduling.AddAround(customer, count, random.Chance(0.5) ? 1 : 0.4, ref random);
        return rescheduling.Run(customer, ref random);
    }
}

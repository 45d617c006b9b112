using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// Moves a few whole trips, with their refills, to another place in any rotation, or exchanges them for a trip there.
/// </summary>
internal sealed class MoveTrips<TMetric>(WorkingRotations<TMetric> plan, Stretches<TMetric> stretches) : IRefillOperator
    where TMetric : struct, IMetric
{
    private const double FarChance = 0.3;

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        var neighbours = plan.Network.Neighbours[customer];
        int slot = plan.SlotOf[customer];
        int neighbour = neighbours.IsEmpty ? customer : neighbours[random.Below(neighbours.Length)];
        bool isFar = plan.SlotOf[neighbour] < 0 || random.Chance(FarChance);
        bool leads = random.Chance(0.5);
        int other = isFar ? random.Below(plan.Blocks.Headers.Length) : plan.SlotOf[neighbour];
        var theirs = plan.SitesOf(other);
        var given = Trips(slot, plan.SitesOf(slot).IndexOf(customer), leads, ref random);
        var taken = Trips(
            other,
            isFar ? random.Below(theirs.Length - 1) : theirs.IndexOf(neighbour),
            leads,
            ref random
        );
        if (random.Chance(0.5))
            taken = leads ? taken with { First = taken.End } : taken with { End = taken.First };
        return stretches.TryExchange(given, taken, random.Chance(0.3));
    }

    /// <param name="leads">Whether each goes with the refill before it, or else with the one after it.</param>
    private Section Trips(int slot, int position, bool leads, ref Rng random)
    {
        var sites = plan.SitesOf(slot);
        int first = plan.LoadingBefore(sites, position).Position;
        int end = plan.LoadingAfter(sites, position + 1).Position;
        while (end < sites.Length - 1 && random.Chance(0.3))
            end = plan.LoadingAfter(sites, end + 1).Position;
        return leads ? new(slot, Math.Max(first, 1), end) : new(slot, first + 1, Math.Min(end + 1, sites.Length - 1));
    }
}

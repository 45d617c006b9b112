using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search.Operators;

/// <summary>
/// Moves a few whole trips, with their refills, to another place in any rotation, or exchanges them for a trip there.
/// </summary>
internal sealed class MoveTrips<TMetric>(WorkingRotations<TMetric> plan, SectionEditor<TMetric> sections)
    : IRefillOperator
    where TMetric : struct, IMetric
{
    // Most trips go to a neighbour's place. Some go anywhere, since a far tour may have the time to spare.
    private const double FarChance = 0.3;

    // One more trip goes along, again and again, so short sections are the most common.
    private const double FurtherTripChance = 0.3;

    // A reversed section fits where its two ends are needed the other way round.
    private const double ReverseChance = 0.3;

    [MethodImpl(Compile.Hot)]
    public bool Try(int customer, double threshold, ref Rng random)
    {
        var neighbours = plan.Network.Neighbours[customer];
        int neighbour = neighbours.IsEmpty ? customer : neighbours[random.Below(neighbours.Length)];
        bool isFar = plan.SlotOf[neighbour] < 0 || random.Chance(FarChance);
        bool refillLeads = random.Chance(0.5);
        int otherSlot = isFar ? random.Below(plan.Blocks.Headers.Length) : plan.SlotOf[neighbour];

        int slot = plan.SlotOf[customer];
        var given = TripsFrom(slot, plan.SitesOf(slot).IndexOf(customer), refillLeads, ref random);
        var otherSites = plan.SitesOf(otherSlot);
        int otherPosition = isFar ? random.Below(otherSites.Length - 1) : otherSites.IndexOf(neighbour);
        var taken = TripsFrom(otherSlot, otherPosition, refillLeads, ref random);

        bool takesNothing = random.Chance(0.5);
        if (takesNothing)
        {
            int place = refillLeads ? taken.End : taken.First;
            taken = new(otherSlot, place, place);
        }

        return sections.TryExchange(given, taken, reversed: random.Chance(ReverseChance));
    }

    /// <summary>The trip at a position, and perhaps some that follow it.</summary>
    /// <param name="refillLeads">Whether each goes with the refill before it, or else with the one after it.</param>
    private Section TripsFrom(int slot, int position, bool refillLeads, ref Rng random)
    {
        var sites = plan.SitesOf(slot);
        int last = sites.Length - 1;
        int first = plan.LoadingBefore(sites, position).Position;
        int end = plan.LoadingAfter(sites, position + 1).Position;
        while (end < last && random.Chance(FurtherTripChance))
            end = plan.LoadingAfter(sites, end + 1).Position;
        return refillLeads ? new(slot, Math.Max(first, 1), end) : new(slot, first + 1, Math.Min(end + 1, last));
    }
}

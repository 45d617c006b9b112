using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search;

/// <summary>Chooses again at a refill: the same facility, another, or none.</summary>
internal sealed class Junctions<TMetric>(WorkingRotations<TMetric> plan)
    where TMetric : struct, IMetric
{
    public const int None = -1;

    private const int NearFacilities = 4;

    private readonly RefillNetwork network = plan.Network;

    /// <summary>Chooses at each refill next to a trip that the transaction has changed.</summary>
    [MethodImpl(Compile.Hot)]
    public void TidyAll()
    {
        foreach (ref readonly var entry in plan.Blocks.Changes)
        {
            for (int position = plan.Blocks.Headers[entry.Index].Count + 1; position > 1; )
            {
                var sites = plan.SitesOf(entry.Index);
                position = sites[..position].LastIndexOfAnyExceptInRange(0, network.Customers - 1);
                if (position == 0)
                    break;
                int before = sites[position - 1];
                int after = sites[position + 1];
                if (plan.IsChanged(before) || plan.IsChanged(after))
                    Choose(entry.Index, position, None, None);
            }
        }
    }

    /// <param name="barred">A facility that must go.</param>
    /// <param name="invited">A facility to try as if it were open.</param>
    [MethodImpl(Compile.Hot)]
    public void Choose(int slot, int position, int barred, int invited)
    {
        var sites = plan.SitesOf(slot);
        ref readonly var header = ref plan.Blocks.Headers[slot];
        var (length, duration) = Through(sites[position - 1], sites[position], sites[position + 1]);
        var place = new Place(
            sites[position - 1],
            sites[position],
            sites[position + 1],
            plan.LoadingAfter(sites, position + 1).Load,
            header.Length - length,
            header.Duration - duration,
            header.MaxDuration
        );
        double direct = plan.Metric.Length(place.Before, place.After);
        double time = network.IsTimed ? plan.Metric.Time(place.Before, place.After, direct) : 0;
        var (source, earlier) = plan.LoadingBefore(sites, position - 1);
        double leaving = plan.FacilityChange(place.Facility, -1, -place.Load);
        double now = Price(place, place.Facility);
        double merged =
            plan.PriceOfDriving(place.OtherLength + direct, place.OtherTime + time, place.MaxDuration)
            + plan.LoadPenalty(earlier + place.Load)
            - plan.LoadPenalty(earlier)
            - plan.LoadPenalty(place.Load)
            + (sites[source] == place.Facility ? 0 : leaving + plan.FacilityChange(sites[source], 0, place.Load));
        var (best, least) = merged <= now || place.Facility == barred ? (None, merged) : (place.Facility, now);
        int[] fromBefore = network.NearFacilities[place.Before];
        int[] fromAfter = network.NearFacilities[place.After];
        int near = Math.Min(fromBefore.Length, barred == None ? NearFacilities : int.MaxValue);
        for (int i = invited == None ? 0 : -1; i < (near == network.Facilities.Length - 1 ? near : 2 * near); i++)
        {
            int other =
                i < 0 ? invited
                : i < near ? fromBefore[i]
                : fromAfter[i - near];
            if (other == place.Facility || other == barred)
                continue;
            double price =
                Price(place, other) + leaving + plan.FacilityChange(other, other == invited ? 0 : 1, place.Load);
            if (price < least)
            {
                best = other;
                least = price;
            }
        }
        if (best != place.Facility && plan.Blocks.MayTouch(slot))
            plan.Splice(slot, position, 1, best == None ? [] : [best]);
    }

    /// <summary>The rotation's driving and this refill's use, if it were made at a facility.</summary>
    [MethodImpl(Compile.Inline)]
    private double Price(in Place place, int facility)
    {
        var (length, duration) = Through(place.Before, facility, place.After);
        return plan.PriceOfDriving(place.OtherLength + length, place.OtherTime + duration, place.MaxDuration)
            + network.UseCost[facility];
    }

    [MethodImpl(Compile.Inline)]
    private (double Length, double Duration) Through(int before, int facility, int after)
    {
        double inward = plan.Metric.Length(before, facility);
        double onward = plan.Metric.Length(facility, after);
        return (
            inward + onward,
            !network.IsTimed
                ? 0
                : plan.Metric.Time(before, facility, inward)
                    + network.ServiceTime[facility]
                    + plan.Metric.Time(facility, after, onward)
        );
    }

    /// <summary>
    /// A refill between two stops, what it loads, and the length and time of the rest of its rotation.
    /// </summary>
    private readonly record struct Place(
        int Before,
        int Facility,
        int After,
        double Load,
        double OtherLength,
        double OtherTime,
        double MaxDuration
    );
}

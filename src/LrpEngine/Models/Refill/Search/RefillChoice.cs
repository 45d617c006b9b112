using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.Refill.Search;

/// <summary>Chooses again at one refill: the same facility, another, or none.</summary>
internal sealed class RefillChoice<TMetric>(WorkingRotations<TMetric> plan)
    where TMetric : struct, IMetric
{
    public const int None = -1;

    // So many facilities near each of the two stops are tried. For one that must close, all that are listed are.
    private const int NearFacilities = 4;

    private readonly RefillNetwork network = plan.Network;
    private readonly int[] candidates = new int[1 + 2 * plan.Network.NearFacilities[plan.Network.Depot].Length];

    /// <summary>Chooses at each refill next to a trip that the transaction has changed.</summary>
    [MethodImpl(Compile.Hot)]
    public void ChooseAtChanges()
    {
        foreach (ref readonly var change in plan.Blocks.Changes)
        {
            // Backwards, so that a refill which goes does not shift those still to come.
            int slot = change.Index;
            int position = plan.Blocks.Headers[slot].Count + 1;
            while (position > 1)
            {
                var sites = plan.SitesOf(slot);
                position = sites[..position].LastIndexOfAnyExceptInRange(0, network.Customers - 1);
                if (position > 0 && (plan.IsChanged(sites[position - 1]) || plan.IsChanged(sites[position + 1])))
                    Choose(slot, position, None, None);
            }
        }
    }

    /// <param name="closing">A facility that must go.</param>
    /// <param name="opening">A facility to try as if it were open.</param>
    [MethodImpl(Compile.Hot)]
    public void Choose(int slot, int position, int closing, int opening)
    {
        var sites = plan.SitesOf(slot);
        var refill = RefillAt(plan.Blocks.Headers[slot], sites, position);
        double leaving = plan.FacilityChange(refill.Facility, -1, -refill.Load);
        int best = refill.Facility;
        double least = PriceAt(refill, best);
        double without = PriceWithout(refill, sites, position, leaving);
        if (without <= least || best == closing)
        {
            best = None;
            least = without;
        }

        foreach (int other in Candidates(refill, closing, opening))
        {
            if (other == refill.Facility || other == closing)
                continue;
            int calls = other == opening ? 0 : 1;
            double price = PriceAt(refill, other) + leaving + plan.FacilityChange(other, calls, refill.Load);
            if (price < least)
            {
                best = other;
                least = price;
            }
        }

        if (best != refill.Facility && plan.Blocks.MayTouch(slot))
            plan.Splice(slot, position, 1, best == None ? [] : [best]);
    }

    [MethodImpl(Compile.Inline)]
    private RefillStop RefillAt(in RotationHeader header, ReadOnlySpan<int> sites, int position)
    {
        int before = sites[position - 1];
        int facility = sites[position];
        int after = sites[position + 1];
        double load = plan.LoadingAfter(sites, position + 1).Load;
        var (length, duration) = Through(before, facility, after);
        return new(
            before,
            facility,
            after,
            load,
            header.Length - length,
            header.Duration - duration,
            header.MaxDuration
        );
    }

    /// <summary>The facility that opens, and those near the stops before and after.</summary>
    [MethodImpl(Compile.Inline)]
    private ReadOnlySpan<int> Candidates(in RefillStop refill, int closing, int opening)
    {
        int[] nearBefore = network.NearFacilities[refill.Before];
        int[] nearAfter = network.NearFacilities[refill.After];
        int reach = closing == None ? Math.Min(nearBefore.Length, NearFacilities) : nearBefore.Length;
        int count = 0;
        if (opening != None)
            candidates[count++] = opening;
        for (int i = 0; i < reach; i++)
            candidates[count++] = nearBefore[i];
        if (reach < network.FacilityCount)
        {
            for (int i = 0; i < reach; i++)
                candidates[count++] = nearAfter[i];
        }

        return candidates.AsSpan(0, count);
    }

    /// <summary>The rotation's driving and this refill's use, if it were made at a facility.</summary>
    [MethodImpl(Compile.Inline)]
    private double PriceAt(in RefillStop refill, int facility)
    {
        var (length, duration) = Through(refill.Before, facility, refill.After);
        return plan.PriceOfDriving(refill.OtherLength + length, refill.OtherTime + duration, refill.MaxDuration)
            + network.UseCost[facility];
    }

    /// <summary>The rotation's driving without the refill, and what it adds to load its goods a trip earlier.</summary>
    /// <param name="leaving">What taking the call and its load from the facility adds.</param>
    [MethodImpl(Compile.Inline)]
    private double PriceWithout(in RefillStop refill, ReadOnlySpan<int> sites, int position, double leaving)
    {
        double direct = plan.Metric.Length(refill.Before, refill.After);
        double time = network.IsTimed ? plan.Metric.Time(refill.Before, refill.After, direct) : 0;
        var earlier = plan.LoadingBefore(sites, position - 1);
        int source = sites[earlier.Position];
        double atFacilities = source == refill.Facility ? 0 : leaving + plan.FacilityChange(source, 0, refill.Load);
        return plan.PriceOfDriving(refill.OtherLength + direct, refill.OtherTime + time, refill.MaxDuration)
            + plan.LoadPenalty(earlier.Load + refill.Load)
            - plan.LoadPenalty(earlier.Load)
            - plan.LoadPenalty(refill.Load)
            + atFacilities;
    }

    [MethodImpl(Compile.Inline)]
    private (double Length, double Duration) Through(int before, int facility, int after)
    {
        double inward = plan.Metric.Length(before, facility);
        double onward = plan.Metric.Length(facility, after);
        double duration = 0;
        if (network.IsTimed)
        {
            duration =
                plan.Metric.Time(before, facility, inward)
                + network.ServiceTime[facility]
                + plan.Metric.Time(facility, after, onward);
        }

        return (inward + onward, duration);
    }

    /// <summary>
    /// A refill between two stops, what it loads, and the length and time of the rest of its rotation.
    /// </summary>
    private readonly record struct RefillStop(
        int Before,
        int Facility,
        int After,
        double Load,
        double OtherLength,
        double OtherTime,
        double MaxDuration
    );
}

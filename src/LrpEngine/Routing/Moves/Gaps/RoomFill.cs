using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Rules.Days;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves.Gaps;

/// <summary>Fills the <see cref="RoomColumns"/> of a trip.</summary>
internal static class RoomFill
{
    /// <param name="first">The gap that leaves the depot.</param>
    [MethodImpl(Compile.Inline)]
    public static void Trip(
        GapColumns columns,
        int first,
        DayTerms terms,
        in VehicleLimits vehicle,
        ReadOnlySpan<int> trip,
        ReadOnlySpan<Visit> shares
    )
    {
        Fill(columns.Weight, first, terms, vehicle.Capacity, trip, shares, isVolume: false);
        if (terms.HasVolumes)
            Fill(columns.Volume, first, terms, vehicle.VolumeCapacity, trip, shares, isVolume: true);
    }

    [MethodImpl(Compile.Inline)]
    private static void Fill(
        RoomColumns room,
        int first,
        DayTerms terms,
        double capacity,
        ReadOnlySpan<int> trip,
        ReadOnlySpan<Visit> shares,
        bool isVolume
    )
    {
        var sites = terms.Sites;
        double free = capacity;
        for (int stop = 0; stop < trip.Length; stop++)
            free -= shares.ShareAt(stop) * AmountsOf(sites[trip[stop]], isVolume).Delivery;
        float[] before = room.Before;
        float least = Usable(free);
        for (int gap = 0; gap <= trip.Length; gap++)
            before.DangerousGetReferenceAt(first + gap) = least;
        if (!terms.HasPickups)
            return;

        // The column for pickups first holds each gap's own room.
        float[] after = room.After;
        after[first] = least;
        for (int stop = 0; stop < trip.Length; stop++)
        {
            var amounts = AmountsOf(sites[trip[stop]], isVolume);
            free += shares.ShareAt(stop) * (amounts.Delivery - amounts.Pickup);
            least = float.MinNative(least, Usable(free));
            before[first + stop + 1] = least;
            after[first + stop + 1] = Usable(free);
        }

        for (int gap = first + trip.Length - 1; gap >= first; gap--)
            after[gap] = float.MinNative(after[gap], after[gap + 1]);
    }

    [MethodImpl(Compile.Inline)]
    private static Amounts AmountsOf(in SiteTerms site, bool isVolume) => isVolume ? site.Volume : site.Weight;

    /// <summary>A vehicle that is overloaded already has no room, and not less than none.</summary>
    [MethodImpl(Compile.Inline)]
    private static float Usable(double free) => Halt.Capped(double.MaxNative(free, 0));
}

using System.Runtime.CompilerServices;
using LrpEngine.Routing.Moves.Gaps;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Rules.Days;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves;

/// <summary>How much of a split customer a vehicle has room for.</summary>
internal static class FittingShare
{
    // Limits include a tolerance, which a share leaves unused: it is for rounding alone.
    private const double Untolerant = 1 / (1 + 5e-10);
    private const double Rounding = 1e-12;

    /// <summary>The share that fits in a gap of a route, which may have no stops yet.</summary>
    [MethodImpl(Compile.Hot)]
    public static double InGap(
        DayTerms terms,
        in VehicleLimits vehicle,
        ReadOnlySpan<int> stops,
        ReadOnlySpan<Visit> visits,
        GapPlace place,
        int customer
    )
    {
        var (first, end) = TripAt(visits, place, stops.Length);
        Sides weight = default;
        Sides volume = default;
        for (int stop = first; stop < end; stop++)
        {
            ref readonly var other = ref terms.Sites[stops[stop]];
            weight.Append(other.Weight, visits[stop].Share, isBefore: stop < place.After);
            volume.Append(other.Volume, visits[stop].Share, isBefore: stop < place.After);
        }

        ref readonly var site = ref terms.Sites[customer];
        return Math.Min(
            weight.Fitting(site.Weight, vehicle.Capacity),
            volume.Fitting(site.Volume, vehicle.VolumeCapacity)
        );
    }

    /// <summary>The share that fits under a limit.</summary>
    public static double Under(double limit, double used, double amount) =>
        amount > 0 ? (limit * Untolerant - used) / amount : double.PositiveInfinity;

    /// <summary>Whether a share is enough for two visits.</summary>
    [MethodImpl(Compile.Inline)]
    public static bool IsDivisible(double share) => share >= 2 * Visit.LeastShare - Rounding;

    /// <summary>What a visit takes of a share: as much as fits, if that and the rest are both large enough.</summary>
    public static double Taken(double share, double fitting)
    {
        if (fitting >= share - Rounding)
            return share;
        double taken = Math.Min(fitting, share - Visit.LeastShare);
        return taken >= Visit.LeastShare - Rounding ? Math.Max(taken, Visit.LeastShare) : share;
    }

    private static (int First, int End) TripAt(ReadOnlySpan<Visit> visits, GapPlace place, int stops)
    {
        if (place.Trip == TripPlace.Alone || stops == 0)
            return (0, 0);
        int member = place.Trip == TripPlace.Leads ? place.After : Math.Max(0, place.After - 1);
        return (visits.StartOfTrip(member), visits.EndOfTrip(member, stops));
    }

    /// <summary>A trip's stops before a gap, and after it.</summary>
    private struct Sides
    {
        private TripLoad before;
        private TripLoad after;

        public void Append(in Amounts amounts, double share, bool isBefore)
        {
            if (isBefore)
                before.Append(amounts, share);
            else
                after.Append(amounts, share);
        }

        public readonly double Fitting(in Amounts amounts, double capacity) =>
            Math.Min(
                Under(capacity, before.Peak + after.Delivered, amounts.Delivery),
                Under(capacity, before.PickedUp + after.Peak, amounts.Pickup)
            );
    }
}

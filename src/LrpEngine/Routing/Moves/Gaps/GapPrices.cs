using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules.Days;

namespace LrpEngine.Routing.Moves.Gaps;

/// <summary>
/// What a visit adds to a route's cost and penalties, for a vector of gaps at a time. It is exact, but for floats,
/// where the route keeps its limits. Its fields describe the visit and the route of the scan at hand.
/// </summary>
internal sealed class GapPrices(DayTerms terms, GapColumns columns)
{
    // In steps. Without it, a gap on the way would get a sliver of every split customer that it passes.
    private const float LeastFurtherVisit = 0.2f;

    // The visit.
    public float Earliest;
    public float Latest;
    public float Stay;
    public float Ready;
    public (float Delivery, float Pickup) Weight;
    public (float Delivery, float Pickup) Volume;

    /// <summary>The part of the visit that must fit, if the rest may go to other routes; otherwise 1.</summary>
    public float LeastPart;

    /// <summary>The part of such a visit that each unit of overload leaves over.</summary>
    public float PartPerUnit;

    // The prices of a unit of each excess.
    public float PerWarp;
    public float PerOverload;

    // The route.
    public float Pace;
    public float TimeFactor;
    public float PerLength;
    public float PerTime;
    public float SpareDuration;
    public float SpareDistance;
    public GapHeader Route;

    /// <summary>Under a table, its times to the visit and on from it, for each gap of the route.</summary>
    public float[] InwardTimes = [];
    public float[] OnwardTimes = [];

    private readonly bool hasTimes = terms.HasTimes;
    private readonly bool weighsDuration = terms.WeighsDuration;
    private readonly bool hasReadyTimes = terms.HasReadyTimes;
    private readonly bool hasCargo = terms.HasCargo;
    private readonly bool hasPickups = terms.HasPickups;
    private readonly bool hasVolumes = terms.HasVolumes;
    private readonly bool hasOpenRoutes = terms.HasOpenRoutes;
    private readonly bool limitsDistance = terms.LimitsDistance;
    private readonly float weightPerVolume = (float)terms.WeightPerVolume;

    /// <param name="inward">The lengths from the gaps' first ends to the visit.</param>
    /// <param name="onward">Those from the visit to their other ends.</param>
    [MethodImpl(Compile.Inline)]
    public T Of<TMetric, T>(int gap, T inward, T onward)
        where TMetric : struct, IMetric
        where T : struct, IFloats<T>
    {
        T rest = onward - T.Load(columns.Path.Leg, gap);
        T onwardTime = TMetric.Axes == 0 ? TimesOf(OnwardTimes, gap, onward) : onward * T.All(Pace);
        if (hasOpenRoutes)
        {
            rest *= T.Load(columns.DrivesOn, gap);
            onwardTime *= T.Load(columns.DrivesOn, gap);
        }

        T detour = inward + rest;
        T price = detour * T.All(PerLength);
        if (hasTimes)
        {
            T inwardTime = TMetric.Axes == 0 ? TimesOf(InwardTimes, gap, inward) : inward * T.All(Pace);
            price += OfTimes(gap, inwardTime, onwardTime);
        }

        if (limitsDistance)
            price += Positive(detour - T.All(SpareDistance)) * T.All(PerWarp * Pace);
        return hasCargo ? WithCargo(price, gap) : price;
    }

    [MethodImpl(Compile.Inline)]
    private static T Positive<T>(T value)
        where T : struct, IFloats<T> => T.Max(value, T.All(0));

    [MethodImpl(Compile.Inline)]
    private T TimesOf<T>(float[] tabled, int gap, T lengths)
        where T : struct, IFloats<T> =>
        Untabled.Filled(T.Load(tabled, gap - Route.First), TimeFactor, lengths * T.All(Pace));

    [MethodImpl(Compile.Inline)]
    private T OfTimes<T>(int gap, T inwardTime, T onwardTime)
        where T : struct, IFloats<T>
    {
        T leave = T.Load(columns.Leave, gap);
        T due = T.Load(columns.Due, gap);
        T travel = T.Load(columns.Travel, gap);
        T warpBefore = Positive(leave + travel - due);
        if (hasReadyTimes)
            leave = T.Max(leave, T.All(Ready) + T.Load(columns.SinceLoading, gap));

        T open = T.Max(leave + inwardTime, T.All(Earliest));
        T begin = T.Min(open, T.All(Latest));
        T arrival = begin + T.All(Stay) + onwardTime;
        T warp = open - begin + Positive(arrival - due) - warpBefore;
        if (hasReadyTimes)
            warp = T.Max(warp, T.All(Ready) - T.Load(columns.LoadingDue, gap) - warpBefore);
        if (!weighsDuration)
            return warp * T.All(PerWarp);

        // A day lasts as long as its work, or from its latest start to its earliest end if that is longer.
        T busyBefore = T.Load(columns.Busy, gap);
        T spent = inwardTime + T.All(Stay) + onwardTime;
        T start = T.Min(T.All(Latest) - inwardTime, due - spent) - busyBefore;
        T end = arrival + (T.All(Route.Busy) - busyBefore - travel);
        T span = T.Max(end, T.All(Route.EarliestEnd)) - T.Min(start, T.All(Route.LatestStart));
        T longer = T.Max(T.All(Route.Busy) + spent - travel, span) - T.All(Route.Duration);
        T overtime = Positive(longer - T.All(SpareDuration));
        return (warp + overtime) * T.All(PerWarp) + longer * T.All(PerTime);
    }

    /// <summary>
    /// A gap with room for a third of a split visit counts three times its price, as the rest needs gaps too.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private T WithCargo<T>(T price, int gap)
        where T : struct, IFloats<T>
    {
        T overload = Overload<T>(gap, 1);
        if (LeastPart == 1)
            return price + overload * T.All(PerOverload);
        T part = T.Max(T.All(1) - overload * T.All(PartPerUnit), T.All(LeastPart));
        T rest = T.Max(price, T.All(LeastFurtherVisit)) * (T.All(1) / part - T.All(1));
        return price + rest + Overload<T>(gap, LeastPart) * T.All(PerOverload / LeastPart);
    }

    /// <summary>By how much a part of the visit would overload the vehicle.</summary>
    [MethodImpl(Compile.Inline)]
    private T Overload<T>(int gap, float part)
        where T : struct, IFloats<T>
    {
        T overload = Beyond<T>(columns.Weight, gap, part * Weight.Delivery, part * Weight.Pickup);
        if (hasVolumes)
        {
            T volume = Beyond<T>(columns.Volume, gap, part * Volume.Delivery, part * Volume.Pickup);
            overload += volume * T.All(weightPerVolume);
        }

        return overload;
    }

    [MethodImpl(Compile.Inline)]
    private T Beyond<T>(RoomColumns room, int gap, float delivery, float pickup)
        where T : struct, IFloats<T>
    {
        T beyond = Positive(T.All(delivery) - T.Load(room.Before, gap));
        return hasPickups ? T.Max(beyond, T.All(pickup) - T.Load(room.After, gap)) : beyond;
    }
}

/// <summary>Has a scan choose by <see cref="GapPrices"/> in place of detours.</summary>
internal readonly struct GapSurcharge<TMetric>(GapPrices prices) : ILegSurcharge
    where TMetric : struct, IMetric
{
    /// <summary>A gap that the scan rules out stays so: only its detour is above this.</summary>
    private const float RuledOut = Blinks.Never / 4;

    [MethodImpl(Compile.Inline)]
    public T Add<T>(T detours, int first, T inward, T onward)
        where T : struct, IFloats<T> => T.Max(prices.Of<TMetric, T>(first, inward, onward), detours - T.All(RuledOut));
}

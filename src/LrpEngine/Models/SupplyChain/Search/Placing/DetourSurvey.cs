using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// One route's detours to a demand's site and to a stock, by the SIMD scan. Only the legs that they leave in question
/// are then walked in exact figures.
/// </summary>
internal sealed class DetourSurvey<TMetric>(WorkingRoutes<TMetric> plan, Request request)
    where TMetric : struct, IMetric
{
    // Floats may err on the lenient side, by this part of the route's length and of a limit.
    private const double Lenience = 1e-5;

    // Lets a detour of 0 pass a limit of 0, even with the number of its leg in its low bits.
    private const float LeastError = 1e-30f;

    private readonly float[] noBlinks = Blinks.NewEmptyPattern();

    // By leg: the detour to the demand's site, the way on from there, and the least such detour on a later leg.
    private float[] drops = [];
    private float[] onward = [];
    private float[] laterDrops = [];

    // By leg: the least detour to the stock and from there to the demand's site.
    private float[] totals = [];

    private int start;
    private double error;
    private float leastDrop;

    public void Reset()
    {
        int size = plan.Blocks.Stride + RowKernel.Padding;
        if (drops.Length >= size)
            return;
        drops = new float[size];
        onward = new float[size];
        laterDrops = new float[size];
        totals = new float[size];
    }

    [MethodImpl(Compile.Inline)]
    public double TotalOn(int leg) => totals[leg] - error;

    /// <summary>Begins a survey with the detours to the demand's site.</summary>
    /// <param name="blinks">
    /// Whether it overlooks the request's legs, for a walk that looks at no other than the best.
    /// </param>
    [MethodImpl(Compile.Hot)]
    public void MeasureDrops(int slot, Stretch legs, bool blinks)
    {
        start = plan.Blocks.Starts[slot];
        error = Lenience * plan.Blocks.Headers[slot].Length;
        var overlooked = blinks ? request.Blinks : new(noBlinks, 0);
        leastDrop = Scan(request.Demand.Site, legs, overlooked, new DropRecord(drops, onward, start)).Detour;
    }

    /// <summary>Whether any of those is below a limit.</summary>
    [MethodImpl(Compile.Inline)]
    public bool HasDrop(double limit) => !(leastDrop >= Lenient(limit));

    /// <summary>Makes ready for <see cref="MeasurePickups"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public void RankDrops(Stretch legs)
    {
        float least = Blinks.Never;
        for (int leg = legs.Last; leg >= legs.First; leg--)
        {
            laterDrops[leg] = least;
            least = float.MinNative(least, drops[leg]);
        }
    }

    /// <summary>
    /// Adds the detours by way of a stock's site. Returns the leg of the least, or -1 if that is over a limit.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public int MeasurePickups(int source, Stretch legs, double limit)
    {
        float across = (float)plan.Metric.Length(source, request.Demand.Site);
        var record = new PickupRecord(onward, laterDrops, totals, start, across);
        var least = Scan(source, legs, new(noBlinks, 0), record);
        return least.Detour >= Lenient(limit) ? -1 : Math.Min(legs.First + least.Leg, legs.Last);
    }

    /// <summary>Bit i is set where leg i of a stretch has a total below a limit, for the first block of them.</summary>
    [MethodImpl(Compile.Inline)]
    public uint Pickups(Stretch legs, double limit) => RowKernel.Below(totals, legs.First, legs.Count, Lenient(limit));

    /// <summary>From the first to the last of some legs whose detour to the demand's site is below a limit.</summary>
    [MethodImpl(Compile.Inline)]
    public Stretch Drops(Stretch legs, double limit)
    {
        float most = Lenient(limit);
        var found = Stretch.None;
        for (int first = legs.First; first <= legs.Last; first += RowKernel.Block)
        {
            uint below = RowKernel.Below(drops, first, legs.Last + 1 - first, most);
            if (below != 0)
                found = new(
                    Math.Min(found.First, first + BitOperations.TrailingZeroCount(below)),
                    first + BitOperations.Log2(below)
                );
        }

        return found;
    }

    /// <summary>That one of them whose detour is least; -1 if there is none.</summary>
    [MethodImpl(Compile.Inline)]
    public int BestDrop(Stretch legs, double limit)
    {
        float least = float.MinNative(Lenient(limit), Blinks.Never / 2);
        int best = -1;
        for (int first = legs.First; first <= legs.Last; first += RowKernel.Block)
        {
            var (detour, place) = RowKernel.Least(drops, first, legs.Last + 1 - first);
            best = detour < least ? first + place : best;
            least = float.MinNative(detour, least);
        }

        return best;
    }

    [MethodImpl(Compile.Inline)]
    private float Lenient(double limit) => (float)(limit + Lenience * Math.Abs(limit) + error) + LeastError;

    [MethodImpl(Compile.Inline)]
    private Insertion Scan<TRecord>(int site, Stretch legs, Blinks blinks, TRecord record)
        where TRecord : struct, ILegSurcharge
    {
        ref readonly var point = ref plan.Network.Points[site];
        return plan.Metric.Scan(site, point, plan.Timing.Stops, start + legs.First, legs.Count, blinks, record);
    }
}

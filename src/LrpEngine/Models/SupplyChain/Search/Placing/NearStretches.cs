using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Finds where a long route passes a demand's site most closely, so that the rest of it need not be tried.
/// </summary>
internal sealed class NearStretches<TMetric>(WorkingRoutes<TMetric> plan, Request request)
    where TMetric : struct, IMetric
{
    // Each scan of so many legs names its nearest, and the best few of those are kept.
    private const int LegsPerScan = 16;
    private const int MostPasses = 3;

    // The legs tried around a pass. More come before it, as the loading must.
    private const int LegsBefore = 6;
    private const int LegsAfter = 3;

    private readonly int[] passes = new int[MostPasses];
    private readonly float[] detours = new float[MostPasses];
    private readonly Stretch[] stretches = new Stretch[MostPasses];

    /// <summary>With windows, the nearest pass is seldom at the right time.</summary>
    [MethodImpl(Compile.Inline)]
    public bool Suits(int slot) => slot >= 0 && plan.IsLong(slot) && !plan.Network.HasWindows && !request.IsThorough;

    /// <summary>Nearest first.</summary>
    [MethodImpl(Compile.Hot)]
    public ReadOnlySpan<Stretch> On(int slot)
    {
        int site = request.Demand.Site;
        int legs = plan.Blocks.Headers[slot].Count + 1;
        Array.Fill(detours, float.PositiveInfinity);
        for (int first = 0; first < legs; first += LegsPerScan)
        {
            var found = plan.Metric.Scan(
                site,
                plan.Network.Points[site],
                plan.Timing.Stops,
                plan.Blocks.Starts[slot] + first,
                Math.Min(LegsPerScan, legs - first),
                request.Blinks
            );
            if (found.Found)
                NeighbourLists.Offer(first + found.Leg, found.Detour, passes, detours);
        }

        int count = 0;
        while (count < MostPasses && float.IsFinite(detours[count]))
        {
            int pass = passes[count];
            stretches[count] = new(Math.Max(0, pass - LegsBefore), Math.Min(legs - 1, pass + LegsAfter));
            count++;
        }

        return stretches.AsSpan(0, count);
    }
}

using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search.Operators;

/// <summary>
/// Makes a site's neighbour follow it: on one route by reversing what lies between (2-opt), on two by swapping their
/// ends (2-opt*).
/// </summary>
internal sealed class Reconnect<TMetric>(WorkingRoutes<TMetric> plan, Repair<TMetric> repair) : ISupplyOperator
    where TMetric : struct, IMetric
{
    private const int NearNeighbours = 16;
    private const int Tries = 4;

    // Most tries give up where a lot would lose its place. The rest let it find another.
    private const double RepairChance = 0.1;

    private Visit[] buffer = [];

    public void Reset()
    {
        if (buffer.Length < 2 * plan.Blocks.Stride)
            buffer = new Visit[2 * plan.Blocks.Stride];
    }

    [MethodImpl(Compile.Hot)]
    public Outcome Try(int site, double threshold, ref Rng random)
    {
        var neighbours = plan.Network.Neighbours[site];
        int slot = plan.DrawCaller(site, ref random);
        if (slot < 0)
            return Outcome.None;
        int at = plan.PositionOn(slot, site, ref random);
        bool repairs = random.Chance(RepairChance);
        for (int tries = 0; tries < Tries; tries++)
        {
            int neighbour = neighbours[random.Below(Math.Min(neighbours.Length, NearNeighbours))];
            int other = plan.DrawCaller(neighbour, ref random);
            if (other < 0)
                continue;
            int theirs = plan.PositionOn(other, neighbour, ref random);
            int shift = random.Below(2);
            if (
                other == slot
                    ? !TryReverse(slot, Math.Min(at, theirs) - shift, Math.Max(at, theirs) - shift, threshold)
                    : !TrySwapEnds(slot, at, other, theirs, threshold, repairs)
            )
                continue;
            repair.Mend(slot, ref random);
            if (other != slot)
                repair.Mend(other, ref random);
            return plan.Network.IsDeliveryOnly ? Outcome.Ruined : Outcome.Loosened;
        }
        return Outcome.None;
    }

    [MethodImpl(Compile.Inline)]
    private bool TryReverse(int slot, int before, int last, double threshold)
    {
        var visits = plan.VisitsOf(slot);
        if (last - before < 2 || plan.Blocks.Headers[slot].Vehicle is not { } vehicle)
            return false;
        if (last - before > Stretch.MostVisits && plan.IsLong(slot))
            return false;
        double change =
            plan.Metric.Length(visits[before].Site, visits[last].Site)
            + plan.Metric.Length(visits[before + 1].Site, visits[last + 1].Site)
            - visits[before].Length
            - visits[last].Length;
        if (vehicle.PerLength * change > threshold)
            return false;
        if (plan.Network.Sites[visits[last].Site].Earliest > plan.Network.Sites[visits[before + 1].Site].Latest)
            return false;
        var stops = buffer.AsSpan(0, visits.Length - 2);
        visits[1..^1].CopyTo(stops);
        stops[before..last].Reverse();
        plan.Rewrite(slot, stops);
        return true;
    }

    [MethodImpl(Compile.Inline)]
    private bool TrySwapEnds(int slot, int at, int other, int theirs, double threshold, bool repairs)
    {
        Span<Visit> one = plan.VisitsOf(slot);
        Span<Visit> two = plan.VisitsOf(other);
        if (plan.Blocks.Headers[slot].Vehicle is not { } first || plan.Blocks.Headers[other].Vehicle is not { } second)
            return false;
        ref readonly Visit a = ref one[at];
        ref readonly Visit afterA = ref one[at + 1];
        ref readonly Visit beforeB = ref two[theirs - 1];
        ref readonly Visit b = ref two[theirs];
        double there = plan.Metric.Length(a.Site, b.Site);
        double back = plan.Metric.Length(beforeB.Site, afterA.Site);
        bool empties = theirs == 1 && at == one.Length - 2;
        if (
            first.PerLength * (there - a.Length)
                + second.PerLength * (back - beforeB.Length)
                - (empties ? second.FixedCost : 0)
            > threshold
        )
            return false;
        if (
            plan.Network.IsTimed
            && (
                a.Start + a.Dwell + plan.Travel(a.Site, b.Site, there, first) > b.Due
                || beforeB.Start + beforeB.Dwell + plan.Travel(beforeB.Site, afterA.Site, back, second) > afterA.Due
            )
        )
            return false;
        bool loses =
            one[0].Site != two[0].Site || plan.Blocks.Headers[slot].Sources + plan.Blocks.Headers[other].Sources > 0
                ? a.Weight + beforeB.Weight > 1e-9 * (first.Weight + second.Weight)
                : one[0].Weight - a.Weight + beforeB.Weight > first.Weight
                    || two[0].Weight - beforeB.Weight + a.Weight > second.Weight;
        int split = at + two.Length - 1 - theirs;
        int end = one.Length + two.Length - 4;
        if ((loses && !repairs) || Math.Max(split, end - split) + 2 > plan.Blocks.Stride)
            return false;
        one[1..(at + 1)].CopyTo(buffer);
        two[theirs..^1].CopyTo(buffer.AsSpan(at));
        two[1..theirs].CopyTo(buffer.AsSpan(split));
        one[(at + 1)..^1].CopyTo(buffer.AsSpan(split + theirs - 1));
        plan.Rewrite(slot, buffer.AsSpan(0, split));
        plan.Rewrite(other, buffer.AsSpan(split..end));
        return true;
    }
}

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
    // So many times, one of so many nearest sites is drawn, until a move with it looks good.
    private const int NearNeighbours = 16;
    private const int Tries = 4;

    // Most tries give up where a lot would lose its place. The rest let it find another.
    private const double RepairChance = 0.1;

    // A vehicle that carries less than this part of its capacity is empty but for rounding.
    private const double EmptyShare = 1e-9;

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
            int neighbour = random.OneOfFirst(NearNeighbours, neighbours);
            int other = plan.DrawCaller(neighbour, ref random);
            if (other < 0)
                continue;
            int theirs = plan.PositionOn(other, neighbour, ref random);

            // A reversal joins the two visits by the legs that leave them, or by those that reach them.
            int shift = random.Below(2);
            bool isMade =
                other == slot
                    ? TryReverse(slot, Math.Min(at, theirs) - shift, Math.Max(at, theirs) - shift, threshold)
                    : TrySwapEnds(slot, at, other, theirs, threshold, repairs);
            if (!isMade)
                continue;
            repair.Mend(slot, ref random);
            if (other != slot)
                repair.Mend(other, ref random);
            return plan.Network.IsDeliveryOnly ? Outcome.Ruined : Outcome.Loosened;
        }
        return Outcome.None;
    }

    /// <summary>Reverses the visits after one, up to another, if the length and the windows allow it.</summary>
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

    /// <summary>Lets visit <paramref name="theirs"/> of the other route follow visit <paramref name="at"/>.</summary>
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
        bool emptiesOther = theirs == 1 && at == one.Length - 2;
        double change = first.PerLength * (there - a.Length) + second.PerLength * (back - beforeB.Length);
        if (emptiesOther)
            change -= second.FixedCost;
        if (change > threshold)
            return false;
        if (plan.Network.IsTimed && (IsLate(a, b, there, first) || IsLate(beforeB, afterA, back, second)))
            return false;

        bool loadsAtOneSite =
            one[0].Site == two[0].Site && plan.Blocks.Headers[slot].Sources + plan.Blocks.Headers[other].Sources == 0;
        bool losesLots;
        if (loadsAtOneSite)
        {
            // Each end takes its cargo along, which must fit.
            losesLots =
                one[0].Weight - a.Weight + beforeB.Weight > first.Weight
                || two[0].Weight - beforeB.Weight + a.Weight > second.Weight;
        }
        else
        {
            // What is on board at a cut is parted from its loading.
            losesLots = a.Weight + beforeB.Weight > EmptyShare * (first.Weight + second.Weight);
        }

        return (repairs || !losesLots) && TryWriteSwappedEnds(slot, at, other, theirs);
    }

    [MethodImpl(Compile.Inline)]
    private bool IsLate(in Visit from, in Visit to, double length, VehicleKind vehicle) =>
        from.Departure + plan.Travel(from.Site, to.Site, length, vehicle) > to.Due;

    /// <summary>False if a route would outgrow its block.</summary>
    [MethodImpl(Compile.Inline)]
    private bool TryWriteSwappedEnds(int slot, int at, int other, int theirs)
    {
        Span<Visit> one = plan.VisitsOf(slot);
        Span<Visit> two = plan.VisitsOf(other);
        var ownHead = one[1..(at + 1)];
        var ownTail = one[(at + 1)..^1];
        var otherHead = two[1..theirs];
        var otherTail = two[theirs..^1];
        int ownCount = ownHead.Length + otherTail.Length;
        int otherCount = otherHead.Length + ownTail.Length;
        if (Math.Max(ownCount, otherCount) + 2 > plan.Blocks.Stride)
            return false;
        var ownStops = buffer.AsSpan(0, ownCount);
        var otherStops = buffer.AsSpan(ownCount, otherCount);
        ownHead.CopyTo(ownStops);
        otherTail.CopyTo(ownStops[ownHead.Length..]);
        otherHead.CopyTo(otherStops);
        ownTail.CopyTo(otherStops[otherHead.Length..]);
        plan.Rewrite(slot, ownStops);
        plan.Rewrite(other, otherStops);
        return true;
    }
}

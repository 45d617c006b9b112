using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Moves;

namespace LrpEngine.Models.SupplyChain.Search.Operators;

/// <summary>The ruin: a <see cref="StringRemoval"/> of visits, whose lots become outstanding.</summary>
internal sealed class RemoveVisits<TMetric>(
    WorkingRoutes<TMetric> plan,
    Repair<TMetric> repair,
    Pruning<TMetric> pruning
) : ISupplyOperator
    where TMetric : struct, IMetric
{
    /// <summary>A transaction can touch only so many routes, and placing needs some too.</summary>
    public const int MostStrings = 16;

    // The visits that a step removes on average, and the shape of its strings.
    private const double MeanRemoved = 13;
    private const double LongestString = 10;
    private const double SplitChance = 0.5;

    // Where routes load on the way, a visit takes others with it, so only this share is removed.
    private const double PickupShare = 0.9;

    // Routes with fewer visits than this lose fewer, down to a least share, or a step would empty them all.
    private const double ShortRoute = 10;
    private const double ShortRouteShare = 0.55;

    // Of the many routes that may call at a stock, about so many are cut.
    private const int MostRoutesAtSite = 3;

    // A visit that loads for many others is mostly spared, since all their lots would go with it.
    private const double SourceChance = 0.2;

    // How often the rest of a split demand is removed with its part.
    private const double WholeDemandChance = 0.5;

    private StringRemoval strings;

    /// <summary>Sizes the strings for a unit. The more lots a visit has, the fewer visits are removed.</summary>
    public void FitTo(double visitsPerRoute, double lotsPerVisit)
    {
        double removed = plan.Network.IsDeliveryOnly
            ? MeanRemoved
            : PickupShare * MeanRemoved / Math.Sqrt(Math.Max(1, lotsPerVisit));
        removed *= Math.Clamp(Math.Sqrt(visitsPerRoute / ShortRoute), ShortRouteShare, 1);

        // However many lots a visit has, a string has at least one visit.
        removed = Math.Max(1, removed);
        var fitted = StringRemoval.For(visitsPerRoute, removed, Math.Min(LongestString, removed), SplitChance);
        strings = fitted with { MostStrings = Math.Min(fitted.MostStrings, MostStrings) };
    }

    [MethodImpl(Compile.Hot)]
    public Outcome Try(int site, double threshold, ref Rng random)
    {
        var source = new StringSource(this);
        strings.RemoveAround(site, plan.Network.Neighbours[site], ref source, ref random);
        if (plan.Network.IsDeliveryOnly && random.Chance(WholeDemandChance))
            RemoveOtherParts();
        return Outcome.Ruined;
    }

    /// <summary>Makes what a site still lacks part of this step.</summary>
    [MethodImpl(Compile.Inline)]
    public void TakeUpUnmet(int site)
    {
        if (plan.Orders.Unmet.IsEmpty)
            return;
        var (first, end) = plan.Network.DemandsAt(site);
        for (int demand = first; demand < end; demand++)
        {
            if (plan.Orders.Outstanding[demand] > 0)
                plan.Orders.Outstanding.Change(demand);
        }
    }

    /// <summary>Refreshes a route that has lost visits, without the lots and the calls that depended on them.</summary>
    [MethodImpl(Compile.Inline)]
    public void Tidy(int slot, ref Rng random)
    {
        if (plan.Network.IsDeliveryOnly)
            plan.Refresh(slot);
        else
        {
            repair.Mend(slot, ref random);
            pruning.Prune(slot);
        }
    }

    /// <summary>Removes the visits that bring the rest of a demand, so that it can be split anew.</summary>
    [MethodImpl(Compile.Hot)]
    private void RemoveOtherParts()
    {
        foreach (var (index, _) in plan.Orders.Outstanding.Changes)
        {
            ref readonly var demand = ref plan.Network.Demands[index];
            var callers = plan.CallersAt(demand.Site);
            for (int word = 0; word < callers.Length && plan.Orders.Outstanding[index] < demand.Quantity; word++)
            {
                foreach (int slot in new SlotWord(word, callers[word]))
                {
                    int position = plan.SitesOf(slot).IndexOf(demand.Site) + 1;
                    if (position == 0 || plan.Blocks.Changes.Length >= MostStrings)
                        continue;
                    plan.Remove(slot, position, 1);
                    plan.Refresh(slot);
                }
            }
        }
    }

    /// <summary>
    /// Removes a string from each of a few routes that call at a site, and takes up what the site still lacks.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private int RemoveAt(int site, int wanted, ref Rng random)
    {
        TakeUpUnmet(site);
        var callers = plan.CallersAt(site);
        int count = 0;
        foreach (ulong word in callers)
            count += BitOperations.PopCount(word);
        int removed = 0;
        for (int word = 0; word < callers.Length; word++)
        {
            foreach (int slot in new SlotWord(word, callers[word]))
            {
                if (removed >= wanted)
                    return removed;
                if (plan.Blocks.IsTouched(slot))
                    continue;
                if (count > MostRoutesAtSite && random.Below(count) >= MostRoutesAtSite)
                    continue;
                RemoveString(slot, plan.PositionOn(slot, site, ref random), ref random);
                removed++;
            }
        }

        return removed;
    }

    [MethodImpl(Compile.Hot)]
    private void RemoveString(int slot, int position, ref Rng random)
    {
        // A cut counts stops from 0, and visit 0 is the start. The tail goes first, so that the head stays in place.
        int size = plan.Blocks.Headers[slot].Count;
        var cut = strings.Draw(size, position - 1, room: size, ref random);
        if (cut.Kept > 0)
            Remove(slot, cut.TailFirst + 1, cut.Tail, ref random);
        Remove(slot, cut.First + 1, cut.Head, ref random);
        Tidy(slot, ref random);
    }

    [MethodImpl(Compile.Inline)]
    private void Remove(int slot, int first, int count, ref Rng random)
    {
        if (plan.Blocks.Headers[slot].Sources == 0)
        {
            plan.Remove(slot, first, count);
            return;
        }

        for (int i = first + count - 1; i >= first; i--)
        {
            ref var visit = ref plan.Touch(slot)[i];
            bool loadsForMany = visit.Loaded > 0 && !plan.Network.IsSingleLot(visit.Site);
            if (loadsForMany && !random.Chance(SourceChance))
                plan.Release(ref visit);
            else
                plan.Remove(slot, i, 1);
        }
    }

    /// <summary>A struct, so that the removal calls it directly.</summary>
    private readonly struct StringSource(RemoveVisits<TMetric> ruin) : IStringSource
    {
        [MethodImpl(Compile.Inline)]
        public int RemoveAt(int site, int wanted, in StringRemoval removal, ref Rng random) =>
            ruin.RemoveAt(site, wanted, ref random);
    }
}

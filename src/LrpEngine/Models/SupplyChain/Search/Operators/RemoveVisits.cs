using System.Numerics;
using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search.Operators;

/// <summary>
/// Removes a string of visits from each of a few routes around a site (Christiaens and Vanden Berghe 2020).
/// </summary>
internal sealed class RemoveVisits<TMetric>(WorkingRoutes<TMetric> plan, Repair<TMetric> repair) : ISupplyOperator
    where TMetric : struct, IMetric
{
    private const double MeanRemoved = 13;
    private const double LongestString = 10;
    private const double SplitChance = 0.5;
    private const double PickupShare = 0.9;
    private const int LongestKept = 10;
    private const int MostStrings = 16;
    private const int MostRoutesAtSite = 3;

    // A visit that loads for many others is mostly spared, since all their lots would go with it.
    private const double SourceChance = 0.2;

    private const double WholeDemandChance = 0.5;

    private double longest;
    private double mostStrings;

    /// <summary>
    /// Short routes give short strings, so more of them are cut. Where a visit takes others with it, fewer are.
    /// </summary>
    public void FitTo(double visitsPerRoute, double lotsPerVisit)
    {
        double removed = plan.Network.IsDeliveryOnly
            ? MeanRemoved
            : PickupShare * MeanRemoved / Math.Sqrt(Math.Max(1, lotsPerVisit));
        removed *= Math.Clamp(Math.Sqrt(visitsPerRoute / 10), 0.55, 1);
        longest = Math.Clamp(visitsPerRoute, 1, Math.Min(LongestString, removed));
        mostStrings = Math.Min(4 * removed / (1 + longest) - 1, MostStrings);
    }

    [MethodImpl(Compile.Hot)]
    public Outcome Try(int site, double threshold, ref Rng random)
    {
        int strings = (int)(1 + random.NextDouble() * mostStrings);
        RemoveAt(site, ref strings, ref random);
        foreach (int neighbour in plan.Network.Neighbours[site])
        {
            if (strings <= 0)
                break;
            RemoveAt(neighbour, ref strings, ref random);
        }
        if (plan.Network.IsDeliveryOnly && random.Chance(WholeDemandChance))
            RemoveOtherParts();
        return Outcome.Ruined;
    }

    /// <summary>Makes what a site still lacks part of this step.</summary>
    [MethodImpl(Compile.Inline)]
    public void TakeUpUnmet(int site)
    {
        for (var (demand, end) = plan.Network.DemandsAt(site); demand < end && !plan.Orders.Unmet.IsEmpty; demand++)
        {
            if (plan.Orders.Outstanding[demand] > 0)
                plan.Orders.Outstanding.Change(demand);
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
                for (ulong slots = callers[word]; slots != 0; slots &= slots - 1)
                {
                    int slot = (word << 6) + BitOperations.TrailingZeroCount(slots);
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
    private void RemoveAt(int site, ref int strings, ref Rng random)
    {
        TakeUpUnmet(site);
        var callers = plan.CallersAt(site);
        int count = 0;
        foreach (ulong word in callers)
            count += BitOperations.PopCount(word);
        for (int word = 0; word < callers.Length; word++)
        {
            for (ulong slots = callers[word]; slots != 0 && strings > 0; slots &= slots - 1)
            {
                int slot = (word << 6) + BitOperations.TrailingZeroCount(slots);
                if (
                    plan.Blocks.IsTouched(slot) || (count > MostRoutesAtSite && random.Below(count) >= MostRoutesAtSite)
                )
                    continue;
                RemoveString(slot, plan.PositionOn(slot, site, ref random), ref random);
                strings--;
            }
        }
    }

    /// <summary>A split string leaves a stretch in its middle where it is.</summary>
    [MethodImpl(Compile.Hot)]
    private void RemoveString(int slot, int position, ref Rng random)
    {
        int size = plan.Blocks.Headers[slot].Count;
        int length = (int)(1 + random.NextDouble() * double.MinNative(size, longest));
        int kept = 0;
        int head = length;
        if (length > 1 && length < size && random.Chance(SplitChance))
        {
            kept = random.Chance(0.5) ? 1 + random.Below(Math.Min(size - length, LongestKept)) : size - length;
            head = 1 + random.Below(length - 1);
        }
        int earliest = Math.Max(1, position - length - kept + 1);
        int latest = Math.Min(position, size - length - kept + 1);
        int first = earliest + random.Below(latest - earliest + 1);
        if (kept > 0)
            Remove(slot, first + head + kept, length - head, ref random);
        Remove(slot, first, head, ref random);
        if (plan.Network.IsDeliveryOnly)
            plan.Refresh(slot);
        else
        {
            repair.Mend(slot, ref random);
            repair.Prune(slot);
        }
    }

    [MethodImpl(Compile.Inline)]
    private void Remove(int slot, int first, int count, ref Rng random)
    {
        if (plan.Blocks.Headers[slot].Sources == 0)
            plan.Remove(slot, first, count);
        else
        {
            for (int i = first + count - 1; i >= first; i--)
            {
                ref var visit = ref plan.Touch(slot)[i];
                if (visit.Loaded > 0 && !plan.Network.IsSingleLot(visit.Site) && !random.Chance(SourceChance))
                    plan.Release(ref visit);
                else
                    plan.Remove(slot, i, 1);
            }
        }
    }
}

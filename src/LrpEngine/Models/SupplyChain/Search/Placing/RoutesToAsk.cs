using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Two sets of slots, word by word: the routes that call at a demand's site, and the others near the step.
/// </summary>
internal sealed class RoutesToAsk<TMetric>(WorkingRoutes<TMetric> plan, Request request)
    where TMetric : struct, IMetric
{
    // From so many words in a set of routes, joining the neighbours' sets would take longer than asking the routes.
    private const int ManyWords = 16;

    private readonly SupplyNetwork network = plan.Network;
    private ulong[] near = [];
    private ulong[] callers = [];
    private ulong[] touched = [];

    /// <summary>The words that have a slot in use.</summary>
    public int Words
    {
        [MethodImpl(Compile.Inline)]
        get => SlotWord.CountFor(plan.Slots);
    }

    public void Reset()
    {
        near = new ulong[plan.Words];
        callers = new ulong[plan.Words];
        touched = new ulong[plan.Words];
    }

    [MethodImpl(Compile.Inline)]
    public ulong Callers(int word) => callers[word];

    [MethodImpl(Compile.Inline)]
    public ulong Others(int word)
    {
        bool isFull = word < SlotWord.WordOf(plan.Slots);
        ulong inUse = isFull ? ulong.MaxValue : SlotWord.BitOf(plan.Slots) - 1;
        return near[word] & ~callers[word] & inUse;
    }

    /// <summary>The routes that the step has changed.</summary>
    [MethodImpl(Compile.Inline)]
    public ulong Touched(int word) => touched[word];

    [MethodImpl(Compile.Inline)]
    public void CountAllAsNear() => near.AsSpan().Fill(ulong.MaxValue);

    /// <summary>Counts as near the routes that call at a site or at so many of its neighbours.</summary>
    [MethodImpl(Compile.Hot)]
    public void FindNear(int site, int reach)
    {
        var neighbours = network.Neighbours[site];
        if (near.Length >= ManyWords)
        {
            FindLastCallers(site, neighbours);
            return;
        }

        for (int word = 0; word < near.Length; word++)
        {
            ulong slots = plan.CallersAt(site)[word];
            foreach (int neighbour in neighbours[..Math.Min(neighbours.Length, reach)])
                slots |= plan.CallersAt(neighbour)[word];
            near[word] = slots;
        }
    }

    /// <summary>
    /// Notes the routes that call at the demand's site just now, and counts every touched route as near.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public void FindCallers()
    {
        int site = request.Demand.Site;
        for (int word = 0; word < callers.Length; word++)
        {
            callers[word] = plan.CallersAt(site)[word];
            touched[word] = 0;
        }

        bool mayBeCalledAt = !IsFirstLot(site);
        foreach (ref readonly var entry in plan.Blocks.Changes)
        {
            int word = SlotWord.WordOf(entry.Index);
            ulong bit = SlotWord.BitOf(entry.Index);
            near[word] |= bit;
            touched[word] |= bit;
            if (mayBeCalledAt && plan.NextCall(entry.Index, site) >= 0)
                callers[word] |= bit;
            else
                callers[word] &= ~bit;
        }
    }

    /// <summary>One route for each neighbour stands for all that call there.</summary>
    [MethodImpl(Compile.Inline)]
    private void FindLastCallers(int site, ReadOnlySpan<int> neighbours)
    {
        plan.CallersAt(site).CopyTo(near);
        foreach (int neighbour in neighbours)
        {
            int slot = plan.LastCallerAt(neighbour);
            if (slot >= 0)
                near[SlotWord.WordOf(slot)] |= SlotWord.BitOf(slot);
        }
    }

    /// <summary>Whether no route has a reason to call at the site yet, which saves looking for it on each.</summary>
    [MethodImpl(Compile.Inline)]
    private bool IsFirstLot(int site)
    {
        if (!network.IsDeliveryOnly || plan.Orders.Outstanding[request.Index] != request.Demand.Quantity)
            return false;
        var (first, end) = network.DemandsAt(site);
        return end == first + 1;
    }
}

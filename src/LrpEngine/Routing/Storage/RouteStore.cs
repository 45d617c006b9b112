using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Routing.Storage;

/// <summary>Where a route's stops lie, and its totals. Stop 0 and stop <see cref="Count"/> + 1 are its depot.</summary>
internal record struct RouteHeader
{
    public int Start;
    public int Count;
    public int Depot;
    public bool Touched;
    public double Load;
    public double Length;
    public double Duration;
    public RoutePrice Price;
}

/// <summary>
/// One arena of routes, with transactions. A route is copied to the scratch end of the arena at its first change, so an
/// undo restores a header and moves no stop, and a commit copies the route home.
/// </summary>
internal sealed class RouteStore<TMetric>
    where TMetric : struct, IMetric
{
    /// <summary>The most customers that one transaction may remove, and insert.</summary>
    public const int MostChanges = 32;

    private const int Headroom = 2 + MostChanges + StopColumns.Block;

    public readonly StopColumns Stops;
    public readonly RouteHeader[] Routes;

    private readonly (int Start, int Size)[] homes;
    private readonly (int Slot, RouteHeader Before)[] journal;
    private readonly int[] freeSlots;
    private readonly int firstHome;
    private readonly int compactAbove;
    private int touched;
    private int scratchTop;
    private int homeTop;
    private int free;
    private int freeAtStart;
    private int slotsAtStart;

    /// <param name="mostTouched">The most routes that one transaction may change.</param>
    public RouteStore(int customers, int mostTouched = 2 * MostChanges)
    {
        Customers = customers;
        journal = new (int, RouteHeader)[mostTouched];
        int slots = customers + mostTouched;
        Routes = new RouteHeader[slots];
        homes = new (int, int)[slots];
        freeSlots = new int[slots];

        // The loosest packing gives each customer a route, and so a block, of its own.
        int packed = StopColumns.Block * customers;
        int transaction = 2 * customers + mostTouched * Headroom;
        firstHome = Math.Max(packed + StopColumns.Block, transaction);
        compactAbove = firstHome + packed + customers;
        Stops = new StopColumns(compactAbove + transaction);
        Clear();
    }

    /// <summary>The most customers that it can hold.</summary>
    public int Customers { get; }

    /// <summary>Every route has a slot below this. A slot with no customers is not a route.</summary>
    public int Slots { get; private set; }

    /// <summary>How often routes that were not touched have been moved.</summary>
    public int Compactions { get; private set; }

    /// <summary>The routes that this transaction has touched, as they were before it.</summary>
    public ReadOnlySpan<(int Slot, RouteHeader Before)> Journal => journal.AsSpan(0, touched);

    public void Clear()
    {
        Array.Clear(Routes, 0, Slots);
        Array.Clear(homes, 0, Slots);
        Slots = slotsAtStart = free = freeAtStart = touched = scratchTop = 0;
        homeTop = firstHome;
    }

    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<int> CustomersOf(int slot) => Stops.Site.AsSpan(Routes[slot].Start + 1, Routes[slot].Count);

    /// <summary>Makes a route safe to change.</summary>
    [MethodImpl(Compile.Inline)]
    public ref RouteHeader Touch(int slot)
    {
        ref var route = ref Routes[slot];
        if (route.Touched)
            return ref route;
        journal[touched++] = (slot, route);
        Stops.Copy<TMetric>(route.Start, scratchTop, route.Count + 2);
        route.Start = scratchTop;
        route.Touched = true;
        scratchTop += route.Count + Headroom;
        return ref route;
    }

    /// <summary>
    /// Takes a slot for an empty route, with room for the caller to write <paramref name="customers"/> and both ends.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public int Open(int depot, int customers)
    {
        int slot = free > 0 ? freeSlots[--free] : Slots++;
        journal[touched++] = (slot, Routes[slot]);
        Routes[slot] = new()
        {
            Start = scratchTop,
            Depot = depot,
            Touched = true,
        };
        scratchTop += customers + Headroom;
        return slot;
    }

    [MethodImpl(Compile.Inline)]
    public void Undo()
    {
        foreach (ref readonly var entry in Journal)
            Routes[entry.Slot] = entry.Before;
        free = freeAtStart;
        Slots = slotsAtStart;
        touched = 0;
        scratchTop = 0;
    }

    [MethodImpl(Compile.Hot)]
    public void Commit()
    {
        foreach (ref readonly var entry in Journal)
        {
            ref var route = ref Routes[entry.Slot];
            route.Touched = false;
            if (route.Count == 0)
                freeSlots[free++] = entry.Slot;
            else
                MoveHome(ref route, ref homes[entry.Slot]);
        }
        freeAtStart = free;
        slotsAtStart = Slots;
        touched = 0;
        scratchTop = 0;
        if (homeTop > compactAbove)
            Compact();
    }

    [MethodImpl(Compile.Inline)]
    private void MoveHome(ref RouteHeader route, ref (int Start, int Size) home)
    {
        if (route.Count + 2 > home.Size)
        {
            home = (homeTop, (route.Count + 1 + StopColumns.Block) & -StopColumns.Block);
            homeTop += home.Size;
        }
        Stops.Copy<TMetric>(route.Start, home.Start, route.Count + 2);
        route.Start = home.Start;
    }

    /// <summary>Takes back the homes that routes have outgrown, by way of the scratch end.</summary>
    private void Compact()
    {
        Array.Clear(homes, 0, Slots);
        Compactions++;
        int parked = 0;
        foreach (ref var route in Routes.AsSpan(0, Slots))
        {
            if (route.Count == 0)
                continue;
            Stops.Copy<TMetric>(route.Start, parked, route.Count + 2);
            route.Start = parked;
            parked += route.Count + 2;
        }
        homeTop = firstHome;
        for (int slot = 0; slot < Slots; slot++)
        {
            if (Routes[slot].Count > 0)
                MoveHome(ref Routes[slot], ref homes[slot]);
        }
    }
}

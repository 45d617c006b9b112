using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Routing.Storage;

/// <summary>
/// One arena of routes, with transactions. A route is copied to the scratch end of the arena at its first change, so an
/// undo restores a header and moves no stop. A commit copies the route to its block, which is the place where it rests.
/// The store keeps a route's stops and their count; its owner keeps the totals.
/// </summary>
/// <remarks>
/// Routes range from one stop to thousands, so it cannot use the equal blocks of <see cref="Blocks{THeader}"/>.
/// </remarks>
internal sealed class RouteStore<TMetric>
    where TMetric : struct, IMetric
{
    /// <summary>The most customers that one transaction may remove, and insert.</summary>
    public const int MostChanges = 32;

    // Beyond its customers, a route in the scratch end has room for its ends, every insertion, and a copy's overshoot.
    private const int Headroom = 2 + MostChanges + StopColumns.Block;

    public readonly StopColumns Stops;
    public readonly RouteHeader[] Routes;

    private readonly Point[] points;

    // Beside the stops, in a problem that has visits.
    private readonly Visit[]? visits;
    private readonly Journal<RouteHeader> journal;
    private readonly (int Start, int Size)[] blocks;
    private readonly int[] freeSlots;

    // The scratch end lies below the first block. Above the second mark, outgrown blocks are taken back.
    private readonly int firstBlock;
    private readonly int compactAbove;

    private int scratchTop;
    private int blockTop;
    private int free;
    private int freeAtStart;
    private int slotsAtStart;

    /// <param name="points">Those of all sites.</param>
    /// <param name="mostTouched">The most routes that one transaction may change.</param>
    public RouteStore(Point[] points, int customers, int mostTouched = 2 * MostChanges, bool hasVisits = false)
    {
        this.points = points;
        Customers = customers;
        int slots = customers + mostTouched;
        Routes = new RouteHeader[slots];
        journal = new(Routes, mostTouched);
        blocks = new (int, int)[slots];
        freeSlots = new int[slots];

        // The loosest packing gives each customer a route, and so a block, of its own.
        int packed = StopColumns.Block * customers;
        int transaction = 2 * customers + mostTouched * Headroom;
        firstBlock = Math.Max(packed + StopColumns.Block, transaction);
        compactAbove = firstBlock + packed + customers;
        Stops = new StopColumns(compactAbove + transaction);
        visits = hasVisits ? new Visit[Stops.Capacity] : null;
        Clear();
    }

    /// <summary>The most customers that it can hold.</summary>
    public int Customers { get; }

    /// <summary>Every route has a slot below this. A slot with no customers is not a route.</summary>
    public int Slots { get; private set; }

    /// <summary>How often routes that were not touched have been moved.</summary>
    public int Compactions { get; private set; }

    /// <summary>The slots that this transaction has touched, with their headers from before it.</summary>
    public ReadOnlySpan<(int Index, RouteHeader Before)> Changes => journal.Changes;

    public void Clear()
    {
        journal.Commit();
        Array.Clear(Routes, 0, Slots);
        Array.Clear(blocks, 0, Slots);
        Slots = 0;
        free = 0;
        blockTop = firstBlock;
        BeginTransaction();
    }

    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<int> CustomersOf(int slot) => Stops.Site.AsSpan(Routes[slot].Start + 1, Routes[slot].Count);

    /// <summary>
    /// Those of a route's customers; empty in a problem without visits. Only a touched route's may be set.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public Span<Visit> VisitsOf(int slot) =>
        visits is null ? default : visits.AsSpan(Routes[slot].Start + 1, Routes[slot].Count);

    /// <summary>A route's sites, with its depot at both ends.</summary>
    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<int> PathOf(int slot) => Stops.Site.AsSpan(Routes[slot].Start, Routes[slot].Count + 2);

    [MethodImpl(Compile.Inline)]
    public bool IsTouched(int slot) => journal.IsChanged(slot);

    /// <summary>Makes a route safe to change.</summary>
    [MethodImpl(Compile.Inline)]
    public ref RouteHeader Touch(int slot)
    {
        if (journal.IsChanged(slot))
            return ref Routes[slot];
        ref var route = ref journal.Change(slot);
        CopyStops(route.Start, scratchTop, route.Count + 2);
        route.Start = scratchTop;
        scratchTop += route.Count + Headroom;
        return ref route;
    }

    /// <summary>
    /// Adds a route with totals of 0, and returns its slot. The caller then gives each leg by <see cref="SetLeg"/>.
    /// </summary>
    /// <param name="site">That of the home's depot.</param>
    [MethodImpl(Compile.Inline)]
    public int Add(Home home, int site, ReadOnlySpan<int> customers)
    {
        int slot = free > 0 ? freeSlots[--free] : Slots++;
        int start = scratchTop;
        journal.Change(slot) = new()
        {
            Start = start,
            Count = customers.Length,
            Home = home,
        };
        scratchTop += customers.Length + Headroom;
        SetStop(start, site);
        for (int i = 0; i < customers.Length; i++)
            SetStop(start + 1 + i, customers[i]);
        SetStop(start + 1 + customers.Length, site);
        return slot;
    }

    /// <summary>Sets the length from a stop of a touched route to the next.</summary>
    [MethodImpl(Compile.Inline)]
    public void SetLeg(in RouteHeader route, int stop, double length) => Stops.Leg[route.Start + stop] = (float)length;

    /// <summary>
    /// Puts a customer on a route, after its stop <paramref name="after"/>, between legs of the lengths given.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public ref RouteHeader Insert(int slot, int after, int customer, double inward, double onward)
    {
        ref var route = ref Touch(slot);
        int at = route.Start + after + 1;
        if (visits is not null)
            Array.Copy(visits, at, visits, at + 1, route.Count - after);
        InsertStop(ref route, after, customer, inward, onward);
        return ref route;
    }

    /// <summary>The same for a touched route, in a problem without visits.</summary>
    [MethodImpl(Compile.Inline)]
    public void InsertStop(ref RouteHeader route, int after, int customer, double inward, double onward)
    {
        int at = route.Start + after + 1;
        Stops.OpenGap<TMetric>(at, route.Count + 1 - after);
        SetStop(at, customer);
        SetLeg(route, after, inward);
        SetLeg(route, after + 1, onward);
        route.Count++;
    }

    /// <summary>
    /// Takes <paramref name="count"/> customers off a route, from its stop <paramref name="first"/> on.
    /// </summary>
    /// <param name="bridge">The length of the leg that closes the gap.</param>
    [MethodImpl(Compile.Inline)]
    public ref RouteHeader Remove(int slot, int first, int count, double bridge)
    {
        ref var route = ref Touch(slot);
        CopyStops(route.Start + first + count, route.Start + first, route.Count + 2 - first - count);
        SetLeg(route, first - 1, bridge);
        route.Count -= count;
        return ref route;
    }

    [MethodImpl(Compile.Inline)]
    public void Undo()
    {
        journal.Undo();
        free = freeAtStart;
        Slots = slotsAtStart;
        scratchTop = 0;
    }

    [MethodImpl(Compile.Hot)]
    public void Commit()
    {
        foreach (ref readonly var change in Changes)
        {
            if (Routes[change.Index].Count == 0)
                freeSlots[free++] = change.Index;
            else
                MoveToBlock(change.Index);
        }

        journal.Commit();
        BeginTransaction();
        if (blockTop > compactAbove)
            Compact();
    }

    [MethodImpl(Compile.Inline)]
    private void BeginTransaction()
    {
        freeAtStart = free;
        slotsAtStart = Slots;
        scratchTop = 0;
    }

    [MethodImpl(Compile.Inline)]
    private void SetStop(int at, int site) => Stops.Set<TMetric>(at, site, points[site]);

    [MethodImpl(Compile.Inline)]
    private void CopyStops(int from, int to, int count)
    {
        Stops.Copy<TMetric>(from, to, count);
        if (visits is not null)
            Array.Copy(visits, from, visits, to, count);
    }

    /// <summary>A route that has outgrown its block gets a new one, of whole copies.</summary>
    [MethodImpl(Compile.Inline)]
    private void MoveToBlock(int slot)
    {
        ref var route = ref Routes[slot];
        ref var block = ref blocks[slot];
        int stops = route.Count + 2;
        if (stops > block.Size)
        {
            block = (blockTop, (stops + StopColumns.Block - 1) & -StopColumns.Block);
            blockTop += block.Size;
        }

        CopyStops(route.Start, block.Start, stops);
        route.Start = block.Start;
    }

    /// <summary>Takes back the blocks that routes have outgrown, by way of the scratch end.</summary>
    private void Compact()
    {
        Array.Clear(blocks, 0, Slots);
        Compactions++;
        int parked = 0;
        foreach (ref var route in Routes.AsSpan(0, Slots))
        {
            if (route.Count == 0)
                continue;
            CopyStops(route.Start, parked, route.Count + 2);
            route.Start = parked;
            parked += route.Count + 2;
        }

        blockTop = firstBlock;
        for (int slot = 0; slot < Slots; slot++)
        {
            if (Routes[slot].Count > 0)
                MoveToBlock(slot);
        }
    }
}

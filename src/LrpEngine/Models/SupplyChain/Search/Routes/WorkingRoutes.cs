using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// The routes that a chain works on. Edits form a transaction that is committed or undone, and a route's figures hold
/// only after <see cref="Refresh"/>. No committed route breaks a limit: what does not fit stays in
/// <see cref="Orders"/>, at a price.
/// </summary>
internal sealed class WorkingRoutes<TMetric>(SupplyNetwork network, TMetric metric)
    where TMetric : struct, IMetric
{
    // A route is long from so many calls at stocks and so many visits. Windows rule most of a route out by themselves.
    private const int ManySources = 4;
    private const int ManyVisits = 40;
    private const int ManyVisitsWithWindows = 100;

    public readonly SupplyNetwork Network = network;
    public readonly Orders Orders = new(network);
    public readonly Journal<int> FreeVehicles = new(network.Kinds.Length);

    // Not readonly: the compiler would copy a generic struct for every call on it.
    public TMetric Metric = metric;

    public Blocks<RouteSummary> Blocks = new(0, 0);
    public Timing<TMetric> Timing = new(network, 0);
    public LotPool Lots = new(0);

    private readonly int manyVisits = network.HasWindows ? ManyVisitsWithWindows : ManyVisits;
    private Visit[] arena = [];

    // For each site, a bit for each slot whose committed route stops there.
    private ulong[] callers = [];

    // For each site, the slot that was last committed with a stop there, or -1.
    private readonly int[] lastCallers = new int[network.Sites.Length];

    /// <summary>How many words of 64 bits a set of slots takes.</summary>
    public int Words { get; private set; }

    /// <summary>Every route has a slot below this.</summary>
    public int Slots { get; private set; }

    /// <summary>Of the committed routes.</summary>
    public double Cost { get; private set; }

    /// <summary>What the open transaction adds to it.</summary>
    public double Change { get; private set; }

    /// <summary>Empties the plan and makes room. Only this allocates.</summary>
    public void Reset(RouteRoom room)
    {
        var (slots, longest, lots) = room;

        // The size decides which moves fit, so it must not depend on the units that this thread ran before.
        if (Blocks.Headers.Length != slots || Blocks.Stride != longest + 2)
            Blocks = new(slots, longest + 2);
        Array.Clear(Blocks.Headers);
        if (arena.Length < Blocks.ArenaSize)
        {
            arena = new Visit[Blocks.ArenaSize];
            Timing = new(Network, Blocks.ArenaSize);
        }
        if (Lots.Capacity != lots)
            Lots = new(lots);
        Lots.Clear();
        Words = SlotWord.CountFor(slots);
        if (callers.Length < Words * Network.Sites.Length)
            callers = new ulong[Words * Network.Sites.Length];
        Array.Clear(callers, 0, Words * Network.Sites.Length);
        Array.Fill(lastCallers, -1);
        Slots = 0;
        Cost = 0;
        Change = 0;
    }

    /// <summary>With both ends.</summary>
    [MethodImpl(Compile.Inline)]
    public Span<Visit> VisitsOf(int slot) => arena.AsSpan(Blocks.Starts[slot], Blocks.Headers[slot].Count + 2);

    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<int> SitesOf(int slot) =>
        Timing.Stops.Site.AsSpan(Blocks.Starts[slot] + 1, Blocks.Headers[slot].Count);

    /// <summary>A route's first visit to a site after some visit, but for its return; -1 if there is none.</summary>
    [MethodImpl(Compile.Inline)]
    public int NextCall(int slot, int site, int after = 0)
    {
        int count = Blocks.Headers[slot].Count - after;
        int between = RowKernel.IndexOf(Timing.Stops.Site, Blocks.Starts[slot] + after + 1, count, site);
        return between < 0 ? -1 : after + 1 + between;
    }

    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<ulong> CallersAt(int site) => callers.AsSpan(site * Words, Words);

    /// <summary>A route that calls at a site or did, without a look at all of them; -1 if none has.</summary>
    public int LastCallerAt(int site) => lastCallers[site];

    /// <summary>One of the committed routes that call at a site, at random; -1 if none does.</summary>
    [MethodImpl(Compile.Hot)]
    public int DrawCaller(int site, ref Rng random)
    {
        int words = Words;
        int chosen = -1;
        int seen = 0;
        for (int word = 0; word < words; word++)
        {
            foreach (int slot in new SlotWord(word, callers[site * words + word]))
            {
                seen++;
                if (seen == 1 || random.Below(seen) == 0)
                    chosen = slot;
            }
        }

        return chosen;
    }

    /// <summary>The first or the last visit of a route to a site that it calls at.</summary>
    [MethodImpl(Compile.Inline)]
    public int PositionOn(int slot, int site, ref Rng random)
    {
        bool takesFirst = Network.IsDeliveryOnly || random.CoinFlip();
        return 1 + (takesFirst ? SitesOf(slot).IndexOf(site) : SitesOf(slot).LastIndexOf(site));
    }

    /// <summary>Whether a route makes so many trips that a step should change only a stretch of it.</summary>
    [MethodImpl(Compile.Inline)]
    public bool IsLong(int slot) =>
        Blocks.Headers[slot].Count >= manyVisits && Blocks.Headers[slot].Sources >= ManySources;

    /// <summary>Whether a route may be changed, and has room for so many more visits.</summary>
    [MethodImpl(Compile.Inline)]
    public bool MayGrow(int slot, int visits) =>
        Blocks.MayTouch(slot) && Blocks.Headers[slot].Count + visits + 2 <= Blocks.Stride;

    /// <summary>Whether a route has room for a further visit, and its vehicle may stop at a site.</summary>
    [MethodImpl(Compile.Inline)]
    public bool MayAddCall(int slot, int site)
    {
        ref readonly var route = ref Blocks.Headers[slot];
        return route.Vehicle is { } vehicle && MayGrow(slot, 1) && vehicle.MayStop(site, route.Home);
    }

    /// <summary>The time of a leg. One without a road takes none, as its length rules it out already.</summary>
    [MethodImpl(Compile.Inline)]
    public double Travel(int from, int to, double length, VehicleKind vehicle)
    {
        if (TMetric.Axes > 0)
            return length * vehicle.Pace;
        if (Network.HasDurations)
        {
            double given = Metric.Time(from, to, length);
            if (!double.IsNaN(given))
                return given;
        }

        return length < Metric.Blocked ? length * vehicle.Pace : 0;
    }

    [MethodImpl(Compile.Inline)]
    public double Travel(int from, int to, VehicleKind vehicle) => Travel(from, to, Metric.Length(from, to), vehicle);

    /// <summary>Makes a route safe to change.</summary>
    [MethodImpl(Compile.Inline)]
    public Span<Visit> Touch(int slot)
    {
        if (!Blocks.IsTouched(slot))
            arena.AsSpan(Blocks.Move(slot), Blocks.Headers[slot].Count + 2).CopyTo(VisitsOf(slot));
        return VisitsOf(slot);
    }

    /// <summary>Starts a route without stops, and returns its slot; -1 if there is no room for one.</summary>
    [MethodImpl(Compile.Hot)]
    public int Open(int kind, int home)
    {
        int slot = 0;
        while (slot < Slots && Blocks.Headers[slot].Vehicle is not null)
            slot++;
        if (slot == Blocks.Headers.Length || !Blocks.MayTouch(slot))
            return -1;
        Slots = Math.Max(Slots, slot + 1);
        Touch(slot).Clear();
        Assign(slot, kind, home);
        return slot;
    }

    /// <summary>Gives a route another vehicle or base. The caller sees to it that a vehicle is free.</summary>
    [MethodImpl(Compile.Hot)]
    public void Assign(int slot, int kind, int home)
    {
        var visits = Touch(slot);
        ref var route = ref Blocks.Headers[slot];
        if (route.Vehicle is not null)
            FreeVehicles.Change(route.Kind)++;
        FreeVehicles.Change(kind)--;
        bool keepsLegs = route.Vehicle?.Pace == Network.Kinds[kind].Pace && route.Home == home;
        route.Vehicle = Network.Kinds[kind];
        route.Kind = kind;
        route.Home = home;
        visits[0].Site = home;
        visits[^1].Site = home;
        if (keepsLegs)
            return;
        for (int i = 0; i < visits.Length - 1; i++)
            Link(visits, i, route.Vehicle);
    }

    /// <summary>Puts a visit without cargo after another.</summary>
    [MethodImpl(Compile.Hot)]
    public void Insert(int slot, int after, int site)
    {
        Touch(slot);
        ref var route = ref Blocks.Headers[slot];
        route.Count++;
        if (Network.HasStock(site))
            route.Sources++;
        var visits = VisitsOf(slot);
        visits[(after + 1)..^1].CopyTo(visits[(after + 2)..]);
        visits[after + 1] = new() { Site = site };
        Link(visits, after, route.Vehicle);
        Link(visits, after + 1, route.Vehicle);
    }

    /// <summary>Takes out visits, whose lots become outstanding again.</summary>
    [MethodImpl(Compile.Hot)]
    public void Remove(int slot, int first, int count)
    {
        var visits = Touch(slot);
        ref var route = ref Blocks.Headers[slot];
        foreach (ref var visit in visits.Slice(first, count))
        {
            Release(ref visit);
            if (route.Sources > 0 && Network.HasStock(visit.Site))
                route.Sources--;
        }
        visits[(first + count)..].CopyTo(visits[first..]);
        route.Count -= count;
        Link(visits, first - 1, route.Vehicle);
    }

    /// <summary>Gives a route other visits, with their lots.</summary>
    [MethodImpl(Compile.Hot)]
    public void Rewrite(int slot, ReadOnlySpan<Visit> stops)
    {
        Touch(slot);
        ref var route = ref Blocks.Headers[slot];
        route.Count = stops.Length;
        route.Sources = 0;
        var visits = VisitsOf(slot);
        stops.CopyTo(visits[1..]);
        visits[^1] = new() { Site = route.Home };
        for (int i = 0; i <= stops.Length; i++)
            Link(visits, i, route.Vehicle);
        foreach (ref readonly var visit in stops)
            route.Sources += Network.HasStock(visit.Site) ? 1 : 0;
    }

    /// <summary>Adds a lot to a visit of a touched route.</summary>
    [MethodImpl(Compile.Inline)]
    public void Deliver(ref Visit visit, int demand, int stock, double quantity)
    {
        Orders.Take(demand, stock, quantity);
        visit.Unloaded += Cargo.Of(Network.Demands[demand], quantity);

        // Topping up is common, and would otherwise leave a visit with ever more slivers.
        ref readonly var head = ref Lots[visit.Lots];
        if (visit.Lots != LotPool.None && head.Demand == demand && head.Stock == stock)
        {
            Lots.Drop(visit.Lots);
            visit.Lots = head.Next;
            quantity += head.Quantity;
        }

        visit.Lots = Lots.Add(new(demand, stock, quantity, visit.Lots));
    }

    /// <summary>Makes all the lots of a visit outstanding again.</summary>
    [MethodImpl(Compile.Inline)]
    public void Release(ref Visit visit)
    {
        for (int index = visit.Lots; index != LotPool.None; index = Lots[index].Next)
        {
            Orders.Return(Lots[index]);
            Lots.Drop(index);
        }
        visit.Lots = LotPool.None;
        visit.Unloaded = default;
    }

    /// <summary>Brings a touched route's figures up to date. One without stops gives up its vehicle.</summary>
    [MethodImpl(Compile.Inline)]
    public void Refresh(int slot)
    {
        ref var route = ref Blocks.Headers[slot];
        if (route.Vehicle is null)
            return;
        Change -= route.Cost;
        if (route.Count > 0)
            Timing.Update(ref route, route.Vehicle, VisitsOf(slot), Blocks.Starts[slot], Lots);
        else
        {
            FreeVehicles.Change(route.Kind)++;
            route = default;
        }
        Change += route.Cost;
    }

    /// <summary>Whether every touched route keeps its limits.</summary>
    [MethodImpl(Compile.Hot)]
    public bool IsSound()
    {
        foreach (ref readonly var entry in Blocks.Changes)
        {
            ref readonly var route = ref Blocks.Headers[entry.Index];
            if (route.IsLate || route.IsOverloaded || route.Length >= Metric.Blocked)
                return false;
        }
        return true;
    }

    [MethodImpl(Compile.Hot)]
    public void Undo()
    {
        Blocks.Undo();
        Orders.Undo();
        FreeVehicles.Undo();
        Lots.Undo();
        Change = 0;
    }

    [MethodImpl(Compile.Hot)]
    public void Commit()
    {
        int[] sites = Timing.Stops.Site;
        for (int change = 0; change < Blocks.Changes.Length; change++)
        {
            ref readonly var entry = ref Blocks.Changes[change];
            int word = SlotWord.WordOf(entry.Index);
            ulong bit = SlotWord.BitOf(entry.Index);
            foreach (int site in sites.AsSpan(Blocks.FormerStart(change) + 1, entry.Before.Count))
                callers[site * Words + word] &= ~bit;
            foreach (int site in SitesOf(entry.Index))
            {
                callers[site * Words + word] |= bit;
                lastCallers[site] = entry.Index;
            }
            Cost += Blocks.Headers[entry.Index].Cost - entry.Before.Cost;
        }
        Blocks.Commit();
        Orders.Commit();
        FreeVehicles.Commit();
        Lots.Commit();
        Change = 0;
    }

    /// <summary>Measures the leg that leaves a visit.</summary>
    [MethodImpl(Compile.Inline)]
    private void Link(Span<Visit> visits, int from, VehicleKind? vehicle)
    {
        ref var visit = ref visits[from];
        visit.Length = Metric.Length(visit.Site, visits[from + 1].Site);
        if (vehicle is not null)
            visit.Travel = Travel(visit.Site, visits[from + 1].Site, visit.Length, vehicle);
    }
}

using System.Numerics;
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

    public Blocks<Rota> Blocks = new(0, 0);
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
    public void Reset(int slots, int longest, int lots)
    {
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
        Words = (slots + 63) / 64;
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
            for (ulong slots = callers[site * words + word]; slots != 0; slots &= slots - 1)
                chosen =
                    ++seen == 1 || random.Below(seen) == 0
                        ? (word << 6) + BitOperations.TrailingZeroCount(slots)
                        : chosen;
        }
        return chosen;
    }

    /// <summary>A visit of a route to a site that it calls at.</summary>
    [MethodImpl(Compile.Inline)]
    public int PositionOn(int slot, int site, ref Rng random) =>
        1
        + (
            Network.IsDeliveryOnly || random.Chance(0.5) ? SitesOf(slot).IndexOf(site) : SitesOf(slot).LastIndexOf(site)
        );

    /// <summary>Whether a route makes so many trips that a step should change only a stretch of it.</summary>
    [MethodImpl(Compile.Inline)]
    public bool IsLong(int slot) =>
        Blocks.Headers[slot].Count >= manyVisits && Blocks.Headers[slot].Sources >= ManySources;

    /// <summary>Whether a route may be changed, and has room for so many more visits.</summary>
    [MethodImpl(Compile.Inline)]
    public bool MayGrow(int slot, int visits) =>
        Blocks.MayTouch(slot) && Blocks.Headers[slot].Count + visits + 2 <= Blocks.Stride;

    [MethodImpl(Compile.Inline)]
    public double Travel(int from, int to, double length, VehicleKind vehicle) =>
        TMetric.Axes > 0 ? length * vehicle.Pace
        : Network.HasDurations && Metric.Time(from, to, length) is var given && !double.IsNaN(given) ? given
        : length < Metric.Blocked ? length * vehicle.Pace
        : 0;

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
        ref var rota = ref Blocks.Headers[slot];
        if (rota.Vehicle is not null)
            FreeVehicles.Change(rota.Kind)++;
        FreeVehicles.Change(kind)--;
        bool keepsLegs = rota.Vehicle?.Pace == Network.Kinds[kind].Pace && rota.Home == home;
        (rota.Vehicle, rota.Kind, rota.Home, visits[0].Site, visits[^1].Site) = (
            Network.Kinds[kind],
            kind,
            home,
            home,
            home
        );
        for (int i = 0; i < visits.Length - 1 && !keepsLegs; i++)
            Link(visits, i, rota.Vehicle);
    }

    /// <summary>Puts a visit without cargo after another.</summary>
    [MethodImpl(Compile.Hot)]
    public void Insert(int slot, int after, int site)
    {
        Touch(slot);
        ref var rota = ref Blocks.Headers[slot];
        rota.Count = rota.Count + 1;
        rota.Sources = rota.Sources + (Network.HasStock(site) ? 1 : 0);
        var visits = VisitsOf(slot);
        visits[(after + 1)..^1].CopyTo(visits[(after + 2)..]);
        visits[after + 1] = new() { Site = site };
        Link(visits, after, rota.Vehicle);
        Link(visits, after + 1, rota.Vehicle);
    }

    /// <summary>Takes out visits, whose lots become outstanding again.</summary>
    [MethodImpl(Compile.Hot)]
    public void Remove(int slot, int first, int count)
    {
        var visits = Touch(slot);
        ref var rota = ref Blocks.Headers[slot];
        foreach (ref var visit in visits.Slice(first, count))
        {
            Release(ref visit);
            if (rota.Sources > 0 && Network.HasStock(visit.Site))
                rota.Sources--;
        }
        visits[(first + count)..].CopyTo(visits[first..]);
        rota.Count -= count;
        Link(visits, first - 1, rota.Vehicle);
    }

    /// <summary>Gives a route other visits, with their lots.</summary>
    [MethodImpl(Compile.Hot)]
    public void Rewrite(int slot, ReadOnlySpan<Visit> stops)
    {
        Touch(slot);
        ref var rota = ref Blocks.Headers[slot];
        rota.Count = stops.Length;
        rota.Sources = 0;
        var visits = VisitsOf(slot);
        stops.CopyTo(visits[1..]);
        visits[^1] = new() { Site = rota.Home };
        for (int i = 0; i <= stops.Length; i++)
            Link(visits, i, rota.Vehicle);
        foreach (ref readonly var visit in stops)
            rota.Sources += Network.HasStock(visit.Site) ? 1 : 0;
    }

    /// <summary>Adds a lot to a visit of a touched route.</summary>
    [MethodImpl(Compile.Inline)]
    public void Deliver(ref Visit visit, int demand, int stock, double quantity)
    {
        Orders.Take(demand, stock, quantity);
        visit.Unloaded += Cargo.Of(Network.Demands[demand], quantity);

        // Topping up is common, and would otherwise leave a visit with ever more slivers.
        if (visit.Lots != LotPool.None && Lots[visit.Lots] is var head && head.Demand == demand && head.Stock == stock)
        {
            Lots.Drop(visit.Lots);
            visit.Lots = head.Next;
            quantity = quantity + head.Quantity;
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
        ref var rota = ref Blocks.Headers[slot];
        if (rota.Vehicle is null)
            return;
        Change -= rota.Cost;
        if (rota.Count > 0)
            Timing.Update(ref rota, rota.Vehicle, VisitsOf(slot), Blocks.Starts[slot], Lots);
        else
        {
            FreeVehicles.Change(rota.Kind)++;
            rota = default;
        }
        Change += rota.Cost;
    }

    /// <summary>Whether every touched route keeps its limits.</summary>
    [MethodImpl(Compile.Hot)]
    public bool IsSound()
    {
        foreach (ref readonly var entry in Blocks.Changes)
        {
            ref readonly var rota = ref Blocks.Headers[entry.Index];
            if (rota.IsLate || rota.IsOverloaded || rota.Length >= Metric.Blocked)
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
            int word = entry.Index >> 6;
            ulong bit = 1UL << entry.Index;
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

    [MethodImpl(Compile.Inline)]
    private void Link(Span<Visit> visits, int from, VehicleKind? vehicle)
    {
        ref var visit = ref visits[from];
        visit.Length = Metric.Length(visit.Site, visits[from + 1].Site);
        if (vehicle is not null)
            visit.Travel = Travel(visit.Site, visits[from + 1].Site, visit.Length, vehicle);
    }
}

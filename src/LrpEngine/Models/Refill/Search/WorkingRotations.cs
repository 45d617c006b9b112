using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.Refill.Search;

/// <summary>A rotation's totals. Stop 0 and stop <see cref="Count"/> + 1 are its ends.</summary>
internal struct RotationHeader
{
    public int Count;
    public int OverloadedTrips;
    public bool IsTour;
    public double MaxDuration;
    public double Length;
    public double Duration;
    public double UseCost;
    public double Overload;

    public readonly bool IsIdle => IsTour && Count == 0;
}

internal record struct FacilityUse(int Calls, double Load);

/// <summary>
/// The rotations that a chain works on, and what each edit costs. Edits form a transaction that is committed or undone.
/// Loads, durations and blocked legs may break their limits at a penalty.
/// </summary>
internal sealed class WorkingRotations<TMetric>(RefillNetwork network, TMetric metric)
    where TMetric : struct, IMetric
{
    public const int Nowhere = -1;

    public readonly RefillNetwork Network = network;
    public readonly Journal<FacilityUse> Uses = new(network.Facilities.Length);

    /// <summary>
    /// Each customer's slot as of the last commit, or <see cref="Nowhere"/> outside this chain's region.
    /// </summary>
    public readonly int[] SlotOf = new int[network.Customers];

    // Not readonly: the compiler would copy a generic struct for every call on it.
    public TMetric Metric = metric;

    public Blocks<RotationHeader> Blocks = new(0, 0);
    public StopColumns Stops = new(0);

    /// <summary>For each leg, the load that still fits on its trip, for screening.</summary>
    public float[] Room = [];

    public Penalty Overload;
    public Penalty Overtime;
    public Penalty Overdraw;

    // For each site, the last transaction that changed a trip which it starts or ends.
    private readonly long[] changedIn = new long[network.Points.Length];
    private readonly bool isTimed = network.IsTimed;
    private Scales scales = network.Scales;
    private FacilityShare[] shares = [];
    private long transaction = 1;
    private int faults;

    /// <summary>Of the committed rotations and their facilities, without penalties.</summary>
    public double Cost { get; private set; }

    /// <summary>What the open transaction adds to cost and penalties.</summary>
    public double Change { get; private set; }

    public bool IsFeasible => faults == 0;

    /// <summary>Loads a plan, with empty tours for some of its spare vehicles. Only this allocates.</summary>
    public void Load(RefillPlan plan, int slots, int longest, double penaltyFactor)
    {
        // The size decides which moves fit, so it must not depend on the units that this thread ran before.
        if (Blocks.Headers.Length != slots || Blocks.Stride != longest + 2)
            Blocks = new(slots, longest + 2);
        if (Stops.Capacity < Blocks.ArenaSize)
        {
            Stops = new(Blocks.ArenaSize);
            Room = new float[Blocks.ArenaSize + 32];
        }
        shares = plan.Facilities;
        scales = Network.Scales.Stiffened(penaltyFactor);
        faults = 0;
        Cost = Network.BaseCost;
        Overload = new(scales.PerLoad);
        Overtime = new(scales.PerTime);
        Overdraw = new(scales.PerLoad);
        Array.Fill(SlotOf, Nowhere);
        Array.Clear(Blocks.Headers);
        Uses.Values.Clear();
        for (int slot = 0; slot < slots; slot++)
        {
            var rotation = slot < plan.Rotations.Length ? plan.Rotations[slot] : Rotation.Tour(Network, []);
            Blocks.Move(slot);
            int start = Blocks.Starts[slot];
            ref var header = ref Blocks.Headers[slot];
            header.IsTour = rotation.Place is null;
            header.MaxDuration = rotation.MaxDuration;
            header.Duration = Network.ServiceTime[rotation.From];
            Stops.Set<TMetric>(start, rotation.From, Network.Points[rotation.From]);
            Stops.Set<TMetric>(start + 1, rotation.To, Network.Points[rotation.To]);
            Drive(ref header, start, start + 1, 1);
            Book(ref header, start, start + 1, 1);
            Splice(slot, 1, 0, rotation.Stops);
            Commit();
        }
    }

    /// <summary>With both ends.</summary>
    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<int> SitesOf(int slot) =>
        Stops.Site.AsSpan(Blocks.Starts[slot], Blocks.Headers[slot].Count + 2);

    /// <summary>Whether a rotation may be changed, and has room for so many more stops.</summary>
    [MethodImpl(Compile.Inline)]
    public bool MayGrow(int slot, int stops) =>
        Blocks.MayTouch(slot) && Blocks.Headers[slot].Count + stops + 2 <= Blocks.Stride;

    /// <summary>Whether this transaction has changed a trip that a customer starts or ends.</summary>
    [MethodImpl(Compile.Inline)]
    public bool IsChanged(int site) => changedIn[site] == transaction;

    /// <summary>
    /// The loading at or before a position, and the demand between the two, that position's included.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public (int Position, double Load) LoadingBefore(ReadOnlySpan<int> sites, int position)
    {
        double load = 0;
        for (; !Network.IsLoading(sites[position]); position--)
            load += Network.Demand[sites[position]];
        return (position, load);
    }

    /// <summary>The loading or the end at or after a position, and the demand from that position to it.</summary>
    [MethodImpl(Compile.Inline)]
    public (int Position, double Load) LoadingAfter(ReadOnlySpan<int> sites, int position)
    {
        double load = 0;
        for (; !Network.IsLoading(sites[position]); position++)
            load += Network.Demand[sites[position]];
        return (position, load);
    }

    [MethodImpl(Compile.Inline)]
    public double LoadPenalty(double load) => Overload.Weight * double.MaxNative(load - Network.Capacity, 0);

    /// <summary>What a rotation's length and duration cost, with their penalties.</summary>
    [MethodImpl(Compile.Inline)]
    public double PriceOfDriving(double length, double duration, double maxDuration)
    {
        double blocked = TMetric.Axes == 0 ? Penalty.BlockedLegs(length, Metric.Blocked) : 0;
        return Network.PerLength * (TMetric.Axes == 0 ? length - blocked * Metric.Blocked : length)
            + scales.PerBlockedLeg * blocked
            + Overtime.Weight * double.MaxNative(duration - maxDuration, 0);
    }

    /// <summary>What more calls at a facility, and more load from it, add in opening cost and penalty.</summary>
    [MethodImpl(Compile.Inline)]
    public double FacilityChange(int site, int calls, double load)
    {
        var use = Uses[site - Network.Depot];
        var share = shares[site - Network.Depot];
        return share.OpeningCost * (Math.Sign(use.Calls + calls) - Math.Sign(use.Calls))
            + Overdraw.Weight
                * (
                    double.MaxNative(use.Load + load - share.Capacity, 0)
                    - double.MaxNative(use.Load - share.Capacity, 0)
                );
    }

    /// <summary>
    /// Replaces <paramref name="count"/> stops, from position <paramref name="first"/> on. The new ones may not lie in
    /// the arena.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Splice(int slot, int first, int count, ReadOnlySpan<int> sites)
    {
        ref var header = ref Blocks.Headers[slot];
        if (!Blocks.IsTouched(slot) && Blocks.Move(slot) is var old)
            Shift(old, Blocks.Starts[slot], header.Count + 2);
        int[] stops = Stops.Site;
        int start = Blocks.Starts[slot];
        int before = start + first - 1;
        int after = before + count + 1;
        int from = before;
        int to = after;
        int grown = sites.Length - count;
        while (!Network.IsLoading(stops[from]))
            from--;
        while (!Network.IsLoading(stops[to]))
            to++;
        Change -= Price(header);
        Book(ref header, from, to, -1);
        Drive(ref header, before, after, -1);
        if (grown != 0)
            Shift(after, after + grown, start + header.Count + 2 - after);
        for (int i = 0; i < sites.Length; i++)
            Stops.Set<TMetric>(before + 1 + i, sites[i], Network.Points[sites[i]]);
        header.Count += grown;
        Drive(ref header, before, after + grown, 1);
        Book(ref header, from, to + grown, 1);
        Change += Price(header);
    }

    [MethodImpl(Compile.Hot)]
    public void Undo()
    {
        Blocks.Undo();
        Uses.Undo();
        Change = 0;
        transaction = transaction + 1;
    }

    [MethodImpl(Compile.Hot)]
    public void Commit()
    {
        foreach (ref readonly var entry in Blocks.Changes)
        {
            Tally(entry.Before, -1);
            Tally(Blocks.Headers[entry.Index], 1);
            foreach (int site in SitesOf(entry.Index))
            {
                if (!Network.IsLoading(site))
                    SlotOf[site] = entry.Index;
            }
        }
        foreach (var (facility, before) in Uses.Changes)
        {
            var now = Uses[facility];
            var share = shares[facility];
            Cost += share.OpeningCost * (Math.Sign(now.Calls) - Math.Sign(before.Calls));
            faults += (now.Load > share.Capacity ? 1 : 0) - (before.Load > share.Capacity ? 1 : 0);
        }
        Blocks.Commit();
        Uses.Commit();
        Change = 0;
        transaction = transaction + 1;
    }

    /// <summary>Moves each penalty by whether its limit is broken just now.</summary>
    [MethodImpl(Compile.Hot)]
    public void AdaptPenalties()
    {
        bool overloaded = false;
        bool late = false;
        bool overdrawn = false;
        foreach (ref readonly var header in Blocks.Headers.AsSpan(0, faults > 0 ? Blocks.Headers.Length : 0))
        {
            overloaded = overloaded || header.OverloadedTrips > 0;
            late = late || (!header.IsIdle && header.Duration > header.MaxDuration);
        }
        for (int i = 0; i < shares.Length && faults > 0; i++)
            overdrawn |= Uses[i].Load > shares[i].Capacity;
        Overload.Adapt(overloaded, scales.LeastPerLoad);
        Overtime.Adapt(late, Penalty.Idle * scales.PerTime);
        Overdraw.Adapt(overdrawn, Penalty.Idle * scales.PerLoad);
    }

    [MethodImpl(Compile.Inline)]
    private double Price(in RotationHeader header) =>
        header.IsIdle
            ? 0
            : (header.IsTour ? Network.FixedCost : 0)
                + header.UseCost
                + PriceOfDriving(header.Length, header.Duration, header.MaxDuration)
                + Overload.Weight * header.Overload;

    [MethodImpl(Compile.Inline)]
    private void Tally(in RotationHeader header, int sign)
    {
        if (header.IsIdle)
            return;
        Cost += sign * ((header.IsTour ? Network.FixedCost : 0) + header.UseCost + Network.PerLength * header.Length);
        bool isBlocked = TMetric.Axes == 0 && Penalty.BlockedLegs(header.Length, Metric.Blocked) > 0;
        faults += header.OverloadedTrips > 0 || header.Duration > header.MaxDuration || isBlocked ? sign : 0;
    }

    /// <summary>Counts in, or out, the legs between two places of the arena and the stops between them.</summary>
    [MethodImpl(Compile.Inline)]
    private void Drive(ref RotationHeader header, int from, int to, int sign)
    {
        int[] stops = Stops.Site;
        double length = 0;
        double duration = 0;
        double useCost = 0;
        for (int i = from; i < to; i++)
        {
            double leg = Metric.Length(stops[i], stops[i + 1]);
            Stops.Leg[i] = (float)leg;
            length = length + leg;
            if (isTimed)
                duration += Metric.Time(stops[i], stops[i + 1], leg) + (i > from ? Network.ServiceTime[stops[i]] : 0);
            if (i > from)
                useCost += Network.UseCost[stops[i]];
        }
        header.Length = header.Length + sign * length;
        header.Duration = header.Duration + sign * duration;
        header.UseCost = header.UseCost + sign * useCost;
    }

    /// <summary>Counts in, or out, the loads of the trips between two loadings.</summary>
    [MethodImpl(Compile.Hot)]
    private void Book(ref RotationHeader header, int from, int to, int sign)
    {
        var stops = Stops.Site;
        var demand = Network.Demand;
        int customers = Network.Customers;
        for (int end; from < to; from = end)
        {
            double load = 0;
            for (end = from + 1; stops[end] < customers; end++)
                load += demand[stops[end]];
            if (load > Network.Capacity)
            {
                header.OverloadedTrips += sign;
                header.Overload = header.OverloadedTrips == 0 ? 0 : header.Overload + sign * (load - Network.Capacity);
            }
            Change += FacilityChange(stops[from], sign, sign * load);
            ref var use = ref Uses.Change(stops[from] - customers);
            use = use.Calls + sign == 0 ? default : new(use.Calls + sign, use.Load + sign * load);
            if (sign < 0)
                continue;
            float room = (float)(Network.Capacity - load);
            for (int leg = from; leg < end; leg++)
                Room[leg] = room;
            changedIn[stops[from + 1]] = changedIn[stops[end - 1]] = transaction;
        }
    }

    [MethodImpl(Compile.Inline)]
    private void Shift(int from, int to, int count)
    {
        Stops.Move<TMetric>(from, to, count);
        Room.AsSpan(from, count).CopyTo(Room.AsSpan(to));
    }
}

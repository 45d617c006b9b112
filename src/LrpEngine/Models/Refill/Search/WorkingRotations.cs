using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.Refill.Search;

/// <summary>Where a trip starts or ends, and the demand between there and some position of the trip.</summary>
internal readonly record struct TripEnd(int Position, double Load);

/// <summary>
/// The rotations that a chain works on, and what each edit costs. Edits form a transaction that is committed or undone.
/// Loads, durations and blocked legs may break their limits at a penalty.
/// </summary>
internal sealed class WorkingRotations<TMetric>(RefillNetwork network, TMetric metric)
    where TMetric : struct, IMetric
{
    public const int Nowhere = -1;

    // The scan reads whole vectors, and so may read this far past the last leg.
    private const int ScanOverrun = 32;

    public readonly RefillNetwork Network = network;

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

    // For the depot and then each facility.
    private readonly Journal<FacilityUse> uses = new(network.Facilities.Length);

    // For each site, the last transaction that changed a trip which it starts or ends.
    private readonly long[] changedIn = new long[network.Points.Length];
    private readonly bool isTimed = network.IsTimed;
    private Scales scales = network.Scales;
    private FacilityShare[] shares = [];
    private long transaction = 1;

    // For what a facility hands out beyond its capacity.
    private Penalty overdraw;

    // How many committed rotations and facilities break a limit.
    private int faults;

    /// <summary>Of the committed rotations and their facilities, without penalties.</summary>
    public double Cost { get; private set; }

    /// <summary>What the open transaction adds to cost and penalties.</summary>
    public double Change { get; private set; }

    public bool IsFeasible => faults == 0;

    /// <summary>Loads a plan, with empty tours for some of its spare vehicles. Only this allocates.</summary>
    public void Load(RefillPlan plan, int slots, int mostStops, double penaltyFactor)
    {
        // The size decides which moves fit, so it must not depend on the units that this thread ran before.
        if (Blocks.Headers.Length != slots || Blocks.Stride != mostStops + 2)
            Blocks = new(slots, mostStops + 2);
        if (Stops.Capacity < Blocks.ArenaSize)
        {
            Stops = new(Blocks.ArenaSize);
            Room = new float[Blocks.ArenaSize + ScanOverrun];
        }
        shares = plan.Facilities;
        scales = Network.Scales.Stiffened(penaltyFactor);
        faults = 0;
        Cost = Network.BaseCost;
        Overload = new(scales.PerLoad);
        Overtime = new(scales.PerTime);
        overdraw = new(scales.PerLoad);
        Array.Fill(SlotOf, Nowhere);
        Array.Clear(Blocks.Headers);
        uses.Values.Clear();
        for (int slot = 0; slot < slots; slot++)
            LoadSlot(slot, slot < plan.Rotations.Length ? plan.Rotations[slot] : Rotation.Tour(Network, []));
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
    public TripEnd LoadingBefore(ReadOnlySpan<int> sites, int position)
    {
        double load = 0;
        while (!Network.IsLoading(sites[position]))
        {
            load += Network.Demand[sites[position]];
            position--;
        }

        return new(position, load);
    }

    /// <summary>The loading or the end at or after a position, and the demand from that position to it.</summary>
    [MethodImpl(Compile.Inline)]
    public TripEnd LoadingAfter(ReadOnlySpan<int> sites, int position)
    {
        double load = 0;
        while (!Network.IsLoading(sites[position]))
        {
            load += Network.Demand[sites[position]];
            position++;
        }

        return new(position, load);
    }

    [MethodImpl(Compile.Inline)]
    public double LoadPenalty(double load) => Overload.Weight * double.MaxNative(load - Network.Capacity, 0);

    /// <summary>What a rotation's length and duration cost, with their penalties.</summary>
    [MethodImpl(Compile.Inline)]
    public double PriceOfDriving(double length, double duration, double maxDuration)
    {
        double blocked = BlockedLegs(length);
        double driven = TMetric.Axes == 0 ? length - blocked * Metric.Blocked : length;
        double overtime = double.MaxNative(duration - maxDuration, 0);
        return Network.PerLength * driven + scales.PerBlockedLeg * blocked + Overtime.Weight * overtime;
    }

    /// <summary>What more calls at a facility, and more load from it, add in opening cost and penalty.</summary>
    [MethodImpl(Compile.Inline)]
    public double FacilityChange(int site, int calls, double load)
    {
        var use = uses[site - Network.Depot];
        var share = shares[site - Network.Depot];
        int opened = Math.Sign(use.Calls + calls) - Math.Sign(use.Calls);
        double excessBefore = double.MaxNative(use.Load - share.Capacity, 0);
        double excessAfter = double.MaxNative(use.Load + load - share.Capacity, 0);
        return share.OpeningCost * opened + overdraw.Weight * (excessAfter - excessBefore);
    }

    /// <summary>
    /// Replaces <paramref name="count"/> stops, from position <paramref name="first"/> on. The new ones may not lie in
    /// the arena.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Splice(int slot, int first, int count, ReadOnlySpan<int> sites)
    {
        ref var header = ref Blocks.Headers[slot];
        if (!Blocks.IsTouched(slot))
        {
            int formerStart = Blocks.Move(slot);
            Shift(formerStart, Blocks.Starts[slot], header.Count + 2);
        }

        // Places in the arena: the two stops around the edit, and the loadings around those.
        int start = Blocks.Starts[slot];
        int before = start + first - 1;
        int after = before + count + 1;
        int tripsStart = RunKernel.Start(Stops.Site, before, Network.Customers);
        int tripsEnd = RunKernel.End(Stops.Site, after, Network.Customers);

        Change -= Price(header);
        CountTrips(ref header, tripsStart, tripsEnd, -1);
        CountLegs(ref header, before, after, -1);

        int grown = sites.Length - count;
        if (grown != 0)
            Shift(after, after + grown, start + header.Count + 2 - after);
        for (int i = 0; i < sites.Length; i++)
            Stops.Set<TMetric>(before + 1 + i, sites[i], Network.Points[sites[i]]);
        header.Count += grown;

        CountLegs(ref header, before, after + grown, 1);
        CountTrips(ref header, tripsStart, tripsEnd + grown, 1);
        Change += Price(header);
    }

    [MethodImpl(Compile.Hot)]
    public void Undo()
    {
        Blocks.Undo();
        uses.Undo();
        Change = 0;
        transaction++;
    }

    [MethodImpl(Compile.Hot)]
    public void Commit()
    {
        foreach (ref readonly var change in Blocks.Changes)
            CommitRotation(change.Index, change.Before);
        foreach (ref readonly var change in uses.Changes)
            CommitFacility(change.Index, change.Before);
        Blocks.Commit();
        uses.Commit();
        Change = 0;
        transaction++;
    }

    /// <summary>Moves each penalty by whether its limit is broken just now.</summary>
    [MethodImpl(Compile.Hot)]
    public void AdaptPenalties()
    {
        bool overloaded = false;
        bool late = false;
        bool overdrawn = false;
        if (faults > 0)
        {
            foreach (ref readonly var header in Blocks.Headers.AsSpan())
            {
                overloaded |= header.OverloadedTrips > 0;
                late |= !header.IsIdle && header.IsLate;
            }

            for (int i = 0; i < shares.Length; i++)
                overdrawn |= uses[i].Load > shares[i].Capacity;
        }

        Overload.Adapt(overloaded, scales.LeastPerLoad);
        Overtime.Adapt(late, Penalty.Idle * scales.PerTime);
        overdraw.Adapt(overdrawn, Penalty.Idle * scales.PerLoad);
    }

    /// <summary>Lays out the two ends, and then splices the stops in like any other edit.</summary>
    private void LoadSlot(int slot, Rotation rotation)
    {
        Blocks.Move(slot);
        int start = Blocks.Starts[slot];
        ref var header = ref Blocks.Headers[slot];
        header.IsTour = rotation.IsTour;
        header.MaxDuration = rotation.MaxDuration;
        header.Duration = Network.ServiceTime[rotation.From];
        Stops.Set<TMetric>(start, rotation.From, Network.Points[rotation.From]);
        Stops.Set<TMetric>(start + 1, rotation.To, Network.Points[rotation.To]);
        CountLegs(ref header, start, start + 1, 1);
        CountTrips(ref header, start, start + 1, 1);
        Splice(slot, 1, 0, rotation.Stops);
        Commit();
    }

    [MethodImpl(Compile.Inline)]
    private void CommitRotation(int slot, in RotationHeader before)
    {
        Tally(before, -1);
        Tally(Blocks.Headers[slot], 1);
        foreach (int site in SitesOf(slot))
        {
            if (!Network.IsLoading(site))
                SlotOf[site] = slot;
        }
    }

    [MethodImpl(Compile.Inline)]
    private void CommitFacility(int facility, FacilityUse before)
    {
        var now = uses[facility];
        var share = shares[facility];
        Cost += share.OpeningCost * (Math.Sign(now.Calls) - Math.Sign(before.Calls));
        if (before.Load > share.Capacity)
            faults--;
        if (now.Load > share.Capacity)
            faults++;
    }

    /// <summary>Only a metric without axes, which is a table, has legs that cannot be driven.</summary>
    [MethodImpl(Compile.Inline)]
    private double BlockedLegs(double length) => TMetric.Axes == 0 ? Penalty.BlockedLegs(length, Metric.Blocked) : 0;

    [MethodImpl(Compile.Inline)]
    private double FixedCosts(in RotationHeader header) => (header.IsTour ? Network.FixedCost : 0) + header.UseCost;

    /// <summary>With its penalties.</summary>
    [MethodImpl(Compile.Inline)]
    private double Price(in RotationHeader header)
    {
        if (header.IsIdle)
            return 0;
        double driving = PriceOfDriving(header.Length, header.Duration, header.MaxDuration);
        return FixedCosts(header) + driving + Overload.Weight * header.Overload;
    }

    /// <summary>Counts a rotation in, or out, of the committed cost and faults.</summary>
    [MethodImpl(Compile.Inline)]
    private void Tally(in RotationHeader header, int sign)
    {
        if (header.IsIdle)
            return;
        Cost += sign * (FixedCosts(header) + Network.PerLength * header.Length);
        if (header.OverloadedTrips > 0 || header.IsLate || BlockedLegs(header.Length) > 0)
            faults += sign;
    }

    /// <summary>Counts in, or out, the legs between two places of the arena and the stops between them.</summary>
    [MethodImpl(Compile.Inline)]
    private void CountLegs(ref RotationHeader header, int from, int to, int sign)
    {
        int[] stops = Stops.Site;
        double length = 0;
        double duration = 0;
        double useCost = 0;
        for (int i = from; i < to; i++)
        {
            bool isBetween = i > from;
            double leg = Metric.Length(stops[i], stops[i + 1]);
            Stops.Leg[i] = (float)leg;
            length += leg;
            if (isTimed)
                duration += Metric.Time(stops[i], stops[i + 1], leg) + (isBetween ? Network.ServiceTime[stops[i]] : 0);
            if (isBetween)
                useCost += Network.UseCost[stops[i]];
        }

        header.Length += sign * length;
        header.Duration += sign * duration;
        header.UseCost += sign * useCost;
    }

    /// <summary>Counts in, or out, the loads of the trips between two loadings.</summary>
    [MethodImpl(Compile.Hot)]
    private void CountTrips(ref RotationHeader header, int from, int to, int sign)
    {
        int[] stops = Stops.Site;
        double[] demand = Network.Demand;
        int customers = Network.Customers;
        while (from < to)
        {
            var (end, load) = RunKernel.Total(stops, from + 1, customers, demand);
            CountOverload(ref header, load, sign);
            CountCall(stops[from], load, sign);
            if (sign > 0)
                NoteNewTrip(from, end, load);
            from = end;
        }
    }

    [MethodImpl(Compile.Inline)]
    private void CountOverload(ref RotationHeader header, double load, int sign)
    {
        if (load <= Network.Capacity)
            return;
        header.OverloadedTrips += sign;

        // Back to exactly nothing, so that no rounding stays behind.
        header.Overload = header.OverloadedTrips == 0 ? 0 : header.Overload + sign * (load - Network.Capacity);
    }

    [MethodImpl(Compile.Inline)]
    private void CountCall(int site, double load, int sign)
    {
        Change += FacilityChange(site, sign, sign * load);
        ref var use = ref uses.Change(site - Network.Depot);
        int calls = use.Calls + sign;
        use = calls == 0 ? default : new(calls, use.Load + sign * load);
    }

    /// <summary>Gives a trip's legs their room, and marks its first and last stops as changed.</summary>
    [MethodImpl(Compile.Inline)]
    private void NoteNewTrip(int from, int to, double load)
    {
        RunKernel.Fill(Room, from, to - from, (float)(Network.Capacity - load));
        changedIn[Stops.Site[from + 1]] = transaction;
        changedIn[Stops.Site[to - 1]] = transaction;
    }

    [MethodImpl(Compile.Inline)]
    private void Shift(int from, int to, int count)
    {
        Stops.Move<TMetric>(from, to, count);
        Room.AsSpan(from, count).CopyTo(Room.AsSpan(to));
    }

    private readonly record struct FacilityUse(int Calls, double Load);
}

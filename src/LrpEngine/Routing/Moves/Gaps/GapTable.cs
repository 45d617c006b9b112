using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Rules.Days;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Moves.Gaps;

/// <summary>
/// Keeps the <see cref="GapColumns"/> of a store's routes. A route's are filled when it is first scanned after a
/// change. They lie where its stops do, so those of a committed route outlast a transaction that is undone.
/// </summary>
internal sealed partial class GapTable<TMetric>
    where TMetric : struct, IMetric
{
    public readonly GapColumns Columns;

    private readonly Network network;
    private readonly DayWalk<TMetric> walk;
    private readonly DayTerms terms;
    private readonly RouteStore<TMetric> store;

    // For each slot, one for its committed route and one for that of the open transaction.
    private readonly GapHeader[] headers;

    // The ends of the gaps of the route at hand, and the places among them at which a trip is loaded.
    private readonly Halt[] halts;
    private readonly int[] loadings;
    private int haltCount;
    private int compactions;

    // Not readonly: the compiler would copy a generic struct for every call on it.
    private TMetric metric;

    public GapTable(Network network, DayWalk<TMetric> walk, TMetric metric, RouteStore<TMetric> store)
    {
        this.network = network;
        this.walk = walk;
        this.metric = metric;
        this.store = store;
        terms = walk.Terms;
        Columns = new(terms, store.Stops);
        headers = new GapHeader[2 * store.Routes.Length];
        halts = new Halt[Columns.Stride * (store.Customers + 2)];
        CanSplice =
            terms.HasTimes && !(terms.HasCargo || terms.HasReadyTimes || terms.HasOpenRoutes || terms.LimitsDistance);
        loadings = new int[store.Customers + 2];
    }

    /// <summary>The gaps of a route that has a customer.</summary>
    public ref readonly GapHeader this[int slot]
    {
        [MethodImpl(Compile.Inline)]
        get
        {
            ref var header = ref headers[2 * slot + (store.IsTouched(slot) ? 1 : 0)];
            if (!header.IsFresh)
                Fill(slot, ref header);
            return ref header;
        }
    }

    /// <summary>To be called at each edit of a route.</summary>
    [MethodImpl(Compile.Inline)]
    public void ForgetEdited(int slot) => headers[2 * slot + 1].IsFresh = false;

    /// <summary>To be called for each route that a commit keeps.</summary>
    [MethodImpl(Compile.Inline)]
    public void ForgetCommitted(int slot) => headers[2 * slot].IsFresh = false;

    /// <summary>To be called after each commit, which may have moved all routes.</summary>
    [MethodImpl(Compile.Inline)]
    public void ForgetMoved()
    {
        if (compactions == store.Compactions)
            return;
        compactions = store.Compactions;
        Array.Clear(headers);
    }

    /// <summary>What a gap of a route's last scan means.</summary>
    [MethodImpl(Compile.Inline)]
    public GapPlace PlaceOf(int slot, int gap) =>
        terms.HasTrips ? Columns.Places[this[slot].First + gap] : new(gap, TripPlace.Follows);

    [MethodImpl(Compile.Inline)]
    private static ref float At(float[] column, int gap) => ref column.DangerousGetReferenceAt(gap);

    [MethodImpl(Compile.Hot)]
    private void Fill(int slot, ref GapHeader header)
    {
        ref readonly var route = ref store.Routes[slot];
        ref readonly var vehicle = ref network.Vehicles[route.Home.Vehicle];
        int first = Columns.Stride * route.Start;
        int trips = store.VisitsOf(slot).Trips();
        bool mayAddTrip = trips < vehicle.MaxTrips;
        ListHalts(slot, first, mayAddTrip);
        header.IsFresh = true;
        header.First = first;
        header.Count = haltCount - 1;
        FillTravel(ref header, vehicle);
        if (terms.HasTimes)
            FillTimes(ref header);
        if (terms.HasReadyTimes)
            FillLoadings(header, trips);
        for (int trip = 0; trip < trips && mayAddTrip; trip++)
            OfferTrip(first + loadings[trip] - 1, route.Home);
        if (mayAddTrip && vehicle.Returns)
            OfferTrip(first + header.Count - 1, route.Home);
        if (terms.HasCargo)
            header.MostRoom = (
                MostRoom(Columns.Weight, first, trips),
                terms.HasVolumes ? MostRoom(Columns.Volume, first, trips) : 0
            );
    }

    /// <summary>A route's first gap is that of a new trip, if it may add one.</summary>
    [MethodImpl(Compile.Inline)]
    private float MostRoom(RoomColumns room, int first, int trips)
    {
        float most = room.Before[first];
        for (int trip = 1; trip < trips; trip++)
            most = float.MaxNative(most, room.Before[first + loadings[trip]]);
        return most;
    }

    /// <summary>
    /// A route that may add a trip gets its depot twice wherever one could go, and the gap between the two stands for
    /// that trip.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void ListHalts(int slot, int first, bool mayAddTrip)
    {
        var home = store.Routes[slot].Home;
        ref readonly var vehicle = ref network.Vehicles[home.Vehicle];
        int depot = network.SiteOf(home.Depot);
        ref readonly var hours = ref terms.Sites[depot];
        var customers = store.CustomersOf(slot);
        var visits = store.VisitsOf(slot);
        double start = double.MaxNative(hours.Earliest, vehicle.Earliest);
        haltCount = 0;
        int from = 0;
        for (int trip = 0; from < customers.Length; trip++)
        {
            int end = visits.EndOfTrip(from, customers.Length);
            if (mayAddTrip)
                AddDepot(first, depot, terms.HaltOf(start, hours.Latest, 0), new(from, TripPlace.Alone));
            double ready = double.MaxNative(start, walk.ReadyTime(customers[from..end]));
            loadings[trip] = haltCount;
            if (terms.HasCargo)
                RoomFill.Trip(Columns, first + haltCount, terms, vehicle, customers[from..end], visits.Part(from, end));
            AddDepot(first, depot, terms.HaltOf(ready, hours.Latest, hours.Service), new(from, TripPlace.Leads));
            if (terms.HasTrips)
                LayStops(slot, first + haltCount, from, end);
            AddCustomers(customers[from..end], visits.Part(from, end));
            from = end;
        }

        var last = terms.HaltOf(start, DayWalk<TMetric>.LatestEnd(vehicle, hours), 0);
        AddDepot(first, depot, last, new(from, TripPlace.Alone));
        if (mayAddTrip && vehicle.Returns)
            AddDepot(first, depot, last, default);
    }

    [MethodImpl(Compile.Inline)]
    private void AddCustomers(ReadOnlySpan<int> trip, ReadOnlySpan<Visit> shares)
    {
        var whole = terms.Halts;
        var added = halts.AsSpan(haltCount, trip.Length);
        for (int stop = 0; stop < trip.Length; stop++)
            added[stop] = whole.DangerousGetReferenceAt(trip[stop]);
        for (int stop = 0; stop < shares.Length && terms.HasSplits; stop++)
            added[stop] = added[stop] with { Stay = (float)terms.Sites[trip[stop]].StayFor(shares[stop].Share) };
        haltCount += trip.Length;
    }

    /// <param name="next">The gap that begins there.</param>
    [MethodImpl(Compile.Inline)]
    private void AddDepot(int first, int depot, Halt halt, GapPlace next)
    {
        int at = first + haltCount;
        halts[haltCount] = halt;
        haltCount++;
        if (!terms.HasTrips)
            return;
        var path = Columns.Path;
        path.Set<TMetric>(at, depot, network.Points[depot]);
        if (at > first)
            path.Leg[at - 1] = path.Site[at - 1] == depot ? 0 : (float)metric.Length(path.Site[at - 1], depot);
        Columns.Places[at] = next;
    }

    /// <summary>Copies a trip's stops to the path, after its depot.</summary>
    [MethodImpl(Compile.Inline)]
    private void LayStops(int slot, int at, int from, int end)
    {
        var path = Columns.Path;
        int source = store.Routes[slot].Start + 1;
        for (int stop = from; stop < end; stop++)
        {
            int customer = store.Stops.Site[source + stop];
            int gap = at + stop - from;
            path.Set<TMetric>(gap, customer, network.Points[customer]);
            path.Leg[gap] = store.Stops.Leg[source + stop];
            Columns.Places[gap] = new(stop + 1, TripPlace.Follows);
        }

        path.Leg[at - 1] = (float)metric.Length(path.Site[at - 1], path.Site[at]);
    }

    [MethodImpl(Compile.Inline)]
    private void FillTravel(ref GapHeader header, in VehicleLimits vehicle)
    {
        var path = Columns.Path;
        float[] legs = path.Leg;
        float[] travel = Columns.Travel;
        float pace = (float)vehicle.Pace;
        int end = header.First + header.Count;
        int driven = vehicle.Returns ? end : end - 1;
        float length = 0;
        At(travel, end - 1) = 0;
        for (int gap = header.First; gap < driven; gap++)
        {
            float leg = At(legs, gap);
            length += leg;
            At(travel, gap) =
                TMetric.Axes == 0
                    ? (float)walk.TravelTime(path.Site[gap], path.Site[gap + 1], leg, vehicle)
                    : leg * pace;
        }

        header.Length = length;
        if (!terms.HasOpenRoutes)
            return;
        Columns.DrivesOn.AsSpan(header.First, header.Count).Fill(1);
        Columns.DrivesOn[end - 1] = vehicle.Returns ? 1 : 0;
    }

    /// <summary>
    /// One loop goes forwards and backwards at once, as each direction waits only for its own last result.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private void FillTimes(ref GapHeader header)
    {
        ref var firstHalt = ref halts.DangerousGetReference();
        ref float travel = ref At(Columns.Travel, header.First);
        ref float leaves = ref At(Columns.Leave, header.First);
        ref float dues = ref At(Columns.Due, header.First);
        ref float busies = ref At(Columns.Busy, header.First);
        nint count = header.Count;
        float arrival = -Halt.Far;
        float due = Unsafe.Add(ref firstHalt, count).Latest;
        float busy = 0;
        for (nint gap = 0; gap < count; gap++)
        {
            ref readonly var ahead = ref Unsafe.Add(ref firstHalt, gap);
            float leave = ahead.LeaveAfter(arrival);
            Unsafe.Add(ref leaves, gap) = leave;
            Unsafe.Add(ref busies, gap) = busy + ahead.Stay;
            arrival = leave + Unsafe.Add(ref travel, gap);
            busy += ahead.Stay + Unsafe.Add(ref travel, gap);

            nint back = count - 1 - gap;
            Unsafe.Add(ref dues, back) = due;
            due = Unsafe.Add(ref firstHalt, back).DueFor(due - Unsafe.Add(ref travel, back));
        }

        header.Busy = busy;
        header.EarliestEnd = arrival;
        header.LatestStart = due;
    }

    [MethodImpl(Compile.Hot)]
    private void FillLoadings(in GapHeader header, int trips)
    {
        var columns = Columns;
        loadings[trips] = header.Count;
        for (int trip = 0; trip < trips; trip++)
        {
            var loading = halts[loadings[trip]];
            int first = header.First + loadings[trip];
            float busyBefore = columns.Busy[first] - loading.Stay;
            float due = float.MinNative(loading.Latest, columns.Due[first] - columns.Travel[first] - loading.Stay);
            for (int gap = first; gap < header.First + loadings[trip + 1]; gap++)
            {
                At(columns.SinceLoading, gap) = At(columns.Busy, gap) - busyBefore;
                At(columns.LoadingDue, gap) = due;
            }
        }
    }

    /// <summary>
    /// Makes the gap between two calls at the depot stand for a new trip, which must first be loaded.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private void OfferTrip(int gap, Home home)
    {
        var columns = Columns;
        ref readonly var hours = ref terms.Sites[network.SiteOf(home.Depot)];
        float loadTime = (float)hours.Service;
        columns.Leave[gap] += loadTime;
        columns.Busy[gap] += loadTime;
        columns.Travel[gap] = -loadTime;
        RoomFill.Trip(columns, gap, terms, network.Vehicles[home.Vehicle], [], []);
        if (!terms.HasReadyTimes)
            return;
        columns.SinceLoading[gap] = loadTime;
        columns.LoadingDue[gap] = Halt.Capped(hours.Latest - terms.Origin);
    }
}

namespace LrpEngine.Exact.Formulations.Days;

/// <summary>
/// Every day of a vehicle that a best plan may need, by labelling: trips grow by a stop and then days by a trip, and
/// one that another dominates is dropped.
/// </summary>
internal sealed class DayListing
{
    // So many tests of whether two sets overlap take as long as one step.
    private const int OverlapTestsPerStep = 64;

    // Telling apart the days with a split customer takes as long as so many steps.
    private const int StepsPerShape = 3;

    private readonly BasedVehicle vehicle;
    private readonly int visitCap;
    private readonly ListingEffort effort;
    private readonly int[] split;
    private readonly CustomerSet mayRepeatOnTrip;

    /// <param name="visitCap">The most stops at one split customer.</param>
    public DayListing(BasedVehicle vehicle, int visitCap, ListingEffort effort)
    {
        this.vehicle = vehicle;
        this.visitCap = visitCap;
        this.effort = effort;
        split = Array.FindAll(vehicle.Callable, vehicle.IsSplit);
        mayRepeatOnTrip = CustomerSet.Of(split.Where(vehicle.MayGainByCallingTwice));
    }

    /// <summary>Whether the cap on visits may leave out a day that a best plan needs.</summary>
    public bool IsCapped => !mayRepeatOnTrip.IsEmpty || (split.Length > 0 && vehicle.Kind.MaxTrips > visitCap);

    public IEnumerable<Day> Days()
    {
        var trips = Trips();
        bool needsReturns = vehicle.Kind.Returns || vehicle.Kind.MaxTrips > 1;
        var roundTrips = BestByCustomers(needsReturns ? trips.Select(vehicle.Return).OfType<Day>() : []);
        var lastTrips = vehicle.Kind.Returns ? roundTrips : BestByCustomers(trips.Select(BasedVehicle.StayOut));

        var finished = new ParetoFronts<Key, Day>(KeyOf, (one, other) => CostOf(one) <= CostOf(other));
        var unfinished = NewFronts();
        Day[] begun = [Day.Empty];
        for (int count = 1; begun.Length > 0; count++)
        {
            Extend(begun, lastTrips, finished);
            if (count == vehicle.Kind.MaxTrips)
                break;
            Extend(begun, roundTrips, unfinished);
            begun = [.. unfinished.Items.Where(day => day.Trips.Length == count)];
        }
        return finished.Items;
    }

    /// <summary>The part that differs between days with the same customers.</summary>
    private double CostOf(Day day) =>
        vehicle.Kind.CostPerDistance * day.Length + vehicle.Kind.CostPerTime * day.Time.Duration;

    private ParetoFronts<Key, Day> NewFronts() => new(KeyOf, (one, other) => one.Dominates(other));

    private List<Trip> Trips()
    {
        List<Trip> all = [];
        Trip[] begun = [vehicle.Loaded];
        while (begun.Length > 0)
        {
            var longer = new ParetoFronts<(Key, int Last), Trip>(
                trip => (KeyOf(trip.Whole, [trip.Stops]), trip.Stops[^1]),
                (one, other) => one.Dominates(other)
            );
            foreach (var trip in begun)
            {
                foreach (int stop in vehicle.Callable)
                {
                    if (MayFollow(trip, stop) && vehicle.Visit(trip, stop) is { } next)
                        longer.Offer(next);
                }
                effort.Spend(vehicle.Callable.Length - trip.Whole.Count);
                ListingEffort.Hold(all.Count + longer.Keys);
            }
            begun = [.. longer.Items];
            all.AddRange(begun);
        }
        return all;
    }

    /// <summary>Two stops in a row at one customer are no better than one.</summary>
    private bool MayFollow(Trip trip, int stop)
    {
        if (!mayRepeatOnTrip.Has(stop))
            return !trip.Stops.Contains(stop);
        return trip.Stops.Length == 0 || (trip.Stops[^1] != stop && trip.Stops.AsSpan().Count(stop) < visitCap);
    }

    private TripsOfSet[] BestByCustomers(IEnumerable<Day> singleTrips)
    {
        var best = NewFronts();
        foreach (var trip in singleTrips)
            best.Offer(trip);
        return [.. best.Items.GroupBy(trip => trip.Whole, (whole, trips) => new TripsOfSet(whole, [.. trips]))];
    }

    private void Extend(Day[] begun, TripsOfSet[] trips, ParetoFronts<Key, Day> longer)
    {
        foreach (var day in begun)
        {
            effort.Spend(trips.Length / OverlapTestsPerStep);
            foreach (var (whole, choices) in trips)
            {
                if (whole.Overlaps(day.Whole))
                    continue;
                effort.Spend(choices.Length);
                foreach (var trip in choices)
                {
                    if (vehicle.Join(day, trip) is { } next && KeepsCap(next))
                        longer.Offer(next);
                }
            }
            ListingEffort.Hold(longer.Keys);
        }
    }

    private bool KeepsCap(Day day) =>
        split.Length == 0 || split.All(stop => day.Trips.Sum(trip => trip.AsSpan().Count(stop)) <= visitCap);

    private Key KeyOf(Day day) => KeyOf(day.Whole, day.Trips);

    /// <summary>
    /// Days can be compared only if they allow the same shares. Those depend on which stops share a trip with a split
    /// customer; with pickups also on their order; and with unloading times on the whole day.
    /// </summary>
    private Key KeyOf(CustomerSet whole, int[][] trips)
    {
        int[][] shared = split.Length == 0 ? [] : Array.FindAll(trips, trip => trip.Any(vehicle.IsSplit));
        if (shared.Length == 0)
            return new(whole, "");
        effort.Spend(StepsPerShape);
        if (shared.Any(trip => trip.Any(vehicle.ShareTakesTime)))
            return new(whole, string.Join('|', trips.Select(trip => string.Join(' ', trip))));
        var shapes = shared.Select(trip => string.Join(' ', trip.Any(vehicle.HasPickup) ? trip : [.. trip.Order()]));
        return new(whole, string.Join('|', shapes.Order(StringComparer.Ordinal)));
    }

    private readonly record struct Key(CustomerSet Whole, string Shape);

    private readonly record struct TripsOfSet(CustomerSet Whole, Day[] Trips);
}

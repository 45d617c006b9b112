using LrpEngine.Search;

namespace LrpEngine.Models.Refill.Search;

/// <summary>
/// Cuts a plan into regions and joins them again. A region owns whole trips, and a share of the spare time, capacity
/// and vehicles, so feasible regions make a feasible plan.
/// </summary>
internal sealed class TripRegions(RefillNetwork network)
{
    // A region with less than these leaves its chain too little to rearrange.
    private const int FewestTrips = 5;
    private const int FewestCustomers = 80;

    // A chain sums a load in another order, so a share is this much more than the load that it must hold.
    private const double RoundingLeeway = 1 + 1e-12;

    /// <summary>At most so many regions, or else the whole plan.</summary>
    public RefillPlan[] Divide(RefillPlan plan, int most, ref Rng random)
    {
        Rotation[] trips = [.. plan.Rotations.SelectMany(TripsOf)];
        int count = Math.Min(most, Math.Min(trips.Length / FewestTrips, network.Customers / FewestCustomers));
        if (count <= 1)
            return [plan];
        var centres = Array.ConvertAll(trips, trip =>
            Bisection.Centre(network.Points, trip.Stops.Length > 0 ? trip.Stops : [trip.From])
        );
        int[] sizes = Array.ConvertAll(trips, trip => trip.Stops.Length);
        var groups = Bisection.Split(centres, sizes, count, ref random);
        var parts = groups.ConvertAll(group => PartOf([.. group.Order().Select(trip => trips[trip])]));
        var facilities = ShareFacilities(plan, parts, ref random);

        var regions = new RefillPlan[parts.Count];
        for (int i = 0; i < regions.Length; i++)
        {
            var part = parts[i];
            Rotation[] rotations = [.. part.Rotations.Select((each, j) => WithTime(plan, each, part.Durations[j]))];
            int spareVehicles = (plan.SpareVehicles + i) / parts.Count;
            regions[i] = RefillPlan.Of(network, rotations, facilities[i], spareVehicles) with { IsPart = true };
        }

        return regions;
    }

    public RefillPlan Join(RefillPlan[] regions)
    {
        var byTour = regions.SelectMany(region => region.Rotations).ToLookup(rotation => rotation.Place?.Tour);
        List<int[]> tours = [];
        foreach (var group in byTour)
        {
            if (group.Key is null)
                tours.AddRange(group.Select(tour => tour.Stops));
            else
                tours.Add(Rotation.StopsThrough(group.OrderBy(part => part.Place?.Trip)));
        }

        return RefillPlan.Whole(network, tours);
    }

    private static bool Follows(Rotation trip, Rotation earlier) =>
        earlier.Place is { } place && trip.Place == new TripPlace(place.Tour, place.Trip + 1);

    private IEnumerable<Rotation> TripsOf(Rotation tour, int index)
    {
        int from = tour.From;
        int first = 0;
        int trip = 0;
        for (int end = 0; end <= tour.Stops.Length; end++)
        {
            int to = end < tour.Stops.Length ? tour.Stops[end] : tour.To;
            if (!network.IsLoading(to))
                continue;
            yield return new(from, tour.Stops[first..end], to, double.PositiveInfinity, new(index, trip));
            from = to;
            first = end + 1;
            trip++;
        }
    }

    /// <summary>Trips that follow each other become one rotation. The part has no shares yet.</summary>
    private RefillPlan PartOf(Rotation[] trips)
    {
        List<Rotation> rotations = [];
        int first = 0;
        for (int end = 1; end <= trips.Length; end++)
        {
            if (end < trips.Length && Follows(trips[end], trips[end - 1]))
                continue;
            rotations.Add(
                trips[first] with
                {
                    Stops = Rotation.StopsThrough(trips[first..end]),
                    To = trips[end - 1].To,
                }
            );
            first = end;
        }

        return RefillPlan.Of(network, [.. rotations], network.Facilities, 0);
    }

    /// <summary>
    /// A rotation that is a whole tour becomes one. Another gets a share of its tour's spare time, or of its overtime.
    /// </summary>
    private Rotation WithTime(RefillPlan plan, Rotation rotation, double duration)
    {
        if (rotation.From == network.Depot && rotation.To == network.Depot)
            return Rotation.Tour(network, rotation.Stops);
        if (!network.IsTimed)
            return rotation;
        double whole = plan.Durations[rotation.Place?.Tour ?? 0];
        return rotation with { MaxDuration = whole > 0 ? duration * (network.MaxDuration / whole) : 0 };
    }

    /// <summary>
    /// A facility's spare capacity goes to one region that uses it. Only a region that is alone in using it can save
    /// its opening.
    /// </summary>
    private FacilityShare[][] ShareFacilities(RefillPlan plan, List<RefillPlan> parts, ref Rng random)
    {
        FacilityShare[][] shares = [.. parts.Select(_ => network.Facilities.ToArray())];
        foreach (var (facility, whole) in network.Facilities.Index())
        {
            if (whole is { Capacity: double.PositiveInfinity, OpeningCost: 0 })
                continue;
            int[] users = [.. Enumerable.Range(0, parts.Count).Where(part => parts[part].CallsAt(facility))];
            int receiver = users.Length > 0 ? users[random.Below(users.Length)] : random.Below(parts.Count);
            double spare = whole.Capacity - plan.LoadFrom(facility);
            for (int part = 0; part < parts.Count; part++)
            {
                double own = parts[part].LoadFrom(facility) * RoundingLeeway;
                double received = part == receiver ? spare : 0;
                double capacity = double.IsInfinity(spare) ? spare : Math.Max(0, own + received);
                bool isUsedByOthers = users.AsSpan().ContainsAnyExcept(part);
                shares[part][facility] = new(capacity, isUsedByOthers ? 0 : whole.OpeningCost);
            }
        }

        return shares;
    }
}

using LrpEngine.Search;

namespace LrpEngine.Models.Refill.Search;

/// <summary>
/// The whole search of a refill problem. A region owns whole trips, and a share of the spare time, capacity and
/// vehicles.
/// </summary>
internal sealed class RefillSearch(RefillNetwork network, Func<Profile?, RefillWorkspace> newWorkspace, SearchRun run)
    : PlanSearch<RefillPlan>(
        run,
        RefillWorkspace.NewRunner(network, () => newWorkspace(run.Options.Profile), run.Workers.Workers),
        network.Customers,
        Tuning
    )
{
    private static readonly PlanTuning Tuning = new(
        new(1, 0.03),
        new(0.3, 0.02),
        FounderSteps: 1000,
        LaterSteps: 150,
        StepWeight: 2,
        RegionSize: 300
    );

    private const int FewestTrips = 5;
    private const int FewestCustomers = 80;

    protected override int CustomersIn(RefillPlan region) => region.Rotations.Sum(rotation => rotation.Stops.Length);

    protected override RefillPlan[] Divide(RefillPlan plan, int regions)
    {
        var trips = plan.Rotations.SelectMany(Trips).ToArray();
        regions = Math.Min(regions, Math.Min(trips.Length / FewestTrips, network.Customers / FewestCustomers));
        if (regions <= 1)
            return [plan];
        var centres = Array.ConvertAll(trips, trip =>
            Bisection.Centre(network.Points, trip.Stops.Length > 0 ? trip.Stops : [trip.From])
        );
        var groups = Bisection.Split(centres, Array.ConvertAll(trips, trip => trip.Stops.Length), regions, ref Random);
        var parts = groups.ConvertAll(group =>
            RefillPlan.Of(network, [.. Runs([.. group.Order().Select(trip => trips[trip])])], network.Facilities, 0)
        );
        var facilities = ShareFacilities(plan, parts);
        return
        [
            .. parts.Select(
                (part, i) =>
                    RefillPlan.Of(
                        network,
                        [.. part.Rotations.Select((run, j) => WithTime(plan, run, part.Durations[j]))],
                        facilities[i],
                        (plan.SpareVehicles + i) / parts.Count
                    ) with
                    {
                        IsPart = true,
                    }
            ),
        ];
    }

    protected override RefillPlan Join(RefillPlan[] regions)
    {
        if (regions is [{ IsPart: false } whole])
            return whole;
        var rotations = regions.SelectMany(region => region.Rotations).ToLookup(rotation => rotation.Place?.Tour);
        return BestRefills.Improve(
            network,
            RefillPlan.Whole(
                network,
                rotations.SelectMany(group =>
                    group.Key is null
                        ? group.Select(tour => tour.Stops)
                        :
                        [
                            [.. group.OrderBy(run => run.Place).SelectMany(run => run.Stops.Prepend(run.From)).Skip(1)],
                        ]
                )
            ),
            Budget
        );
    }

    /// <summary>
    /// A run that is a whole tour becomes one. Another gets a share of its tour's spare time, or of its overtime.
    /// </summary>
    private Rotation WithTime(RefillPlan plan, Rotation run, double duration)
    {
        if (run.From == network.Depot && run.To == network.Depot)
            return Rotation.Tour(network, run.Stops);
        double whole = plan.Durations[run.Place?.Tour ?? 0];
        return network.IsTimed
            ? run with
            {
                MaxDuration = whole > 0 ? duration * (network.MaxDuration / whole) : 0,
            }
            : run;
    }

    private IEnumerable<Rotation> Trips(Rotation tour, int index)
    {
        for (int first = 0, end, from = tour.From, trip = 0; first <= tour.Stops.Length; first = end + 1)
        {
            for (end = first; end < tour.Stops.Length && !network.IsLoading(tour.Stops[end]); )
                end++;
            int to = end < tour.Stops.Length ? tour.Stops[end] : tour.To;
            yield return new(from, tour.Stops[first..end], to, double.PositiveInfinity, (index, trip++));
            from = to;
        }
    }

    /// <summary>Makes one rotation of trips that follow each other.</summary>
    private static IEnumerable<Rotation> Runs(Rotation[] trips)
    {
        for (int first = 0, end; first < trips.Length; first = end)
        {
            for (
                end = first + 1;
                end < trips.Length && trips[end - 1].Place is var (tour, trip) && trips[end].Place == (tour, trip + 1);

            )
                end++;
            yield return trips[first] with
            {
                Stops = [.. trips[first..end].SelectMany(trip => trip.Stops.Prepend(trip.From)).Skip(1)],
                To = trips[end - 1].To,
            };
        }
    }

    /// <summary>
    /// A facility's spare capacity goes to one region that uses it. Only a region that is alone in using it can save
    /// its opening.
    /// </summary>
    private FacilityShare[][] ShareFacilities(RefillPlan plan, List<RefillPlan> parts)
    {
        FacilityShare[][] shares = [.. parts.Select(_ => network.Facilities.ToArray())];
        foreach (
            var (facility, whole) in network
                .Facilities.Index()
                .Where(each => each.Item != new FacilityShare(double.PositiveInfinity, 0))
        )
        {
            int[] users = [.. Enumerable.Range(0, parts.Count).Where(part => parts[part].Loads[facility] >= 0)];
            int heir = users.Length > 0 ? users[Random.Below(users.Length)] : Random.Below(parts.Count);
            double spare = whole.Capacity - Math.Max(0, plan.Loads[facility]);
            for (int part = 0; part < parts.Count; part++)
            {
                double capacity = double.IsInfinity(spare)
                    ? spare
                    : Math.Max(0, Math.Max(0, parts[part].Loads[facility]) * (1 + 1e-12) + (part == heir ? spare : 0));
                shares[part][facility] = new(
                    capacity,
                    Array.Exists(users, user => user != part) ? 0 : whole.OpeningCost
                );
            }
        }
        return shares;
    }
}

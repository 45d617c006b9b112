using LrpEngine.Models.MultiPeriod.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>
/// Section 3.2: Clarke and Wright's savings, each merge drawn from the best few (Prins, Prodhon and Wolfler Calvo
/// 2006).
/// </summary>
internal sealed class RandomSavings(GuerreroRun run)
{
    // Each set of tours draws how many of its best merges to choose from, up to this many.
    private const int LongestShortlist = 7;

    private readonly Horizon horizon = run.Horizon;

    /// <summary>Routes for each depot and period.</summary>
    public Timetable Route(Design design)
    {
        var groups = DirectTrips(design).GroupBy(tour => (tour.Depot, tour.Period));
        var tours = groups.SelectMany(trips => MergeAll([.. trips], [trips.Key.Depot], design));
        return run.Price(tours, design.Receipts);
    }

    /// <summary>
    /// The extended form: a merged route may take any open depot, and then each customer keeps the one that it had most
    /// often.
    /// </summary>
    public Timetable RouteAndReassign(Design design)
    {
        int[] open = [.. design.Depots.Distinct().Where(depot => depot != Design.None)];
        var periods = DirectTrips(design).GroupBy(tour => tour.Period);
        var tours = periods.SelectMany(trips => MergeAll([.. trips], open, design));
        var visits = tours.SelectMany(tour => tour.Stops.Select(stop => (Customer: stop, tour.Depot)));
        var depotsByCustomer = visits.ToLookup(visit => visit.Customer, visit => visit.Depot);

        // The largest customers choose first, while the depots have most room.
        var reassigned = design with { Depots = [.. design.Depots] };
        foreach (var depots in depotsByCustomer.OrderByDescending(depots => design.Quantities[depots.Key].Sum()))
        {
            int mostFrequent = depots.CountBy(depot => depot).MaxBy(count => count.Value).Key;
            ReassignIfFeasible(reassigned, depots.Key, mostFrequent);
        }
        return Route(reassigned);
    }

    private void ReassignIfFeasible(Design design, int customer, int depot)
    {
        int former = design.Depots[customer];
        design.Depots[customer] = depot;
        if (!CanSupply(design, depot) || !CanSupply(design, former))
            design.Depots[customer] = former;
    }

    /// <summary>Whether a depot's stock and vehicles suffice for its customers.</summary>
    private bool CanSupply(Design design, int depot)
    {
        var schedules = design.Quantities.Where((_, customer) => design.Depots[customer] == depot);
        var shipped = new double[horizon.Periods];
        for (int t = 0; t < shipped.Length; t++)
            shipped[t] = schedules.Sum(quantities => quantities[t] ?? 0);
        var terms = horizon.Depots[depot];
        bool hasStock = new LotSizing(horizon.Periods).Price(terms, shipped).Excess == 0;
        return hasStock && shipped.Max() <= terms.MaxRoutes * horizon.Rule.MostAllowed;
    }

    private IEnumerable<Tour> DirectTrips(Design design) =>
        from customer in Enumerable.Range(0, design.Depots.Length)
        from period in design.VisitPeriods(customer)
        select run.NewTour(design.Depots[customer], period, [customer], design);

    private List<Tour> MergeAll(List<Tour> tours, int[] depots, Design design)
    {
        int shortlistLength = 1 + run.Random.Below(LongestShortlist);
        while (!run.MustStop)
        {
            var bestFirst = Merges(tours, depots).OrderByDescending(merge => merge.Saving);
            Merge[] shortlist = [.. bestFirst.Take(shortlistLength)];
            if (shortlist.Length == 0)
                break;
            var (first, second, depot, _) = shortlist[run.Random.Below(shortlist.Length)];
            tours.RemoveAll(tour => ReferenceEquals(tour, first.Tour) || ReferenceEquals(tour, second.Tour));
            tours.Add(run.NewTour(depot, first.Tour.Period, [.. first.Stops, .. second.Stops], design));
        }
        return tours;
    }

    private IEnumerable<Merge> Merges(List<Tour> tours, int[] depots)
    {
        for (int i = 0; i < tours.Count && !run.MustStop; i++)
        {
            for (int j = i + 1; j < tours.Count; j++)
            {
                if (tours[i].Load + tours[j].Load > horizon.Rule.MostAllowed)
                    continue;
                foreach (var merge in Merges(tours[i], tours[j], depots).Where(merge => merge.Saving >= 0))
                    yield return merge;
            }
        }
    }

    private IEnumerable<Merge> Merges(Tour one, Tour other, int[] depots) =>
        from depot in depots
        where one.Stops.Concat(other.Stops).All(stop => run.MayServe(depot, stop))
        from first in Directions(one)
        from second in Directions(other)
        select new Merge(first, second, depot, Saving(first, second, depot));

    private double Saving(DirectedTour first, DirectedTour second, int depot)
    {
        int home = run.SiteOf(depot);
        double removed = DepotLegs(first.Tour) + DepotLegs(second.Tour);
        double added =
            run.Length(home, first.Start) + run.Length(first.End, second.Start) + run.Length(second.End, home);
        return horizon.PerLength * (removed - added) + horizon.FleetCost;
    }

    private double DepotLegs(Tour tour)
    {
        int home = run.SiteOf(tour.Depot);
        return run.Length(home, tour.Stops[0]) + run.Length(tour.Stops[^1], home);
    }

    private static DirectedTour[] Directions(Tour tour)
    {
        var forwards = new DirectedTour(tour, IsReversed: false);
        return tour.Stops.Length > 1 ? [forwards, new(tour, IsReversed: true)] : [forwards];
    }

    private readonly record struct DirectedTour(Tour Tour, bool IsReversed)
    {
        public int Start => IsReversed ? Tour.Stops[^1] : Tour.Stops[0];

        public int End => IsReversed ? Tour.Stops[0] : Tour.Stops[^1];

        public IEnumerable<int> Stops => IsReversed ? Enumerable.Reverse(Tour.Stops) : Tour.Stops;
    }

    private sealed record Merge(DirectedTour First, DirectedTour Second, int Depot, double Saving);
}

using LrpEngine.Models.MultiPeriod.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>
/// Section 3.2: Clarke and Wright's savings, each merge drawn from the best few (Prins, Prodhon and Wolfler Calvo
/// 2006).
/// </summary>
internal sealed class RandomSavings(PeriodRun run)
{
    private const int LongestShortlist = 7;

    private readonly Horizon horizon = run.Horizon;

    /// <summary>Routes for each depot and period.</summary>
    public Timetable Route(Design design) =>
        run.Price(
            Visits(design)
                .GroupBy(tour => (tour.Depot, tour.Period))
                .SelectMany(tours => Merge([.. tours], [tours.Key.Depot], design))
        );

    /// <summary>
    /// The extended form: a merged route may take any open depot, and then each customer keeps the one that it had most
    /// often.
    /// </summary>
    public Timetable RouteAndReassign(Design design)
    {
        int[] open = [.. design.Depots.Distinct().Where(depot => depot != Design.None)];
        var had = Visits(design)
            .GroupBy(tour => tour.Period)
            .SelectMany(tours => Merge([.. tours], open, design))
            .SelectMany(tour => tour.Stops.Select(stop => (stop, tour.Depot)))
            .GroupBy(visit => visit.stop, visit => visit.Depot);
        design = design with { Depots = [.. design.Depots] };
        foreach (var depots in had.OrderByDescending(depots => design.Quantities[depots.Key].Sum()))
        {
            int former = design.Depots[depots.Key];
            design.Depots[depots.Key] = depots.CountBy(depot => depot).MaxBy(count => count.Value).Key;
            if (!Holds(design, design.Depots[depots.Key]) || !Holds(design, former))
                design.Depots[depots.Key] = former;
        }
        return Route(design);
    }

    private bool Holds(Design design, int depot)
    {
        double[] shipped =
        [
            .. Enumerable
                .Range(0, horizon.Periods)
                .Select(t =>
                    design
                        .Quantities.Where((_, customer) => design.Depots[customer] == depot)
                        .Sum(quantities => quantities[t] ?? 0)
                ),
        ];
        var terms = horizon.Depots[depot];
        return new LotSizing(horizon.Periods).Price(terms, shipped).Excess == 0
            && shipped.Max() <= terms.MaxRoutes * horizon.Rule.MostAllowed;
    }

    private IEnumerable<Tour> Visits(Design design) =>
        from customer in Enumerable.Range(0, design.Depots.Length)
        from period in Enumerable.Range(0, horizon.Periods)
        where design.Quantities[customer][period] is not null
        select run.NewTour(design.Depots[customer], period, [customer], design);

    private List<Tour> Merge(List<Tour> tours, int[] depots, Design design)
    {
        for (int shortlist = 1 + run.Random.Below(LongestShortlist); !run.MustStop; )
        {
            var best = Merges(tours, depots).OrderByDescending(merge => merge.Saving).Take(shortlist).ToList();
            if (best.Count == 0)
                break;
            var (_, first, second, depot, turnsFirst, turnsSecond) = best[run.Random.Below(best.Count)];
            int[] stops =
            [
                .. turnsFirst ? Enumerable.Reverse(first.Stops) : first.Stops,
                .. turnsSecond ? Enumerable.Reverse(second.Stops) : second.Stops,
            ];
            tours.RemoveAll(tour => ReferenceEquals(tour, first) || ReferenceEquals(tour, second));
            tours.Add(run.NewTour(depot, first.Period, stops, design));
        }
        return tours;
    }

    private IEnumerable<Joint> Merges(List<Tour> tours, int[] depots) =>
        from first in tours.Index().TakeWhile(_ => !run.MustStop)
        from second in tours.Skip(first.Index + 1)
        where first.Item.Load + second.Load <= horizon.Rule.MostAllowed
        from depot in depots
        where first.Item.Stops.Concat(second.Stops).All(stop => run.MayServe(depot, stop))
        from turnsFirst in Turns(first.Item)
        from turnsSecond in Turns(second)
        let a = Ends(first.Item, turnsFirst)
        let b = Ends(second, turnsSecond)
        let joined = run.Length(run.SiteOf(depot), a.Head)
            + run.Length(a.Tail, b.Head)
            + run.Length(b.Tail, run.SiteOf(depot))
        let saving = horizon.PerLength * (Stem(first.Item) + Stem(second) - joined) + horizon.FleetCost
        where saving >= 0
        select new Joint(saving, first.Item, second, depot, turnsFirst, turnsSecond);

    private static bool[] Turns(Tour tour) => tour.Stops.Length > 1 ? [false, true] : [false];

    private static (int Head, int Tail) Ends(Tour tour, bool isTurned) =>
        isTurned ? (tour.Stops[^1], tour.Stops[0]) : (tour.Stops[0], tour.Stops[^1]);

    private double Stem(Tour tour) =>
        run.Length(run.SiteOf(tour.Depot), tour.Stops[0]) + run.Length(tour.Stops[^1], run.SiteOf(tour.Depot));

    private sealed record Joint(double Saving, Tour First, Tour Second, int Depot, bool TurnsFirst, bool TurnsSecond);
}

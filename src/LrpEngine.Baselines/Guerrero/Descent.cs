using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>
/// Section 3.3: variable neighbourhood descent, which starts again from the first neighbourhood after every gain.
/// </summary>
internal sealed class Descent(GuerreroRun run)
{
    // A smaller share of the cost is rounding error, on which the descent could cycle.
    private const double LeastGain = 1e-9;

    private readonly Horizon horizon = run.Horizon;
    private Timetable plan = new([], [], 0, 0);
    private Design design = new([], []);

    private int[] Served => Design.Served(design.Depots);

    public Timetable From(Timetable start)
    {
        Timetable? better = start;
        while (better is not null)
        {
            plan = better;
            design = Design.Of(horizon, plan.Tours);
            better = Improve();
        }
        run.Offer(plan);
        return plan;
    }

    /// <summary>
    /// The first delivery comes as early as it can, and each brings as much as it can when the stock would run out.
    /// As printed, that may be more than the horizon needs.
    /// </summary>
    public double?[] EarlySchedule(int customer)
    {
        var rule = horizon.Rule;
        var needed = horizon.Bounds.Needed[customer];
        var quantities = new double?[horizon.Periods];
        double delivered = 0;
        for (int t = 0; t < quantities.Length; t++)
        {
            double room = horizon.Bounds.Full[customer][t] - delivered;
            double wanted = rule.FillsUp || run.IsPrinted ? room : Math.Max(rule.Least, needed[^1] - delivered);
            double quantity = Math.Min(wanted, Math.Min(room, rule.Most));
            bool isDue = delivered == 0 || delivered < needed[t] - horizon.Bounds.Slack[customer][t];
            if (isDue && quantity > 0 && quantity >= rule.Least)
            {
                quantities[t] = quantity;
                delivered += quantity;
            }
        }
        return quantities;
    }

    private Timetable? Improve() =>
        FirstGain(Reroutings(TourMoves.Relocations))
        ?? FirstGain(Reroutings(TourMoves.Swaps))
        ?? FirstGain(Reroutings(TourMoves.TwoOpts))
        ?? FirstGain(Served.Select(customer => Rescheduled(customer)))
        ?? BestGain(Pairs(shareDepot: true).Select(pair => Rescheduled(pair.First, pair.Second)))
        ?? FirstGain(Reallocations())
        ?? FirstGain(Pairs(shareDepot: false).Select(WithDepotsSwapped));

    private Timetable? FirstGain(IEnumerable<IEnumerable<Tour>?> candidates) => Gains(candidates).FirstOrDefault();

    private Timetable? BestGain(IEnumerable<IEnumerable<Tour>?> candidates) =>
        Gains(candidates).MinBy(found => (found.Excess, found.Cost));

    /// <param name="candidates">
    /// Null for a change that was ruled out, so that the clock is read after those too.
    /// </param>
    private IEnumerable<Timetable> Gains(IEnumerable<IEnumerable<Tour>?> candidates)
    {
        foreach (var tours in candidates)
        {
            if (run.MustStop)
                yield break;
            if (tours is null)
                continue;
            var found = run.Price(tours, plan.Receipts);
            if (IsGain(found))
                yield return found;
        }
    }

    private bool IsGain(Timetable found)
    {
        if (found.Excess < plan.Excess * (1 - LeastGain))
            return true;
        return found.Excess <= plan.Excess && found.Cost < plan.Cost - LeastGain * Math.Abs(plan.Cost);
    }

    private IEnumerable<Pair> Pairs(bool shareDepot)
    {
        int[] served = Served;
        foreach (var (i, first) in served.Index())
        {
            foreach (int second in served.Skip(i + 1))
            {
                bool isShared = design.Depots[first] == design.Depots[second];
                if (isShared == shareDepot)
                    yield return new(first, second);
            }
        }
    }

    /// <summary>Changes to one tour, or to two of one depot and period.</summary>
    private IEnumerable<IEnumerable<Tour>?> Reroutings(TourNeighbourhood neighbourhood)
    {
        foreach (var first in plan.Tours)
        {
            foreach (var second in plan.Tours.Where(tour => tour.Depot == first.Depot && tour.Period == first.Period))
            {
                bool isOneTour = ReferenceEquals(first, second);
                Tour[] removed = isOneTour ? [first] : [first, second];
                foreach (var rerouting in neighbourhood(first.Stops, isOneTour ? null : second.Stops))
                    yield return Rerouted(removed, rerouting);
            }
        }
    }

    /// <summary>
    /// Null unless the new tours fit, and are shorter or fewer, which saves pricing most changes in full.
    /// </summary>
    private IEnumerable<Tour>? Rerouted(Tour[] removed, Rerouting rerouting)
    {
        int[][] lists = [rerouting.First, rerouting.Second];
        var driven = lists.Where(stops => stops.Length > 0);
        Tour[] added = [.. driven.Select(stops => run.NewTour(removed[0].Depot, removed[0].Period, stops, design))];
        bool isShorter = added.Sum(tour => tour.Length) < removed.Sum(tour => tour.Length);
        bool mayGain = isShorter || added.Length < removed.Length || !plan.IsFeasible;
        if (!mayGain || added.Any(tour => tour.Load > horizon.Rule.MostAllowed))
            return null;
        return plan.Tours.Except(removed).Concat(added);
    }

    private List<Tour>? Rescheduled(params int[] customers)
    {
        var tours = run.Without(plan.Tours, design, customers);
        foreach (int customer in customers)
        {
            var quantities = EarlySchedule(customer);
            if (!Design.Suits(horizon, customer, quantities))
                return null;
            run.Insert(tours, customer, design.Depots[customer], quantities);
        }
        return tours;
    }

    private IEnumerable<List<Tour>> Reallocations() =>
        from customer in Served
        from depot in plan.OpenDepots
        where depot != design.Depots[customer] && run.MayServe(depot, customer)
        select run.Reallocated(plan.Tours, design, customer, depot);

    private List<Tour>? WithDepotsSwapped(Pair pair)
    {
        var (first, second) = pair;
        if (!run.MayServe(design.Depots[first], second) || !run.MayServe(design.Depots[second], first))
            return null;
        var tours = run.Without(plan.Tours, design, first, second);
        run.Insert(tours, first, design.Depots[second], design.Quantities[first]);
        run.Insert(tours, second, design.Depots[first], design.Quantities[second]);
        return tours;
    }

    /// <summary>Two customers.</summary>
    private readonly record struct Pair(int First, int Second);
}

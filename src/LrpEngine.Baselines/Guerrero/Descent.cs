using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>
/// Section 3.3: variable neighbourhood descent, which starts again from the first neighbourhood after every gain.
/// </summary>
internal sealed class Descent(PeriodRun run)
{
    private readonly Horizon horizon = run.Horizon;
    private Timetable plan = new([], [], 0, 0);
    private Design design = new([], []);

    public Timetable From(Timetable start)
    {
        for (Timetable? better = start; better is not null; better = Improve())
        {
            plan = better;
            design = Design.Of(horizon, better.Tours);
        }
        return run.Offer(plan);
    }

    private IEnumerable<int> Served =>
        Enumerable.Range(0, design.Depots.Length).Where(customer => design.Depots[customer] != Design.None);

    private Timetable? Improve() =>
        First(Reroutings(Moves))
        ?? First(Reroutings(Swaps))
        ?? First(Reroutings(TwoOpts))
        ?? First(Served.Select(customer => Shifted(customer)))
        ?? Gains(Pairs(sharesDepot: true).Select(pair => Shifted(pair))).MinBy(found => (found.Excess, found.Cost))
        ?? First(Reallocations())
        ?? First(Pairs(sharesDepot: false).Select(Exchanged));

    private Timetable? First(IEnumerable<IEnumerable<Tour>?> candidates) => Gains(candidates).FirstOrDefault();

    private IEnumerable<Timetable> Gains(IEnumerable<IEnumerable<Tour>?> candidates) =>
        candidates
            .TakeWhile(_ => !run.MustStop)
            .OfType<IEnumerable<Tour>>()
            .Select(run.Price)
            .Where(found =>
                found.Excess < plan.Excess * (1 - 1e-9)
                || (found.Excess <= plan.Excess && found.Cost < plan.Cost - 1e-9 * Math.Abs(plan.Cost))
            );

    private IEnumerable<int[]> Pairs(bool sharesDepot) =>
        from a in Served
        from b in Served
        where a < b && design.Depots[a] == design.Depots[b] == sharesDepot
        select (int[])[a, b];

    /// <summary>
    /// Changes to one tour, or two of one depot and period. Only those that fit, and are shorter or fewer, are priced
    /// in full.
    /// </summary>
    private IEnumerable<IEnumerable<Tour>?> Reroutings(Func<int[], int[]?, IEnumerable<int[][]>> changes) =>
        from first in plan.Tours
        from second in plan.Tours
        where (first.Depot, first.Period) == (second.Depot, second.Period)
        let old = ReferenceEquals(first, second) ? [first] : (Tour[])[first, second]
        from change in changes(first.Stops, old.Length == 1 ? null : second.Stops)
        let made = change
            .Where(stops => stops.Length > 0)
            .Select(stops => run.NewTour(first.Depot, first.Period, stops, design))
            .ToArray()
        let mayGain = made.Length < old.Length
            || made.Sum(tour => tour.Length) < old.Sum(tour => tour.Length)
            || !plan.IsFeasible
        select mayGain && made.All(tour => tour.Load <= horizon.Rule.MostAllowed)
            ? plan.Tours.Except(old).Concat(made)
            : null;

    private static IEnumerable<int[][]> Moves(int[] stops, int[]? other) =>
        from i in Enumerable.Range(0, stops.Length)
        let rest = (int[])[.. stops[..i], .. stops[(i + 1)..]]
        let target = other ?? rest
        from gap in Enumerable.Range(0, target.Length + 1)
        select (int[][])
            [
                [.. target[..gap], stops[i], .. target[gap..]],
                other is null ? [] : rest,
            ];

    private static IEnumerable<int[][]> Swaps(int[] stops, int[]? other) =>
        from a in stops
        from b in other ?? stops
        where a < b
        select Array.ConvertAll<int[], int[]>([stops, other ?? []], each => Array.ConvertAll(each, stop => stop == a ? b
                : stop == b ? a
                : stop));

    private static IEnumerable<int[][]> TwoOpts(int[] stops, int[]? other) =>
        from i in Enumerable.Range(0, stops.Length + 1)
        from j in Enumerable.Range(0, (other ?? stops).Length + 1)
        where other is not null || j > i + 1
        select other is null
            ?
            [
                [.. stops[..i], .. Enumerable.Reverse(stops[i..j]), .. stops[j..]],
            ]
            : (int[][])
                [
                    [.. stops[..i], .. other[j..]],
                    [.. other[..j], .. stops[i..]],
                ];

    /// <summary>
    /// The first delivery comes as early as it can, and each brings as much as it can when the stock would run out.
    /// </summary>
    private List<Tour>? Shifted(params int[] customers)
    {
        var tours = run.Without(plan.Tours, design, customers);
        var rule = horizon.Rule;
        foreach (int customer in customers)
        {
            double[] needed = [.. horizon.Bounds.Needed[customer]];
            double[] full = [.. horizon.Bounds.Full[customer]];
            var quantities = new double?[horizon.Periods];
            double level = 0.0;
            for (int t = 0; t < quantities.Length; t++)
            {
                double wanted = rule.FillsUp ? full[t] - level : Math.Max(rule.Least, needed[^1] - level);
                double quantity = Math.Min(wanted, Math.Min(full[t] - level, rule.Most));
                bool isDue = level == 0 || level < needed[t] - horizon.Bounds.Slack[customer][t];
                if (isDue && quantity > 0 && quantity >= rule.Least)
                {
                    quantities[t] = quantity;
                    level = level + quantity;
                }
            }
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
        select run.Insert(run.Without(plan.Tours, design, customer), customer, depot, design.Quantities[customer]);

    private List<Tour>? Exchanged(int[] pair)
    {
        if (!run.MayServe(design.Depots[pair[0]], pair[1]) || !run.MayServe(design.Depots[pair[1]], pair[0]))
            return null;
        var tours = run.Insert(
            run.Without(plan.Tours, design, pair),
            pair[0],
            design.Depots[pair[1]],
            design.Quantities[pair[0]]
        );
        return run.Insert(tours, pair[1], design.Depots[pair[0]], design.Quantities[pair[1]]);
    }
}

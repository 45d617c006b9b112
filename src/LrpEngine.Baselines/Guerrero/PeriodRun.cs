using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>
/// What the method works with: the engine's own cost function, a seeded generator, the clock, and the best plan so far.
/// </summary>
internal sealed class PeriodRun(RouteEngine engine, Horizon horizon, SearchRun run)
{
    public Rng Random = run.NewRandom();

    private readonly Aggregator<Timetable> aggregator = run.NewAggregator<Timetable>();

    public Horizon Horizon => horizon;

    public Budget Budget => run.Budget;

    public bool MustStop => run.Budget.MustStop();

    public Timetable Best => aggregator.Best ?? throw new InvalidOperationException("No plan has been offered.");

    /// <summary>Counts as a step.</summary>
    public Timetable Price(IEnumerable<Tour> tours)
    {
        run.Budget.Spend(1);
        return Timetable.Of(horizon, [.. tours]);
    }

    public Timetable Offer(Timetable plan)
    {
        aggregator.Offer(plan);
        return plan;
    }

    public bool MayServe(int depot, int customer) =>
        horizon.Depots[depot].MaxRoutes > 0
        && horizon.Network.PinnedDepot[customer] is var pin
        && (pin == Network.NotPinned || pin == depot);

    public int SiteOf(int depot) => horizon.Network.SiteOf(depot);

    public double Length(int from, int to) => engine.Length(from, to);

    public double Detour(int from, int via, int to) => Length(from, via) + Length(via, to) - Length(from, to);

    /// <summary>The site before a tour's stop, or after it.</summary>
    public int SiteAt(Tour tour, int position) =>
        position >= 0 && position < tour.Stops.Length ? tour.Stops[position] : SiteOf(tour.Depot);

    public Tour NewTour(int depot, int period, int[] stops, Design design) =>
        Tour.Of(engine, depot, period, stops, Array.ConvertAll(stops, stop => design.Quantities[stop][period] ?? 0));

    /// <summary>The tours without some customers.</summary>
    public List<Tour> Without(IEnumerable<Tour> tours, Design design, params int[] customers) =>
        [
            .. tours
                .Select(tour =>
                    tour.Stops.ContainsAny(customers)
                        ? NewTour(tour.Depot, tour.Period, [.. tour.Stops.Except(customers)], design)
                        : tour
                )
                .Where(tour => tour.Stops.Length > 0),
        ];

    /// <summary>
    /// Best insertion of a customer's visits: where there is room and the detour is least, or else on a new tour.
    /// </summary>
    public List<Tour> Insert(List<Tour> tours, int customer, int depot, double?[] quantities)
    {
        for (int t = 0; t < quantities.Length; t++)
        {
            if (quantities[t] is not { } quantity)
                continue;
            double least = double.PositiveInfinity;
            int chosen = tours.Count;
            int gap = 0;
            foreach (var (index, tour) in tours.Index())
            {
                if (tour.Depot != depot || tour.Period != t || tour.Load + quantity > horizon.Rule.MostAllowed)
                    continue;
                for (int i = 0; i <= tour.Stops.Length; i++)
                {
                    if (Detour(SiteAt(tour, i - 1), customer, SiteAt(tour, i)) is var detour && detour < least)
                    {
                        least = detour;
                        chosen = index;
                        gap = i;
                    }
                }
            }
            if (chosen == tours.Count)
                tours.Add(new(depot, t, [], [], 0, 0));
            var stops = tours[chosen].Stops;
            var loads = tours[chosen].Quantities;
            tours[chosen] = Tour.Of(
                engine,
                depot,
                t,
                [.. stops[..gap], customer, .. stops[gap..]],
                [.. loads[..gap], quantity, .. loads[gap..]]
            );
        }
        return tours;
    }
}

using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>
/// What the method works with: the engine's own cost function, a seeded generator, the clock, and the best plan so far.
/// </summary>
internal sealed class GuerreroRun(RouteEngine engine, Horizon horizon, SearchRun run, bool isPrinted)
{
    public Rng Random = run.NewRandom();

    // The share of a time limit that one MIP may take.
    private const double MipShare = 0.1;

    private readonly Aggregator<Timetable> aggregator = new(run);
    private readonly double mipSeconds = MipShare * run.Budget.SecondsLeft;

    /// <summary>Whether the paper's rules hold where ours depart from them. docs/baselines.md lists those.</summary>
    public bool IsPrinted => isPrinted;

    public Horizon Horizon => horizon;

    public bool MustStop => run.Budget.MustStop();

    public Timetable Best => aggregator.Best ?? throw new InvalidOperationException("No plan has been offered.");

    /// <summary>Counts as a step.</summary>
    /// <param name="orders">By depot and period, those to keep as printed. Null for the cheapest.</param>
    public Timetable Price(IEnumerable<Tour> tours, double[][]? orders)
    {
        run.Budget.Spend(1);
        var plan = Timetable.Of(horizon, [.. tours]);
        return isPrinted && orders is not null ? KeptOrders.Reprice(horizon, plan, orders) : plan;
    }

    public Design? Solve(DesignModel model) => model.Solve(mipSeconds, run.Budget);

    public void Offer(Timetable plan) => aggregator.Offer(plan);

    public bool MayServe(int depot, int customer) =>
        horizon.Depots[depot].MaxRoutes > 0 && horizon.Network.MayServe(depot, customer);

    public int SiteOf(int depot) => horizon.Network.SiteOf(depot);

    public double Length(int from, int to) => engine.Length(from, to);

    public double Detour(int from, int via, int to) => Length(from, via) + Length(via, to) - Length(from, to);

    /// <summary>A tour's stop, or its depot for a position beyond either end.</summary>
    public int SiteAt(Tour tour, int position) =>
        position >= 0 && position < tour.Stops.Length ? tour.Stops[position] : SiteOf(tour.Depot);

    public Tour NewTour(int depot, int period, int[] stops, Design design) =>
        Tour.Of(engine, depot, period, stops, Array.ConvertAll(stops, stop => design.Quantities[stop][period] ?? 0));

    /// <summary>The tours without some customers.</summary>
    public List<Tour> Without(IEnumerable<Tour> tours, Design design, params int[] customers)
    {
        Tour Shortened(Tour tour) => NewTour(tour.Depot, tour.Period, [.. tour.Stops.Except(customers)], design);
        var changed = tours.Select(tour => tour.Stops.ContainsAny(customers) ? Shortened(tour) : tour);
        return [.. changed.Where(tour => tour.Stops.Length > 0)];
    }

    /// <summary>The tours with a customer's deliveries made from another depot.</summary>
    public List<Tour> Reallocated(IEnumerable<Tour> tours, Design design, int customer, int depot)
    {
        var changed = Without(tours, design, customer);
        Insert(changed, customer, depot, design.Quantities[customer]);
        return changed;
    }

    /// <summary>
    /// Best insertion of a customer's visits: where there is room and the detour is least, or else on a new tour.
    /// </summary>
    public void Insert(List<Tour> tours, int customer, int depot, double?[] quantities)
    {
        for (int period = 0; period < quantities.Length; period++)
        {
            if (quantities[period] is not { } quantity)
                continue;
            if (BestPlace(tours, customer, depot, period, quantity) is { } place)
                tours[place.Tour] = WithStop(tours[place.Tour], place.Gap, customer, quantity);
            else
                tours.Add(Tour.Of(engine, depot, period, [customer], [quantity]));
        }
    }

    private Place? BestPlace(List<Tour> tours, int customer, int depot, int period, double quantity)
    {
        Place? best = null;
        double leastDetour = double.PositiveInfinity;
        foreach (var (index, tour) in tours.Index())
        {
            if (tour.Depot != depot || tour.Period != period || tour.Load + quantity > horizon.Rule.MostAllowed)
                continue;
            for (int gap = 0; gap <= tour.Stops.Length; gap++)
            {
                double detour = Detour(SiteAt(tour, gap - 1), customer, SiteAt(tour, gap));
                if (detour < leastDetour)
                {
                    best = new(index, gap);
                    leastDetour = detour;
                }
            }
        }
        return best;
    }

    private Tour WithStop(Tour tour, int gap, int customer, double quantity)
    {
        int[] stops = [.. tour.Stops[..gap], customer, .. tour.Stops[gap..]];
        double[] quantities = [.. tour.Quantities[..gap], quantity, .. tour.Quantities[gap..]];
        return Tour.Of(engine, tour.Depot, tour.Period, stops, quantities);
    }

    private readonly record struct Place(int Tour, int Gap);
}

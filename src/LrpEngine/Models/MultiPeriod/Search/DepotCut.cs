using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>Cuts one depot's tours into parts that chains can change side by side, each over all periods.</summary>
internal sealed class DepotCut
{
    // A cut is of no use unless this part of the customers have all their visits on one side of it.
    private const double LeastFreeShare = 0.5;

    private readonly Horizon horizon;
    private readonly int depot;
    private readonly Tour[][] parts;

    // For each customer, how many parts visit it.
    private readonly Dictionary<int, int> visitors;
    private readonly double[] shipped;
    private readonly int[] routes;

    private DepotCut(Horizon horizon, Tour[] tours, int count, ref Rng random)
    {
        this.horizon = horizon;
        depot = tours[0].Depot;
        var split = Bisection.Split(
            Array.ConvertAll(tours, tour => Bisection.Centre(horizon.Network.Points, tour.Stops)),
            Array.ConvertAll(tours, tour => tour.Stops.Length),
            count,
            ref random
        );
        parts = [.. split.Select(members => Array.ConvertAll(members, member => tours[member]))];
        visitors = parts.SelectMany(CustomersOf).CountBy(customer => customer).ToDictionary();
        shipped = Timetable.Shipped(horizon, tours);
        routes = Timetable.Routes(horizon, tours);
    }

    /// <summary>
    /// The parts of a unit whose tours all leave one depot; or the unit itself, if they are too long to cut.
    /// </summary>
    public static PeriodUnit[] Split(Horizon horizon, PeriodUnit whole, int count, ref Rng random)
    {
        var cut = new DepotCut(horizon, whole.Tours, count, ref random);
        if (cut.visitors.Values.Count(parts => parts == 1) < LeastFreeShare * cut.visitors.Count)
            return [whole];

        // The first part also gets the closed depots, and the customers without a visit.
        PeriodUnit[] units = [.. cut.parts.Select((_, part) => cut.UnitOf(whole, part))];
        int[] unvisited = Array.FindAll(whole.Customers, customer => !cut.visitors.ContainsKey(customer));
        units[0] = units[0] with { Customers = [.. units[0].Customers, .. unvisited], Depots = whole.Depots };
        return units;
    }

    private static int[] CustomersOf(Tour[] tours) => [.. tours.SelectMany(tour => tour.Stops).Distinct().Order()];

    /// <summary>
    /// Its spare vehicles are its own, so the parts together never need more than each has paid for or been allowed.
    /// </summary>
    private PeriodUnit UnitOf(PeriodUnit whole, int part)
    {
        var tours = parts[part];
        int fleet = routes.Max();
        double[] othersShip = Timetable.Shipped(horizon, tours);
        int[] othersDrive = Timetable.Routes(horizon, tours);
        for (int t = 0; t < horizon.Periods; t++)
        {
            bool isAlone = othersDrive[t] == routes[t];
            othersShip[t] = isAlone ? 0 : shipped[t] - othersShip[t];
            othersDrive[t] = fleet - othersDrive[t] - ShareOf(fleet - routes[t], part + t);
        }

        int mostRoutes = fleet + ShareOf(horizon.Depots[depot].MaxRoutes - fleet, part);
        int[] customers = CustomersOf(tours);
        int[] guests = Array.FindAll(customers, customer => visitors[customer] > 1);
        return whole with
        {
            Tours = tours,
            Customers = customers,
            Depots = [depot],
            Part = new(depot, othersShip, othersDrive, mostRoutes, guests),
        };
    }

    /// <summary>The shares of consecutive turns, one for each part, add up to the whole.</summary>
    private int ShareOf(int whole, int turn) =>
        whole / parts.Length + (turn % parts.Length < whole % parts.Length ? 1 : 0);
}

using LrpEngine.Geometry;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.Trunks;

/// <summary>How one depot's load is paid for, while the trunk routes keep their shape.</summary>
internal record struct DepotTariff
{
    /// <summary>The tour that takes what the depot needs beyond <see cref="Settled"/>.</summary>
    public int Tour;

    /// <summary>For each unit.</summary>
    public double Rate;

    /// <summary>What other routes bring, and the share of their trucks that each unit of it pays.</summary>
    public double Settled;
    public double SettledRate;

    /// <summary>What other plants than that of its tour send.</summary>
    public double FromOthers;

    /// <summary>What all routes bring.</summary>
    public double Supplied;
}

/// <summary>
/// The order in which a plant's trucks would call at some depots. Those that need nothing are passed by (an a priori
/// tour, Jaillet 1988).
/// </summary>
internal sealed class Tour(int plant, IEnumerable<int> depots)
{
    public int Plant => plant;

    public List<int> Depots { get; } = [.. depots];

    /// <summary>On all its trucks.</summary>
    public double Load { get; set; }
}

/// <summary>
/// Turns trunk routes into a tariff for each of a work unit's depots. Those that have no route join the tour that
/// passes nearest, or get one of their own.
/// </summary>
internal sealed class Tariff
{
    // A depot without a route tries the tours of so many of the nearest stops.
    private const int NearStops = 6;

    private readonly TrunkNetwork network;
    private readonly TrunkLegs legs;
    private readonly double[] sent;

    /// <param name="needsRoom">Whether a depot joins only a tour that has room for half of a usual load.</param>
    public Tariff(TrunkNetwork network, SupplyRoute[] routes, IEnumerable<int> depots, bool needsRoom)
    {
        this.network = network;
        legs = network.Legs;
        sent = TrunkPlan.SentByPlant(network, routes);
        Dictionary<int, List<SupplyRoute>> calls = depots.ToDictionary(depot => depot, _ => new List<SupplyRoute>());
        foreach (var route in routes)
        {
            foreach (int depot in route.Depots)
                calls.GetValueOrDefault(depot)?.Add(route);
        }

        Dictionary<SupplyRoute, int> tourOf = new(ReferenceEqualityComparer.Instance);
        foreach (var (depot, own) in calls.Where(each => each.Value.Count > 0))
            Depots[depot] = Supplied(depot, own, tourOf);
        double usualLoad = Depots.Count > 0 ? Depots.Values.Average(depot => depot.Supplied) : 0;
        Join([.. calls.Keys.Where(depot => !Depots.ContainsKey(depot))], usualLoad, needsRoom ? usualLoad / 2 : 0);
    }

    public Dictionary<int, DepotTariff> Depots { get; } = [];

    public List<Tour> Tours { get; } = [];

    /// <summary>By plant, what the routes take from it.</summary>
    public ReadOnlySpan<double> Sent => sent;

    private static double Drivable(double length) => double.IsFinite(length) ? length : 0;

    private static double QuantityFor(int depot, SupplyRoute route) =>
        route.Trucks * route.Quantities[route.Depots.IndexOf(depot)];

    private DepotTariff Supplied(int depot, List<SupplyRoute> routes, Dictionary<SupplyRoute, int> tourOf)
    {
        var marginal = routes.MaxBy(RoomOn) ?? routes[0];
        if (!tourOf.TryGetValue(marginal, out int tour))
        {
            tour = Tours.Count;
            tourOf[marginal] = tour;
            Tours.Add(new(marginal.Plant, marginal.Depots) { Load = marginal.Trucks * marginal.Load });
        }

        var tariff = new DepotTariff { Tour = tour };
        tariff.Rate = RateAfter(marginal.Plant, marginal.Depots.AsSpan(0, marginal.Depots.IndexOf(depot)), depot);
        double trucks = 0;
        foreach (var route in routes)
        {
            double quantity = QuantityFor(depot, route);
            tariff.Supplied += quantity;
            tariff.FromOthers += route.Plant == marginal.Plant ? 0 : quantity;
            if (ReferenceEquals(route, marginal))
                continue;
            if (route.Plant == marginal.Plant && route.Depots.Length == 1 && marginal.Depots.Length == 1)
            {
                Tours[tour].Load += quantity;
                continue;
            }

            tariff.Settled += quantity;
            trucks += (network.Measure(route).Cost / route.Load - tariff.Rate) * quantity;
        }

        tariff.SettledRate = tariff.Settled > 0 ? trucks / tariff.Settled : 0;
        return tariff;
    }

    /// <summary>Of routes that are as full, the one whose plant has room, and then the shared one.</summary>
    private (double, bool, int) RoomOn(SupplyRoute route)
    {
        double atPlant = network.Plants[route.Plant].Capacity - sent[route.Plant];
        double room = Math.Min(network.Capacity - route.Load, atPlant);
        double least = TrunkNetwork.Leeway * sent[route.Plant];
        return (room > least ? room : 0, atPlant > least, route.Depots.Length);
    }

    /// <summary>What a unit costs that rides past some stops to a depot.</summary>
    private double RateAfter(int plant, ReadOnlySpan<int> before, int depot)
    {
        int last = legs.SiteOf(plant);
        double length = 0;
        for (int stop = 0; stop < before.Length && network.PerUnitLength > 0; stop++)
        {
            length += Drivable(legs.Between(last, before[stop]));
            last = before[stop];
        }

        return network.Plants[plant].HandlingCost
            + network.PerUnitLength * (length + Drivable(legs.Between(last, depot)));
    }

    private void Join(int[] idle, double usualLoad, double leastRoom)
    {
        if (idle.Length == 0)
            return;
        int[][] stops = [.. Tours.Select(tour => tour.Depots.ToArray())];
        int[] joinable = [.. Depots.Keys.Where(depot => MayJoin(Tours[Depots[depot].Tour], leastRoom))];
        var tree = new KdTree(legs.Points, joinable);
        Span<int> near = stackalloc int[NearStops];
        foreach (int depot in idle)
        {
            var best = OwnTour(depot, usualLoad, leastRoom);
            foreach (int neighbour in near[..(joinable.Length > 0 ? tree.Nearest(legs.Points[depot], near) : 0)])
            {
                int tour = Depots[neighbour].Tour;
                int at = stops[tour].IndexOf(neighbour);
                best = Cheaper(best, Call(depot, tour, stops[tour], at, usualLoad));
                best = Cheaper(best, Call(depot, tour, stops[tour], at + 1, usualLoad));
            }

            if (best.Tour == Tours.Count)
                Tours.Add(new(best.Plant, []));
            var members = Tours[best.Tour].Depots;
            members.Insert(best.Next < 0 ? members.Count : members.IndexOf(best.Next), depot);
            Depots[depot] = new() { Tour = best.Tour, Rate = best.Rate };
        }
    }

    private static Place Cheaper(Place one, Place other) => other.Cost < one.Cost ? other : one;

    private bool MayJoin(Tour tour, double leastRoom) =>
        network.MaxStops > 1
        && (leastRoom == 0 || (tour.Depots.Count < network.MaxStops && network.Capacity - tour.Load >= leastRoom));

    /// <summary>From the cheapest of the plants that are large enough, or from any if none has a road there.</summary>
    private Place OwnTour(int depot, double load, double leastRoom)
    {
        var best = new Place(double.PositiveInfinity, Tours.Count, Plant: 0);
        bool bestFits = false;
        for (int plant = 0; plant < sent.Length; plant++)
        {
            if (!network.Plants[plant].IsUsable || !network.IsDirect(plant, depot))
                continue;
            var (truck, unit) = network.Shuttle(plant, depot);
            double opening = sent[plant] > 0 ? 0 : network.Plants[plant].CostToOpen;
            double cost = opening + truck * network.TrucksFor(load) + unit * load;
            double capacity = network.Plants[plant].Capacity;
            bool fits = leastRoom > 0 ? capacity - sent[plant] >= leastRoom : capacity >= load;
            if (fits != bestFits ? !fits : cost >= best.Cost)
                continue;
            best = new(cost, Tours.Count, plant, Rate: unit);
            bestFits = fits;
        }

        return best;
    }

    private Place Call(int depot, int tour, int[] stops, int stop, double load)
    {
        int plant = Tours[tour].Plant;
        int from = stop > 0 ? stops[stop - 1] : legs.SiteOf(plant);
        int to = stop < stops.Length ? stops[stop] : legs.SiteOf(plant);
        double detour = legs.Between(from, depot) + legs.Between(depot, to) - Drivable(legs.Between(from, to));
        double rate = RateAfter(plant, stops.AsSpan(0, stop), depot);
        double cost = double.IsFinite(detour) ? network.PerLength * detour + rate * load : detour;
        return new(cost, tour, plant, stop < stops.Length ? to : -1, rate);
    }

    /// <param name="Next">The depot that it goes before, or -1 at the end.</param>
    private readonly record struct Place(double Cost, int Tour, int Plant, int Next = -1, double Rate = 0);
}

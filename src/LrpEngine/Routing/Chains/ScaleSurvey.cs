using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Chains;

/// <summary>Measures a problem's <see cref="Scales"/> on a sample of its customers.</summary>
internal static class ScaleSurvey
{
    private const int Sample = 400;
    private const int MostDepots = 256;
    private const int NeighbourRank = 5;

    // A leg of a good route, as a part of the way to the sixth neighbour.
    private const double TourLeg = 0.55;

    // How far a region's step follows its own density. All the way would leave a dense town too cold to rearrange the
    // legs that lead out of it.
    private const double LocalWeight = 0.7;

    public static Scales Measure(RouteEngine engine)
    {
        var network = engine.Network;
        int sampled = Math.Min(network.Customers, Sample);
        int depotStride = network.Depots.Length / MostDepots + 1;
        double legs = 0;
        double times = 0;
        double trips = 0;
        double lone = 0;
        double dearestOpening = 0;
        double demand = 0;
        for (int i = 0; i < sampled; i++)
        {
            int customer = (int)((long)i * network.Customers / sampled);
            int neighbour = NearNeighbour(engine, customer);
            legs += engine.Length(customer, neighbour) / sampled;
            times += (engine.Time(customer, neighbour) + network.ServiceTime[customer]) / sampled;
            double shortest = double.PositiveInfinity;
            for (int depot = 0; depot < network.Depots.Length; depot += depotStride)
                shortest = Math.Min(shortest, engine.RoundTrip(customer, depot));
            trips += shortest / sampled;
        }
        foreach (double cost in network.OpeningCost)
            dearestOpening = Math.Max(dearestOpening, cost);
        foreach (double each in network.Demand)
            demand += each / network.Customers;

        // A route costs something even when it is empty, except where the cost is that of its stock.
        double routeLoad = network.HoldsStock ? EconomicLoad(engine, trips, legs, demand) : network.VehicleCapacity;
        double carried = network.HoldsStock ? routeLoad : 0;
        double step = 0;
        double handling = 0;
        if (sampled > 0)
        {
            lone = engine.Price(0, trips, carried);
            step = engine.Price(0, trips + legs, carried) - engine.Price(0, trips, carried);
        }
        double leastHandling = network.HoldsStock || network.Depots.Length == 0 ? 0 : double.PositiveInfinity;
        for (int depot = 0; depot < network.Depots.Length && !network.HoldsStock; depot++)
        {
            double own = engine.Price(depot, 0, demand) - engine.Price(depot, 0, 0);
            handling = Math.Max(handling, own);
            leastHandling = Math.Min(leastHandling, own);
        }

        double perLength = legs > 0 ? step / legs : 0;

        // Customers may all stand at one point, and driving may be free.
        if (!(step > 1e-6 * (lone + leastHandling)))
            step = FirstPositive(0.05 * (lone + handling), 1e-3 * Typical.Mean(network.OpeningCost), 1);
        double perLoad = demand > 0 ? (2 * step + lone * Math.Min(1, demand / routeLoad)) / demand : step;
        double perTime = 4 * step / FirstPositive(times, network.IsTimed ? network.MaxDuration : 0, 1);
        return new(step, perLoad, perTime, 100 * (step + lone + handling) + 2 * dearestOpening)
        {
            PerLength = perLength,
            RouteLoad = routeLoad,
        };
    }

    /// <summary>The scales of some routes.</summary>
    public static Scales OfRegion(RouteEngine engine, Route[] routes)
    {
        var network = engine.Network;
        var whole = engine.Scales;
        double legs = 0;
        double cost = 0;
        double load = 0;
        double sampled = 0;
        double customers = 0;
        foreach (var route in routes)
        {
            cost = cost + route.Cost;
            load = load + route.Load;
            customers = customers + route.Stops.Length;
            for (int i = route.Stops.Length / 2 % 4; i < route.Stops.Length; i += 4, sampled++)
                legs += engine.Length(route.Stops[i], NearNeighbour(engine, route.Stops[i]));
        }
        double step = Math.Pow(legs / sampled * whole.PerLength / whole.Step, LocalWeight) * whole.Step;
        if (!(step > 0))
            step = whole.Step;
        double perLoad = load > 0 ? (2 * step * customers + cost) / load : whole.PerLoad;

        // A region's chain is short, and has no time to work off the overloads that a low price lets in.
        return whole with
        {
            Step = step,
            PerLoad = perLoad,
            LeastPerLoad = perLoad,
        };
    }

    /// <summary>The load at which a route of average customers costs least for each.</summary>
    private static double EconomicLoad(RouteEngine engine, double trip, double leg, double demand)
    {
        var network = engine.Network;
        double best = demand;
        double least = double.PositiveInfinity;
        for (
            int stops = 1;
            stops <= network.Customers && stops * demand <= network.VehicleCapacity;
            stops += 1 + stops / 8
        )
        {
            double cost = engine.Price(0, trip + TourLeg * leg * (stops - 1), stops * demand) / stops;
            if (cost < least)
            {
                best = stops * demand;
                least = cost;
            }
        }
        return best;
    }

    /// <summary>A customer's sixth neighbour, or the last that a road leads to; itself, if there is none.</summary>
    private static int NearNeighbour(RouteEngine engine, int customer)
    {
        var near = engine.Network.Neighbours[customer];
        for (int rank = Math.Min(near.Length - 1, NeighbourRank); rank >= 0; rank--)
        {
            if (engine.Length(customer, near[rank]) < engine.NoRoad)
                return near[rank];
        }
        return customer;
    }

    private static double FirstPositive(double first, double second, double third) =>
        first > 0 ? first
        : second > 0 ? second
        : third;
}

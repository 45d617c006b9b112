using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Chains;

/// <summary>Measures a problem's <see cref="Scales"/> on a sample of its customers.</summary>
internal static class ScaleSurvey
{
    private const int Sample = 400;
    private const int MostDepots = 256;

    // A "near" customer is the sixth neighbour.
    private const int NeighbourRank = 5;

    // A region is sampled at every so many stops.
    private const int RegionStride = 4;

    // A leg of a good route, as a part of the way to the sixth neighbour.
    private const double TourLeg = 0.55;

    // How far a region's step follows its own density. All the way would leave a dense town too cold to rearrange the
    // legs that lead out of it.
    private const double LocalWeight = 0.7;

    // Customers may all stand at one point, and driving may be free. A step below the first part of a route's cost is
    // then replaced by the second part of it, or else by the third part of an opening cost.
    private const double NegligibleStep = 1e-6;
    private const double StepOfRoute = 0.05;
    private const double StepOfOpening = 1e-3;

    // In steps: the moderate prices of a customer's demand too many, of its excess under the rule, and of a blocked
    // leg.
    private const double OverloadSteps = 2;
    private const double SegmentSteps = 4;
    private const double BlockedSteps = 100;

    // The same for lateness on a day. It is dearer, as it is slow to mend, unless a chain has few other ways to go.
    private const double LatenessSteps = 8;
    private const double ScarceLatenessSteps = 3;

    // In a plain region, weights start at these multiples: for a vehicle of the moderate price, and for a depot of
    // that. Other rules leave so few moves that their chains need the overloads.
    private const double RegionStiffness = 4;
    private const double RegionDepotStiffness = 1.5;

    // A day's steps are slow, so its chains have few reviews in which to find their prices.
    private const double DayPenaltyRise = 1.05;

    public static Scales Measure(RouteEngine engine)
    {
        var network = engine.Network;
        var typical = SampleCustomers(engine);
        double demand = 0;
        foreach (double each in network.Demand)
            demand += each / network.Customers;

        // A route costs something even when it is empty, except where the cost is that of its stock.
        double routeLoad = network.HoldsStock ? EconomicLoad(engine, typical, demand) : network.VehicleCapacity;
        double carried = network.HoldsStock ? routeLoad : 0;
        bool isEmpty = network.Customers == 0 || network.Depots.Length == 0;
        double lone = isEmpty ? 0 : engine.Price(0, typical.Trip, carried);
        double step = isEmpty ? 0 : engine.Price(0, typical.Trip + typical.Leg, carried) - lone;
        double perLength = 0;
        if (typical.Leg > 0)
            perLength = step / typical.Leg;
        else if (!isEmpty)
            perLength = engine.Price(0, typical.Trip + 1, carried) - lone;

        var (leastHandling, mostHandling) = HandlingOf(engine, demand);
        if (!(step > NegligibleStep * (lone + leastHandling)))
            step = FirstPositive(
                StepOfRoute * (lone + mostHandling),
                StepOfOpening * Typical.Mean(network.OpeningCost),
                1
            );

        // Pickups and volumes can overload a vehicle too.
        demand = network.Days?.MeanWeight ?? demand;
        double perLoad = demand > 0 ? (OverloadSteps * step + lone * Math.Min(1, demand / routeLoad)) / demand : step;
        double longestRoute = network.Vehicles[0].MaxDuration;
        double customerTime = FirstPositive(typical.Time, double.IsFinite(longestRoute) ? longestRoute : 0, 1);
        double perExcess = ExcessSteps(network) * step / (network.Segments.ExcessPerCustomer ?? customerTime);

        // It must outweigh opening any depot, or keeping one more vehicle.
        double dearestOpening = network.Ownership?.Dearest ?? 0;
        foreach (double cost in network.OpeningCost)
            dearestOpening = Math.Max(dearestOpening, cost);
        double perBlockedLeg = BlockedSteps * (step + lone + mostHandling) + 2 * dearestOpening;
        return new(step, perLoad, perExcess, perBlockedLeg)
        {
            PerLength = perLength,
            RouteLoad = routeLoad,
            PenaltyRise = network.Days is null ? Penalty.UsualRise : DayPenaltyRise,
        };
    }

    /// <summary>The scales of some routes.</summary>
    public static Scales OfRegion(RouteEngine engine, Route[] routes)
    {
        double legs = 0;
        double sampled = 0;
        double cost = 0;
        double load = 0;
        double customers = 0;
        foreach (var route in routes)
        {
            cost += route.Cost;
            load += route.Load;
            customers += route.Stops.Length;
            for (int i = route.Stops.Length / 2 % RegionStride; i < route.Stops.Length; i += RegionStride)
            {
                legs += engine.Length(route.Stops[i], NearNeighbour(engine, route.Stops[i]));
                sampled++;
            }
        }

        var whole = engine.Scales;
        if (engine.Network.Days is { } terms)
            load = terms.MeanWeight * customers;
        double step = Math.Pow(legs / sampled * whole.PerLength / whole.Step, LocalWeight) * whole.Step;
        if (!(step > 0))
            step = whole.Step;
        double perLoad = load > 0 ? (OverloadSteps * step * customers + cost) / load : whole.PerLoad;

        // A region's chain is short, and has no time to work off the overloads that a low price lets in.
        bool isPlain = engine.Network.IsPlain;
        perLoad *= isPlain ? RegionStiffness : 1;
        return whole with
        {
            Step = step,
            PerLoad = perLoad,
            LeastPerLoad = perLoad,
            DepotStiffness = isPlain ? RegionDepotStiffness : 1,
        };
    }

    private static double ExcessSteps(Network network) =>
        network.Days switch
        {
            null => SegmentSteps,
            { HasScarceAccess: true } => ScarceLatenessSteps,
            _ => LatenessSteps,
        };

    private static TypicalCustomer SampleCustomers(RouteEngine engine)
    {
        var network = engine.Network;
        int sampled = Math.Min(network.Customers, Sample);
        int depotStride = network.Depots.Length / MostDepots + 1;
        double leg = 0;
        double time = 0;
        double trip = 0;
        for (int i = 0; i < sampled; i++)
        {
            int customer = (int)((long)i * network.Customers / sampled);
            int neighbour = NearNeighbour(engine, customer);
            leg += engine.Length(customer, neighbour) / sampled;
            time += (engine.Time(customer, neighbour) + network.ServiceTime[customer]) / sampled;
            double shortest = double.PositiveInfinity;
            for (int depot = 0; depot < network.Depots.Length; depot += depotStride)
                shortest = Math.Min(shortest, engine.RoundTrip(customer, depot));
            trip += shortest / sampled;
        }

        return new(leg, time, trip);
    }

    /// <summary>What the depots charge for an average demand. Stock is no handling.</summary>
    private static (double Least, double Most) HandlingOf(RouteEngine engine, double demand)
    {
        if (engine.Network.HoldsStock || engine.Network.Depots.Length == 0)
            return (0, 0);
        double least = double.PositiveInfinity;
        double most = 0;
        for (int depot = 0; depot < engine.Network.Depots.Length; depot++)
        {
            double handling = engine.Price(depot, 0, demand) - engine.Price(depot, 0, 0);
            least = Math.Min(least, handling);
            most = Math.Max(most, handling);
        }

        return (least, most);
    }

    /// <summary>
    /// The load at which a route of average customers costs least for each. Longer routes are tried in ever longer
    /// strides.
    /// </summary>
    private static double EconomicLoad(RouteEngine engine, TypicalCustomer typical, double demand)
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
            double length = typical.Trip + TourLeg * typical.Leg * (stops - 1);
            double cost = engine.Price(0, length, stops * demand) / stops;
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

    private static double FirstPositive(double first, double second, double otherwise)
    {
        if (first > 0)
            return first;
        return second > 0 ? second : otherwise;
    }

    /// <param name="Leg">The way to a near customer.</param>
    /// <param name="Time">The time for that way and for service.</param>
    /// <param name="Trip">The way to the nearest depot and back.</param>
    private readonly record struct TypicalCustomer(double Leg, double Time, double Trip);
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots.FirstPlans;

/// <summary>
/// Packs customers into vehicles and depots by their demands alone, for a problem whose limits leave next to no room.
/// A chain inserts by distance, and so stops at a slight overload. This walks the overload from route to route, by
/// exchanges of up to two customers each way, until it meets the room that is left.
/// </summary>
internal sealed class Repacking
{
    private const int Nobody = -1;

    // Of a long route, an exchange looks at so many customers.
    private const int Shortlist = 8;

    // The part of the exchanges that start at an overload. The others reshuffle full routes, which opens new ways.
    private const double OverloadChance = 0.5;
    private const int Looks = 64;

    // In the least overload so far, so that it follows the demands' own precision.
    private const double Temperature = 0.3;

    private readonly RouteEngine engine;
    private readonly Network network;
    private readonly List<Vehicle> vehicles;
    private readonly double[] depotLoads;
    private readonly List<Parcel> ownParcels = [];
    private readonly List<Parcel> otherParcels = [];

    public Repacking(RouteEngine engine, Solution plan)
    {
        this.engine = engine;
        network = engine.Network;
        vehicles = [.. plan.Routes.Select(route => new Vehicle(route.Home, CapacityOf(route.Home), route))];
        depotLoads = new double[network.Depots.Length];
        var routeCounts = new int[network.Depots.Length];
        foreach (var route in plan.Routes)
        {
            depotLoads[route.Depot] += route.Load;
            routeCounts[route.Depot]++;
        }

        foreach (int depot in plan.OpenDepots.Where(depot => routeCounts[depot] < network.Depots[depot].MaxRoutes))
            vehicles.Add(new(new(depot), network.VehicleCapacity, null));
    }

    /// <summary>
    /// Routes that overload nothing; null if it found none in so many exchanges, or had none to mend.
    /// </summary>
    public Route[]? Run(long exchanges, Budget budget, ref Rng random)
    {
        double overload = TotalOverload();
        if (overload == 0 || vehicles.Count < 2)
            return null;
        double least = overload;
        for (long done = 0; done < exchanges; done++)
        {
            if (done % Looks == 0 && budget.MustStop())
                break;
            var own = DrawVehicle(ref random);
            var other = vehicles[random.Below(vehicles.Count)];
            if (own == other)
                continue;
            overload += Exchange(own, other, Temperature * least * random.NextExponential(), ref random);
            if (overload > 0.5 * least)
                continue;

            // The running sum has rounding in it.
            overload = TotalOverload();
            if (overload == 0)
                return ToRoutes();
            least = overload;
        }

        return null;
    }

    private static double Over(double load, double capacity) => Math.Max(0, load - capacity);

    private double TotalOverload() =>
        vehicles.Sum(vehicle => Over(vehicle.Load, vehicle.Capacity))
        + network.Depots.Sum(depot => Over(depotLoads[depot.Depot], depot.Capacity));

    private Vehicle DrawVehicle(ref Rng random)
    {
        var vehicle = vehicles[random.Below(vehicles.Count)];
        int looks = random.Chance(OverloadChance) ? Looks : 0;
        for (int i = 0; i < looks && !IsOverloaded(vehicle); i++)
            vehicle = vehicles[random.Below(vehicles.Count)];
        return vehicle;
    }

    private bool IsOverloaded(Vehicle vehicle) =>
        vehicle.Load > vehicle.Capacity || depotLoads[vehicle.Depot] > network.Depots[vehicle.Depot].Capacity;

    /// <summary>
    /// Makes the best exchange that adds at most <paramref name="threshold"/>, and returns what it added.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private double Exchange(Vehicle own, Vehicle other, double threshold, ref Rng random)
    {
        ListParcels(own, other.Depot, ownParcels, ref random);
        ListParcels(other, own.Depot, otherParcels, ref random);
        double before = OverloadAfter(own, other, 0);
        double least = threshold;
        (Parcel Given, Parcel Taken) best = default;
        int ties = 0;
        foreach (var given in ownParcels)
        {
            foreach (var taken in otherParcels)
            {
                double rise = OverloadAfter(own, other, given.Load - taken.Load) - before;
                if (rise > least || IsIdle(given, own, taken, other))
                    continue;
                ties = rise < least ? 1 : ties + 1;
                least = rise;
                if (random.Below(ties) == 0)
                    best = (given, taken);
            }
        }

        if (ties == 0)
            return 0;
        Move(best.Given, own, other);
        Move(best.Taken, other, own);
        return least;
    }

    /// <summary>Whether an exchange would leave the same two loads of customers.</summary>
    [MethodImpl(Compile.Inline)]
    private static bool IsIdle(Parcel given, Vehicle own, Parcel taken, Vehicle other) =>
        given.Count + taken.Count == 0
        || (own.Depot == other.Depot && given.Count == own.Customers.Count && taken.Count == other.Customers.Count);

    [MethodImpl(Compile.Inline)]
    private double OverloadAfter(Vehicle own, Vehicle other, double shifted)
    {
        double overload = Over(own.Load - shifted, own.Capacity) + Over(other.Load + shifted, other.Capacity);
        if (own.Depot == other.Depot)
            return overload;
        return overload
            + Over(depotLoads[own.Depot] - shifted, network.Depots[own.Depot].Capacity)
            + Over(depotLoads[other.Depot] + shifted, network.Depots[other.Depot].Capacity);
    }

    /// <summary>No customer, each one and each pair, of those that may go to a depot.</summary>
    private void ListParcels(Vehicle vehicle, int target, List<Parcel> parcels, ref Rng random)
    {
        parcels.Clear();
        parcels.Add(new(Nobody, Nobody, 0));
        var customers = CollectionsMarshal.AsSpan(vehicle.Customers);
        if (customers.Length > Shortlist)
            random.Shuffle(customers);
        var listed = customers[..Math.Min(customers.Length, Shortlist)];
        for (int i = 0; i < listed.Length; i++)
        {
            if (!network.MayServe(target, listed[i]))
                continue;
            double demand = network.Demand[listed[i]];
            parcels.Add(new(listed[i], Nobody, demand));
            foreach (int partner in listed[..i])
            {
                if (network.MayServe(target, partner))
                    parcels.Add(new(listed[i], partner, demand + network.Demand[partner]));
            }
        }
    }

    private double CapacityOf(Home home) => network.Vehicles[home.Vehicle].Capacity;

    private void Move(Parcel parcel, Vehicle from, Vehicle to)
    {
        foreach (int customer in (ReadOnlySpan<int>)[parcel.First, parcel.Second])
        {
            if (from.Customers.Remove(customer))
                to.Customers.Add(customer);
        }

        from.Load -= parcel.Load;
        to.Load += parcel.Load;
        depotLoads[from.Depot] -= parcel.Load;
        depotLoads[to.Depot] += parcel.Load;
        from.Unchanged = null;
        to.Unchanged = null;
    }

    private Route[] ToRoutes()
    {
        var scratch = new int[network.Customers];
        return [.. vehicles.Where(vehicle => vehicle.Customers.Count > 0).Select(RouteOf)];

        Route RouteOf(Vehicle vehicle)
        {
            if (vehicle.Unchanged is { } route)
                return route;
            var ordered = Savings.Build(engine, vehicle.Depot, [.. vehicle.Customers.Order()], maxRoutes: 1, scratch);
            return engine.Evaluate(vehicle.Home, [.. ordered.SelectMany(part => part.Stops)]);
        }
    }

    /// <summary>Up to two customers that change vehicle together.</summary>
    private readonly record struct Parcel(int First, int Second, double Load)
    {
        public int Count => (First == Nobody ? 0 : 1) + (Second == Nobody ? 0 : 1);
    }

    private sealed class Vehicle(Home home, double capacity, Route? route)
    {
        public Home Home => home;

        public int Depot => home.Depot;

        public double Capacity => capacity;

        public List<int> Customers { get; } = [.. route?.Stops ?? []];

        public double Load { get; set; } = route?.Load ?? 0;

        /// <summary>Its route, while no exchange has touched it.</summary>
        public Route? Unchanged { get; set; } = route;
    }
}

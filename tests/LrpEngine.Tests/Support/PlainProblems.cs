using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Tests.Support;

/// <summary>Random problems with no limit but the vehicle's capacity, for a test to add the one it is about.</summary>
internal static class PlainProblems
{
    public const int VehicleCapacity = 30;

    private const int Side = 100;

    public static LocationRoutingInstance Draw(Random random, int customers, int depots, int mostDemand = 9) =>
        Draw(random, Enumerable.Range(0, customers).Select(_ => random.Next(1, mostDemand + 1)), depots);

    public static LocationRoutingInstance Draw(Random random, IEnumerable<int> demands, int depots)
    {
        var sites = Enumerable
            .Range(0, depots)
            .Select(i => new DepotNode($"d{i}")
            {
                X = Place(),
                Y = Place(),
                OpeningCost = random.Next(1, 40),
            });
        var customers = demands.Select((demand, i) => new CustomerNode($"c{i}", demand) { X = Place(), Y = Place() });
        return new([.. sites], [.. customers], new(VehicleCapacity));

        double Place() => Side * random.NextDouble();
    }

    public static RouteEngine ToEngine(this DepotInstance problem)
    {
        using var workers = new WorkerPool(1);
        return new DepotSearchProblem(problem, workers).Engine;
    }

    public static void LimitDepot(
        this RouteEngine engine,
        int depot,
        double capacity = double.PositiveInfinity,
        int maxRoutes = int.MaxValue
    ) => engine.Network.Depots[depot] = new(depot, capacity, maxRoutes);

    public static int[] AllCustomers(this RouteEngine engine) => [.. Enumerable.Range(0, engine.Network.Customers)];

    /// <summary>Some customers in random order, on routes that fit a vehicle, from the depots in turn.</summary>
    public static Route[] RandomRoutes(this RouteEngine engine, Random random, int[] depots, int[]? customers = null)
    {
        int[] left = [.. customers ?? engine.AllCustomers()];
        random.Shuffle(left);
        List<Route> routes = [];
        while (left.Length > 0)
        {
            int count = Math.Min(left.Length, random.Next(1, 4));
            routes.Add(engine.Evaluate(depots[routes.Count % depots.Length], left[..count]));
            left = left[count..];
        }
        return [.. routes];
    }

    /// <summary>In ascending order, each as often as it is served.</summary>
    public static int[] Served(this IEnumerable<Route> routes) => [.. routes.SelectMany(route => route.Stops).Order()];
}

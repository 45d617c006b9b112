using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Tests.Routing.Rules;

/// <summary>What a <see cref="SeamProblem"/> has that no model gives the routing core.</summary>
[Flags]
public enum Seams
{
    None = 0,
    Windows = 1,
    Vans = 2,
    Optional = 4,
    All = Windows | Vans | Optional,
}

/// <summary>
/// A random problem that is handed straight to the routing core, and a pricing of its plans that shares no code with
/// it.
/// </summary>
internal sealed class SeamProblem
{
    private const double Side = 100;
    private const double Day = 600;
    private const double Service = 10;

    // A truck, and a van that is cheaper but holds less than the larger demands.
    private static readonly (double Capacity, double FixedCost)[] Kinds = [(30, 60), (9, 10)];

    private readonly TimeWindow[] windows;
    private readonly double[] prizes;

    public SeamProblem(int seed, int customers, Seams seams, double? excessPerCustomer = null)
    {
        var random = Rng.FromSeed(seed);
        DepotNode[] depots =
        [
            .. Enumerable.Range(0, 2).Select(i => new DepotNode($"d{i}") { X = 25 + 50 * i, Y = 50 }),
        ];
        var nodes = new CustomerNode[customers];
        for (int i = 0; i < customers; i++)
            nodes[i] = new($"c{i}", 1 + random.Below(12))
            {
                X = Side * random.NextDouble(),
                Y = Side * random.NextDouble(),
            };

        // Any customer alone can be reached before its window closes.
        windows = new TimeWindow[customers + depots.Length];
        prizes = new double[customers];
        Array.Fill(windows, new(0, 0, 0, 2 * Day));
        for (int i = 0; i < customers; i++)
        {
            double opens = Side + (Day - Side) * random.NextDouble();
            if (seams.HasFlag(Seams.Windows))
                windows[i] = new(Service, 0, opens, opens + 10 + random.Below(120));
            prizes[i] =
                seams.HasFlag(Seams.Optional) && random.Chance(0.8)
                    ? 60 * random.NextDouble()
                    : double.PositiveInfinity;
        }

        using var workers = new WorkerPool(1);
        var search = new DepotSearchProblem(
            new LocationRoutingInstance(depots, nodes, new(Kinds[0].Capacity)),
            workers
        );
        var network = search.Engine.Network with
        {
            Segments = seams.HasFlag(Seams.Windows)
                ? new SegmentTable<TimeWindow>(windows) { ExcessPerCustomer = excessPerCustomer }
                : SegmentTable.None,
            Vehicles =
            [
                .. Kinds
                    .Take(seams.HasFlag(Seams.Vans) ? 2 : 1)
                    .Select(kind => new VehicleLimits(kind.Capacity, double.PositiveInfinity)),
            ],
            UnservedPrices = seams.HasFlag(Seams.Optional) ? prizes : null,
        };
        Engine = search.Join(network, default(CostByKind));
    }

    public RouteEngine Engine { get; }

    private Network Network => Engine.Network;

    public Solution Solve(long iterations, SearchKind kind)
    {
        using var run = new SearchRun(
            new()
            {
                Iterations = iterations,
                Threads = 1,
                Search = kind,
            },
            double.PositiveInfinity,
            default
        );
        return DepotSearch.Solve(Engine, run);
    }

    /// <summary>Infinite if the routes break a rule, or leave out a customer who must be served.</summary>
    public double CostOf(IEnumerable<Route> routes)
    {
        int[] served = [.. routes.SelectMany(route => route.Stops)];
        Assert.Distinct(served);
        return routes.Sum(route => CostOf(route.Home, route.Stops))
            + Enumerable.Range(0, prizes.Length).Except(served).Sum(each => prizes[each]);
    }

    /// <summary>By trying every route, and every way to make up the customers of routes and unserved ones.</summary>
    public double Optimum()
    {
        var least = new double[1 << prizes.Length];
        Array.Fill(least, double.PositiveInfinity);
        least[0] = 0;
        for (int customer = 0; customer < prizes.Length; customer++)
            least[1 << customer] = prizes[customer];
        Extend([], 0);
        for (int set = 1; set < least.Length; set++)
        {
            for (int part = set; part > 0; part = (part - 1) & set)
                least[set] = Math.Min(least[set], least[part] + least[set ^ part]);
        }

        return least[^1];

        void Extend(int[] stops, int set)
        {
            for (int home = 0; home < 2 * Network.Vehicles.Length && set != 0; home++)
                least[set] = Math.Min(least[set], CostOf(new(home % 2, home / 2), stops));
            foreach (int next in Enumerable.Range(0, prizes.Length).Except(stops))
                Extend([.. stops, next], set | (1 << next));
        }
    }

    /// <summary>Drives a route with a clock.</summary>
    private double CostOf(Home home, int[] stops)
    {
        if (stops.Sum(stop => Network.Demand[stop]) > Kinds[home.Vehicle].Capacity)
            return double.PositiveInfinity;
        int last = Network.SiteOf(home.Depot);
        double clock = 0;
        double length = 0;
        foreach (int site in stops.Append(last))
        {
            length += Engine.Length(last, site);
            clock = Math.Max(clock + Engine.Length(last, site), windows[site].Earliest);
            if (Network.IsTimed && clock > windows[site].Latest + 1e-9)
                return double.PositiveInfinity;
            clock += windows[site].Duration;
            last = site;
        }

        return Kinds[home.Vehicle].FixedCost + length;
    }

    private readonly struct CostByKind : IRouteCost
    {
        public static bool PricesStock => false;

        public double Fixed => Kinds[0].FixedCost;

        public RoutePrice Price(Home home, double length, double load, ReadOnlySpan<double> usage) =>
            new(Typical(home, length, load));

        public double Increase(
            in RouteHeader route,
            ReadOnlySpan<double> usage,
            double detour,
            double demand,
            ReadOnlySpan<double> added
        ) => detour;

        public double Typical(Home home, double length, double load) => Kinds[home.Vehicle].FixedCost + length;
    }
}

using LrpEngine.Depots.Ranking;
using LrpEngine.Depots.Trunks;
using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting.Networks;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

/// <summary>
/// About what each customer's usual order costs from each depot, without routes: its share of a trip there and back,
/// its handling and its freight. It serves one thread.
/// </summary>
internal sealed class ServingCosts
{
    // Radial costs overstate what long routes gain from a near depot. Where hours limit routes they understate it,
    // since a far customer also leaves less of the day for others.
    private const double Reach = 0.85;
    private const double TimedReach = 1.2;

    private readonly CalendarProblem problem;
    private readonly DepotSearchProblem search;
    private readonly Dictionary<string, int> depots;
    private readonly VehicleShare share;
    private readonly Order[] usual;
    private readonly TrunkNetwork? trunks;
    private readonly Dictionary<int, double[]> byDepot = [];

    /// <param name="routes">Those of some day, which show how full vehicles run.</param>
    public ServingCosts(CalendarProblem problem, Route[] routes, WorkerPool workers)
    {
        this.problem = problem;
        var instance = problem.Instance;
        var orders = problem.Days.SelectMany(day => day.Orders).ToLookup(order => order.Customer);
        Customers = [.. orders.Select(ofCustomer => ofCustomer.Key).Order()];
        usual = [.. instance.Customers.Select((_, row) => Mean([.. orders[row]]))];
        Visits = new double[usual.Length];
        foreach (var day in problem.Days)
        {
            foreach (var order in day.Orders)
                Visits[order.Customer] += Math.Max(day.Repeats, problem.LeastRepeats);
        }

        var everybody = UsualOrders();
        search = new(everybody with { Plants = [] }, workers);
        depots = search.Depots.IndexById();
        share = VehicleShare.From(search.Engine, routes);
        trunks = instance.Plants.Count > 0 ? new TrunkProblem(everybody, search.Depots, workers).Network : null;
    }

    /// <summary>The rows of those who ever order.</summary>
    public int[] Customers { get; }

    /// <summary>For each customer, how often its orders are paid for.</summary>
    public double[] Visits { get; }

    /// <summary>
    /// For each customer who orders, by its row: its cost from each depot of a design, and last that of a skip.
    /// </summary>
    public double[][] From(Design design)
    {
        var columns = Array.ConvertAll(design.Depots, Column);
        double[] rates = Array.ConvertAll(design.Depots, depot => FreightRate(depot, design));
        var costs = new double[usual.Length][];
        foreach (int customer in Customers)
        {
            double demand = usual[customer].Demand;
            costs[customer] = new double[columns.Length + 1];
            for (int depot = 0; depot < columns.Length; depot++)
                costs[customer][depot] = columns[depot][customer] + (demand > 0 ? rates[depot] * demand : 0);
            costs[customer][^1] = problem.Instance.Customers[customer].Terms.SkipCost ?? double.PositiveInfinity;
        }

        return costs;
    }

    /// <summary>In the order of <see cref="From"/>.</summary>
    public double[] CapacitiesOf(Design design) =>
        [
            .. design.Depots.Select(depot => Math.Max(0, problem.Rules.Throughput[depot]) * CheckedLegs.SearchLeeway),
            double.PositiveInfinity,
        ];

    /// <summary>The nearest customers, by their rows.</summary>
    public IEnumerable<int> Around(int place, int count) =>
        search.Engine.Network.Neighbours[place].ToArray().Prepend(place).Take(count).Select(RowOf);

    /// <summary>How far apart two depots are on the map.</summary>
    public double Between(int one, int other) => PointOf(one).DistanceTo(PointOf(other));

    private static Order Mean(Order[] orders) =>
        orders.Aggregate(default(Order), (mean, order) => mean.Plus(order, 1.0 / orders.Length));

    private Point PointOf(int depot) => search.Engine.Network.PointOf(NumberOf(depot));

    private int NumberOf(int depot) => depots[problem.Instance.Depots[depot].Id];

    private int RowOf(int customer) => search.Engine.Network.CustomerRows[customer];

    /// <summary>A day on which everybody orders. Its vehicles are paid for by all days alike.</summary>
    private LocationRoutingInstance UsualOrders()
    {
        var instance = problem.Instance;
        VehicleTerms[] kinds =
        [
            .. instance.Vehicles.Select(kind => kind with { OwnershipCost = kind.OwnershipCost / problem.AllRepeats }),
        ];
        return instance with
        {
            Calendar = null,
            Customers = Array.ConvertAll(Customers, row =>
                usual[row].AppliedTo(instance.Customers[row]) with
                {
                    Depot = null,
                }
            ),
            CustomerRows = Customers,
            Depots =
            [
                .. problem.Rules.Depots.Select(row => instance.Depots[row] with { Status = SiteStatus.Candidate }),
            ],
            RouteRepeats = 1,
            Vehicle = kinds[0],
            Vehicles = kinds,
        };
    }

    /// <summary>For a unit from the design's cheapest plant, as if its depots shared the peak's load evenly.</summary>
    private double FreightRate(int depot, Design design)
    {
        double load = problem.Workload.Demand[problem.Workload.Peak] / design.Depots.Length;
        if (trunks is null || load == 0)
            return 0;
        var plants = design.Plants.Select(plant => Array.BinarySearch(problem.Rules.Plants, plant));
        return plants.Select(plant => trunks.Rate(plant, NumberOf(depot), load)).Append(double.PositiveInfinity).Min();
    }

    private double[] Column(int depot)
    {
        if (byDepot.TryGetValue(depot, out double[]? costs))
            return costs;
        costs = new double[usual.Length];
        int number = NumberOf(depot);
        double reach = search.Engine.Network.IsTimed ? TimedReach : Reach;
        for (int customer = 0; customer < Customers.Length; customer++)
        {
            costs[RowOf(customer)] = problem.Rules.MayServe(depot, RowOf(customer))
                ? search.Engine.RadialCost(customer, number, share.Of(customer), reach)
                : double.PositiveInfinity;
        }

        byDepot[depot] = costs;
        return costs;
    }
}

using LrpEngine.Depots;
using LrpEngine.Depots.FirstPlans;
using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Operators;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Moves.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Benchmarks;

public enum Ground
{
    Plane,
    Sphere,
    Table,
}

/// <summary>
/// A generated problem with routes of a chosen length, on any ground, loaded into a workspace with a settled plan.
/// </summary>
internal sealed class Fixture
{
    private const double MeanDemand = 15.5;
    private const double DegreesPerKm = 1 / 111.195;
    private const int Depots = 4;
    private const int NearestRanks = 10;

    // Enough for the routes to look like those that a search spends its time on.
    private const int SettlingStepsPerCustomer = 100;

    // A road is so much longer one way than the other.
    private const double OneWayDetour = 1.02;

    public Fixture(Ground ground, int customers, int stops)
        : this(Generated(ground, customers, stops)) { }

    public Fixture(DepotInstance instance)
    {
        using var workers = new WorkerPool(1);
        Engine = new DepotSearchProblem(instance, workers).Engine;
        Workspace = Engine.NewWorkspace(null);
        var firstRoutes = new Construction(Engine, workers).ForAll(DepotChoice.Whole(Engine).Widest());
        var effort = Effort.OfSteps(SettlingStepsPerCustomer * instance.CustomerCount);
        Workspace.Load(new(firstRoutes, Engine.Network.Depots, new(0.5, 0.05), effort, 1));
        Workspace.Run(Unlimited);
        Routes = Workspace.Finish();
    }

    public static Budget Unlimited { get; } = new(double.PositiveInfinity);

    public RouteEngine Engine { get; }

    public Workspace Workspace { get; }

    public Route[] Routes { get; }

    /// <summary>On a plane, with windows of five hours and one kind of vehicle.</summary>
    /// <param name="hasAllRules">Whether it also has trips, cargo, splits and the other rules of a fleet.</param>
    public static Fixture Timed(int customers, bool hasAllRules)
    {
        var tables = new LocationRoutingGenerator(customers, Depots, IsClustered: false, IsTight: false, 1).Draw();
        new FleetGenerator(FleetGenerator.WideWindow, Kinds: 0, hasAllRules, 1).AddTo(tables);
        return new(LocationRoutingTables.Bind(tables));
    }

    /// <summary>A problem with stock at the customers.</summary>
    /// <param name="products">0 stands for the reorder-point model.</param>
    public static Fixture Stocked(int products) =>
        new(
            products == 0
                ? new ReorderPointGenerator(200, 8, 1).Generate()
                : new MultiProductGenerator(350, 10, 5, products, 1).Generate()
        );

    /// <summary>Each of the first customers with one of its ten nearest.</summary>
    public static (Stop A, Stop B)[] NearPairs<TMetric, TCost>(
        Workspace<TMetric, TCost, NoSegment> workspace,
        int count
    )
        where TMetric : struct, IMetric
        where TCost : struct, IRouteCost
    {
        var pairs = new (Stop A, Stop B)[count];
        for (int customer = 0; customer < count; customer++)
        {
            int neighbour = workspace.Plan.Network.Neighbours[customer][customer % NearestRanks];
            pairs[customer] = (workspace.Totals.Locate(customer), workspace.Totals.Locate(neighbour));
        }
        return pairs;
    }

    /// <summary>Prices all of a built-in operator's proposals for some pairs, and returns the best change.</summary>
    public static double Price<TMetric, TCost>(
        Workspace<TMetric, TCost, NoSegment> workspace,
        int operatorNumber,
        (Stop A, Stop B)[] pairs
    )
        where TMetric : struct, IMetric
        where TCost : struct, IRouteCost
    {
        workspace.Moves.Start(0, workspace.Negligible);
        foreach (var (a, b) in pairs)
            OperatorSet.Propose(operatorNumber, a, b, ref workspace.Moves);
        return workspace.Moves.Change;
    }

    /// <summary>Readies a cool chain on the settled plan.</summary>
    public void LoadChain(int steps, bool isTabu) =>
        Workspace.Load(new(Routes, Engine.Network.Depots, new(0.1, 0.1), Effort.OfSteps(steps), 1) { IsTabu = isTabu });

    private static LocationRoutingInstance Generated(Ground ground, int customers, int stops)
    {
        var drawn = new LocationRoutingGenerator(customers, Depots, IsClustered: false, IsTight: false, 1).Generate();
        var instance = drawn with { Vehicle = new(MeanDemand * (stops + 0.5)) };
        return ground switch
        {
            Ground.Sphere => OnSphere(instance),
            Ground.Table => WithTable(instance),
            _ => instance,
        };
    }

    private static LocationRoutingInstance OnSphere(LocationRoutingInstance instance) =>
        instance with
        {
            Depots = [.. instance.Depots.Select(InDegrees)],
            Customers = [.. instance.Customers.Select(InDegrees)],
            Distances = new() { Coordinates = Coordinates.Sphere },
        };

    private static TNode InDegrees<TNode>(TNode node)
        where TNode : Node => node with { X = node.X * DegreesPerKm, Y = node.Y * DegreesPerKm };

    /// <summary>A full table, a little longer one way than the other.</summary>
    private static LocationRoutingInstance WithTable(LocationRoutingInstance instance)
    {
        Node[] sites = [.. instance.Customers, .. instance.Depots];
        int[] from = [.. Enumerable.Range(0, sites.Length * sites.Length).Select(cell => cell / sites.Length)];
        int[] to = [.. from.Select((_, cell) => cell % sites.Length)];
        RoadSpan RoadBetween(int a, int b)
        {
            double straight = double.Hypot(sites[a].X - sites[b].X, sites[a].Y - sites[b].Y);
            return new(a < b ? OneWayDetour * straight : straight, double.NaN);
        }

        RoadSpan[] roads = [.. from.Zip(to, RoadBetween)];
        var places = sites.Index().ToDictionary(site => site.Item.Id, site => site.Index);
        return instance with
        {
            Distances = new() { Table = new(places, new(sites.Length, from, to, roads, (_, _) => { })) },
        };
    }
}

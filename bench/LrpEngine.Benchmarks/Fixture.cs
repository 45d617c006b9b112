using LrpEngine.Depots;
using LrpEngine.Depots.FirstPlans;
using LrpEngine.Geometry;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Operators;
using LrpEngine.Routing.Chains;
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

    public Fixture(Ground ground, int customers, int stops)
        : this(Generated(ground, customers, stops)) { }

    public Fixture(DepotInstance problem)
    {
        using var workers = new WorkerPool(1);
        Engine = new DepotSearchProblem(problem, workers).Engine;
        Workspace = Engine.NewWorkspace(null);
        Workspace.Load(
            new(
                new Construction(Engine, workers).ForAll(DepotChoice.Whole(Engine).Widest()),
                Engine.Network.Depots,
                new(0.5, 0.05),
                Effort.OfSteps(100 * problem.CustomerCount),
                1
            )
        );
        Workspace.Run(Unlimited);
        Routes = Workspace.Finish();
    }

    public static Budget Unlimited { get; } = new(double.PositiveInfinity);

    public RouteEngine Engine { get; }

    public Workspace Workspace { get; }

    public Route[] Routes { get; }

    /// <summary>Each of the first customers with one of its ten nearest.</summary>
    public static (Stop A, Stop B)[] NearPairs<TMetric>(Workspace<TMetric, RouteCost, NoSegment> work, int count)
        where TMetric : struct, IMetric =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(each =>
                    (work.Totals.Locate(each), work.Totals.Locate(work.Plan.Network.Neighbours[each][each % 10]))
                ),
        ];

    private static LocationRoutingInstance Generated(Ground ground, int customers, int stops)
    {
        var drawn = new LocationRoutingGenerator(customers, 4, IsClustered: false, IsTight: false, 1).Generate();
        var problem = drawn with { Vehicle = new(MeanDemand * (stops + 0.5)) };
        return ground switch
        {
            Ground.Sphere => OnSphere(problem),
            Ground.Table => WithTable(problem),
            _ => problem,
        };
    }

    private static LocationRoutingInstance OnSphere(LocationRoutingInstance problem) =>
        problem with
        {
            Depots =
            [
                .. problem.Depots.Select(depot =>
                    depot with
                    {
                        X = depot.X * DegreesPerKm,
                        Y = depot.Y * DegreesPerKm,
                    }
                ),
            ],
            Customers =
            [
                .. problem.Customers.Select(customer =>
                    customer with
                    {
                        X = customer.X * DegreesPerKm,
                        Y = customer.Y * DegreesPerKm,
                    }
                ),
            ],
            Distances = new() { Coordinates = Coordinates.Sphere },
        };

    /// <summary>A full table, a little longer one way than the other.</summary>
    private static LocationRoutingInstance WithTable(LocationRoutingInstance problem)
    {
        Node[] sites = [.. problem.Customers, .. problem.Depots];
        int[] from = [.. Enumerable.Range(0, sites.Length * sites.Length).Select(cell => cell / sites.Length)];
        int[] to = [.. from.Select((_, cell) => cell % sites.Length)];
        RoadSpan[] roads =
        [
            .. from.Zip(to, (a, b) =>
                new RoadSpan(
                    double.Hypot(sites[a].X - sites[b].X, sites[a].Y - sites[b].Y) * (a < b ? 1.02 : 1),
                    double.NaN
                )
            ),
        ];
        var places = sites.Index().ToDictionary(site => site.Item.Id, site => site.Index);
        return problem with
        {
            Distances = new() { Table = new(places, new(sites.Length, from, to, roads, (_, _) => { })) },
        };
    }
}

using LrpEngine.Geometry;
using LrpEngine.Library;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Testing.Laws;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Routing.Moves;

public sealed class EjectionChainTests
{
    private const int SettlingSteps = 200;

    // Each full route has a stray that lies on the way of the other.
    private static readonly (string Id, double X, double Y)[] Shops =
    [
        ("east", 10, 0),
        ("far east", 30, 0),
        ("north stray", 0, 20),
        ("north", 0, 10),
        ("far north", 0, 30),
        ("east stray", 20, 0),
    ];

    [Fact]
    public void A_full_route_makes_room_in_another_place()
    {
        var workspace = AfterMovingAStray(threshold: 0);
        Assert.True(workspace.IsFeasible);
        Assert.Equal(120, workspace.Cost, 6);
    }

    [Fact]
    public void Nobody_is_ejected_if_the_threshold_is_out_of_reach() =>
        Assert.False(AfterMovingAStray(threshold: -1000).IsFeasible);

    // Routes at random have so much to gain that they seldom need an ejection.
    [Theory]
    [InlineData(Workspace.Ejecting)]
    [InlineData(Workspace.SwappingFullTails)]
    public void A_step_with_ejections_keeps_the_laws_on_settled_routes(int activity)
    {
        int moves = 0;
        for (int seed = 0; seed < 45; seed++)
        {
            var drawn = (LocationRoutingProblem)Drawn.Public(seed, Model.LocationRouting, 30, 3, (Ground)(seed % 3));
            var problem = ProblemMapping.Bind(seed % 2 == 0 ? drawn : WithOptionalCustomers(drawn));
            if (RouteSubject.Of(problem, seed, activity) is { } make)
                moves += new Walk(() => Settled(make()), seed).Run();
        }

        Assert.InRange(moves, 100, int.MaxValue);
    }

    private static Workspace AfterMovingAStray(double threshold)
    {
        var problem = new LocationRoutingProblem
        {
            Vehicle = new() { Capacity = 3 },
            Depots =
            [
                new()
                {
                    Id = "A",
                    X = 0,
                    Y = 0,
                },
            ],
            Customers =
            [
                .. Shops.Select(shop => new Customer
                {
                    Id = shop.Id,
                    X = shop.X,
                    Y = shop.Y,
                    Demand = 1,
                }),
            ],
        };
        var search = ((DepotInstance)ProblemMapping.Bind(problem)).ToSearch();
        int[] numbers = Array.ConvertAll(Shops, shop => Array.FindIndex(search.Customers, each => each.Id == shop.Id));
        var workspace = search.Engine.NewWorkspace(null);
        var east = search.Engine.Evaluate(0, numbers[..3]);
        var north = search.Engine.Evaluate(0, numbers[3..]);
        workspace.Load(new([east, north], search.Engine.Network.Depots));
        return workspace.Accept(new StrayMover(numbers[2], threshold));
    }

    private static LocationRoutingProblem WithOptionalCustomers(LocationRoutingProblem problem) =>
        problem with
        {
            Customers = [.. problem.Customers.Select((each, i) => i % 3 == 0 ? each with { SkipCost = 2 * i } : each)],
        };

    private static RouteSubject Settled(RouteSubject subject)
    {
        var random = Rng.FromSeed(1);
        for (int step = 0; step < SettlingSteps; step++)
        {
            if (subject.TryMove(ref random) < 0)
                subject.Commit();
            else
                subject.Undo();
        }

        return subject;
    }

    /// <summary>Moves the first route's stray into the second, has that relieved, and commits.</summary>
    private sealed class StrayMover(int stray, double threshold) : IWorkspaceUser<Workspace>
    {
        public Workspace Use<TMetric, TCost, TSegment>(Workspace<TMetric, TCost, TSegment> work)
            where TMetric : struct, IMetric
            where TCost : struct, IRouteCost
            where TSegment : struct, IRouteSegment<TSegment>
        {
            // Dearer than all that the stray saves.
            work.Plan.RepriceOverloads(1000);
            work.Ejection!.Relax();
            work.Plan.Remove(slot: 0, first: 3, count: 1);
            work.Plan.Insert(slot: 1, after: 1, stray);
            Assert.InRange(work.Plan.Change, double.MinValue, 0);

            work.Ejection.Tighten();
            Assert.InRange(work.Plan.Change, 900, 1000);
            work.Ejection.Relieve(threshold, inserted: 1);
            work.Commit();
            return work;
        }
    }
}

using System.Collections.Concurrent;
using LrpEngine.Library;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.Refill;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Operators;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Moves.Operators;
using LrpEngine.Testing;
using LrpEngine.Testing.Laws;
using LrpEngine.Tests.Testing;

namespace LrpEngine.Tests.Routing.Moves;

/// <summary>A user's operators in the three models that have a search of their own.</summary>
public sealed class AddedStepsTests
{
    private const int Customers = 45;

    public static TheoryData<Type> Models =>
        [typeof(MultiPeriodProblem), typeof(RefillProblem), typeof(SupplyChainProblem)];

    private static AddedOperator Ruin => AddedOperator.Ruin(new PlantedFaultTests.Nearest());

    /// <summary>Between them, they make every call that an operator can.</summary>
    [Theory]
    [MemberData(nameof(Models))]
    public void Each_classic_operator_and_a_ruin_rule_keep_the_laws_and_move(Type model)
    {
        var options = new LawOptions { Cases = 15, Models = [model] };
        var numbers = Enumerable.Range(0, OperatorSet.Count).Where(number => number != OperatorSet.MoveDepot);
        var larger = ProblemMapping.Bind(Generated(model));
        Assert.All(numbers.Select(Classic.Numbered).Append(Ruin), added =>
        {
            int moves = OperatorLaws.Check(added, options);
            moves += new Walk(OperatorLaws.SubjectsOf(larger, 1, added)!, 1).Run();
            Assert.InRange(moves, 10, int.MaxValue);
        });
    }

    [Fact]
    public void A_trip_or_a_vehicle_may_change_its_depot_but_the_route_of_one_period_may_not()
    {
        var move = AddedOperator.Move(new ToNearestDepot());
        int MovesIn(Type model) => OperatorLaws.Check(move, new() { Cases = 40, Models = [model] });
        Assert.NotEqual(0, MovesIn(typeof(RefillProblem)));
        Assert.NotEqual(0, MovesIn(typeof(SupplyChainProblem)));
        Assert.Equal(Law.MakesMoves, Assert.Throws<LawBrokenException>(() => MovesIn(typeof(MultiPeriodProblem))).Law);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Both_kinds_of_chain_keep_moves_of_theirs_and_repeat_on_any_threads(Type model)
    {
        var problem = Generated(model);
        AddedOperator[] added =
        [
            Classic.Numbered(OperatorSet.Relocate) with
            {
                Share = 0.4,
            },
            Ruin with
            {
                Share = 0.4,
            },
        ];
        Assert.All([SearchKind.Anneal, SearchKind.Tabu], kind =>
        {
            var options = new SolveOptions
            {
                IterationLimit = 1500,
                Search = kind,
                Operators = added,
                Threads = 2,
            };
            var result = problem.Solve(options with { RecordProfile = true });
            Assert.True(problem.Check(result.Plan!).IsFeasible);
            Assert.Equal(result.Plan, problem.Solve(options with { Threads = 1 }).Plan);
            Assert.All(added, each =>
                Assert.NotEqual(0, result.Profile!.Operators.Single(entry => entry.Name == each.Name).Accepted)
            );
        });
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_faulty_move_ends_the_solve(Type model)
    {
        var options = new SolveOptions
        {
            IterationLimit = 3000,
            Operators = [PlantedFaultTests.Exchange.With(Fault.ServedTwice)],
        };
        Assert.Contains("twice", Assert.Throws<OperatorException>(() => Generated(model).Solve(options)).Message);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void An_operator_sees_the_callers_rows(Type model)
    {
        var problem = Generated(model);
        if (problem is MultiPeriodProblem periods)
            problem = WithIdleCustomersFirst(periods);
        IReadOnlyList<Site> rows = problem switch
        {
            SupplyChainProblem supply => supply.Sites,
            RefillProblem refill => refill.Customers,
            _ => ((MultiPeriodProblem)problem).Customers,
        };
        ConcurrentBag<(int A, int B, double Distance)> seen = [];
        var straight = problem with { Distance = null };
        straight.Solve(new() { IterationLimit = 2000, Operators = [AddedOperator.Move(new Spy(seen))] });
        Assert.NotEmpty(seen);
        Assert.All(seen, each =>
        {
            var (a, b) = (rows[each.A], rows[each.B]);
            Assert.Equal(double.Hypot(a.X!.Value - b.X!.Value, a.Y!.Value - b.Y!.Value), each.Distance, 1e-9);
        });
    }

    [Fact]
    public void A_ruin_takes_each_stop_once_and_no_more_routes_than_it_has_room_for()
    {
        static Stop At(int route, int position) => new(route, position, routeSize: 9, depot: 0);
        var chosen = new ChosenStops(mostStops: 4, mostRoutes: 2);
        Stop[] offered = [At(7, 3), At(2, 5), At(7, 3), At(4, 1), At(7, 1), At(2, 6), At(2, 1)];
        Assert.Equal([true, true, true, false, true, true, false], offered.Select(chosen.Add).ToArray());
        Assert.Equal([At(2, 5), At(2, 6), At(7, 1), At(7, 3)], chosen.Stops.ToArray());
    }

    private static Problem Generated(Type model)
    {
        if (model == typeof(MultiPeriodProblem))
            return ProblemMapping.FromTables(new MultiPeriodGenerator(Customers, 3, 4, 1).Draw());
        return ProblemMapping.FromTables(
            model == typeof(RefillProblem)
                ? new RefillGenerator(Customers, 1).Draw()
                : new SupplyChainGenerator(Customers, 1).Draw()
        );
    }

    /// <summary>The search leaves out one who is tied to an excluded depot, and its average period both.</summary>
    private static MultiPeriodProblem WithIdleCustomersFirst(MultiPeriodProblem problem)
    {
        var excluded = problem.Depots[0] with { Id = "shut", Status = SiteStatus.Excluded };
        var idle = new Customer
        {
            Id = "idle",
            X = 1,
            Y = 2,
        };
        return problem with
        {
            Depots = [.. problem.Depots, excluded],
            Customers = [idle with { Id = "tied", Depot = excluded.Id }, idle, .. problem.Customers],
        };
    }

    /// <summary>A built-in operator of location-routing, as a user would add it.</summary>
    private readonly struct Classic(int number) : IOperator
    {
        public static AddedOperator Numbered(int number) =>
            AddedOperator.Move(new Classic(number)) with
            {
                Name = $"my {OperatorSet.Names[number]}",
            };

        public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
            where TMoves : struct, IMoves => OperatorSet.Propose(number, a, b, ref moves);
    }

    /// <summary>It also offers a neighbour's depot, which the route may not be able to use.</summary>
    private readonly struct ToNearestDepot : IOperator
    {
        public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
            where TMoves : struct, IMoves
        {
            foreach (var depot in (ReadOnlySpan<DepotKey>)[moves.NearestDepot(a), b.Depot])
            {
                if (depot != a.Depot)
                    moves.Offer(new(a, depot, a.Head, a.After));
            }
        }
    }

    private readonly struct Spy(ConcurrentBag<(int, int, double)> seen) : IOperator
    {
        public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
            where TMoves : struct, IMoves => seen.Add((moves.IndexOf(a), moves.IndexOf(b), moves.Distance(a, b)));
    }
}

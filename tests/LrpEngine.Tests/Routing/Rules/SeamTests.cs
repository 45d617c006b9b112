using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;
using LrpEngine.Testing.Laws;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Routing.Rules;

/// <summary>
/// No operator, chain or schedule knows of time windows, vans or prizes. These show that they need not.
/// </summary>
public sealed class SeamTests
{
    public static TheoryData<string> Operators => [.. Workspace.ActivityNames[..Workspace.Inserting]];

    [Theory]
    [MemberData(nameof(Operators))]
    public void Every_operator_keeps_a_time_window_that_only_a_test_has(string name)
    {
        int moves = 0;
        for (int seed = 0; seed < 8; seed++)
            moves += Walk(
                new(seed, 25, seed % 2 == 0 ? Seams.Windows : Seams.All),
                Array.IndexOf(Workspace.ActivityNames, name)
            );
        Assert.InRange(moves, 10, int.MaxValue);
    }

    [Theory]
    [InlineData(SearchKind.Anneal)]
    [InlineData(SearchKind.Tabu)]
    public void Both_kinds_of_chain_keep_the_windows_and_improve_on_the_first_plan(SearchKind kind)
    {
        var problem = new SeamProblem(1, 120, Seams.Windows);
        var plan = problem.Solve(40_000, kind);
        Assert.Equal(problem.CostOf(plan.Routes), plan.Cost, 1e-6);
        Assert.InRange(plan.Cost, 0, 0.97 * problem.Solve(0, kind).Cost);

        // The windows bind: the same customers without them get routes that miss some.
        Assert.Equal(
            double.PositiveInfinity,
            problem.CostOf(new SeamProblem(1, 120, Seams.None).Solve(2000, kind).Routes)
        );
    }

    [Fact]
    public void A_rule_with_its_own_unit_is_priced_in_it()
    {
        double PriceOfExcess(double perCustomer) =>
            new SeamProblem(1, 30, Seams.Windows, perCustomer).Engine.Scales.PerTime;
        Assert.Equal(10 * PriceOfExcess(10), PriceOfExcess(1), 1e-9);
    }

    [Fact]
    public void The_first_plan_keeps_the_windows() =>
        Assert.True(new SeamProblem(2, 200, Seams.Windows).Solve(0, SearchKind.Both).IsFeasible);

    [SeededProperty(MaxTest = 48)]
    public void Any_mix_of_windows_vans_and_optional_customers_is_solved_as_brute_force_solves_it(int seed)
    {
        var problem = new SeamProblem(seed, 6, (Seams)(seed % 8));
        var plan = problem.Solve(12_000, SearchKind.Both);
        Assert.Equal(problem.CostOf(plan.Routes), plan.Cost, 1e-6);
        Assert.Equal(problem.Optimum(), plan.Cost, 1e-6);
    }

    [Fact]
    public void Regions_of_a_large_plan_use_both_vehicles_and_leave_some_customers_unserved()
    {
        var problem = new SeamProblem(3, 600, Seams.All);
        var plan = problem.Solve(30_000, SearchKind.Both);
        Assert.Equal(problem.CostOf(plan.Routes), plan.Cost, 1e-6);
        Assert.Equal([0, 1], plan.Routes.Select(route => route.Home.Vehicle).Distinct().Order());
        Assert.InRange(plan.Routes.Sum(route => route.Stops.Length), 120, 599);
    }

    private static int Walk(SeamProblem problem, int activity)
    {
        var workspace = problem.Engine.NewWorkspace(null);
        var start = problem.Solve(0, SearchKind.Both);
        workspace.Load(
            new(start.Routes, problem.Engine.Network.Depots, new(1, 1)) { PenaltyFactor = ChainUnit.InsertingFactor }
        );
        return workspace.Accept(new Walker(problem, activity));
    }

    /// <summary>
    /// Takes any move that the engine prices below a penalty, however dear. Each must be on time by the clock, cost
    /// what was promised, and allocate nothing. Returns how many it took.
    /// </summary>
    private sealed class Walker(SeamProblem problem, int activity) : IWorkspaceUser<int>
    {
        private const int Steps = 300;
        private const double Threshold = 200;

        public int Use<TMetric, TCost, TSegment>(Workspace<TMetric, TCost, TSegment> work)
            where TMetric : struct, IMetric
            where TCost : struct, IRouteCost
            where TSegment : struct, IRouteSegment<TSegment>
        {
            var random = new Rng((ulong)activity);
            int moves = 0;
            int allocatingSteps = 0;
            for (int step = 0; step < Steps; step++)
            {
                double before = work.Plan.Cost;
                long allocated = GC.GetAllocatedBytesForCurrentThread();
                double? promised = TryMove(work, ref random);
                if (promised is null)
                    work.Plan.Undo();
                else
                    work.Commit();
                allocatingSteps += GC.GetAllocatedBytesForCurrentThread() > allocated ? 1 : 0;

                new RouteAudit<TMetric, TCost, TSegment>(work.Plan).Read();
                Assert.Equal(before + (promised ?? 0), problem.CostOf(RoutesOf(work.Plan.Store)), 1e-4);
                moves += promised is null ? 0 : 1;
            }

            // The runtime allocates for itself as it first compiles a method.
            Assert.InRange(allocatingSteps, 0, 5);
            return moves;
        }

        private double? TryMove<TMetric, TCost, TSegment>(Workspace<TMetric, TCost, TSegment> work, ref Rng random)
            where TMetric : struct, IMetric
            where TCost : struct, IRouteCost
            where TSegment : struct, IRouteSegment<TSegment>
        {
            int customer = work.DrawCustomer(ref random);
            if (activity == Workspace.Removing)
            {
                Span<int> removed = stackalloc int[RouteStore<TMetric>.MostChanges];
                int count = work.Ruin(activity, customer, removed, ref random);
                return work.Insertion.TryInsertAll(removed[..count], customer, Threshold, ref random)
                    ? work.Plan.Change
                    : null;
            }

            int partner = work.DrawCustomer(ref random);
            if (partner == customer || work.Plan.RouteOf[customer] < 0 || work.Plan.RouteOf[partner] < 0)
                return null;
            work.Moves.Start(Threshold, 0);
            work.Propose(activity, work.Totals.Locate(customer), work.Totals.Locate(partner), ref random);
            if (!work.Moves.HasMove)
                return null;
            work.ApplyMove();
            return work.Moves.Change;
        }

        private Route[] RoutesOf<TMetric>(RouteStore<TMetric> store)
            where TMetric : struct, IMetric
        {
            var slots = Enumerable.Range(0, store.Slots).Where(slot => store.Routes[slot].Count > 0);
            return
            [
                .. slots.Select(slot => problem.Engine.Evaluate(store.Routes[slot].Home, [.. store.CustomersOf(slot)])),
            ];
        }
    }
}

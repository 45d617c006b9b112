using LrpEngine.Geometry;
using LrpEngine.Library;
using LrpEngine.Operators;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Moves.Gaps;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Testing;
using LrpEngine.Testing.Laws;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Testing;

public enum Fault
{
    None,
    WrongDelta,
    LostCustomer,
    StaleLoad,
    BadUndo,
    Allocation,
    ServedTwice,
    ThirdRoute,
    OneRouteTwice,
    EmptySplit,
    Throws,
    OwnRandomness,
    Idle,
}

/// <summary>The laws bite: each fault breaks the law that it should, in a case of a few customers.</summary>
public sealed class PlantedFaultTests
{
    private static readonly LawOptions Brief = new() { Cases = 30 };

    // For a walk that finds no fault, and so goes through all six models.
    private static readonly LawOptions Briefer = new() { Cases = 15 };

    public static TheoryData<Type> Models => [.. Brief.Models];

    /// <summary>A user's operator only proposes, so these faults need one that edits the plan itself.</summary>
    [Theory]
    [InlineData(Fault.WrongDelta, Law.Delta)]
    [InlineData(Fault.LostCustomer, Law.EveryCustomerOnce)]
    [InlineData(Fault.StaleLoad, Law.CachedTotals)]
    [InlineData(Fault.BadUndo, Law.Undo)]
    [InlineData(Fault.Allocation, Law.NoAllocation)]
    public void An_operator_that_edits_the_plan_is_caught(Fault fault, Law law) =>
        AssertCaught(law, () => CheckEditor(fault));

    [Theory]
    [InlineData(Fault.LostCustomer, Law.EveryCustomerOnce)]
    [InlineData(Fault.ServedTwice, Law.EveryCustomerOnce)]
    [InlineData(Fault.ThirdRoute, Law.EveryCustomerOnce)]
    [InlineData(Fault.OneRouteTwice, Law.WellFormed)]
    [InlineData(Fault.EmptySplit, Law.WellFormed)]
    [InlineData(Fault.Throws, Law.WellFormed)]
    [InlineData(Fault.Allocation, Law.NoAllocation)]
    [InlineData(Fault.OwnRandomness, Law.Repeatable)]
    public void A_users_operator_is_caught(Fault fault, Law law) =>
        AssertCaught(law, () => OperatorLaws.Check(Exchange.With(fault), Brief));

    [Theory]
    [InlineData(Fault.Allocation, Law.NoAllocation)]
    [InlineData(Fault.Throws, Law.WellFormed)]
    public void A_users_ruin_rule_is_caught(Fault fault, Law law) =>
        AssertCaught(law, () => OperatorLaws.Check(AddedOperator.Ruin(new Nearest(fault)), Brief));

    [Theory]
    [MemberData(nameof(Models))]
    public void A_users_fault_is_caught_and_shrunk_in_each_model(Type model)
    {
        var options = Brief with { Models = [model] };
        (Law Law, AddedOperator Faulty)[] planted =
        [
            (Law.EveryCustomerOnce, Exchange.With(Fault.ServedTwice)),
            (Law.NoAllocation, AddedOperator.Ruin(new Nearest(Fault.Allocation))),
            (Law.WellFormed, AddedOperator.Ruin(new Nearest(Fault.Throws))),
        ];
        Assert.All(planted, each =>
        {
            var broken = Assert.Throws<LawBrokenException>(() => OperatorLaws.Check(each.Faulty, options));
            Assert.True(each.Law == broken.Law, broken.Message);
            Assert.IsType(model, broken.Problem);
            Assert.InRange(ProblemMapping.Bind(broken.Problem!).CustomerCount, 1, 4);
            Assert.NotEmpty(broken.Plan!.Routes);
        });
    }

    [Fact]
    public void Without_their_faults_all_three_pass() =>
        Assert.All(
            [
                CheckEditor(Fault.None),
                OperatorLaws.Check(Exchange.With(Fault.None), Briefer),
                OperatorLaws.Check(AddedOperator.Ruin(new Nearest()), Briefer),
            ],
            moves => Assert.InRange(moves, 500, int.MaxValue)
        );

    [Fact]
    public void An_operator_that_never_moves_does_not_pass()
    {
        var broken = Assert.Throws<LawBrokenException>(() => OperatorLaws.Check(Exchange.With(Fault.Idle), Briefer));
        Assert.Equal(Law.MakesMoves, broken.Law);
    }

    [Theory]
    [InlineData(Fault.LostCustomer, "leaves a customer out")]
    [InlineData(Fault.OneRouteTwice, "replace the same one")]
    [InlineData(Fault.Throws, "planted")]
    public void A_faulty_operator_ends_a_solve_with_its_name_and_never_with_a_plan(Fault fault, string cause)
    {
        var problem = Drawn.Public(3, Model.LocationRouting, 30, 3, Ground.Plane, isRoomy: true);
        var failure = Assert.Throws<OperatorException>(() =>
            problem.Solve(new() { IterationLimit = 20_000, Operators = [Exchange.With(fault)] })
        );
        Assert.Equal(nameof(Exchange), failure.OperatorName);
        Assert.Contains(cause, failure.Message);
    }

    private static void AssertCaught(Law law, Func<int> check)
    {
        var broken = Assert.Throws<LawBrokenException>(() => check());
        Assert.True(law == broken.Law, broken.Message);
        var problem = Assert.IsAssignableFrom<DepotProblem>(broken.Problem);
        Assert.InRange(problem.Customers.Count, 1, 4);
        Assert.NotEmpty(broken.Plan!.Routes);
        Assert.DoesNotContain(problem.Check(broken.Plan).BrokenRules, rule =>
            rule.Message.StartsWith("customer", StringComparison.Ordinal)
        );
    }

    private static int CheckEditor(Fault fault)
    {
        Subject WithFault(RouteSubject sound) => sound.Workspace.Accept(new Editor(sound, fault));
        return Trial.Run(
            RouteSubject.Models,
            (problem, seed) => RouteSubject.Of(problem, seed, 0) is { } make ? () => WithFault(make()) : null,
            Brief
        );
    }

    internal readonly struct Nearest(Fault fault) : IRuinRule
    {
        public void Choose<TRuin>(Stop seed, ref TRuin ruin)
            where TRuin : struct, IRuin
        {
            ruin.Remove(fault == Fault.Throws ? seed.At(0) : seed);
            if (fault == Fault.Allocation)
                GC.KeepAlive(new int[seed.RouteSize]);
            int ranks = ruin.NextInt(40);
            for (int rank = 0; rank < ranks; rank++)
            {
                if (ruin.TryGetNeighbour(seed, rank, out var near) && ruin.Remove(near))
                    ruin.Remove(near);
            }
        }
    }

    /// <summary>Exchanges two customers of different routes.</summary>
    internal readonly struct Exchange(Fault fault, int[] calls) : IOperator
    {
        public static AddedOperator With(Fault fault) => AddedOperator.Move(new Exchange(fault, [0]));

        public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
            where TMoves : struct, IMoves
        {
            if (fault == Fault.Throws)
                throw new InvalidOperationException("planted");
            if (fault == Fault.Allocation)
                GC.KeepAlive(new int[a.RouteSize]);
            if (fault == Fault.EmptySplit)
                moves.OfferSplit(new(a, a.Head), new(a, a.After));
            if (fault == Fault.Idle || (fault == Fault.OwnRandomness && calls[0]++ % 7 < 3))
                return;
            if (a.SharesRouteWith(b) && fault != Fault.OneRouteTwice)
                return;
            if (fault == Fault.ThirdRoute)
                moves.Offer(new(a, a.Before, b.Alone, a.After));
            moves.Offer(
                new(a, fault == Fault.ServedTwice ? a.Head : a.Before, b.Alone, a.After),
                new(b, b.Before, a.Alone, fault == Fault.LostCustomer ? b.At(b.Position + 1).After : b.After)
            );
        }
    }

    private sealed class Editor(RouteSubject inner, Fault fault) : IWorkspaceUser<Subject>
    {
        public Subject Use<TMetric, TCost, TSegment>(Workspace<TMetric, TCost, TSegment> work)
            where TMetric : struct, IMetric
            where TCost : struct, IRouteCost
            where TSegment : struct, IRouteSegment<TSegment> =>
            new Relocation<TMetric, TCost, TSegment>(inner, work.Plan, fault);
    }

    /// <summary>Moves a customer to the front of another's route.</summary>
    private sealed class Relocation<TMetric, TCost, TSegment>(
        Subject inner,
        WorkingPlan<TMetric, TCost, TSegment> plan,
        Fault fault
    ) : Subject
        where TMetric : struct, IMetric
        where TCost : struct, IRouteCost
        where TSegment : struct, IRouteSegment<TSegment>
    {
        private int source;
        private double loadLeft;

        public override double? TryMove(ref Rng random)
        {
            int moved = random.Below(plan.Network.Customers);
            int target = plan.RouteOf[random.Below(plan.Network.Customers)];
            source = plan.RouteOf[moved];
            bool areRouted = source >= 0 && target >= 0;
            if (!areRouted || source == target || plan.Network.PinnedDepot[moved] != Network.NotPinned)
                return null;
            if (fault == Fault.Allocation)
                GC.KeepAlive(plan.Store.CustomersOf(source).ToArray());
            int stop = plan.Store.CustomersOf(source).IndexOf(moved);
            double share = Visits.ShareAt(plan.Store.VisitsOf(source), stop);
            plan.Remove(source, stop + 1, 1);
            Settle();
            double removal = plan.Change;
            loadLeft = plan.Store.Routes[source].Load;
            if (fault != Fault.LostCustomer)
                Prepend(target, moved, share);
            if (fault == Fault.StaleLoad)
                plan.Store.Routes[target].Load -= plan.Network.Demand[moved];
            return fault == Fault.WrongDelta ? plan.Change - removal : plan.Change;
        }

        public override void Commit() => inner.Commit();

        public override void Undo()
        {
            bool wasEdited = source >= 0 && plan.Store.IsTouched(source);
            inner.Undo();
            if (fault == Fault.BadUndo && wasEdited)
                plan.Store.Routes[source].Load = loadLeft;
        }

        public override Reading Read() => inner.Read();

        public override Plan ToPlan() => inner.ToPlan();

        private void Prepend(int slot, int customer, double share)
        {
            if (TSegment.Kind == SegmentKind.Day)
                plan.InsertVisit(slot, new(0, TripPlace.Leads), customer, share, estimate: 0);
            else
                plan.Insert(slot, 0, customer);
            Settle();
        }

        private void Settle()
        {
            if (TSegment.Kind == SegmentKind.Day)
                plan.Settle();
        }
    }
}

using LrpEngine.Operators;
using LrpEngine.Routing.Moves;
using LrpEngine.Routing.Moves.Operators;
using LrpEngine.Tests.Support;
using Plain = LrpEngine.Routing.Chains.Workspace<
    LrpEngine.Geometry.PlaneMetric,
    LrpEngine.Models.LocationRouting.RouteCost,
    LrpEngine.Routing.Rules.NoSegment
>;

namespace LrpEngine.Tests.Routing.Moves;

public sealed class MoveScreenTests
{
    private const int Customers = 45;

    /// <summary>Random routes are long enough for several vectors, and some are overloaded.</summary>
    [SeededProperty(MaxTest = 40)]
    public void The_screen_finds_a_move_as_good_as_the_best_of_its_operators_at_every_stop(int seed)
    {
        var work = Load(seed);
        work.Moves.Memory = null;
        for (int customer = 0; customer < Customers; customer++)
        {
            var a = work.Totals.Locate(customer);
            var route = work.Totals.Locate((customer + 7) % Customers);
            if (a.SharesRouteWith(route))
                continue;
            work.Moves.Start(double.MaxValue, 0);
            var screened = new Proposer(work);
            work.Screen.Sweep(a, route, ref screened);
            double found = work.Moves.Change;

            work.Moves.Start(double.MaxValue, 0);
            var all = new Proposer(work);
            for (int position = 0; position <= route.RouteSize; position++)
            {
                var b = route.At(position);
                all.Try(OperatorSet.Relocate, a, b);
                all.Try(OperatorSet.OrOpt, a, b);
                if (position is 0)
                    continue;
                all.Try(OperatorSet.Swap, a, b);
                work.Moves.Offer(new(a, a.Head, b.Tail), new(b, b.Before, a.After));
                work.Moves.Offer(new(a, a.Head, b.Head.Reversed), new(b, a.After.Reversed, b.After));
                if (a.Position < a.RouteSize)
                    all.Try(OperatorSet.ExchangeStrings, a.At(a.Position - 1), b);
            }

            Assert.True(found <= work.Moves.Change + 0.01, $"{found} against {work.Moves.Change}");
            Assert.True(screened.Tried < all.Tried, "most moves are never priced");
        }
    }

    [SeededProperty(MaxTest = 40)]
    public void A_move_cannot_be_taken_back_until_its_tenure_ends_unless_that_gives_a_new_best(int seed)
    {
        var work = Load(seed);
        var memory = Assert.IsType<ArcMemory>(work.Moves.Memory);
        int one = work.Plan.Store.CustomersOf(0)[1];
        int other = work.Plan.Store.CustomersOf(1)[1];
        bool MaySwap(int iteration, double aspiration)
        {
            memory.Iteration = iteration;
            memory.AspirationLevel = aspiration;
            work.Moves.Start(double.MaxValue, 0);
            new Proposer(work).Try(OperatorSet.Swap, work.Totals.Locate(one), work.Totals.Locate(other));
            return work.Moves.HasMove;
        }

        Assert.True(MaySwap(1, double.NegativeInfinity));
        work.Moves.Forbid(until: 10);
        work.Moves.Apply();
        work.Commit();

        Assert.False(MaySwap(9, double.NegativeInfinity));
        Assert.True(MaySwap(9, double.PositiveInfinity));
        Assert.True(MaySwap(10, double.NegativeInfinity));
    }

    private static Plain Load(int seed)
    {
        var random = new Random(seed);
        var engine = PlainProblems.Draw(random, Customers, 1, mostDemand: 4).ToEngine();
        int[] order = engine.AllCustomers();
        random.Shuffle(order);
        int[][] stops = [order[..5], order[5..13], order[13..25], order[25..]];
        var work = (Plain)engine.NewWorkspace(null);
        work.Load(new([.. stops.Select(some => engine.Evaluate(0, some))], engine.Network.Depots) { IsTabu = true });
        return work;
    }

    private struct Proposer(Plain work) : IScreenedMoves
    {
        public int Tried { get; private set; }

        public readonly double Threshold => work.Moves.Change;

        public void Try(int number, Stop a, Stop b)
        {
            Tried++;
            OperatorSet.Propose(number, a, b, ref work.Moves);
        }
    }
}

using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Testing.Drawing;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Routing.Moves;

public sealed class TripExchangeTests
{
    private const int Customers = 40;

    // Many such moves cost nothing. With a threshold of 0, rounding refuses some of them after they are made.
    [Fact]
    public void A_move_that_is_refused_after_it_is_made_ends_its_step()
    {
        int refusedLate = 0;
        for (int seed = 0; seed < 10; seed++)
        {
            var drawn = Drawn.WithAllRules(seed, Customers, depots: 2).WithoutSplits();
            var problem = drawn.WithTerms(_ => new()) with
            {
                Vehicles = [.. drawn.Vehicles.Select(kind => kind with { MaxTrips = Customers })],
            };
            var search = problem.ToSearch();
            var workspace = search.Engine.NewWorkspace(null);
            workspace.Load(new(RandomRoutes.Of(search, seed), search.Engine.Network.Depots));
            refusedLate += workspace.Accept(new Mover(seed));
        }

        Assert.NotEqual(0, refusedLate);
    }

    /// <summary>Moves trips, and counts the moves that were made and then refused.</summary>
    private sealed class Mover(int seed) : IWorkspaceUser<int>
    {
        public int Use<TMetric, TCost, TSegment>(Workspace<TMetric, TCost, TSegment> work)
            where TMetric : struct, IMetric
            where TCost : struct, IRouteCost
            where TSegment : struct, IRouteSegment<TSegment>
        {
            var plan = work.Plan;
            var random = Rng.FromSeed(seed);
            int refusedLate = 0;
            for (int step = 0; step < 1000; step++)
            {
                bool isAccepted = work.Trips!.TryMove(random.Below(Customers), threshold: 0, ref random);
                var routed = Enumerable
                    .Range(0, plan.Store.Slots)
                    .SelectMany(slot => plan.Store.CustomersOf(slot).ToArray());
                Assert.Equal(Enumerable.Range(0, Customers), routed.Order());
                refusedLate += !isAccepted && !plan.Store.Changes.IsEmpty ? 1 : 0;
                if (isAccepted)
                    plan.Commit();
                else
                    plan.Undo();
            }

            return refusedLate;
        }
    }
}

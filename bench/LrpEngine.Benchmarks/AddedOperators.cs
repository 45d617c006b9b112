using BenchmarkDotNet.Attributes;
using LrpEngine.Geometry;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Operators;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Moves.Operators;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Benchmarks;

/// <summary>The built-in tail swap, beside the same code as a user would write and add it.</summary>
public class AddedOperators
{
    private const int Pairs = 500;

    private readonly Workspace<PlaneMetric, RouteCost, NoSegment> workspace;
    private readonly (Stop A, Stop B)[] pairs;

    public AddedOperators()
    {
        var fixture = new Fixture(Ground.Plane, Pairs, stops: 10);
        var withAdded = fixture.Engine.NewWorkspace(null, [AddedOperator.Move(new UsersSwapTails())]);
        workspace = (Workspace<PlaneMetric, RouteCost, NoSegment>)withAdded;
        workspace.Load(new(fixture.Routes, fixture.Engine.Network.Depots, new(1, 1), Effort.OfSteps(0), 1));
        pairs = Fixture.NearPairs(workspace, Pairs);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Pairs)]
    public double BuiltIn() => Price(Array.IndexOf(OperatorSet.Names, "swap tails"));

    [Benchmark(OperationsPerInvoke = Pairs)]
    public double Added() => Price(Workspace.FirstAdded);

    private double Price(int activity)
    {
        var random = new Rng(1);
        workspace.Moves.Start(0, workspace.Negligible);
        foreach (var (a, b) in pairs)
            workspace.Propose(activity, a, b, ref random);
        return workspace.Moves.Change;
    }

    private readonly struct UsersSwapTails : IOperator
    {
        public void Propose<TMoves>(Stop a, Stop b, ref TMoves moves)
            where TMoves : struct, IMoves
        {
            if (a.SharesRouteWith(b))
                return;
            moves.Offer(new(a, a.Head, b.Tail), new(b, b.Before, a.After));
            moves.Offer(new(a, a.Head, b.Head.Reversed), new(b, a.After.Reversed, b.After));
            moves.Offer(new(a, b.Before, a.Before.Reversed), new(b, a.Tail.Reversed, b.Tail));
        }
    }
}

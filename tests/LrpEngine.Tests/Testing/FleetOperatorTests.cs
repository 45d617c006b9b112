using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Operators;
using LrpEngine.Routing.Chains;
using LrpEngine.Testing.Laws;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Testing;

/// <summary>
/// An operator that knows only customers works on routes with kinds, hours, trips and shares, in any network.
/// </summary>
public sealed class FleetOperatorTests
{
    private const int FewestMoves = 100;

    public static TheoryData<string> BuiltIn => [.. Workspace.ActivityNames[..Workspace.Inserting]];

    private static AddedOperator Move => PlantedFaultTests.Exchange.With(Fault.None);

    private static AddedOperator Ruin => AddedOperator.Ruin(new PlantedFaultTests.Nearest());

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void A_built_in_operator_keeps_the_laws_and_moves(string name) =>
        AssertLawful(Array.IndexOf(Workspace.ActivityNames, name));

    [Theory]
    [InlineData(Workspace.Trading)]
    [InlineData(Workspace.MovingTrips)]
    public void An_operator_that_only_fleets_have_keeps_the_laws_and_moves(int activity)
    {
        int moves = Enumerable.Range(0, 10).Sum(seed => MovesOn(Drawn.WithAllRules(seed, 25, 3), seed, activity));
        Assert.InRange(moves, FewestMoves / 4, int.MaxValue);
    }

    [Fact]
    public void A_users_operator_keeps_the_laws_and_moves() => AssertLawful(Workspace.FirstAdded, Move);

    [Fact]
    public void A_users_ruin_rule_keeps_the_laws_and_moves() => AssertLawful(Workspace.FirstAdded, Ruin);

    [Theory]
    [InlineData(SearchKind.Anneal)]
    [InlineData(SearchKind.Tabu)]
    public void A_solve_with_a_users_operators_gives_a_checked_plan(SearchKind kind)
    {
        var problem = Drawn.WithAllRules(2, 80, 3);
        var settings = new SolveSettings
        {
            Iterations = 8000,
            Threads = 1,
            Search = kind,
        };
        var plan = problem.Solve(settings with { Operators = [Move, Ruin] }).Plan();
        Assert.Empty(problem.Check(plan.Source).BrokenRules);
        Assert.NotEqual(problem.Solve(settings).Plan().Cost.Total, plan.Cost.Total);
    }

    private static int MovesOn(LocationRoutingInstance problem, int seed, int activity, params AddedOperator[] added) =>
        RouteSubject.Of(problem, seed, activity, added) is { } make ? new Walk(make, seed).Run() : 0;

    private static void AssertLawful(int activity, params AddedOperator[] added)
    {
        int Moves(LocationRoutingInstance problem, int seed) => MovesOn(problem, seed, activity, added);

        var seeds = Enumerable.Range(0, 45);
        int onAllRules = seeds.Take(6).Sum(seed => Moves(Drawn.WithAllRules(seed, 25, 3), seed));
        int onMixes = seeds.Sum(seed => Moves(Drawn.Fleet(seed, 12, 3, (Ground)(seed % 3), isRoomy: true), seed));
        int onNetworks = seeds
            .Take(24)
            .Sum(seed => Moves(Drawn.Network(seed, 12, 3, (Ground)(seed % 3), isRoomy: true), seed));
        Assert.InRange(onNetworks, FewestMoves / 4, int.MaxValue);
        Assert.InRange(onAllRules, 1, int.MaxValue);
        Assert.InRange(onMixes, FewestMoves, int.MaxValue);
    }
}

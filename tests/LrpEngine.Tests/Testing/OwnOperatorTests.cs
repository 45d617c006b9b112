using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Models.Refill;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Testing.Laws;

namespace LrpEngine.Tests.Testing;

/// <summary>
/// Every operator of all six models goes through the laws that users get. One of those is that it makes moves.
/// </summary>
public sealed class OwnOperatorTests
{
    private const int FewestMoves = 50;

    public static TheoryData<string> OfRoutes => [.. Workspace.ActivityNames[..Workspace.Inserting]];

    public static TheoryData<string> OfPeriods => [.. PeriodWorkspace.ActivityNames[..PeriodWorkspace.Levelling]];

    public static TheoryData<string> OfRefills => [.. RefillWorkspace.ActivityNames[..RefillWorkspace.Refills]];

    public static TheoryData<string> OfSupply => [.. SupplyWorkspace.ActivityNames[..^1]];

    [Theory]
    [MemberData(nameof(OfRoutes))]
    public void An_operator_of_the_three_route_cost_models_keeps_the_laws(string name) =>
        Assert.All(RouteSubject.Models, model =>
            Check(model, 30, (problem, seed) =>
                RouteSubject.Of(problem, seed, Array.IndexOf(Workspace.ActivityNames, name))
            )
        );

    [Theory]
    [MemberData(nameof(OfPeriods))]
    public void A_multi_period_operator_keeps_the_laws(string name) =>
        Check(typeof(MultiPeriodProblem), 50, (problem, _) =>
            PeriodSubject.Of((MultiPeriodInstance)problem, Array.IndexOf(PeriodWorkspace.ActivityNames, name))
        );

    [Theory]
    [MemberData(nameof(OfRefills))]
    public void A_refill_operator_keeps_the_laws(string name) =>
        Check(typeof(RefillProblem), 60, (problem, _) =>
            RefillSubject.Of((RefillInstance)problem, Array.IndexOf(RefillWorkspace.ActivityNames, name))
        );

    [Theory]
    [MemberData(nameof(OfSupply))]
    public void A_supply_chain_operator_keeps_the_laws(string name) =>
        Check(typeof(SupplyChainProblem), 80, (problem, _) =>
            SupplySubject.Of((SupplyChainInstance)problem, Array.IndexOf(SupplyWorkspace.ActivityNames, name))
        );

    private static void Check(Type model, int cases, Func<Instance, int, Func<Subject>?> subjects) =>
        Assert.InRange(Trial.Run([model], subjects, new() { Cases = cases }), FewestMoves, int.MaxValue);
}

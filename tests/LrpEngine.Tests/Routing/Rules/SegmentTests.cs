using LrpEngine.Depots;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Routing.Rules;

/// <summary>A rule that adds up, and that only this test has. No operator, chain or schedule knows of it.</summary>
public sealed class SegmentTests
{
    private const int Customers = 80;
    private const int MostStops = 4;

    [Theory]
    [InlineData(SearchKind.Anneal)]
    [InlineData(SearchKind.Tabu)]
    public void Both_kinds_of_chain_keep_the_rule_and_improve_on_the_first_plan(SearchKind kind)
    {
        var engine = NewEngine(excessPerCustomer: 1);
        var first = Solve(engine, 0, kind);
        var best = Solve(engine, 20_000, kind);
        Assert.All([first, best], plan =>
        {
            Assert.True(plan.IsFeasible);
            Assert.Equal(MostStops, plan.Routes.Max(route => route.Stops.Length));
            Assert.Equal(Enumerable.Range(0, Customers), plan.Routes.SelectMany(route => route.Stops).Order());
        });
        Assert.InRange(best.Cost, 0, 0.99 * first.Cost);
    }

    [Fact]
    public void A_rule_with_its_own_unit_is_priced_in_it() =>
        Assert.Equal(10 * NewEngine(10).Scales.PerTime, NewEngine(1).Scales.PerTime, 1e-9);

    /// <summary>Its vehicles have room for about ten customers.</summary>
    private static RouteEngine NewEngine(double excessPerCustomer)
    {
        var problem = new LocationRoutingGenerator(Customers, 3, IsClustered: false, IsTight: false, 1).Generate();
        var search = problem.ToSearch();
        StopCount[] bySite =
        [
            .. search.Customers.Select(_ => new StopCount(1)),
            .. new StopCount[search.Depots.Length],
        ];
        var segments = new SegmentTable<StopCount>(bySite) { ExcessPerCustomer = excessPerCustomer };
        return problem.NewEngine(search, search.Engine.Network with { Segments = segments });
    }

    private static Solution Solve(RouteEngine engine, long iterations, SearchKind kind)
    {
        var settings = new SearchSettings
        {
            Iterations = iterations,
            Threads = 1,
            Search = kind,
        };
        using var run = new SearchRun(settings, double.PositiveInfinity, default);
        return DepotSearch.Solve(engine, run);
    }

    private readonly record struct StopCount(int Stops) : IRouteSegment<StopCount>
    {
        public static StopCount Join(in StopCount before, Leg leg, in StopCount after) =>
            new(before.Stops + after.Stops);

        public static StopCount Replace(in StopCount whole, in StopCount oldPart, in StopCount newPart) =>
            new(whole.Stops - oldPart.Stops + newPart.Stops);

        public double Excess(in VehicleLimits vehicle) => Math.Max(Stops - MostStops, 0);
    }
}

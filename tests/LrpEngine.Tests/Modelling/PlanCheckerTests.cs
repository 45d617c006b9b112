using LrpEngine.Modelling;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Modelling;

public sealed class PlanCheckerTests
{
    private const string Best = "A c1; A c2 c3";

    [Fact]
    public void Every_part_of_the_cost_is_priced()
    {
        var plan = Check(
            Best,
            "'capacity': 50",
            "'handlingCost': 0.5",
            "300}",
            "300, 'status': 'required'}",
            "'fixedCost': 5",
            "'fixedCost': 5, 'costPerDistance': 2",
            "'depots'",
            "'routeRepeats': 3, 'depots'"
        );
        Assert.Equal(
            [
                new("depots", 400),
                new("vehicles", 3 * 2 * 5),
                new("distance", 3 * 2 * 80),
                new CostPart("handling", 3 * 0.5 * 16),
            ],
            plan.Cost.Parts
        );
        Assert.Empty(plan.BrokenRules);
    }

    [Theory]
    [InlineData("route 1 carries 16, over the vehicle's capacity of 10", 165, "A c1 c2 c3")]
    [InlineData("customer \"c1\" is on no route", 165, "A c2 c3")]
    [InlineData("customer \"c1\" is visited 2 times", 215, Best + "; A c1")]
    [InlineData("route 3 has no stop", 195, Best + "; A")]
    [InlineData("route 1 stops at \"zz\", which is not a customer", 190, "A c1 zz; A c2 c3")]
    [InlineData("route 1 starts at \"Z\", which is not a depot", 165, "Z c1; A c2 c3")]
    [InlineData("depot \"A\" serves 16, over its capacity of 15.5", 190, Best, "'capacity': 50", "'capacity': 15.5")]
    [InlineData("depot \"A\" has 2 routes, over its maxRoutes of 1", 190, Best, "'capacity': 50", "'maxRoutes': 1")]
    [InlineData("depot \"A\" is open, but it is excluded", 190, Best, "'capacity': 50", "'status': 'excluded'")]
    [InlineData(
        "route 2 takes 34, over the maxDuration of 33",
        190,
        Best,
        "'fixedCost': 5",
        "'fixedCost': 5, 'speed': 2, 'maxDuration': 33",
        "'demand': 5",
        "'demand': 5, 'serviceTime': 2"
    )]
    [InlineData(
        "route 1 serves customer \"c1\" from \"A\", but only \"B\" may",
        190,
        Best,
        "'demand': 6",
        "'demand': 6, 'depot': 'B'"
    )]
    [InlineData(
        "1 depots are open, under the depotCount.min of 2",
        190,
        Best,
        "'depots'",
        "'depotCount': {'min': 2}, 'depots'"
    )]
    [InlineData(
        "2 depots are open, over the depotCount.max of 1",
        470,
        "A c1; B c2 c3",
        "'depots'",
        "'depotCount': {'max': 1}, 'depots'"
    )]
    [InlineData(
        "route 2 drives from \"c2\" to \"c3\", where there is no road",
        180,
        Best,
        "'depots'",
        "'distance': {'missing': 'estimate'}, 'distances': [{'from': 'c3', 'to': 'c2', 'distance': null}], 'depots'"
    )]
    public void A_broken_rule_is_named_and_the_plan_still_priced(
        string rule,
        double cost,
        string routes,
        params string[] changes
    )
    {
        var plan = Check(routes, changes);
        Assert.Equal((rule, cost), (Assert.Single(plan.BrokenRules), plan.Cost.Total));
    }

    [Theory]
    [InlineData(190.0001, 0)]
    [InlineData(190.001, 1)]
    public void A_stated_cost_must_be_right_to_a_millionth(double cost, int broken) =>
        Assert.Equal(broken, Problems.Parse(Problems.Line).Check(PlanOf(Best) with { Cost = cost }).BrokenRules.Count);

    [Theory]
    [InlineData("9.999999995", 0)]
    [InlineData("9.99999998", 1)]
    public void A_limit_holds_to_a_billionth(string capacity, int broken) =>
        Assert.Equal(broken, Check(Best, "'capacity': 10", $"'capacity': {capacity}").BrokenRules.Count);

    [Fact]
    public void A_table_row_holds_both_ways_unless_the_other_is_given_and_only_estimates_take_the_detour()
    {
        var plan = Check(
            Best,
            "'depots'",
            "'distance': {'missing': 'estimate', 'detour': 1.5, 'scale': 2}, "
                + "'distances': [{'from': 'A', 'to': 'c1', 'distance': 7, 'duration': 1}, "
                + "{'from': 'c2', 'to': 'c3', 'distance': 11}, {'from': 'c3', 'to': 'c2', 'distance': 99}], 'depots'"
        );
        Assert.Equal([(28, 2), (60 + 22 + 90, 172)], plan.Routes.Select(route => (route.Length, route.Duration)));
    }

    private static CheckedPlan Check(string routes, params string[] changes) =>
        Problems.Parse(Problems.Line.With(changes)).Check(PlanOf(routes));

    private static StatedPlan PlanOf(string routes) =>
        new([.. routes.Split("; ").Select(route => route.Split(' ')).Select(ids => new StatedRoute(ids[0], ids[1..]))]);
}

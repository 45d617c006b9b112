using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Modelling;

public sealed class InfeasibilityTests
{
    private const string Roads =
        "'distances': [{'from': 'A', 'to': 'c1', 'distance': 1}, {'from': 'B', 'to': 'c1', 'distance': 1}, ";

    [Theory]
    [InlineData("customer \"c1\" needs 12, more than the vehicle's capacity of 10", "'demand': 6", "'demand': 12")]
    [InlineData(
        "the depots hold 15 of the 16 needed",
        "'capacity': 50",
        "'capacity': 9",
        "300}",
        "300, 'capacity': 6}"
    )]
    [InlineData(
        "customer \"c1\" needs 6, more than the largest depot's capacity of 5",
        "'capacity': 50",
        "'capacity': 5",
        "300}",
        "300, 'capacity': 5}"
    )]
    [InlineData(
        "the depots hold 10 of the 16 needed, as maxRoutes limits their vehicles",
        "'capacity': 50",
        "'maxRoutes': 1",
        "300}",
        "300, 'status': 'excluded'}"
    )]
    [InlineData(
        "the depots hold 9 of the 16 needed, with at most 1 open",
        "'capacity': 50",
        "'capacity': 9",
        "300}",
        "300, 'capacity': 9}",
        "'depots'",
        "'depotCount': {'max': 1}, 'depots'"
    )]
    [InlineData(
        "3 customers each need over half a vehicle, but maxRoutes allows 2 routes",
        "'demand': 5",
        "'demand': 6",
        "'capacity': 50",
        "'maxRoutes': 1",
        "300}",
        "300, 'maxRoutes': 1}"
    )]
    [InlineData("depotCount.min is 3, but only 2 depots may open", "'depots'", "'depotCount': {'min': 3}, 'depots'")]
    [InlineData(
        "depotCount.max is 1, but 2 depots are required",
        "'openingCost'",
        "'status': 'required', 'openingCost'",
        "'depots'",
        "'depotCount': {'max': 1}, 'depots'"
    )]
    [InlineData("no depot may have a route", "'openingCost'", "'status': 'excluded', 'openingCost'")]
    [InlineData(
        "customer \"c1\" is tied to depot \"B\", which is excluded",
        "'demand': 6",
        "'demand': 6, 'depot': 'B'",
        "300}",
        "300, 'status': 'excluded'}"
    )]
    [InlineData(
        "the customers tied to depot \"A\" need 10, but it can serve 9",
        "'demand': 5",
        "'demand': 5, 'depot': 'A'",
        "'capacity': 50",
        "'capacity': 9"
    )]
    [InlineData(
        "customer \"c2\" cannot be served in time: a trip from a depot takes at least 40, over the maxDuration of 39",
        "'fixedCost': 5",
        "'maxDuration': 39"
    )]
    [InlineData(
        "customer \"c1\" cannot be served in time: a trip from its depot \"B\" takes at least 60",
        "'fixedCost': 5",
        "'maxDuration': 50",
        "'demand': 6",
        "'demand': 6, 'depot': 'B'"
    )]
    [InlineData(
        "customer \"c3\" cannot be reached",
        "'depots'",
        Roads + "{'from': 'c2', 'to': 'c3', 'distance': 1}], 'depots'"
    )]
    [InlineData(
        "customer \"c3\" cannot be served in time: a trip from a depot takes at least 24",
        "'fixedCost': 5",
        "'maxDuration': 20",
        "'depots'",
        Roads + "{'from': 'c1', 'to': 'c2', 'distance': 1}, {'from': 'c2', 'to': 'c3', 'distance': 10}], 'depots'"
    )]
    [InlineData(
        "customer \"c3\" cannot be served in time: a trip from a depot takes at least 60",
        "'fixedCost': 5",
        "'maxDuration': 50",
        "'capacity': 50",
        "'status': 'required'",
        "'depots'",
        "'depotCount': {'max': 1}, 'depots'"
    )]
    public void A_plainly_infeasible_problem_says_why(string reason, params string[] changes)
    {
        var result = Problems.Parse(Problems.Line.With(changes)).Solve();
        Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Iterations));
        Assert.Contains(reason, string.Join('\n', result.Reasons));
    }

    [Fact]
    public void Rounding_can_make_the_way_through_other_customers_quick_enough()
    {
        // The direct trip to the far customer rounds to 3 + 3, and the way through the others to 2 + 2.
        var problem = Problems.Parse(
            """
            {"model": "location-routing", "vehicle": {"capacity": 9, "maxDuration": 4},
             "distance": {"rounding": "nearest"}, "depots": [{"id": "D", "x": 0, "y": 0}],
             "customers": [{"id": "a", "x": 1.4, "y": 0, "demand": 1}, {"id": "b", "x": 1.4, "y": 0, "demand": 1},
                           {"id": "far", "x": 2.8, "y": 0, "demand": 1}]}
            """
        );
        Assert.Equal(4, problem.Solve().Plan().Cost.Total);
    }

    [Fact]
    public void Without_a_proof_or_a_plan_the_nearest_plans_faults_are_named()
    {
        var result = Problems
            .Parse(Problems.Line.With("'capacity': 50", "'capacity': 8", "300}", "300, 'capacity': 8}"))
            .Solve();
        Assert.Equal(SolveStatus.NotFound, result.Status);
        Assert.Contains("serves 10, over its capacity of 8", Assert.Single(result.Reasons).Text);
    }
}

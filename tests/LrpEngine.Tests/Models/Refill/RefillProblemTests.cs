using LrpEngine.Models.Refill;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.Refill;

public sealed class RefillProblemTests
{
    /// <summary>Two full loads on a line. A refill at Near adds no length, so the best plan costs 60 + 7.</summary>
    private const string Line = """
        {
          "model": "refill",
          "vehicle": {"capacity": 10},
          "depots": [{"id": "D", "x": 0, "y": 0, "serviceTime": 1}],
          "facilities": [{"id": "Near", "x": 20, "y": 0, "useCost": 7, "serviceTime": 30},
                         {"id": "Far", "x": 35, "y": 0, "useCost": 2}],
          "customers": [{"id": "a", "x": 10, "y": 0, "demand": 9, "serviceTime": 2},
                        {"id": "b", "x": 30, "y": 0, "demand": 8}]
        }
        """;

    [Theory]
    [InlineData(67, "Near")]
    [InlineData(72, "Far", "'capacity': 10", "'capacity': 10, 'maxDuration': 92")]
    [InlineData(72, "Far", "'useCost': 7", "'useCost': 7, 'openingCost': 6")]
    [InlineData(73, "Near", "'useCost': 7", "'useCost': 7, 'openingCost': 6, 'status': 'required'")]
    [InlineData(72, "Far", "'useCost': 7", "'useCost': 7, 'capacity': 7.9")]
    [InlineData(72, "Far", "'useCost': 7", "'useCost': 7, 'status': 'excluded'")]
    [InlineData(86, "", "'capacity': 10", "'capacity': 10, 'count': 2, 'fixedCost': 3, 'maxDuration': 62")]
    public void Each_limit_and_cost_changes_the_choice_of_refill(double cost, string facility, params string[] changes)
    {
        var plan = Problems.Read(Line.With(changes)).Solve().Plan();
        Assert.Equal(
            (cost, facility),
            (
                plan.Cost.Total,
                string.Concat(plan.Routes.SelectMany(route => route.Route.Stops).Where(id => id.Length > 1))
            )
        );
    }

    [Fact]
    public void The_plan_shows_the_load_after_each_stop()
    {
        var route = (RefillRoute)
            Problems.Read(Line).Check("{'routes': [{'depot': 'D', 'stops': ['a', 'Near', 'b']}]}").Routes[0];
        Assert.Equal([9, 0, 8, 0], route.Loads);
        Assert.Equal((17, 60, 93, 67), (route.Load, route.Length, route.Duration, route.Cost));
    }

    [Theory]
    [InlineData("['a', 'b']", "route 1 loads 17 at 'D', over the vehicle's capacity of 10")]
    [InlineData("['a']", "customer 'b' is on no route")]
    [InlineData("['a', 'D', 'Far', 'b']", "route 1 stops at 'D', which is neither a customer nor a facility")]
    [InlineData("['a']}, {'depot': 'D', 'stops': ['b']", "the plan has 2 routes, over the vehicle's count of 1")]
    public void The_checker_names_a_broken_rule(string stops, string rule) =>
        Assert.Equal(
            rule,
            Assert
                .Single(Problems.Read(Line).Check($"{{'routes': [{{'depot': 'D', 'stops': {stops}}}]}}").BrokenRules)
                .Replace('"', '\'')
        );

    [Theory]
    [InlineData("customer \"a\" needs 11, more than", "'demand': 9", "'demand': 11")]
    [InlineData(
        "the facilities that may be used hold 6",
        "'useCost': 7",
        "'status': 'excluded'",
        "'useCost': 2",
        "'capacity': 6"
    )]
    [InlineData(
        "customer \"b\" cannot be served in time: a trip takes at least 61",
        "'capacity': 10",
        "'capacity': 10, 'maxDuration': 60"
    )]
    [InlineData("vehicle.count is 0", "'capacity': 10", "'capacity': 10, 'count': 0")]
    public void A_plainly_infeasible_problem_is_refused(string reason, params string[] changes) =>
        Assert.Contains(reason, Assert.Single(Problems.Read(Line.With(changes)).Solve().Reasons).Text);

    [Theory]
    [InlineData("facilities, row 2, id: \"b\" is also a customer's id", "'Far'", "'b'")]
    [InlineData(
        "depots: has 2 rows, but a refill problem has one depot",
        "'serviceTime': 1}",
        "'serviceTime': 1}, {'id': 'E', 'x': 1, 'y': 1}"
    )]
    public void Bad_input_is_named(string error, params string[] changes) =>
        Assert.Contains(error, Assert.Throws<InvalidInputException>(() => Problems.Read(Line.With(changes))).Message);
}

using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Modelling;

public sealed class FleetInfeasibilityTests
{
    // The direct leg to b is 50 long, and the way through a only 2.
    private const string Shortcut =
        "problem: 'distances': [{'from': 'D', 'to': 'a', 'distance': 1}, {'from': 'a', 'to': 'b', 'distance': 1}, "
        + "{'from': 'D', 'to': 'b', 'distance': 50}]";

    private const string NoRoadBack =
        "problem: 'distances': [{'from': 'D', 'to': 'a', 'distance': 1}, {'from': 'a', 'to': 'b', 'distance': 1}, "
        + "{'from': 'b', 'to': 'a', 'distance': null}]";

    [Theory]
    [InlineData(
        "with vehicle 'van', its demand of 120 is over the vehicle's capacity of 100",
        "bike: 'capacity': 20 | van: | b: 'demand': 120"
    )]
    [InlineData(
        "with vehicle 'bike', its demand of 30 is over the vehicle's capacity of 20",
        "bike: 'capacity': 20 | van: | b: 'demand': 30, 'vehicles': ['bike']"
    )]
    [InlineData("its demand of 101, even in the least share, is over", "b: 'demand': 10100, 'split': true")]
    [InlineData("its pickup of 101 is over the vehicle's capacity of 100", "b: 'pickup': 101")]
    [InlineData(
        "its volume of 6 is over the vehicle's volumeCapacity of 5",
        "b: 'volume': 6 | vehicle: 'volumeCapacity': 5"
    )]
    [InlineData("its pickupVolume of 6 is over", "b: 'pickupVolume': 6 | vehicle: 'volumeCapacity': 5")]
    [InlineData(
        "its demand of 50 is over the depot's capacity of 40",
        "b: 'demand': 50 | D: 'capacity': 40 | E: 'capacity': 30 | van:"
    )]
    [InlineData("with vehicle 'bike', the vehicle's count is 0", "bike: 'count': 0 | van: | b: 'vehicles': ['bike']")]
    [InlineData("the vehicle's base 'D' may not serve it", "E: | van: 'depot': 'D' | b: 'depot': 'E', 'demand': 0")]
    [InlineData(
        "the vehicle's base 'E' may not serve it",
        "E: 'status': 'excluded' | van: | bike: 'depot': 'E' | b: 'vehicles': ['bike']"
    )]
    [InlineData(
        "from depot 'E', the direct leg is 10, over its maxDepotDistance of 9",
        "E: | b: 'maxDepotDistance': 9"
    )]
    [InlineData(
        "the direct leg takes 40, over its maxDepotTime of 30",
        "vehicle: 'timeFactor': 2 | b: 'maxDepotTime': 30"
    )]
    [InlineData("a route is 40 long, over the vehicle's maxDistance of 39", "vehicle: 'maxDistance': 39")]
    [InlineData("loading begins at 60, after the depot's latest of 50", "D: 'latest': 50 | b: 'ready': 60")]
    [InlineData(
        "it is reached at 28:30, after its latest of 26:00",
        "D: 'loadTime': 0.5 | b: 'ready': '08:00', 'latest': '26:00'"
    )]
    [InlineData("it is reached at 20, after its latest of 15", "E: | b: 'latest': 15, 'depot': 'D'")]
    [InlineData("the vehicle is back at 55, after the depot's latest of 50", "D: 'latest': 50 | b: 'earliest': 35")]
    [InlineData("a route ends at 45, after the vehicle's latest of 44", "vehicle: 'earliest': 5, 'latest': 44")]
    [InlineData(
        "a route takes 50, over the vehicle's maxDuration of 45",
        "b: 'unloadTime': 1 | vehicle: 'maxDuration': 45"
    )]
    [InlineData(
        "over the vehicle's maxDuration of 45",
        "D: 'latest': 4 | b: 'earliest': 50 | vehicle: 'maxDuration': 45, 'returns': false"
    )]
    [InlineData("it is reached at 5, after its latest of 4", Shortcut + " | a: 'serviceTime': 3 | b: 'latest': 4")]
    [InlineData("a route is 4 long, over the vehicle's maxDistance of 3", Shortcut + " | vehicle: 'maxDistance': 3")]
    [InlineData("no roads lead to it and back", NoRoadBack + " | van:")]
    [InlineData("there is no direct road, which its maxDepotTime needs", NoRoadBack + " | b: 'maxDepotTime': 9")]
    public void A_customer_whom_no_vehicle_can_serve_is_named_with_the_rule(string rule, string problem)
    {
        string reason = Assert.Single(Reasons(problem));
        Assert.StartsWith("customer 'b' cannot be served: ", reason);
        Assert.Contains(rule, reason);
    }

    [Theory]
    [InlineData(
        "have a demand of 20 in all, but within their count the vehicles can take on 19",
        "van: 'capacity': 10, 'count': 1 | bike: 'capacity': 3, 'count': 1, 'maxTrips': 3"
    )]
    [InlineData(
        "have a demand of 20 in all, but within the depots' maxRoutes the vehicles can take on 15",
        "D: 'maxRoutes': 1 | van: 'capacity': 15 | bike: 'capacity': 3"
    )]
    [InlineData("have a volume of 8 in all", "a: 'volume': 4 | b: 'volume': 4 | van: 'volumeCapacity': 5, 'count': 1")]
    [InlineData("have a pickup of 120 in all", "a: 'pickup': 60 | b: 'pickup': 60 | van: 'count': 1")]
    [InlineData(
        "have a service time of 200 in all",
        "a: 'serviceTime': 100 | b: 'serviceTime': 100 | van: 'count': 1, 'latest': 150"
    )]
    [InlineData(
        "the customers who take only 'bike' have a demand of 20",
        "van: | bike: 'capacity': 15, 'count': 1 | a: 'vehicles': ['bike'] | b: 'vehicles': ['bike']"
    )]
    [InlineData("the depots hold 15 of the 20 needed", "D: 'capacity': 15 | van:")]
    [InlineData(
        "customer 'b' is tied to depot 'E', which is excluded",
        "E: 'status': 'excluded' | b: 'depot': 'E' | van:"
    )]
    public void Too_few_vehicles_or_depots_are_named(string rule, string problem) =>
        Assert.Contains(rule, Assert.Single(Reasons(problem)));

    [Theory]
    [InlineData("b: 'demand': 500, 'latest': 1, 'skipCost': 1 | D: 'capacity': 10")]
    [InlineData("b: 'depot': 'E', 'skipCost': 1 | E: 'status': 'excluded'")]
    [InlineData("a: 'skipCost': 1 | b: 'skipCost': 1 | D: 'maxRoutes': 0")]
    [InlineData("b: 'demand': 10000, 'split': true")]
    [InlineData("b: 'demand': 50, 'split': true | D: 'capacity': 30 | E: 'capacity': 30")]
    [InlineData("D: 'maxRoutes': 1 | vehicle: 'capacity': 10, 'maxTrips': 2")]
    [InlineData("bike: 'capacity': 1 | van:")]
    [InlineData("D: 'latest': 0 | vehicle: 'returns': false, 'maxDistance': 20")]
    [InlineData("b: 'latest': 19.999999985")]
    [InlineData(Shortcut + " | b: 'latest': 2 | vehicle: 'maxDistance': 4")]
    [InlineData(NoRoadBack + " | vehicle: 'returns': false")]
    [InlineData("problem: 'distance': {'rounding': 'down'} | a: 'x': 1.9 | b: 'x': 3.8, 'latest': 2")]
    public void What_may_have_a_plan_has_no_proof(string problem) => Assert.Empty(Reasons(problem));

    [SeededProperty(MaxTest = 2000)]
    public void A_problem_with_a_plan_that_only_just_fits_has_no_proof(int seed)
    {
        var (problem, plan) = TightFleet.Draw(seed);
        Assert.Empty(problem.Check(plan).BrokenRules);
        Assert.Empty(Infeasibility.Reasons(problem));
    }

    [Fact]
    public void A_solve_ends_with_the_proof_before_any_search()
    {
        var result = Problems.Read(File.ReadAllText(SmallFleet.ProblemPath(SmallFleet.Infeasible))).Solve();
        Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Iterations));
        Assert.Contains(result.Reasons, reason => reason is { Field: "maxDepotDistance", Keys: ["c2"] });
    }

    private static IEnumerable<string> Reasons(string problem) =>
        Infeasibility.Reasons(TwoStops.With(problem)).Select(reason => reason.Text.Replace('"', '\''));
}

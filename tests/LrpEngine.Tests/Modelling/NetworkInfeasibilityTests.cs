using System.Text.Json.Nodes;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Modelling;

public sealed class NetworkInfeasibilityTests
{
    private const string Sizes = "D: 'site': 'S', 'capacity': 12 | E: 'site': 'S', 'x': 0, 'capacity': 15";
    private const string LargeSizes = "D: 'site': 'S', 'capacity': 5 | E: 'site': 'S', 'x': 0, 'capacity': 20";
    private const string Plant = "problem: 'plants': [{'id': 'P', 'x': 0, 'y': 9, 'capacity': 20}]";

    // Mon needs 15, Tue 30 and Wed 25.
    private const string Week =
        "problem: 'orders': [{'customer': 'a', 'day': 'Mon', 'demand': 15}, "
        + "{'customer': 'a', 'day': 'Wed', 'demand': 25}, {'customer': 'b', 'day': 'Tue', 'demand': 30}]";

    [Theory]
    [InlineData("the depots hold 15 of the 20 needed, with one row of each site", Sizes)]
    [InlineData("tied to site 'S' need 20, but it can serve 15", Sizes + " | a: 'depot': 'S' | b: 'depot': 'S'")]
    [InlineData("only one row of the site 'S' may open", LargeSizes + " | D: 'status': 'required' | a: 'depot': 'E'")]
    [InlineData("the depots hold 5 of the 20 needed", LargeSizes + " | D: 'status': 'required'")]
    [InlineData("depotCount.min is 2, but only 1 depots", LargeSizes + " | problem: 'depotCount': {'min': 2}")]
    [InlineData("tied to site 'S', which is excluded", "D: 'site': 'S', 'status': 'excluded' | E: | a: 'depot': 'S'")]
    [InlineData(
        "hold 19 of the 20 needed, counting 1 new",
        "D: 'capacity': 9 | problem: 'newDepots': {'max': 1, 'capacity': 10}"
    )]
    [InlineData(
        "at best, from a new depot, loading begins at 9",
        "problem: 'depots': null, 'newDepots': {'max': 1, 'latest': 8} | a: 'ready': 9"
    )]
    [InlineData("no depot may have a route", "problem: 'depots': null, 'newDepots': {'max': 0}")]
    [InlineData("plant 'P' can supply 20 of the 21 needed", Plant + " | a: 'demand': 11")]
    [InlineData("every plant is excluded", "problem: 'plants': [{'id': 'P', 'x': 0, 'y': 9, 'status': 'excluded'}]")]
    [InlineData(
        "without trunk.split, a depot gets at most 12, so the depots hold 12 of the 20",
        Plant + ", 'trunk': {'split': false, 'capacity': 12}"
    )]
    [InlineData("on day 'Tue', plant 'P' can supply 20 of the 30 needed", $"{Week} | {Plant}")]
    [InlineData("on day 'Wed', customer 'a' cannot be served", Week + " | vehicle: 'capacity': 20 | b: 'skipCost': 1")]
    [InlineData(
        "on day 'Tue', customer 'b' cannot be served: at best, from depot 'D', a route takes 40",
        Week + " | vehicle: 'maxDuration': 30"
    )]
    [InlineData(
        "depotCount.max is 1, but 2 depots",
        Week + ", 'depotCount': {'max': 1} | E: | a: 'depot': 'D' | b: 'depot': 'E'"
    )]
    public void A_proof_names_its_cause(string cause, string problem) =>
        Assert.Contains(Reasons(problem), reason => reason.Contains(cause));

    [Theory]
    [InlineData(LargeSizes + " | a: 'depot': 'S' | b: 'depot': 'E' | problem: 'depotCount': {'max': 1}")]
    [InlineData(LargeSizes + " | a: 'depot': 'S' | vehicle: 'depot': 'E'")]
    [InlineData(LargeSizes + " | a: 'depot': 'E' | vehicle: 'depot': 'S', 'count': 1")]
    [InlineData("D: 'site': 'D', 'capacity': 5 | E: 'site': 'D', 'x': 0 | a: 'depot': 'D', 'latest': 99")]
    [InlineData("D: 'site': 'S', 'status': 'excluded' | E: 'site': 'S', 'x': 0 | a: 'depot': 'S'")]
    [InlineData("problem: 'newDepots': {'max': 2}, 'depotCount': {'min': 3} | b: 'maxDepotDistance': 0, 'latest': 0")]
    [InlineData("problem: 'depots': null, 'newDepots': {'max': 2, 'capacity': 10, 'maxRoutes': 1} | a: 'latest': 0")]
    [InlineData(Plant + ", 'trunk': {'capacity': 1}")]
    [InlineData(Plant + ", 'trunk': {'split': false, 'capacity': 10} | E:")]
    [InlineData(Plant + " | a: 'demand': 11, 'skipCost': 1")]
    [InlineData(
        Week
            + " | D: 'capacity': 30, 'maxRoutes': 1 | a: 'serviceTime': 50"
            + " | b: 'serviceTime': 50 | vehicle: 'maxDuration': 90"
    )]
    [InlineData(
        "problem: 'orders': [{'customer': 'a', 'day': 1, 'demand': 1}]"
            + " | b: 'demand': 999, 'latest': 0, 'depot': 'E' | E: 'status': 'excluded'"
    )]
    public void What_has_a_plan_has_no_proof(string problem) => Assert.Empty(Reasons(problem));

    [Theory]
    [MemberData(nameof(SmallNetwork.Feasible), MemberType = typeof(SmallNetwork))]
    public void The_small_networks_with_a_plan_have_no_proof(string name) =>
        Assert.Empty(Infeasibility.Reasons(Problems.Parse(File.ReadAllText(SmallNetwork.ProblemPath(name)))));

    [Fact]
    public void The_small_network_without_a_plan_has_a_reason()
    {
        var result = Problems.Read(File.ReadAllText(SmallNetwork.ProblemPath(SmallNetwork.Infeasible))).Solve();
        Assert.Contains(result.Reasons, reason => reason is { Field: "maxDepotDistance", Keys: ["c5"] });
    }

    [Theory]
    [InlineData(20, true)]
    [InlineData(12, false)]
    public void Over_periods_a_site_ships_what_its_largest_row_can(double larger, bool isFeasible)
    {
        string sizes = $"D: 'site': 'S', 'capacity': 12 | E: 'site': 'S', 'x': 0, 'capacity': {larger}";
        string demands =
            "{'customer': 'a', 'period': 1, 'quantity': 10}, {'customer': 'b', 'period': 1, 'quantity': 10}";
        string model = $"problem: 'model': 'multi-period', 'periods': 1, 'demands': [{demands}]";
        var problem = JsonNode.Parse(TwoStops.Text($"{sizes} | {model} | a: 'depot': 'S'"))!;
        foreach (var customer in problem["customers"]!.AsArray())
            customer!.AsObject().Remove("demand");
        var instance = (MultiPeriodInstance)Problems.Parse(problem.ToJsonString());
        Assert.Equal(isFeasible, !new MultiPeriodInfeasibility(instance).Reasons().Any());
    }

    private static IEnumerable<string> Reasons(string problem) =>
        Infeasibility.Reasons(TwoStops.With(problem)).Select(reason => reason.Text.Replace('"', '\''));
}

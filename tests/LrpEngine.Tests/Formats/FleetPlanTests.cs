using System.Text.Json.Nodes;
using LrpEngine.Formats;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

public sealed class FleetPlanTests : Scratch
{
    private const string Timed =
        "van: 'maxTrips': 2, 'ownershipCost': 9 | a: 'split': true, 'earliest': 15, 'volume': 4 | b: 'skipCost': 7";

    private static readonly PlanRoute Twice = new()
    {
        Depot = "D",
        Stops = ["a", "a"],
        Trips = [1, 2],
        Shares = [0.25, 0.75],
    };

    [Fact]
    public void A_written_plan_states_what_the_checker_worked_out()
    {
        var plan = Rewritten(Timed, "{'depot': 'D', 'stops': ['a', 'a'], 'trips': [1, 5], 'shares': [0.25, 0.75]}");
        Assert.Equal(2, (int)plan["formatVersion"]!);
        Assert.Equal(
            "[{'depot':'D','stops':['a','a'],'vehicle':'van','trips':[1,2],'shares':[0.25,0.75],'start':5,'end':45,"
                + "'arrivals':[15,35],'waits':[0,0],'loads':[0,0],'volumes':[0,0],"
                + "'load':10,'length':40,'duration':40,'cost':40}]",
            TextOf(plan["routes"])
        );
        Assert.Equal("[{'depot':'D','vehicle':'van','count':1,'ownershipCost':9}]", TextOf(plan["fleet"]));
        Assert.Equal("[{'customer':'b','demand':10,'cost':7}]", TextOf(plan["skipped"]));
    }

    [Fact]
    public void A_problem_without_fleet_rules_has_the_plan_of_version_1_and_ignores_own_fields_of_those_names()
    {
        var plan = Rewritten(
            "problem:",
            "{'depot': 'D', 'stops': ['a', 'b'], 'vehicle': {}, 'start': 'dawn', 'trips': 3}"
        );
        Assert.Equal(1, (int)plan["formatVersion"]!);
        Assert.Equal(
            "[{'depot':'D','stops':['a','b'],'load':20,'length':40,'duration':40,'cost':40}]",
            TextOf(plan["routes"])
        );
        Assert.Null(plan["fleet"]);
    }

    [Theory]
    [InlineData("start: the text \"dawn\" is not a number, or a clock time", "'start': 'dawn'}]")]
    [InlineData("a list of numbers", "'trips': 2}]")]
    [InlineData("a finite number", "'shares': ['half']}]")]
    [InlineData("a skipped customer, which is an object", "'start': null}], 'skipped': ['b']")]
    [InlineData("customer: is missing", "'start': null}], 'skipped': [{'id': 'b'}]")]
    public void A_field_of_the_wrong_kind_is_named(string error, string rest)
    {
        string plan = Save("plan.json", $"{{'routes': [{{'depot': 'D', 'stops': ['a'], {rest}}}".Replace('\'', '"'));
        var outcome = Run("check", Save("problem.json", TwoStops.Text(Timed)), plan);
        Assert.Equal(2, outcome.Exit);
        Assert.Contains(error, outcome.Error);
    }

    [Theory]
    [MemberData(nameof(SmallFleet.Feasible), MemberType = typeof(SmallFleet))]
    public void A_plan_is_the_same_after_it_is_written_and_read(string name)
    {
        var problem = ProblemFile.Read(SmallFleet.ProblemPath(name));
        var plan = PlanFile.Read(SmallFleet.PlanPath(name), problem);
        PlanFile.Write(PathOf("plan.json"), problem, plan);
        var again = problem.Check(PlanFile.Read(PathOf("plan.json"), problem));
        Assert.Empty(again.BrokenRules);
        Assert.Equal(plan.Cost, again.Plan.Cost);
        Assert.Equal(plan.Routes.Select(route => route.Schedule), again.Plan.Routes.Select(route => route.Schedule));
    }

    [Fact]
    public void A_plan_that_a_program_builds_comes_back_with_its_times_fleet_and_skipped()
    {
        var found = TimedProblem().Check(new() { Routes = [Twice] });
        var route = found.Plan.Routes[0];
        Assert.Empty(found.BrokenRules);
        Assert.Equal(("van", 5, 45), (route.Vehicle, route.Start, route.End));
        Assert.Equal((Twice.Trips, Twice.Shares), (route.Trips, route.Shares));
        Assert.Equal([true, false, true, false, true], route.Schedule.Select(stop => stop.IsAtDepot));
        Assert.Equal([2.5, 0, 7.5, 0, 0], route.Schedule.Select(stop => stop.Load));
        Assert.Equal([1, 0, 3, 0, 0], route.Schedule.Select(stop => stop.Volume));
        Assert.Equal(["b"], found.Plan.Skipped);
        Assert.Equal(
            [
                new KeptVehicles
                {
                    Depot = "D",
                    Vehicle = "van",
                    Count = 1,
                    OwnershipCost = 9,
                },
            ],
            found.Plan.Fleet
        );
        Assert.Equal(found.Plan, TimedProblem().Check(found.Plan).Plan);
    }

    [Fact]
    public void A_start_that_a_program_states_is_kept_with_the_wait_that_it_brings() =>
        Assert.Equal(
            3,
            TimedProblem().Check(new() { Routes = [Twice with { Start = 2 }] }).Plan.Routes[0].Schedule[1].Wait
        );

    [Fact]
    public void A_start_or_share_that_is_no_number_is_refused()
    {
        var problem = TimedProblem();
        Plan[] plans =
        [
            new() { Routes = [Twice with { Start = double.NaN }] },
            new() { Routes = [Twice with { Shares = [1, double.PositiveInfinity] }] },
            new() { Routes = [Twice], Skipped = [null!] },
        ];
        Assert.All(plans, plan => Assert.Throws<InvalidInputException>(() => problem.Check(plan)));
    }

    private static string TextOf(JsonNode? json) => json!.ToJsonString().Replace('"', '\'');

    private Problem TimedProblem() => ProblemFile.Read(Save("problem.json", TwoStops.Text(Timed)));

    private JsonNode Rewritten(string changes, string route)
    {
        string problem = Save("problem.json", TwoStops.Text(changes));
        string stated = Save("stated.json", $"{{'routes': [{route}]}}".Replace('\'', '"'));
        Assert.Equal(0, Run("report", problem, stated, "--out", PathOf("plan.json")).Exit);
        Assert.Equal(0, Run("check", problem, PathOf("plan.json")).Exit);
        return JsonNode.Parse(File.ReadAllText(PathOf("plan.json")))!;
    }
}

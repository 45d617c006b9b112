using LrpEngine.Formats;
using LrpEngine.Library;
using LrpEngine.Modelling;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Library;

public sealed class ScenarioTests : Scratch
{
    private static readonly SolveOptions Quick = new() { IterationLimit = 300, Threads = 1 };
    private static readonly Scenario Diesel = new()
    {
        Name = "Diesel",
        Changes = [ScenarioChange.Scale("vehicle.costPerDistance", 1.5)],
    };

    private Problem Line => ProblemFile.Read(Save("line.json", Problems.Line));

    [Theory]
    [InlineData("plan.json")]
    [InlineData("plan/")]
    public void A_plan_keeps_its_scenario_through_a_file(string form)
    {
        var plan = Line.Apply(Diesel).Solve(Quick).Plan!;
        Assert.Equal((230, Diesel), (plan.Cost, plan.Scenario));
        PlanFile.Write(PathOf(form), Line, plan);
        Assert.Equal(plan, PlanFile.Read(PathOf(form), Line));
        Assert.Equal(plan, PlanFile.Read(PathOf(form), Line.Apply(Diesel)));
        Assert.Equal(190, Line.Check(plan).Plan.Cost);
    }

    [Fact]
    public void A_scenario_that_the_problem_is_under_holds_for_all_plans()
    {
        Plan[] plans = [Line.Solve(Quick).Plan!, Line.Apply(Diesel).Solve(Quick).Plan!];
        Assert.Equal([0, 40], Line.Compare(plans).Plans.Select(each => each.CostChange));
        Assert.Equal([230, 230], Line.Apply(Diesel).Compare(plans).Plans.Select(each => each.Plan?.Cost));
    }

    [Fact]
    public void A_matrix_stays_one_unless_a_change_is_to_its_legs()
    {
        var matrix = new DistanceMatrix(
            ["A", "c"],
            new double[,]
            {
                { 0, 10 },
                { 10, 0 },
            }
        );
        var problem = new LocationRoutingProblem
        {
            Vehicle = new() { Capacity = 1 },
            Depots = [new() { Id = "A" }],
            Customers = [new() { Id = "c", Demand = 1 }],
            Matrix = matrix,
        };
        Assert.Same(matrix, problem.Apply(Diesel).Matrix);
        Assert.Equal(30, problem.Apply(Diesel).Solve(Quick).Plan?.Cost);
        var longer = problem.Apply(new() { Changes = [ScenarioChange.Add("distances.distance", 1)] });
        Assert.Equal(22, longer.Solve(Quick).Plan?.Cost);
    }

    [Fact]
    public async Task A_cancelled_run_still_lists_every_scenario()
    {
        var comparison = await (Line with { Scenarios = [Diesel] }).SolveScenariosAsync(Quick, new(canceled: true));
        Assert.Equal(["Baseline", "Diesel"], comparison.Plans.Select(each => each.Name));
        Assert.Null(comparison.Plans[1].Plan);
    }

    [Fact]
    public void A_scenario_takes_over_a_cheaper_plan_that_was_found_for_another()
    {
        var tables = ProblemMapping.ToTables(Line);
        var run = new ScenarioRun(new(tables, _ => { }), [new(Diesel)]);
        var poor = new StatedPlan([new("B", ["c1"]), new("B", ["c2", "c3"])]);
        var comparison = run.Solve(Search, CancellationToken.None);
        Assert.Equal([190, 230], comparison.Sides.Select(side => side.Plan?.Cost.Total));

        SearchResult Search(StatedScenario stated, Instance problem) =>
            stated.Scenario == Diesel ? problem.Solve(300) : new(SolveStatus.Feasible) { Plan = problem.Check(poor) };
    }

    [Fact]
    public void Scenarios_need_names_of_their_own()
    {
        var faults = (Line with { Scenarios = [Diesel, Diesel, Scenario.None] }).Validate();
        Assert.Equal([DiagnosticCode.Duplicate, DiagnosticCode.Missing], faults.Select(fault => fault.Code));
    }
}

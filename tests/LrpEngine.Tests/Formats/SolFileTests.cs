using LrpEngine.Formats;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Formats;

public sealed class SolFileTests : Scratch
{
    private static string Vrp => Fault("sol-plan.vrp");

    [Fact]
    public void Every_verb_that_takes_a_plan_reads_a_sol_file()
    {
        string plan = Fault("sol-plan.sol");
        Assert.Contains("Cost 218,", Run("check", Vrp, plan).Output);
        Assert.Equal(0, Run("report", Vrp, plan, "--out", PathOf("again.sol")).Exit);
        Assert.Equal(File.ReadAllText(plan), File.ReadAllText(PathOf("again.sol")));
        Assert.Equal(0, Run("compare", Vrp, plan, PathOf("again.sol")).Exit);
        Assert.Contains(
            "The start is feasible, and costs 218",
            Run("solve", Vrp, "--start", plan, "--iterations", "10", "--threads", "1").Error
        );
    }

    [Theory]
    [InlineData("Route #1: 1 2 \r\nRoute #2:\r\nRoute #3:\t3 4\r\n\r\nCost: 218\r\nOptimal: True\r\nTime 0.1")]
    [InlineData("Solution of own\nroute 1 : 1 2\nroute 2 : 3 4\ncost 218.00\n")]
    [InlineData("Route #1: 0 1 2 0\nRoute #2: 0 3 4 0\n")]
    public void Other_solvers_spell_the_same_plan_in_other_ways(string text)
    {
        var plan = PlanFile.Read(Save("plan.txt", text), ProblemFile.Read(Vrp));
        Assert.Equal(["2 3", "4 5"], plan.Routes.Select(route => string.Join(' ', route.Stops)));
        Assert.Equal(0, Run("check", Vrp, PathOf("plan.txt")).Exit);
    }

    [Theory]
    [InlineData("Route #1: 1 2\nRoute #2: 3 4\n")]
    [InlineData("Route #1: 0 1\nRoute #2: 3 4\n")]
    public void With_the_depot_in_the_middle_stops_count_by_rows_or_as_nodes_from_0(string text)
    {
        string problem = Save("p.vrp", File.ReadAllText(Vrp).With("1 0\n2 2\n3 3", "1 3\n2 2\n3 0", "1\n-1", "3\n-1"));
        var plan = PlanFile.Read(Save("p.sol", text), ProblemFile.Read(problem));
        Assert.Equal(["1 2", "4 5"], plan.Routes.Select(route => string.Join(' ', route.Stops)));
    }

    /// <summary>Without rounding, the plan costs 218.4162.</summary>
    [Theory]
    [InlineData("218.42", 0)]
    [InlineData("218.4", 0)]
    [InlineData("218.41", 1)]
    [InlineData("218", 1)]
    public void A_cost_must_be_right_to_its_decimals(string cost, int exit)
    {
        string plan = Save("p.sol", $"Route #1: 1 2\nRoute #2: 3 4\nCost {cost}\n");
        Assert.Equal(exit, Run("check", Vrp, plan, "--set", "distance.rounding=none").Exit);
    }

    [Fact]
    public void An_empty_route_keeps_its_place_among_the_depots()
    {
        string plan = Save("p.sol", "Route #1: 3 2\nRoute #2:\nRoute #3: 1\nDepots 1 1 2\nCost 530\n");
        Assert.Equal(0, Run("check", Save("p.json", Problems.Line), plan).Exit);
    }

    [Theory]
    [InlineData("Route #1: 1 2 3\n", "the problem has 2 depots, so a line")]
    [InlineData("Route #1: 1 2 3\nDepots 1 2\n", "line 2: names 2 depots for 1 routes")]
    [InlineData("Route #1: 1 2 3\nDepots 3\n", "line 2: there is no depot 3")]
    [InlineData("Route #1: 1 2 4\nDepots 1\n", "line 1: there is no stop 4: they count from 1 to 3")]
    [InlineData("Route #1: 1 0 2\nDepots 1\n", "line 1: there is no stop 0")]
    [InlineData("Route #1: 1 c2\nDepots 1\n", "line 1: a stop is \"c2\"")]
    [InlineData("Route #1: 1 2\n3\nDepots 1\n", "line 2: these numbers belong to no route")]
    [InlineData("Route 1 2 3\nDepots 1\n", "line 1: a route needs a colon")]
    [InlineData("Route #1: 1 2 3\nDepots 1\nCost 1,5\n", "line 3: the cost is \"1,5\"")]
    public void A_fault_is_refused_with_its_line(string text, string error) =>
        Assert.Contains(error, Run("check", Save("p.json", Problems.Line), Save("p.sol", text)).Error);

    [Fact]
    public void Routes_alone_start_a_search_with_stock_but_are_no_plan_of_several_periods()
    {
        string plan = Save("p.sol", "Route #1: 1\n");
        Assert.All([Problems.Reorder, Problems.Products], problem =>
            Assert.Equal(
                0,
                Run("solve", Save("p.json", problem), "--start", plan, "--iterations", "10", "--threads", "1").Exit
            )
        );
        Assert.Contains("a .sol file has no quantities", Run("check", Save("p.json", Problems.Periods), plan).Error);
    }
}

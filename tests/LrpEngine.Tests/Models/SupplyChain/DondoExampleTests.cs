using LrpEngine.Modelling;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.SupplyChain;

/// <summary>The costs and lengths are those of tables 5 and 7 to 11 of Dondo, Méndez and Cerdá 2009.</summary>
public sealed class DondoExampleTests
{
    private const int Steps = 10_000;

    [Theory]
    [InlineData("example-1", 18_478, 1070, 1756)]
    [InlineData("example-2", 21_013, 1623, 2048)]
    [InlineData("example-3", 26_985, 758, 1477, 1760)]
    [InlineData("example-4", 34_088, 758, 1477, 1348, 1113)]
    [InlineData("example-4-windows", 35_015, 775, 1764, 1509, 957)]
    [InlineData("example-5", 44_549, 758, 1535, 1299, 1009, 715, 1645)]
    public void The_papers_plan_has_its_printed_cost_and_a_short_search_is_no_dearer(
        string name,
        double cost,
        params int[] lengths
    )
    {
        var problem = Problems.Read(Text($"{name}.json"));
        var printed = problem.Check(Text($"{name}.plan.json"));
        Assert.Empty(printed.BrokenRules);
        Assert.Equal(cost, printed.Cost.Total);
        Assert.Equal(lengths.Select(length => (double)length), printed.Routes.Select(route => route.Length));
        Assert.InRange(problem.Solve(Steps).Plan().Cost.Total, 0, cost);
    }

    [Fact]
    public void Example_4_is_cheaper_than_printed_if_Bilbaos_truck_serves_Valladolid()
    {
        var plan = Problems.Read(Text("example-4.json")).Solve(Steps).Plan();
        Assert.InRange(plan.Cost.Total, 0, 33_803);
        Assert.Contains("Valladolid", RouteOf(plan, "V3").Stops);
    }

    private static StatedRoute RouteOf(CheckedPlan plan, string vehicle) =>
        plan.Source.Routes.Single(route => route.Vehicle == vehicle);

    private static string Text(string file) =>
        File.ReadAllText(Path.Join(AppContext.BaseDirectory, "examples", "dondo", file));
}

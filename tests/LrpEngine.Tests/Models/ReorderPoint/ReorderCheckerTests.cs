using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.ReorderPoint;

public sealed class ReorderCheckerTests
{
    private const string ReorderPlan =
        "{'routes': [{'depot': 'A', 'stops': ['c1'], 'orderQuantity': 200, 'reorderPoint': 60}]}";

    [Fact]
    public void A_reorder_point_plan_is_priced_part_by_part() =>
        StockParts.AssertExact(
            Problems.Parse(Problems.Reorder).Check(ReorderPlan),
            100,
            45 * 3,
            20 * 3,
            0.5 * (100 + 10),
            2 * 10 * StockParts.LossAtOne * 3
        );

    [Theory]
    [InlineData("route 1 orders 301, over the vehicle's capacity of 300", "200", "301")]
    [InlineData("route 1 reorders at 49, under its mean lead-time demand of 50", "60", "49")]
    [InlineData("route 1 has an orderQuantity of 0, but it must be more than 0", "200", "0")]
    [InlineData("route 1 has no orderQuantity", "'orderQuantity': 200,", "")]
    [InlineData("route 1 has no reorderPoint", "60", "null")]
    public void A_broken_rule_of_a_reorder_point_plan_is_named(string rule, string old, string changed) =>
        Assert.Equal([rule], Problems.Parse(Problems.Reorder).Check(ReorderPlan.Replace(old, changed)).BrokenRules);

    [Theory]
    [InlineData("route 1 carries 600, over the vehicle's serviceCapacity of 599", "4000", "599")]
    [InlineData("depot \"A\" serves 600, over its capacity of 599", "900", "599")]
    [InlineData("customer \"c1\" is on a route, but has no demand", "600", "0")]
    public void A_reorder_point_plan_keeps_the_limits_of_its_problem(string rule, string old, string changed) =>
        Assert.Equal([rule], Problems.Parse(Problems.Reorder.With(old, changed)).Check(ReorderPlan).BrokenRules);
}

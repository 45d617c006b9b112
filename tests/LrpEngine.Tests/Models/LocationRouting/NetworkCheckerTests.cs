using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.LocationRouting;

public sealed class NetworkCheckerTests
{
    [Theory]
    [MemberData(nameof(SmallNetwork.Feasible), MemberType = typeof(SmallNetwork))]
    public void A_plan_found_by_enumeration_keeps_every_rule_at_its_stated_cost(string name)
    {
        var problem = Problems.Read(File.ReadAllText(SmallNetwork.ProblemPath(name)));
        var plan = problem.Check(File.ReadAllText(SmallNetwork.PlanPath(name)));
        Assert.Empty(plan.BrokenRules);
        Assert.Equal(plan.Source.Cost!.Value, plan.Cost.Total, precision: 8);
    }
}

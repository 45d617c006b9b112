using LrpEngine.Tables;

namespace LrpEngine.Models.Shared;

/// <summary>What the checkers of all models do: they list every rule that a plan breaks, and hold its stated cost against its true one.</summary>
internal abstract class PlanChecker(Instance problem)
{
    private const double CostTolerance = 1e-6;

    private readonly List<string> broken = [];
    private bool isWhole = true;

    protected IReadOnlyList<string> Broken => broken;

    protected static Dictionary<string, int> Index(IReadOnlyList<Node> sites)
    {
        var index = new Dictionary<string, int>(sites.Count);
        for (int i = 0; i < sites.Count; i++) index[sites[i].Id] = i;
        return index;
    }

    protected void Break(string rule) => broken.Add(rule);

    /// <summary>For a broken rule that leaves something out of the cost.</summary>
    protected void LeaveOut(string rule)
    {
        Break(rule);
        isWhole = false;
    }

    protected void CheckModel(StatedPlan plan)
    {
        if (plan.Model is not null && plan.Model != problem.Model) Break($"the plan is for the model {Quote.Text(plan.Model)}, not {problem.Model}");
    }

    protected CheckedPlan Conclude(StatedPlan plan, CostBreakdown cost, IReadOnlyList<CheckedRoute> routes, IReadOnlyList<DepotUse> open)
    {
        if (!double.IsFinite(cost.Total)) LeaveOut("the plan's cost is too large to work out");
        if (isWhole && plan.Cost is { } stated && !(Math.Abs(stated - cost.Total) <= CostTolerance * Math.Max(Math.Abs(stated), cost.Total)))
            Break($"the plan states a cost of {Quote.Number(stated)}, but it costs {Quote.Number(cost.Total)}");
        return new(cost, routes, open, broken, isWhole) { Source = plan };
    }
}

using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>
/// What the checkers of all models do: they list every rule that a plan breaks, and hold its stated cost against its
/// true one.
/// </summary>
internal abstract class PlanChecker(Instance instance)
{
    private const double CostTolerance = 1e-6;

    private readonly List<string> broken = [];
    private bool isWhole = true;

    protected IReadOnlyList<string> Broken => broken;

    protected void Break(string rule) => broken.Add(rule);

    /// <summary>For a broken rule that leaves something out of the cost.</summary>
    protected void LeaveOut(string rule)
    {
        Break(rule);
        isWhole = false;
    }

    /// <summary>A leg of a route, counted from 1. One without a road breaks a rule, and takes nothing.</summary>
    protected (double Length, double Time) Leg(CheckedLegs legs, Node from, Node to, int route)
    {
        if (legs.Between(from, to) is { } leg)
            return leg;
        LeaveOut($"route {route} drives from {Quote.Text(from.Id)} to {Quote.Text(to.Id)}, where there is no road");
        return default;
    }

    protected void CheckDuration(int route, double duration, double most)
    {
        if (!CheckedLegs.IsWithin(duration, most))
            Break($"route {route} takes {Quote.Number(duration)}, over the maxDuration of {Quote.Number(most)}");
    }

    protected virtual void CheckVisits(CustomerNode customer, int visits)
    {
        if (visits == (customer.IsIdle ? 0 : 1))
            return;
        string fault = visits switch
        {
            _ when customer.IsIdle => "on a route, but has no demand",
            0 => "on no route",
            _ => $"visited {visits} times",
        };
        Break($"customer {Quote.Text(customer.Id)} is {fault}");
    }

    protected void CheckModel(StatedPlan plan)
    {
        if (plan.Model is not null && plan.Model != instance.Model)
            Break($"the plan is for the model {Quote.Text(plan.Model)}, not {instance.Model}");
    }

    protected CheckedPlan Conclude(
        StatedPlan plan,
        CostBreakdown cost,
        IReadOnlyList<CheckedRoute> routes,
        IReadOnlyList<DepotUse> open
    )
    {
        if (!double.IsFinite(cost.Total))
            LeaveOut("the plan's cost is too large to work out");
        if (isWhole && plan.Cost is { } stated && !IsSameCost(stated, cost.Total))
            Break($"the plan states a cost of {Quote.Number(stated)}, but it costs {Quote.Number(cost.Total)}");
        return new(cost, routes, open, broken, isWhole) { Source = plan };
    }

    public static bool IsSameCost(double stated, double actual) =>
        Math.Abs(stated - actual) <= CostTolerance * Math.Max(Math.Abs(stated), actual);
}

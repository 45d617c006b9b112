using LrpEngine.Modelling;

namespace LrpEngine.Tests.Support;

/// <summary>The parts of the cost of a plan with random demand.</summary>
internal static class StockParts
{
    /// <summary>The standard normal loss function at 1.</summary>
    public const double LossAtOne = 0.0833154705876863;

    public static void AssertExact(CheckedPlan plan, params double[] amounts)
    {
        Assert.Empty(plan.BrokenRules);
        Assert.Equal(
            ["depots", "transport", "ordering", "holding", "shortage"],
            plan.Cost.Parts.Select(part => part.Name)
        );
        Assert.All(amounts.Zip(plan.Cost.Parts), pair => Problems.AssertClose(pair.First, pair.Second.Amount));
    }

    public static void AssertNear(CheckedPlan plan, string name, double simulated, double error) =>
        Assert.Equal(1, simulated / plan.Cost.Parts.Single(part => part.Name == name).Amount, error);
}

using MathNet.Numerics.Distributions;

namespace LrpEngine;

/// <summary>What happened without one operator. Each solve is set against that of its seed with all of them.</summary>
public sealed record AblationEntry
{
    internal const double Confidence = 0.95;

    /// <summary>Of the operator, as in a profile.</summary>
    public required string Name { get; init; }

    /// <summary>For each seed, the cost without it. Null where no plan was found.</summary>
    public IReadOnlyList<double?> Costs
    {
        get;
        init => field = Frozen.List(value);
    } = Frozen.List<double?>([]);

    /// <summary>
    /// The mean rise in cost without it, as a part of the mean cost with it: 0.01 is 1%. Only seeds with both plans
    /// count. Null if there is none, or if their plans with it cost nothing.
    /// </summary>
    public double? CostChange { get; init; }

    /// <summary>
    /// The 95% confidence interval reaches so far either side of <see cref="CostChange"/>. It needs two such seeds.
    /// </summary>
    public double? Margin { get; init; }

    /// <summary>The seeds that had a plan with it, and none without.</summary>
    public int PlansLost { get; init; }

    /// <summary>The seeds that had a plan only without it.</summary>
    public int PlansWon { get; init; }

    /// <summary>How much longer a chain's step took without it: 0.01 is 1%. Null if there were no steps.</summary>
    public double? StepTimeChange { get; init; }

    /// <summary>Plans outweigh cost. A few that may be lost or won by chance only cast doubt on it.</summary>
    internal string Verdict =>
        (Lost: PlansLost - PlansWon, Least: CostChange - Margin, Most: CostChange + Margin) switch
        {
            { Lost: > 0 } when ChangesPlans => "finds plans",
            { Lost: < 0 } when ChangesPlans => "loses plans",
            { Lost: >= 0, Least: > 0 } => "helps",
            { Lost: <= 0, Most: < 0 } => "harms",
            { Lost: 0, Least: 0, Most: 0 } => "no effect",
            _ => "unclear",
        };

    /// <summary>By the two-sided sign test.</summary>
    private bool ChangesPlans =>
        2 * Binomial.CDF(p: 0.5, PlansLost + PlansWon, Math.Min(PlansLost, PlansWon)) < 1 - Confidence;
}

namespace LrpEngine;

/// <summary>Why a solve ended.</summary>
public enum StopReason
{
    /// <summary>It proved its plan optimal, or the problem infeasible.</summary>
    Proof,

    /// <summary>Its time was used.</summary>
    TimeLimit,

    /// <summary>Its steps were used.</summary>
    IterationLimit,

    /// <summary>It found a plan that is cheap enough.</summary>
    TargetCost,

    /// <summary>It went too long without a better plan.</summary>
    NoImprovement,

    /// <summary>Its token was cancelled.</summary>
    Cancelled,

    /// <summary>An exact solve had nothing more to try, but has no proof that holds for the problem.</summary>
    Exhausted,
}

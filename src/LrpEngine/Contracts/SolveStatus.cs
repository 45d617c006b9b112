namespace LrpEngine;

/// <summary>What a solve found.</summary>
public enum SolveStatus
{
    /// <summary>There is no plan, although the problem may have one.</summary>
    NotFound,

    /// <summary>No plan can keep the rules.</summary>
    Infeasible,

    /// <summary>There is a plan, and the checker has accepted it.</summary>
    Feasible,

    /// <summary>
    /// The plan costs at most a millionth more than a proven bound. See also <see cref="SolveResult.VisitCap"/>.
    /// </summary>
    Optimal,
}

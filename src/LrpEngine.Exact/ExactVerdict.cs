using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;

namespace LrpEngine.Exact;

/// <summary>Claims no more than the checker's plan and the solver's bound show together.</summary>
internal static class ExactVerdict
{
    // Rounding may lift the bound this far above a plan that costs nothing.
    private const double BoundNoise = 1e-12;

    /// <param name="result">Has the best checked plan, if there is one.</param>
    /// <param name="visitCap">That of the formulation.</param>
    public static SearchResult On(SearchResult result, MipResult found, int? visitCap)
    {
        result = result with { StopReason = found.IsFinished ? StopReason.Exhausted : StopReason.TimeLimit };
        if (Doubt(found, result.Plan) is { } doubt)
            return result with { Caveats = [$"there is no proof and no bound, as {doubt}"] };
        return double.IsInfinity(found.Bound) ? WithoutSolution(result, visitCap) : WithBound(result, found, visitCap);
    }

    private static string? Doubt(MipResult found, CheckedPlan? plan)
    {
        bool isAbovePlan = found.Bound > plan?.Cost.Total * (1 + SearchResult.ProofTolerance) + BoundNoise;
        return found.Doubt ?? (isAbovePlan ? "the solver's bound is above a checked plan" : null);
    }

    /// <summary>Under a cap on visits this proves nothing of the problem itself.</summary>
    private static SearchResult WithoutSolution(SearchResult result, int? visitCap)
    {
        if (visitCap is { } cap)
            return result with
            {
                VisitCap = cap,
                Reasons = [$"there is no plan {Proof.CapText(cap)}", .. result.Reasons],
            };
        return result with
        {
            Status = SolveStatus.Infeasible,
            StopReason = StopReason.Proof,
            Reasons = ["its mixed-integer model has no solution"],
        };
    }

    private static SearchResult WithBound(SearchResult result, MipResult found, int? visitCap)
    {
        result = result.WithBound(found.Bound);
        bool isProven = result.Status == SolveStatus.Optimal;
        List<string> caveats = [];
        if (visitCap is { } cap)
            caveats.Add($"the bound holds only among plans {Proof.CapText(cap)}");
        if (found.IsFinished && !isProven)
            caveats.Add("the solver's best solution does not pass the checker at its cost, so there is no proof");
        return result with
        {
            StopReason = isProven ? StopReason.Proof : result.StopReason,
            VisitCap = visitCap,
            Caveats = caveats,
        };
    }
}

using LrpEngine.Modelling;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill;

/// <summary>
/// What surrounds any search for refills: proofs of infeasibility before it, and the check of its plan after.
/// </summary>
internal static class RefillSolver
{
    /// <param name="method">Returns its best plan, feasible or not.</param>
    public static SearchResult Solve(
        RefillInstance problem,
        SolveSettings options,
        Func<RefillSearchProblem, SolveRun, RefillPlan> method,
        CancellationToken cancellation
    )
    {
        using var run = Verdict.Start(problem, options, cancellation);
        if (Verdict.Refusal(RefillInfeasibility.Reasons(problem)) is { } refusal)
            return refusal;
        var search = run.Phase("neighbours", () => new RefillSearchProblem(problem, run.Workers));
        var (found, plan) = Verdict.Search(problem, run, search.ToPlan, () => method(search, run));
        double noise =
            2e-9
            * problem.Vehicle.CostPerDistance
            * problem.Distances.Scale
            * problem.Distances.Detour
            * problem.PlanSize;
        return Verdict.On(plan, found.Cost, found.IsFeasible, noise, run);
    }

    /// <summary>The engine's own method.</summary>
    public static RefillPlan Chains(RefillSearchProblem search, SolveRun run)
    {
        var chains = new RefillSearch(search.Network, search.NewWorkspace, run);
        var start = run.Start is { } plan ? KeptOrders.Of(search, plan, run.Budget) : null;
        if (start is not null)
            chains.Aggregator.Offer(start);
        if (start is { IsFeasible: true } && run.Budget.MustStop())
            return start;
        var (first, isNearlyDone) = run.Phase("first plan", () => RoundTrips.Start(search, run, chains.Aggregator));
        return start is not null && start.Beats(first)
            ? chains.ImproveOn(start, warmth: 0.3)
            : chains.ImproveOn(first, warmth: isNearlyDone ? 0.1 : 1);
    }
}

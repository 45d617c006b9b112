using LrpEngine.Modelling;
using LrpEngine.Models.Refill.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.Refill;

/// <summary>
/// What surrounds any search for refills: proofs of infeasibility before it, and the check of its plan after.
/// </summary>
internal static class RefillSolver
{
    // The two formulas for a great circle differ by up to a micrometre a leg. This is twice that, in kilometres.
    private const double LegNoise = 2e-9;

    // Parts of the usual first temperature, for plans that should not melt: an earlier plan, and round trips that are
    // nearly the answer.
    private const double EarlierPlanWarmth = 0.3;
    private const double NearlyDoneWarmth = 0.1;

    /// <param name="method">Returns its best plan, feasible or not.</param>
    public static SearchResult Solve(
        RefillInstance instance,
        SolveSettings settings,
        Func<RefillSearchProblem, SolveRun, RefillPlan> method,
        CancellationToken cancellation
    )
    {
        using var run = Verdict.Start(instance, settings, cancellation);
        if (Verdict.Refusal(RefillInfeasibility.Reasons(instance)) is { } refusal)
            return refusal;
        var search = run.Phase("neighbours", () => new RefillSearchProblem(instance, run.Workers));
        var (found, plan) = Verdict.Search(instance, run, search.ToPlan, () => method(search, run));
        return Verdict.On(plan, found.Cost, found.IsFeasible, NoiseOf(instance), run);
    }

    /// <summary>The engine's own method.</summary>
    public static RefillPlan Chains(RefillSearchProblem search, SolveRun run)
    {
        var chains = new RefillSearch(search.Network, search.NewWorkspace, run);
        var earlier = run.Start is { } plan ? KeptOrders.Of(search, plan, run.Budget) : null;
        if (earlier is not null)
            chains.Aggregator.Offer(earlier);
        if (earlier is { IsFeasible: true } && run.Budget.MustStop())
            return earlier;
        var first = run.Phase("first plan", () => RoundTrips.Start(search, run, chains.Aggregator));
        if (earlier is not null && earlier.Beats(first.Plan))
            return chains.ImproveOn(earlier, EarlierPlanWarmth);
        return chains.ImproveOn(first.Plan, first.IsNearlyDone ? NearlyDoneWarmth : 1);
    }

    /// <summary>By how much the search and the checker may disagree on a plan that costs next to nothing.</summary>
    private static double NoiseOf(RefillInstance instance)
    {
        var distances = instance.Distances;
        return LegNoise * instance.Vehicle.CostPerDistance * distances.Scale * distances.Detour * instance.PlanSize;
    }
}

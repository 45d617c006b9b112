using LrpEngine.Search;

namespace LrpEngine.Modelling;

/// <summary>How a solve of any model starts and ends.</summary>
internal static class Verdict
{
    private const int MostReasons = 10;

    // Set aside from the time for checking the plan.
    private const double CheckSecondsPerStop = 1.2e-6;

    // Beyond this, other sets of depots differ in too many places to choose by, and checking them would take time from
    // the search.
    private const int MostStopsForAlternatives = 20_000;

    public static SolveRun Start(Instance problem, SolveSettings options, CancellationToken cancellation)
    {
        bool keepsOthers = problem.PlanSize <= MostStopsForAlternatives;
        double checking = CheckSecondsPerStop * problem.PlanSize * (keepsOthers ? 4 : 1);
        return new(options, options.SecondsFor(problem) - checking, cancellation)
        {
            RunnersUp = keepsOthers ? new() : null,
            RepricesRemoteRoutes = problem.RepricesRemoteRoutes,
        };
    }

    /// <summary>Null if there is no proof of infeasibility.</summary>
    public static SearchResult? Refusal(IEnumerable<Reason> proofs) =>
        Capped(proofs) is { Count: > 0 } reasons ? new(SolveStatus.Infeasible) { Reasons = reasons } : null;

    public static List<Reason> Capped(IEnumerable<Reason> all)
    {
        List<Reason> reasons = [.. all.Take(MostReasons + 1)];
        if (reasons.Count > MostReasons)
            reasons[^1] = "and there are more such reasons";
        return reasons;
    }

    /// <summary>
    /// Runs a method, and has its best solution checked. Meanwhile the run can turn any of its solutions into a plan.
    /// </summary>
    public static (TSolution Found, CheckedPlan Plan) Search<TSolution>(
        Instance problem,
        SolveRun run,
        Func<TSolution, StatedPlan> toPlan,
        Func<TSolution> method
    )
        where TSolution : ISolution
    {
        var present = run.Present = solution => problem.Check(toPlan((TSolution)solution));
        var found = method();
        return (found, run.Phase("check", () => present(found)));
    }

    /// <summary>Holds what the search says of its plan against what the checker found.</summary>
    /// <param name="cost">The search's, if it can be compared.</param>
    /// <param name="noise">By how much rounding can set the two costs apart, however small they are.</param>
    public static SearchResult On(CheckedPlan plan, double? cost, bool isFeasible, double noise, SolveRun run)
    {
        var result = new SearchResult(SolveStatus.Feasible)
        {
            Iterations = run.Budget.Spent,
            StopReason = run.Budget.StopReason,
        };
        if (
            plan.IsWhole
            && cost is { } searched
            && !(Math.Abs(plan.Cost.Total - searched) <= 1e-6 * plan.Cost.Total + noise)
        )
            throw new InvalidOperationException(
                $"The search priced its plan at {searched}, and the checker at {plan.Cost.Total}."
            );
        if (plan.BrokenRules.Count == 0)
            return result with { Plan = plan, Alternatives = Alternatives(plan, run), Progress = run.Progress };
        if (isFeasible)
            throw new InvalidOperationException($"The checker refused the search's plan: {plan.BrokenRules[0]}.");
        return result with { Status = SolveStatus.NotFound, Reasons = [.. plan.BrokenRules.Take(MostReasons)] };
    }

    private static List<Alternative> Alternatives(CheckedPlan plan, SolveRun run) =>
        run is not { RunnersUp: { } others, Present: { } present }
            ? []
            :
            [
                .. others
                    .Solutions.Select(present)
                    .Where(other => other.BrokenRules.Count == 0 && !other.Sites.SequenceEqual(plan.Sites))
                    .Take(RunnersUp.Most - 1)
                    .Select(other => new Alternative(
                        other.Sites,
                        other.Cost.Total,
                        other.Cost.Total - plan.Cost.Total
                    )),
            ];
}

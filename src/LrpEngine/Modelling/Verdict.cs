using LrpEngine.Search;

namespace LrpEngine.Modelling;

/// <summary>How a solve of any model starts and ends.</summary>
internal static class Verdict
{
    private const int MostReasons = 10;

    // Set aside from the time for checking the plan.
    private const double CheckSecondsPerStop = 2e-6;

    // Beyond this, other sets of depots differ in too many places to choose by, and checking them would take time from
    // the search.
    private const int MostStopsForAlternatives = 20_000;

    // With alternatives, about so many plans are checked.
    private const int ChecksWithAlternatives = 4;

    // The search sums a cost in another order than the checker, so they may differ by this part of it.
    private const double CostTolerance = 1e-6;

    public static SolveRun Start(Instance instance, SolveSettings settings, CancellationToken cancellation)
    {
        bool keepsAlternatives = instance.PlanSize <= MostStopsForAlternatives;
        int checks = keepsAlternatives ? ChecksWithAlternatives : 1;
        double checkSeconds = CheckSecondsPerStop * instance.PlanSize * checks;
        return new(settings, settings.SecondsFor(instance) - checkSeconds, cancellation)
        {
            RunnersUp = keepsAlternatives ? new() : null,
            RepricesRemoteRoutes = instance.RepricesRemoteRoutes,
        };
    }

    /// <summary>Null if there is no proof of infeasibility.</summary>
    public static SearchResult? Refusal(IEnumerable<Reason> proofs) =>
        Capped(proofs) is { Count: > 0 } reasons ? new(SolveStatus.Infeasible) { Reasons = reasons } : null;

    /// <summary>The first few, and a last line if there are more.</summary>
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
        Instance instance,
        SolveRun run,
        Func<TSolution, StatedPlan> toPlan,
        Func<TSolution> method
    )
        where TSolution : ISolution
    {
        run.Present = Present;
        var found = method();
        return (found, run.Phase("check", () => Present(found)));

        CheckedPlan Present(object solution) => instance.Check(toPlan((TSolution)solution));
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
        if (plan.IsWhole && cost is { } searched)
            RequireSameCost(searched, plan.Cost.Total, noise);
        if (plan.BrokenRules.Count == 0)
            return result with { Plan = plan, Alternatives = Alternatives(plan, run), Progress = run.Progress };
        if (isFeasible)
            throw new InvalidOperationException($"The checker refused the search's plan: {plan.BrokenRules[0]}.");
        return result with { Status = SolveStatus.NotFound, Reasons = [.. plan.BrokenRules.Take(MostReasons)] };
    }

    private static void RequireSameCost(double searched, double priced, double noise)
    {
        bool agrees = Math.Abs(priced - searched) <= CostTolerance * priced + noise;
        if (!agrees)
            throw new InvalidOperationException(
                $"The search priced its plan at {searched}, and the checker at {priced}."
            );
    }

    private static List<Alternative> Alternatives(CheckedPlan plan, SolveRun run)
    {
        if (run is not { RunnersUp: { } runnersUp, Present: { } present })
            return [];
        var feasible = runnersUp.Solutions.Select(present).Where(other => other.BrokenRules.Count == 0);
        var others = feasible.Where(other => !other.Sites.SequenceEqual(plan.Sites)).Take(RunnersUp.Most - 1);
        return
        [
            .. others.Select(other => new Alternative(
                other.Sites,
                other.Cost.Total,
                other.Cost.Total - plan.Cost.Total
            )),
        ];
    }
}

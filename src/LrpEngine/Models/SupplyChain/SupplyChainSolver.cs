using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain;

/// <summary>
/// What surrounds the search of a supply chain: proofs of infeasibility before it, and the check of its plan after.
/// </summary>
internal static class SupplyChainSolver
{
    // The search's running cost may drift from the checker's by this part of a leg's cost for each demand.
    private const double DriftPerDemand = 1e-8;

    public static SearchResult Solve(
        SupplyChainInstance instance,
        SolveSettings settings,
        CancellationToken cancellation
    )
    {
        using var run = Verdict.Start(instance, settings, cancellation);
        if (Verdict.Refusal(new SupplyChainInfeasibility(instance, run.Budget.MustStop).Reasons()) is { } refusal)
            return refusal;
        var mustStop = GracePeriod.From(run.Budget);
        var problem = run.Phase("neighbours", () => new SupplySearchProblem(instance, run.Workers, mustStop));
        var (found, plan) = Verdict.Search(instance, run, problem.ToPlan, () => Search(problem, settings.Start, run));
        double drift = DriftPerDemand * problem.Network.Scales.Step * (1 + instance.Demands.Length);
        var result = Verdict.On(plan, found.Cost, found.IsFeasible, drift, run);
        if (result.Plan is not null)
            return result;

        var shortages = found.Shortages.Select(each => (Demand: problem.Demands[each.Demand], each.Quantity));
        var unplaced = shortages.Where(each => each.Demand.ShortageCost is null);
        return result with { Reasons = Verdict.Capped(new Obstacles(instance, plan.Source).Explain(unplaced)) };
    }

    private static SupplyPlan Search(SupplySearchProblem problem, StatedPlan? start, SearchRun run)
    {
        var draft = start is null ? null : new KeptRoutes(problem).Of(start);
        return new SupplySearch(problem.Network, problem.NewWorkspace, run).Solve(draft);
    }
}

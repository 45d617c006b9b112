using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain;

/// <summary>
/// What surrounds the search of a supply chain: proofs of infeasibility before it, and the check of its plan after.
/// </summary>
internal static class SupplySolver
{
    public static SearchResult Solve(SupplyChainInstance problem, SolveSettings options, CancellationToken cancellation)
    {
        using var run = Verdict.Start(problem, options, cancellation);
        if (Verdict.Refusal(new Unsuppliable(problem, run.Budget.MustStop).Reasons()) is { } refusal)
            return refusal;
        var mustStop = Grace.From(run.Budget);
        var search = run.Phase("neighbours", () => new SupplySearchProblem(problem, run.Workers, mustStop));
        var (found, plan) = Verdict.Search(problem, run, search.ToPlan, () =>
            new SupplySearch(search.Network, search.NewWorkspace, run).Solve(
                options.Start is { } start ? new KeptRoutes(search).Of(start) : null
            )
        );
        double noise = 1e-8 * search.Network.Scales.Step * (1 + problem.Demands.Length);
        var result = Verdict.On(plan, found.Cost, found.IsFeasible, noise, run);
        if (result.Plan is not null)
            return result;

        var unplaced = found
            .Shortages.Select(shortage => (Demand: search.Demands[shortage.Demand], shortage.Quantity))
            .Where(each => each.Demand.ShortageCost is null);
        return result with { Reasons = Verdict.Capped(new Obstacles(problem, plan.Source).Explain(unplaced)) };
    }
}

using LrpEngine.Models.Shared;
using LrpEngine.Search;
using LrpEngine.Supply;

namespace LrpEngine.Models.SupplyChain;

/// <summary>What surrounds the search of a supply chain: proofs of infeasibility before it, and the check of its plan after.</summary>
internal static class SupplySolver
{
    public static SearchResult Solve(SupplyChainInstance problem, SearchSettings options, CancellationToken cancellation)
    {
        using var run = Verdict.Start(problem, options, cancellation);
        if (Verdict.Refusal(new Unsuppliable(problem).Reasons()) is { } refusal) return refusal;
        var search = run.Phase("neighbours", () => new SupplySearchProblem(problem, run.Workers));
        run.Present = plan => problem.Check(search.ToPlan((SupplyPlan)plan));
        var found = new SupplySearch(search.Network, search.NewWorkspace, run)
            .Solve(options.Start is { } start ? new KeptRoutes(search).Of(start) : null);
        var plan = search.ToPlan(found);
        double noise = 1e-8 * search.Network.Scales.Step * (1 + problem.Demands.Length);
        var result = Verdict.On(run.Phase("check", () => problem.Check(plan)), found.Cost, found.IsFeasible, noise, run);
        if (result.Plan is not null) return result;
        var unplaced = found.Shortages.Select(shortage => (Demand: search.Demands[shortage.Demand], shortage.Quantity));
        return result with
        {
            Reasons =
            Verdict.Capped(new Obstacles(problem, plan).Explain(unplaced.Where(each => each.Demand.ShortageCost is null)))
        };
    }
}

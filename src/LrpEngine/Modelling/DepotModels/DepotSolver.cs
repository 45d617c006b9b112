using LrpEngine.Depots;
using LrpEngine.Search;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>
/// What surrounds any search for depots and routes: proofs of infeasibility before it, and the check of its plan after.
/// </summary>
internal static class DepotSolver
{
    /// <param name="method">Returns its best solution, feasible or not.</param>
    public static SearchResult Solve(
        DepotInstance problem,
        SolveSettings options,
        Func<DepotSearchProblem, SearchRun, Solution> method,
        CancellationToken cancellation
    )
    {
        using var run = Verdict.Start(problem, options, cancellation);
        if (Verdict.Refusal(Infeasibility.Reasons(problem)) is { } overloaded)
            return overloaded;
        var search = run.Phase("neighbours", () => new DepotSearchProblem(problem, run.Workers));
        var network = search.Engine.Network;
        if (
            (network.IsTimed || network.MayBlock)
            && Verdict.Refusal(new Reachability(problem, search).Reasons()) is { } unreachable
        )
            return unreachable;

        var (solution, plan) = Verdict.Search(problem, run, search.ToPlan, () => method(search, run));
        return Verdict.On(plan, solution.Cost, solution.IsFeasible, LegNoise(problem, search), run);
    }

    /// <summary>
    /// The two formulas for a great circle differ by up to a micrometre a leg, which shows when a whole plan costs next
    /// to nothing.
    /// </summary>
    private static double LegNoise(DepotInstance problem, DepotSearchProblem search)
    {
        if (problem.Distances is not { Coordinates: Coordinates.Sphere } distances || search.Customers.Length == 0)
            return 0;
        double load = search.Engine.Network.HoldsStock ? search.Engine.Scales.RouteLoad : 0;
        double noise = 2e-9 * distances.Scale * distances.Detour;
        return search.Customers.Length * (search.Engine.Price(0, noise, load) - search.Engine.Price(0, 0, load));
    }
}

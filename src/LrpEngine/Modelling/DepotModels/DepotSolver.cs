using LrpEngine.Depots;
using LrpEngine.Search;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>
/// What surrounds any search for depots and routes: proofs of infeasibility before it, and the check of its plan after.
/// </summary>
internal static class DepotSolver
{
    // The two formulas for a great circle differ by up to a micrometre a leg. This is twice that, in kilometres.
    private const double SphereNoise = 2e-9;

    /// <param name="method">Returns its best solution, feasible or not.</param>
    public static SearchResult Solve(
        DepotInstance instance,
        SolveSettings settings,
        Func<DepotSearchProblem, SearchRun, Solution> method,
        CancellationToken cancellation
    )
    {
        using var run = Verdict.Start(instance, settings, cancellation);
        if (Verdict.Refusal(Infeasibility.Reasons(instance)) is { } overloaded)
            return overloaded;
        var search = run.Phase("neighbours", () => new DepotSearchProblem(instance, run.Workers));
        var network = search.Engine.Network;

        // The proofs for a fleet have covered its reach.
        bool mayBeOutOfReach = (network.IsTimed || network.MayBlock) && instance.Fleet is null;
        if (mayBeOutOfReach && Verdict.Refusal(new Reachability(instance, search).Reasons()) is { } unreachable)
            return unreachable;

        var (solution, plan) = Verdict.Search(instance, run, search.ToPlan, () => method(search, run));
        return Verdict.On(plan, solution.Cost, solution.IsFeasible, LegNoise(instance, search), run);
    }

    /// <summary>By how much the search and the checker may disagree on a plan that costs next to nothing.</summary>
    private static double LegNoise(DepotInstance instance, DepotSearchProblem search)
    {
        if (
            instance.Distances is not { Coordinates: Coordinates.Sphere } distances
            || search.Engine.Network.HasNoRoutes
        )
            return 0;
        var engine = search.Engine;
        double load = engine.Network.HoldsStock ? engine.Scales.RouteLoad : 0;
        double length = SphereNoise * distances.Scale * distances.Detour;
        return search.Customers.Length * (engine.Price(0, length, load) - engine.Price(0, 0, load));
    }
}

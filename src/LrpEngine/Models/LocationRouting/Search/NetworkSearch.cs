using LrpEngine.Depots;
using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting.Search.Anywhere;
using LrpEngine.Models.LocationRouting.Search.Calendars;
using LrpEngine.Models.LocationRouting.Search.Variants;
using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search;

/// <summary>
/// Solves a location-routing problem layer by layer. New depots are outermost, then come days, and one day with known
/// depots is the core's. Each layer solves variants of its problem that lack what it decides.
/// </summary>
internal static class NetworkSearch
{
    // The search and the checker sum in different orders, which shows in a plan that costs next to nothing.
    private const double CostNoise = 1e-6;

    /// <summary>A whole solve: proofs of infeasibility before the search, and the check of its plan after.</summary>
    public static SearchResult SolveAndCheck(
        LocationRoutingInstance instance,
        SolveSettings settings,
        CancellationToken cancellation
    )
    {
        using var run = Verdict.Start(instance, settings, cancellation);
        if (Verdict.Refusal(Infeasibility.Reasons(instance)) is { } refusal)
            return refusal;
        var (found, plan) = Verdict.Search(
            instance,
            run,
            (INetworkPlan each) => each.ToPlan(),
            () => Solve(instance with { Original = instance }, run, settings.Start)
        );
        return Verdict.On(plan, found.Cost, found.IsFeasible, CostNoise, run);
    }

    /// <summary>
    /// The best plan found, which is infeasible only if all were. The run hears of each better one, and its runners-up
    /// are plans too.
    /// </summary>
    /// <param name="start">It is repaired if it does not fit the problem.</param>
    public static INetworkPlan Solve(LocationRoutingInstance instance, SearchRun run, StatedPlan? start = null)
    {
        if (instance.NewDepots is not null)
            return NewDepotSearch.Solve(instance, run, start);
        if (instance.Calendar is not null)
            return CalendarSearch.Solve(instance, run, start);
        return SolveOneDay(instance, run, start);
    }

    /// <summary>For a problem without new depots or days.</summary>
    /// <param name="cooled">As in <see cref="WarmStart.Cooled"/>.</param>
    /// <param name="penaltyFactor">As in <see cref="SearchSettings.PenaltyFactor"/>.</param>
    public static OneDayPlan SolveOneDay(
        LocationRoutingInstance instance,
        SearchRun run,
        StatedPlan? start,
        double cooled = WarmStart.HalfWay,
        double penaltyFactor = 1
    )
    {
        var problem = run.Phase("neighbours", () => new DepotSearchProblem(instance, run.Workers));
        return WrappingRun<Solution, OneDayPlan>.Solve(
            run,
            run.Options with
            {
                Remote = VariantThreads.For(instance, run.Options.Remote),
                PenaltyFactor = penaltyFactor,
            },
            inner =>
                DepotSearch.Solve(
                    problem.Engine,
                    inner,
                    start is null ? null : problem.StartFrom(start) with { Cooled = cooled }
                ),
            solution => new(problem, solution)
        );
    }
}

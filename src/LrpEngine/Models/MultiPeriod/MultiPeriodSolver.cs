using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod;

/// <summary>
/// What surrounds any search over several periods: proofs of infeasibility before it, and the check of its plan after.
/// </summary>
internal static class MultiPeriodSolver
{
    /// <param name="method">Returns its best solution, feasible or not.</param>
    public static SearchResult Solve(
        MultiPeriodInstance problem,
        SolveSettings options,
        Func<PeriodSearchProblem, SearchRun, Timetable> method,
        CancellationToken cancellation
    )
    {
        using var run = Verdict.Start(problem, options, cancellation);
        if (Verdict.Refusal(new Shortfalls(problem).Reasons()) is { } unsupplied)
            return unsupplied;
        var search = run.Phase("neighbours", () => Numbered(problem, run.Workers));
        var horizon = search.Horizon;
        if (horizon.Network.MayBlock && Verdict.Refusal(Unreachable(search)) is { } unreachable)
            return unreachable;

        var (timetable, plan) = Verdict.Search(problem, run, search.ToPlan, () => method(search, run));

        // The search prices stock from both ends of the horizon, and the checker period by period.
        double noise =
            1e-9 * Math.Abs(horizon.BaseCost)
            + 2e-9 * horizon.PerLength * problem.Distances.Scale * problem.Distances.Detour * problem.PlanSize;
        return Verdict.On(
            plan,
            timetable.IsFeasible ? timetable.Cost + Unsearched(problem, search) : null,
            timetable.IsFeasible,
            noise,
            run
        );
    }

    /// <summary>The problem as the search sees it, without the depots that cannot open.</summary>
    public static PeriodSearchProblem Numbered(MultiPeriodInstance problem, WorkerPool workers) =>
        new(
            WithoutDeadTies(
                problem with
                {
                    Depots =
                    [
                        .. problem.Depots.Select(depot =>
                            Shortfalls.CanOpen(depot) ? depot : depot with { Status = SiteStatus.Excluded }
                        ),
                    ],
                }
            ),
            workers
        );

    private static IEnumerable<Reason> Unreachable(PeriodSearchProblem search) =>
        new Reachability(search.Problem, search.Sites)
        {
            NeedsVisit = search.Horizon.NeedsVisit,
            Unreached = customer =>
                $"cannot be supplied in period {search.Horizon.Bounds.Needed[customer].IndexOfAnyExcept(0) + 1}",
        }.Reasons();

    /// <summary>
    /// A customer who is tied to a depot that cannot open has been shown to need no visit, and stays out of the search.
    /// </summary>
    private static MultiPeriodInstance WithoutDeadTies(MultiPeriodInstance problem)
    {
        HashSet<string?> dead =
        [
            .. problem.Depots.Where(depot => depot.Status == SiteStatus.Excluded).Select(depot => depot.Id),
        ];
        return dead.Count == 0
            ? problem
            : problem with
            {
                Customers = [.. problem.Customers.Where(customer => !dead.Contains(customer.Depot))],
            };
    }

    /// <summary>The holding cost of those customers.</summary>
    private static double Unsearched(MultiPeriodInstance problem, PeriodSearchProblem search)
    {
        if (search.Customers.Length == problem.Customers.Count)
            return 0;
        HashSet<string> searched = [.. search.Customers.Select(customer => customer.Id)];
        var rest = problem with
        {
            Depots = [],
            Customers = [.. problem.Customers.Where(customer => !searched.Contains(customer.Id))],
        };
        return rest.Check(new([])).Cost.Total;
    }
}

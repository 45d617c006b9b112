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
    // How far the search's cost may be from the checker's. The search prices stock from both ends of the horizon, and
    // the checker period by period; and the two sum the legs in different orders.
    private const double StockRounding = 1e-9;
    private const double LegRounding = 2e-9;

    /// <param name="method">Returns its best solution, feasible or not.</param>
    public static SearchResult Solve(
        MultiPeriodInstance instance,
        SolveSettings settings,
        Func<PeriodSearchProblem, SearchRun, Timetable> method,
        CancellationToken cancellation
    )
    {
        using var run = Verdict.Start(instance, settings, cancellation);
        if (Verdict.Refusal(new MultiPeriodInfeasibility(instance).Reasons()) is { } unsupplied)
            return unsupplied;
        var search = run.Phase("neighbours", () => Numbered(instance, run.Workers));
        var horizon = search.Horizon;
        if (horizon.Network.MayBlock && Verdict.Refusal(Unreachable(search)) is { } unreachable)
            return unreachable;

        var (timetable, plan) = Verdict.Search(instance, run, search.ToPlan, () => method(search, run));

        double? cost = timetable.IsFeasible ? timetable.Cost + Unsearched(instance, search) : null;
        return Verdict.On(plan, cost, timetable.IsFeasible, Rounding(instance, horizon), run);
    }

    /// <summary>The problem as the search sees it, without the depots that cannot open.</summary>
    public static PeriodSearchProblem Numbered(MultiPeriodInstance instance, WorkerPool workers)
    {
        var openable = instance with { Depots = [.. instance.Depots.Select(ExcludedUnlessOpenable)] };
        return new(WithoutDeadTies(openable), workers);
    }

    private static DepotNode ExcludedUnlessOpenable(DepotNode depot) =>
        MultiPeriodInfeasibility.CanOpen(depot) ? depot : depot with { Status = SiteStatus.Excluded };

    private static double Rounding(MultiPeriodInstance instance, Horizon horizon)
    {
        var distances = instance.Distances;
        double legs = LegRounding * horizon.PerLength * distances.Scale * distances.Detour * instance.PlanSize;
        return StockRounding * Math.Abs(horizon.BaseCost) + legs;
    }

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
    private static MultiPeriodInstance WithoutDeadTies(MultiPeriodInstance instance)
    {
        var excluded = instance.Depots.ToLookup(depot => depot.Status == SiteStatus.Excluded);
        HashSet<string?> dead = [.. excluded[true].SelectMany(depot => (string[])[depot.Id, depot.Place])];
        dead.ExceptWith(excluded[false].Select(depot => depot.Place));
        if (dead.Count == 0)
            return instance;
        var all = instance.Customers;
        int[] rows = [.. Enumerable.Range(0, all.Count).Where(row => !dead.Contains(all[row].Depot))];
        return instance with { Customers = Array.ConvertAll(rows, row => all[row]), CustomerRows = rows };
    }

    /// <summary>The holding cost of those customers.</summary>
    private static double Unsearched(MultiPeriodInstance instance, PeriodSearchProblem search)
    {
        if (search.Customers.Length == instance.Customers.Count)
            return 0;
        HashSet<string> searched = [.. search.Customers.Select(customer => customer.Id)];
        var rest = instance with
        {
            Depots = [],
            Customers = [.. instance.Customers.Where(customer => !searched.Contains(customer.Id))],
        };
        return rest.Check(new([])).Cost.Total;
    }
}

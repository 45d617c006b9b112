using LrpEngine.Location;
using LrpEngine.Search;

namespace LrpEngine.Periods;

/// <summary>A route of an average period, as a search for depots alone found it.</summary>
internal sealed record UsualRoute(int Depot, int[] Stops);

/// <summary>The whole search of a problem of several periods: a first plan, chains, and then the best quantities and orders.</summary>
internal static class PeriodSearch
{
    private static readonly Cooling Final = new(1, 0.06);

    // Parts of the whole budget.
    private const double SettlingShare = 0.04, OrderShare = 0.015, RepairShare = 0.1;

    // With this many steps for each customer, several chains beat one long cooling.
    private const double StepsToCompete = 5000;

    // A chain on a larger plan gains in one district what it loses in another, so regions do better at any budget.
    private const int MostCustomersWhole = 300, FewestDepotsToDivide = 4;

    // The effort of choosing all depots' order periods exactly, in units of Circulation.Work for each step of the budget, and at least.
    private const double OrderWork = 10, LeastOrderWork = 3e6;

    // A greedy plan tries every depot for every customer and period, and this many take about a second.
    private const int MostGreedyCells = 5_000_000;

    /// <summary>The best solution found. It is infeasible only if all were.</summary>
    /// <param name="usual">Where customers start; null to leave the depots to the chains.</param>
    /// <param name="start">What still holds of an earlier plan, and the customers who need a new schedule.</param>
    public static Timetable Solve(RouteEngine engine, Horizon horizon, UsualRoute[]? usual, SearchRun run,
        (Tour[] Tours, int[] Unplanned)? start = null)
    {
        var (chains, budget, kind) = (new PeriodChains(engine, horizon, run), run.Budget, run.Options.Search);
        var first = run.Phase("first plan", () => FirstPlan(chains, usual));
        if (horizon.Network.Customers == 0 || !Array.Exists(horizon.Depots, depot => depot.MaxRoutes > 0)) return first;
        if (start is var (tours, unplanned))
            first = run.Phase("first plan", () => Repaired(chains, tours, unplanned) is var repaired && repaired.Beats(first) ? repaired : first);
        double end = budget.Repeats ? 1 : 1 - OrderShare, settled = kind == SearchKind.Both ? end - TabuChain.Share : end;
        double until = settled - SettlingShare;
        var fine = new Cooling(Final.End / 2, horizon.FineTemperature);
        bool isDivisible = horizon.Network.Customers > MostCustomersWhole && first.OpenDepots.Length >= FewestDepotsToDivide;
        if (!isDivisible && chains.ExpectedSteps * (until - budget.Progress) >= StepsToCompete * horizon.Network.Customers)
            run.Phase("race plans", () => new PeriodTournament(chains, startsAfresh: usual is null).Run(first, until));
        else run.Phase("cool regions", () => new DepotRegions(chains).Cool(first, Final, until, kind == SearchKind.Tabu));
        run.Phase("settle the best", () => new DepotRegions(chains).Cool(chains.Aggregator.Best ?? first, fine, settled, kind == SearchKind.Tabu));
        if (kind == SearchKind.Both)
            run.Phase("tabu on the best", () => new DepotRegions(chains).Cool(chains.Aggregator.Best ?? first, fine.Slice(1, 1), end, isTabu: true));
        run.Phase("choose orders", () => ChooseOrders(chains, chains.Aggregator.Best ?? first));
        return chains.Aggregator.Best ?? first;
    }

    private static Timetable FirstPlan(PeriodChains chains, UsualRoute[]? usual)
    {
        var horizon = chains.Horizon;

        var unit = chains.NewUnit([], Final, Effort.OfSteps(0)) with { Sternness = ChainUnit.Stern };
        var planned = usual is null ? null : FromUsual(chains, usual, unit);
        bool isTooLarge = (long)horizon.Network.Customers * horizon.Depots.Length * horizon.Periods > MostGreedyCells;
        if (planned is not null && (planned.IsFeasible || isTooLarge)) return planned;
        var greedy = chains.ExecuteAll([unit with { Unplanned = Array.FindAll(chains.AllCustomers, horizon.NeedsVisit) }])[0];
        return planned is null || greedy.Beats(planned) ? greedy : planned;
    }

    private static Timetable Repaired(PeriodChains chains, Tour[] tours, int[] unplanned)
    {
        var unit = chains.NewUnit(tours, Final.Slice(1, 1), Effort.OfSteps(0)) with { Unplanned = unplanned, Sternness = ChainUnit.Stern };
        var filled = chains.ExecuteAll([unit])[0];

        // A good plan is tight, so what is put back often overloads it, and any feasible plan would then beat it.
        return filled.IsFeasible ? filled
            : chains.ExecuteAll([unit with { Tours = filled.Tours, Unplanned = [], Effort = chains.Budget.Divide(RepairShare, 1)[0] }])[0];
    }

    private static Timetable FromUsual(PeriodChains chains, UsualRoute[] usual, PeriodUnit unit)
    {
        if (chains.Horizon is { Periods: 1, Bounds.Latest: var levels })
        {
            return chains.Offer(Array.ConvertAll(usual,
                route => Tour.Of(chains.Engine, route.Depot, 0, route.Stops, Array.ConvertAll(route.Stops, stop => levels[stop][0]))));
        }
        return chains.ExecuteParts([.. usual.GroupBy(route => route.Depot, route => route.Stops).Select(routes =>
        {
            int[] customers = [.. routes.SelectMany(stops => stops)];
            return unit with { Customers = customers, Unplanned = customers, Depots = [routes.Key], DepotsStayOpen = true };
        })]);
    }

    private static void ChooseOrders(PeriodChains chains, Timetable plan)
    {
        Tour[][] byDepot = [.. plan.Tours.GroupBy(tour => tour.Depot).Select(tours => tours.ToArray())];
        long work = (long)(Math.Max(LeastOrderWork, OrderWork * chains.ExpectedSteps) / Math.Max(1, byDepot.Length));
        var improved = chains.Run.Workers.Map(byDepot.Length, (_, i) => BestQuantities.For(chains.Horizon, byDepot[i], work, chains.Budget.MustStop));
        chains.Offer([.. improved.SelectMany(tours => tours)]);
    }
}

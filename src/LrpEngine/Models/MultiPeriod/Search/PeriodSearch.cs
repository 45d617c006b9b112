using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>A route of an average period, as a search for depots alone found it.</summary>
internal sealed record UsualRoute(int Depot, int[] Stops);

/// <summary>
/// The whole search of a problem of several periods: a first plan, chains, and then the best quantities and orders.
/// </summary>
internal static class PeriodSearch
{
    private static readonly Cooling Final = new(1, 0.06);

    // Parts of the whole budget.
    private const double SettlingShare = 0.04;
    private const double OrderShare = 0.015;
    private const double RepairShare = 0.1;

    // With this many steps for each customer, several chains beat one long cooling.
    private const double StepsToCompete = 5000;

    // A chain on a larger plan gains in one district what it loses in another, so regions do better at any budget.
    private const int MostCustomersWhole = 300;
    private const int FewestDepotsToDivide = 4;

    // The effort of choosing all depots' order periods exactly, in units of Circulation.Work for each step of the
    // budget, and at least.
    private const double OrderWork = 10;
    private const double LeastOrderWork = 3e6;

    // A greedy plan tries every depot for every customer and period, and this many take about a second.
    private const int MostGreedyCells = 5_000_000;

    // A first plan of so many customers × periods takes a moment, and is finished even if the time is up.
    private const int MostCellsFinished = 20_000;

    /// <summary>The best solution found. It is infeasible only if all were.</summary>
    /// <param name="usual">Where customers start; null to leave the depots to the chains.</param>
    /// <param name="start">What still holds of an earlier plan, and the customers who need a new schedule.</param>
    public static Timetable Solve(
        RouteEngine engine,
        Horizon horizon,
        UsualRoute[]? usual,
        SearchRun run,
        (Tour[] Tours, int[] Unplanned)? start = null
    )
    {
        var chains = new PeriodChains(engine, horizon, run);
        if (horizon.Network.Customers == 0 || !Array.Exists(horizon.Depots, depot => depot.MaxRoutes > 0))
            return run.Phase("first plan", () => chains.Offer([]));

        var latest = run.Phase("first plan", () => chains.Offer(LatestDeliveries.Plan(engine, horizon, usual)));
        return chains.BestAfter(latest, () =>
        {
            if (start is var (tours, unplanned))
                run.Phase("mend the start", () => OfferRepaired(chains, tours, unplanned));
            run.Phase("first plan", () => OfferGreedyPlans(chains, usual));
            Improve(chains, chains.Aggregator.Best ?? latest, startsAfresh: usual is null);
        });
    }

    private static void Improve(PeriodChains chains, Timetable first, bool startsAfresh)
    {
        var run = chains.Run;
        var horizon = chains.Horizon;
        var budget = chains.Budget;
        var kind = chains.Run.Options.Search;
        double end = budget.Repeats ? 1 : 1 - OrderShare;
        double settled = kind == SearchKind.Both ? end - TabuChain.Share : end;
        double until = settled - SettlingShare;
        var fine = new Cooling(Final.End / 2, horizon.FineTemperature);
        bool isDivisible =
            horizon.Network.Customers > MostCustomersWhole && first.OpenDepots.Length >= FewestDepotsToDivide;
        if (
            !isDivisible
            && chains.ExpectedSteps * (until - budget.Progress) >= StepsToCompete * horizon.Network.Customers
        )
            run.Phase("race plans", () => new PeriodRace(chains, startsAfresh).Run(first, until));
        else
            run.Phase("cool regions", () =>
                new DepotRegions(chains).Cool(first, Final, until, kind == SearchKind.Tabu)
            );
        run.Phase("settle the best", () =>
            new DepotRegions(chains).Cool(chains.Aggregator.Best ?? first, fine, settled, kind == SearchKind.Tabu)
        );
        if (kind == SearchKind.Both)
            run.Phase("tabu on the best", () =>
                new DepotRegions(chains).Cool(chains.Aggregator.Best ?? first, fine.Slice(1, 1), end, isTabu: true)
            );
        run.Phase("choose orders", () => ChooseOrders(chains, chains.Aggregator.Best ?? first));
    }

    private static void OfferGreedyPlans(PeriodChains chains, UsualRoute[]? usual)
    {
        var horizon = chains.Horizon;
        var unit = chains.NewUnit([], Final, Effort.OfSteps(0)) with { PenaltyFactor = ChainUnit.InsertingFactor };
        var planned = usual is null ? null : FromUsual(chains, usual, unit);
        bool isTooLarge = (long)horizon.Network.Customers * horizon.Depots.Length * horizon.Periods > MostGreedyCells;
        if (planned is not null && (planned.IsFeasible || isTooLarge))
            return;
        chains.ExecuteAll([unit with { Unplanned = Array.FindAll(chains.AllCustomers, horizon.NeedsVisit) }]);
    }

    private static void OfferRepaired(PeriodChains chains, Tour[] tours, int[] unplanned)
    {
        var unit = chains.NewUnit(tours, Final.Slice(1, 1), Effort.OfSteps(0)) with
        {
            Unplanned = unplanned,
            PenaltyFactor = ChainUnit.MendingFactor,
        };
        var filled = unplanned.Length == 0 ? chains.Offer(tours) : chains.ExecuteAll([unit])[0];

        // A good plan is tight, so what is put back often overloads it, and any feasible plan would then beat it.
        if (filled.IsFeasible || chains.Budget.IsOver)
            return;
        chains.ExecuteAll([
            unit with
            {
                Tours = filled.Tours,
                Unplanned = [],
                Effort = chains.Budget.Divide(RepairShare, 1)[0],
            },
        ]);
    }

    private static Timetable FromUsual(PeriodChains chains, UsualRoute[] usual, PeriodUnit unit)
    {
        if (chains.Horizon is { Periods: 1, Bounds.Latest: var levels })
        {
            return chains.Offer(
                Array.ConvertAll(usual, route =>
                    Tour.Of(
                        chains.Engine,
                        route.Depot,
                        0,
                        route.Stops,
                        Array.ConvertAll(route.Stops, stop => levels[stop][0])
                    )
                )
            );
        }
        return ExecuteParts(
            chains,
            [
                .. usual
                    .GroupBy(route => route.Depot, route => route.Stops)
                    .Select(routes =>
                    {
                        int[] customers = [.. routes.SelectMany(stops => stops)];
                        return unit with
                        {
                            Customers = customers,
                            Unplanned = customers,
                            Depots = [routes.Key],
                            DepotsStayOpen = true,
                        };
                    }),
            ]
        );
    }

    /// <summary>Runs units that share the customers out, and offers the plan that they make together.</summary>
    /// <exception cref="SearchStoppedException">
    /// The budget ended before the customers of a large plan had their visits.
    /// </exception>
    private static Timetable ExecuteParts(PeriodChains chains, PeriodUnit[] units)
    {
        bool isLarge = chains.Customers * chains.Horizon.Periods > MostCellsFinished;
        var parts = chains.Run.Workers.Map(units.Length, (worker, i) =>
            isLarge && chains.Budget.MustStop() ? throw new SearchStoppedException() : chains.Execute(worker, units[i])
        );
        return chains.Offer([.. parts.SelectMany(tours => tours)]);
    }

    private static void ChooseOrders(PeriodChains chains, Timetable plan)
    {
        if (chains.Budget.MustStop())
            return;
        Tour[][] byDepot = [.. plan.Tours.GroupBy(tour => tour.Depot).Select(tours => tours.ToArray())];
        long work = (long)(Math.Max(LeastOrderWork, OrderWork * chains.ExpectedSteps) / Math.Max(1, byDepot.Length));
        var improved = chains.Run.Workers.Map(byDepot.Length, (_, i) =>
            BestQuantities.For(chains.Horizon, byDepot[i], work, chains.Budget.MustStop, choosesOrders: true)
        );
        chains.Offer([.. improved.SelectMany(tours => tours)]);
    }
}

using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// The whole search of a problem of several periods: a first plan, chains, and then the best quantities and orders.
/// </summary>
internal static class PeriodSearch
{
    private static readonly Cooling Final = new(1, 0.06);

    // Parts of the whole budget.
    private const double SettlingShare = 0.04;
    private const double OrderShare = 0.015;

    // With this many steps for each customer, several chains beat one long cooling.
    private const double StepsToCompete = 5000;

    // A large plan does better in regions at any budget, if it has so many depots or so many tours in a period.
    private const int FewestDepotsToDivide = 4;
    private const int FewestToursToDivide = 16;

    // The effort of choosing all depots' order periods exactly, in units of Circulation.Work for each step of the
    // budget, and at least.
    private const double OrderWork = 10;
    private const double LeastOrderWork = 3e6;

    /// <summary>The best solution found. It is infeasible only if all were.</summary>
    /// <param name="usual">Where customers start; null to leave the depots to the chains.</param>
    /// <param name="start">What still holds of an earlier plan, and the customers who need a new schedule.</param>
    public static Timetable Solve(
        RouteEngine engine,
        Horizon horizon,
        UsualRoute[]? usual,
        SearchRun run,
        KeptTours? start = null
    )
    {
        var chains = new PeriodChains(engine, horizon, run);
        if (horizon.Network.Customers == 0 || !Array.Exists(horizon.Depots, depot => depot.MaxRoutes > 0))
            return run.Phase("first plan", () => chains.Offer([]));

        var latest = run.Phase("first plan", () => chains.Offer(LatestDeliveries.Plan(engine, horizon, usual)));
        var best = chains.BestAfter(latest, () =>
        {
            var firstPlans = new FirstPlans(chains, Final);
            if (start is not null)
                run.Phase("mend the start", () => firstPlans.OfferRepaired(start));
            run.Phase("first plan", () => firstPlans.OfferGreedy(usual));
            Improve(chains, chains.Aggregator.Best ?? latest, startsAfresh: usual is null);
        });
        chains.Aggregator.Offer(chains.Resize(best));
        return chains.Aggregator.Best ?? best;
    }

    private static void Improve(PeriodChains chains, Timetable first, bool startsAfresh)
    {
        var run = chains.Run;
        var kind = run.Options.Search;
        bool isTabu = kind == SearchKind.Tabu;
        var fine = new Cooling(Final.End / 2, chains.Horizon.FineTemperature);

        // Where each phase ends, as a part of the budget.
        double chainsEnd = chains.Budget.Repeats ? 1 : 1 - OrderShare;
        double settlingEnd = kind == SearchKind.Both ? chainsEnd - TabuChain.Share : chainsEnd;
        double coolingEnd = settlingEnd - SettlingShare;

        if (SuitsRace(chains, first, coolingEnd))
            run.Phase("race plans", () => new PeriodRace(chains, startsAfresh).Run(first, coolingEnd));
        else
            run.Phase("cool regions", () => Regions().Cool(first, Final, coolingEnd, isTabu));
        run.Phase("settle the best", () => Regions().Cool(Best(), fine, settlingEnd, isTabu));
        if (kind == SearchKind.Both)
            run.Phase("tabu on the best", () => Regions().Cool(Best(), fine.Slice(1, 1), chainsEnd, isTabu: true));
        run.Phase("choose orders", () => ChooseOrders(chains, Best()));

        DepotRegions Regions() => new(chains);

        Timetable Best() => chains.Aggregator.Best ?? first;
    }

    private static bool SuitsRace(PeriodChains chains, Timetable first, double until)
    {
        int customers = chains.Horizon.Network.Customers;
        bool hasParts =
            first.OpenDepots.Length >= FewestDepotsToDivide
            || first.Tours.Length >= FewestToursToDivide * chains.Horizon.Periods;
        bool isDivisible = customers > DepotRegions.MostCustomersWhole && hasParts;
        return !isDivisible && chains.ExpectedSteps * (until - chains.Budget.Progress) >= StepsToCompete * customers;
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

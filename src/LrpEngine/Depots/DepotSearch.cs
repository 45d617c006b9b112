using LrpEngine.Depots.Breeding;
using LrpEngine.Depots.Ranking;
using LrpEngine.Depots.Siting;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// The whole search of a model that chooses depots and routes: a first plan, then the depots, then the routes.
/// </summary>
internal sealed class DepotSearch
{
    // Parts of the whole budget.
    private const double WindowsEnd = 0.3;
    private const double RoughWindowsEnd = 0.4;
    private const double MendingShare = 0.02;
    private const double SupplyShare = 0.01;

    // Beyond this, chains on the whole plan leave the cache, and a race has no time for enough of them.
    private const int MostCustomersWhole = 1500;

    // With more open depots, a race's shortlist would have too few others to choose from.
    private const int MostRacedDepots = 40;

    // Depots that cost less than this part of a route need no choosing: chains open and close them. A route's stock is
    // no yardstick.
    private const double Trifling = 0.3;

    // Opening costs dwarf transport when they are this many times as much.
    private const double Dwarfing = 10;
    private const int MendingTries = 8;

    // Spare capacity for the cheapest depots, since whole customers do not pack exactly: a little, and more if that
    // cannot be mended.
    private static readonly double[] CapacityMargins = [0.001, 0.025];

    private static readonly Cooling Polishing = new(0.02, 0.005);
    private static readonly Cooling Mending = new(0.5, 0.3);

    private readonly RouteChains chains;
    private readonly SearchRun run;
    private readonly Network network;

    private DepotSearch(RouteEngine engine, SearchRun run)
    {
        chains = new(engine, run);
        this.run = run;
        network = engine.Network;
    }

    private Budget Budget => run.Budget;

    private bool IsSmall => network.Customers <= MostCustomersWhole;

    /// <summary>The best solution found. It is infeasible only if all were.</summary>
    public static Solution Solve(RouteEngine engine, SearchRun run, WarmStart? warm = null) =>
        new DepotSearch(engine, run).Solve(warm);

    private Solution Solve(WarmStart? warm)
    {
        if (network.HasNoRoutes)
            return chains.Price([]);
        if (run.Options is { Threads: > 1, Iterations: not 0, Remote: null } && IsSmall)
            WarmUp.Start(chains.Engine, run);
        var first = run.Phase("first plan", () => FirstPlan(chains.Choice.Widest()));

        // No chain closes the last depot, as it would first have to give up every route.
        if (network.UnservedPrices?.All(double.IsFinite) == true)
            chains.Offer([]);
        var best = chains.BestAfter(first, () => Improve(first, warm));
        chains.Aggregator.Offer(chains.Choice.Resize(best));
        return chains.Aggregator.Best ?? best;
    }

    private void Improve(Solution first, WarmStart? warm)
    {
        if (network.DepotCost is IPooledCapacity pooled && !Budget.MustStop())
            first = run.Phase("first plan", () => PooledPlan(pooled, first));
        var start = warm is null ? null : run.Phase("first plan", () => warm.Complete(chains));
        Budget.BeginSearch();
        if (start is { IsFeasible: false })
            start = run.Phase("mend the start", () =>
                new RouteRegions(chains).Cool(start, Mending, MendingShare, isTabu: false)
            );
        if (start is not null && start.Beats(first))
            first = start;

        var leaders = chains.ChoosesDepots && !Budget.IsOver ? ChooseDepots(first) : [first];
        if (start is not null && start.Beats(leaders[0]))
            leaders.Insert(0, start);
        double cooled = ReferenceEquals(leaders[0], start) ? warm?.Cooled ?? 0 : 0;
        if (leaders[0].Supply is not null && !Budget.IsOver)
            leaders[0] = run.Phase("trunk routes", () => chains.Resupply(leaders[0], SupplyShare));
        ImproveRoutes(leaders, cooled);
        if (chains.TabuShare > 0)
            run.Phase("tabu on the best", () =>
                new RouteRegions(chains).Cool(chains.Aggregator.Best ?? first, Polishing, 1, isTabu: true)
            );
    }

    private List<Solution> ChooseDepots(Solution first)
    {
        if (AreDepotsTrifling(first))
            return [first];
        if (IsSmall && network.Depots.Length - network.Sizes.ExtraRows <= DepotEstimate.MostCandidates)
            return new DepotRace(chains, chains.Choice, first).Run();
        if (!SiteSearch.Suits(network, first))
            return [InWindows(first, isRough: true)];

        var siting = new SiteSearch(chains, first);
        var plan = run.Phase("site depots", () => siting.Run(CheapestDepotsPlan(first)));
        if (IsSmall && plan.OpenDepots.Length is > 0 and <= MostRacedDepots && !Budget.IsOver)
            return new DepotRace(chains, chains.Choice.Shortlist(plan.OpenDepots, siting.Promising), plan).Run();
        return [InWindows(plan, isRough: ReferenceEquals(plan, first))];
    }

    private bool AreDepotsTrifling(Solution plan) =>
        network.AllowsAnyDepotCount
        && !network.HoldsStock
        && network.DepotCost is not { RewardsClosing: true }
        && !network.Sizes.HasSizes
        && network.OpeningCost.Max() < Trifling * plan.MeanRouteCost;

    private Solution InWindows(Solution plan, bool isRough)
    {
        double until = isRough ? RoughWindowsEnd : WindowsEnd;
        return run.Phase("depot windows", () => new WindowSearch(chains).Improve(plan, until, isRough));
    }

    private void ImproveRoutes(List<Solution> leaders, double cooled)
    {
        double until = 1 - chains.TabuShare;
        if (
            IsSmall
            && chains.ExpectedSteps * (until - Budget.Progress) >= chains.Tuning.StepsToEvolve * network.Customers
        )
        {
            run.Phase("evolve plans", () => new Evolution(chains).Run(leaders, until));
            return;
        }

        var cooling = chains.Tuning.Final.Slice(cooled, 1);
        run.Phase("cool regions", () => new RouteRegions(chains).Cool(leaders[0], cooling, until, chains.IsTabu));
    }

    /// <summary>
    /// Where opening costs dwarf transport, the best depots are the cheapest on the whole map, which no part of it can
    /// see.
    /// </summary>
    private Solution? CheapestDepotsPlan(Solution first)
    {
        foreach (double margin in CapacityMargins)
        {
            if (Budget.MustStop() || chains.Choice.CheapestCapacity(margin) is not { } depots)
                return null;
            if (depots.Sum(depot => network.OpeningCost[depot]) < Dwarfing * first.Routes.Sum(route => route.Cost))
                return null;
            var plan = FirstPlan(depots);
            var regions = new RouteRegions(chains);
            for (int tries = 0; tries < MendingTries && !plan.IsFeasible; tries++)
                plan = regions.Cool(plan, Mending, Math.Min(WindowsEnd, Budget.Progress + MendingShare), isTabu: false);
            if (plan.IsFeasible)
                return plan;
        }

        return null;
    }

    /// <summary>The better of a plan and one from the depots whose room is cheapest.</summary>
    private Solution PooledPlan(IPooledCapacity capacity, Solution plan)
    {
        var pooled = chains.Offer(
            chains.Construction.ForAll(capacity.Cheapest(chains.Choice, plan.ShadowPrices, Budget))
        );
        return pooled.Beats(plan) ? pooled : plan;
    }

    private Solution FirstPlan(int[] depots) => chains.Offer(chains.Construction.ForAll(depots));
}

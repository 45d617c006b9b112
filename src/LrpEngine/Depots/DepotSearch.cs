using LrpEngine.Models.MultiProduct.Search;
using LrpEngine.Routing.Chains;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>
/// The whole search of a model that chooses depots and routes: a first plan, then the depots, then the routes.
/// </summary>
internal static class DepotSearch
{
    private static readonly Cooling Final = new(1.5, 0.035);
    private static readonly Cooling Polishing = new(0.02, 0.005);
    private static readonly Cooling Mending = new(0.5, 0.3);

    // Parts of the whole budget.
    private const double WindowShare = 0.4;
    private const double MendingShare = 0.02;

    // With this many steps for each customer, a population beats one long cooling.
    private const double StepsToEvolve = 1500;

    // Opening costs dwarf transport when they are this many times as much.
    private const double Dwarfing = 10;

    // Spare capacity for the cheapest depots, since whole customers do not pack exactly: a little, and more if that
    // cannot be mended.
    private static readonly double[] ThriftyMargins = [0.001, 0.025];
    private const int MendingTries = 8;

    // Beyond this, chains on the whole plan leave the cache, and a race has no time for enough of them.
    private const int MostCustomersWhole = 1500;

    /// <summary>The best solution found. It is infeasible only if all were.</summary>
    public static Solution Solve(RouteEngine engine, SearchRun run, WarmStart? warm = null)
    {
        var chains = new Chains(engine, run);
        var network = engine.Network;
        if (network.Customers == 0)
            return chains.Choice.Price([]);
        if (run.Options is { Threads: > 1, Iterations: not 0, Remote: null } && network.Customers <= MostCustomersWhole)
            WarmUp.Start(engine, run);
        var first = run.Phase("first plan", () => FirstPlan(chains, chains.Choice.Widest()));
        return chains.BestAfter(first, () => Improve(chains, first, warm));
    }

    private static void Improve(Chains chains, Solution first, WarmStart? warm)
    {
        var run = chains.Run;
        var budget = chains.Budget;
        var network = chains.Network;
        if (network.Goods is { } goods && !budget.MustStop())
            first = run.Phase("first plan", () => PooledPlan(chains, goods, first));
        var start = warm is null ? null : run.Phase("first plan", () => warm.Complete(chains));
        budget.BeginSearch();
        if (start is { IsFeasible: false })
            start = run.Phase("mend the start", () =>
                new RegionSearch(chains).Cool(start, Mending, MendingShare, isTabu: false)
            );
        if (start is not null && start.Beats(first))
            first = start;
        var leaders = chains.ChoosesDepots && !budget.IsOver ? ChooseDepots(chains, first) : [first];
        if (start is not null && start.Beats(leaders[0]))
            leaders.Insert(0, start);

        var kind = run.Options.Search;
        double until = kind == SearchKind.Both ? 1 - TabuChain.Share : 1;
        if (
            network.Customers <= MostCustomersWhole
            && budget.ExpectedSteps * (until - budget.Progress) >= StepsToEvolve * network.Customers
        )
            run.Phase("evolve plans", () => new Evolution(chains).Run(leaders, until));
        else
            run.Phase("cool regions", () =>
                new RegionSearch(chains).Cool(
                    leaders[0],
                    Final.Slice(ReferenceEquals(leaders[0], start) ? 0.5 : 0, 1),
                    until,
                    kind == SearchKind.Tabu
                )
            );
        if (kind == SearchKind.Both)
            run.Phase("tabu on the best", () =>
                new RegionSearch(chains).Cool(chains.Aggregator.Best ?? first, Polishing, 1, isTabu: true)
            );
    }

    private static List<Solution> ChooseDepots(Chains chains, Solution first)
    {
        if (
            chains.Network.Customers <= MostCustomersWhole
            && chains.Network.Depots.Length <= DepotEstimate.MostCandidates
        )
            return new DepotRace(chains, first).Run();
        return
        [
            chains.Run.Phase("depot windows", () =>
                new WindowSearch(chains).Improve(first, ThriftyStart(chains, first), WindowShare)
            ),
        ];
    }

    /// <summary>
    /// Where opening costs dwarf transport, the best depots are the cheapest on the whole map, which no window can see.
    /// </summary>
    private static Solution? ThriftyStart(Chains chains, Solution first)
    {
        if (chains.Network.Goods is not null)
            return null;
        foreach (double margin in ThriftyMargins)
        {
            if (chains.Budget.MustStop() || chains.Choice.Thriftiest(margin) is not { } depots)
                return null;
            if (
                depots.Sum(depot => chains.Network.OpeningCost[depot])
                < Dwarfing * first.Routes.Sum(route => route.Cost)
            )
                return null;
            var plan = FirstPlan(chains, depots);
            var regions = new RegionSearch(chains);
            for (int tries = 0; tries < MendingTries && !plan.IsFeasible; tries++)
                plan = regions.Cool(
                    plan,
                    Mending,
                    Math.Min(WindowShare, chains.Budget.Progress + MendingShare),
                    isTabu: false
                );
            if (plan.IsFeasible)
                return plan;
        }
        return null;
    }

    /// <summary>The better of a plan and one from the depots where goods are cheapest.</summary>
    private static Solution PooledPlan(Chains chains, Goods goods, Solution plan)
    {
        var set = new PooledStart(chains.Network, goods, plan.PlantPrices).Cheapest(chains.Choice, chains.Budget);
        var pooled = chains.Choice.Price(chains.Construction.ForAll(set));
        chains.Aggregator.Offer(pooled);
        return pooled.Beats(plan) ? pooled : plan;
    }

    private static Solution FirstPlan(Chains chains, int[] depots)
    {
        var plan = chains.Choice.Price(chains.Construction.ForAll(depots));
        chains.Aggregator.Offer(plan);
        return plan;
    }
}

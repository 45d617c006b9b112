using LrpEngine.Depots.FirstPlans;
using LrpEngine.Depots.Trunks;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Depots;

/// <summary>The chains of a search for depots and routes, and what its phases share.</summary>
internal sealed class RouteChains(RouteEngine engine, SearchRun run)
    : ChainPool<RouteUnit, Route[], Solution>(
        run,
        engine.NewRunner(run.Workers.Workers, run.Options),
        engine.Network.Customers,
        stepWeight: engine.Network.Days?.StepWeight ?? 1
    )
{
    // A packing by demands alone is a poor plan, so the chains get this part of the budget first.
    private const double RepackFrom = 0.25;

    private bool? choosesDepots;

    public RouteEngine Engine { get; } = engine;

    public Network Network => Engine.Network;

    public RouteTuning Tuning { get; } = RouteTuning.For(engine.Network);

    public DepotChoice Choice { get; } = DepotChoice.Whole(engine);

    public Construction Construction { get; } = new(engine, run.Workers);

    public bool ChoosesDepots => choosesDepots ??= Choice.HasAlternatives();

    /// <summary>The best plan so far lends its trunk routes as a start.</summary>
    public override Solution Price(Route[] result) => Price(result, new(Aggregator.Best?.Supply));

    /// <summary>An infeasible plan keeps its sizes, since it may yet come to fit them.</summary>
    public Solution Price(Route[] routes, SupplySearch search)
    {
        var plan = Choice.Price(routes, search with { Budget = Budget });
        return plan.IsFeasible ? Choice.Resize(plan) : plan;
    }

    public override RouteUnit Schedule(RouteUnit unit, Cooling cooling, Effort effort) =>
        base.Schedule(unit, cooling, effort) with
        {
            Supply = unit.Supply ?? Aggregator.Best?.Supply,
        };

    /// <summary>
    /// A plan whose trunk routes have had a part of the budget to themselves, on each thread. The plan itself if that
    /// is no more than any plan gets.
    /// </summary>
    public Solution Resupply(Solution plan, double share)
    {
        long steps = (long)(share * ExpectedSteps / Budget.Lanes);
        if (steps <= TrunkPlanner.UsualSteps * plan.OpenDepots.Length)
            return plan;
        ulong seed = Random.NextBits();
        var tries = Run.Workers.Map(Budget.Lanes, (_, lane) =>
            Price(plan.Routes, new(plan.Supply, steps, seed + (ulong)lane))
        );
        var best = tries.Prepend(plan).Best();
        Aggregator.Offer(best);
        return best;
    }

    /// <summary>A unit on a whole plan. The customers that it leaves unserved get another chance.</summary>
    public RouteUnit NewUnit(Solution plan, DepotShare[] depots, Cooling cooling, Effort effort) =>
        Schedule(
            new(plan.Routes, depots)
            {
                Unrouted = OptionalCustomers.Missing(Network, plan.Routes),
                ShadowPrices = plan.ShadowPrices,
                Supply = plan.Supply,
            },
            cooling,
            effort
        );

    /// <summary>The whole of each depot.</summary>
    public DepotShare[] SharesOf(int[] depots)
    {
        var shares = new DepotShare[depots.Length];
        for (int i = 0; i < shares.Length; i++)
            shares[i] = Network.Depots[depots[i]];
        return shares;
    }

    /// <summary>
    /// The depots that chains may use on a plan: the open ones, and those cheap enough for a chain to open and close by
    /// itself.
    /// </summary>
    /// <param name="cheapRoutes">What such a depot costs at most, in routes.</param>
    public DepotShare[] UsableDepots(Solution plan, double cheapRoutes = RouteTuning.UsualCheapDepot)
    {
        if (!ChoosesDepots)
            return Network.Depots;
        if (!Network.AllowsAnyDepotCount)
            return SharesOf(plan.OpenDepots);

        // While no plan is feasible, any depot may be the one that is missing.
        double cheap = Aggregator.Best is { IsFeasible: false }
            ? double.PositiveInfinity
            : cheapRoutes * plan.MeanRouteCost;
        List<DepotShare> shares = [];
        foreach (var depot in Network.Sizes.HasSizes ? SharesOf(OneRowEach(plan)) : Network.Depots)
        {
            double opening = Network.MustOpen[depot.Depot] ? 0 : Network.OpeningCost[depot.Depot];
            if (opening <= cheap)
                shares.Add(depot with { OpeningCost = opening });
            else if (Array.BinarySearch(plan.OpenDepots, depot.Depot) >= 0)
                shares.Add(depot);
        }

        return [.. shares];
    }

    /// <summary>
    /// A feasible plan by <see cref="Repacking"/>, once the chains have had their chance and found none.
    /// </summary>
    /// <param name="share">
    /// The part of the budget that the chains have had since the last try. It takes about as long.
    /// </param>
    public Solution? Repack(Solution plan, double share)
    {
        if (Aggregator.Best is not { IsFeasible: false } || Budget.Progress < RepackFrom)
            return null;

        // A packing knows neither hours nor visits.
        if (Network.Days is { HasDeadlines: true } or { HasVisits: true })
            return null;
        ulong seed = Random.NextBits();
        long exchanges = (long)(share * ExpectedSteps / Budget.Lanes);
        var tries = Run.Workers.Map(Budget.Lanes, (_, lane) => RepackOnce(plan, exchanges, new(seed + (ulong)lane)));
        var packed = tries.OfType<Route[]>().Select(Price).Append(plan).Best();
        Aggregator.Offer(packed);
        return packed.IsFeasible ? packed : null;
    }

    /// <summary>A chain would open two rows of a site, so it gets the open one, or else one by chance.</summary>
    private int[] OneRowEach(Solution plan) => Network.Sizes.DrawRows(plan.OpenDepots, ref Random);

    private Route[]? RepackOnce(Solution plan, long exchanges, Rng random) =>
        new Repacking(Engine, plan).Run(exchanges, Budget, ref random);
}

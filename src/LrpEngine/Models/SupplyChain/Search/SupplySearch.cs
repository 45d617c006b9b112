using System.Numerics;
using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// The whole search of a supply chain. A region owns whole routes, and a share of the spare stock and vehicles.
/// </summary>
internal sealed class SupplySearch(SupplyNetwork network, Func<Profile?, SupplyWorkspace> newWorkspace, SearchRun run)
    : PlanSearch<SupplyPlan>(
        run,
        SupplyWorkspace.NewRunner(network, () => newWorkspace(run.Options.Profile), run.Workers.Workers),
        network.Demands.Length > 0 && network.Sites.Length > 1 ? network.Sites.Length : 0,
        TuningOf(network)
    )
{
    // Where vehicles are this part of the cost, up to this part of the budget goes into doing with fewer, at this
    // temperature.
    private const double DearFleet = 0.2;
    private const double SettlingShare = 0.08;
    private const double ShrinkingShare = 0.65;
    private const double ShrinkingHeat = 0.7;

    // A try gives up after this part of the budget. Meanwhile an unplaced demand costs just its share of the plan's
    // cost, so that it roams.
    private const double TryShare = 0.3;

    // A pass that leaves so many demands unmet, and this share of those that it was given, is not worth repeating.
    private const double ManyShortages = 1000;
    private const double StuckShare = 0.9;

    private const int FewestRoutes = 4;
    private const int FewestSites = 60;
    private const int MostFirstPlans = 8;

    /// <param name="start">A draft of an earlier plan.</param>
    public SupplyPlan Solve(SupplyPlan? start = null)
    {
        var kept = start is null ? null : Run.Phase("first plan", () => Fill(start));
        if (kept is { IsFeasible: true } && Budget.MustStop())
            return ImproveOn(kept);
        var first = Run.Phase("first plan", FirstPlan);
        Aggregator.Offer(first);
        if (kept is not null && kept.Beats(first))
            return ImproveOn(kept, warmth: 0.3);
        bool isDear =
            first.Routes.Length > FewestRoutes
            && first.Routes.Sum(route => network.Kinds[route.Kind].FixedCost) > DearFleet * first.Cost;
        return isDear && network.IsTimed
            ? ImproveOn(Run.Phase("shrink the fleet", () => Shrink(first)), warmth: 0.4)
            : ImproveOn(first);
    }

    protected override SupplyPlan Cross(SupplyPlan host, SupplyPlan donor) =>
        RouteExchange.Cross(network, host, donor, ref Random);

    protected override int CustomersIn(SupplyPlan region) =>
        region.Routes.Sum(route => route.Stops.Length) + region.Shortages.Length;

    protected override SupplyPlan[] Divide(SupplyPlan plan, int regions)
    {
        regions = Math.Min(regions, Math.Min(plan.Routes.Length / FewestRoutes, network.Sites.Length / FewestSites));
        if (regions <= 1)
            return [plan];
        Vector3[] centres = Array.ConvertAll(plan.Routes, route => Bisection.Centre(network.Points, route.Stops));
        var groups = Bisection.Split(
            centres,
            Array.ConvertAll(plan.Routes, route => route.Stops.Length),
            regions,
            ref Random
        );
        var regionAt = new int[network.Sites.Length];
        Array.Fill(regionAt, -1);
        foreach (var (region, group) in groups.Index())
        {
            foreach (int site in group.SelectMany(route => plan.Routes[route].Stops))
                regionAt[site] = region;
        }

        // What is spare or unmet at a site goes to the regions of its neighbours.
        int Near(int site)
        {
            var neighbours = network.Neighbours[site];
            int region = regionAt[neighbours[Random.Below(Math.Min(neighbours.Length, 8))]];
            return region >= 0 ? region : Random.Below(groups.Count);
        }
        var shortages = plan.Shortages.ToLookup(shortage => Near(network.Demands[shortage.Demand].Site));
        var stock = groups.ConvertAll(_ => new double[network.Stocks.Length]);
        var vehicles = groups.ConvertAll(_ => new int[network.Kinds.Length]);
        for (int i = 0; i < network.Stocks.Length; i++)
        {
            double half = Math.Max(0, plan.SpareStock[i]) / 2;
            double whole = Math.Floor(half);
            stock[Near(network.Stocks[i].Site)][i] += 2 * half - whole;
            stock[Near(network.Stocks[i].Site)][i] += whole;
        }
        foreach (var (kind, spare) in plan.SpareVehicles.Index())
        {
            int[] bases = network.Kinds[kind].Bases;
            for (int i = 0; i < spare; i++)
                vehicles[network.IsDeliveryOnly ? Random.Below(groups.Count) : Near(bases[Random.Below(bases.Length)])][
                    kind
                ]++;
        }
        return
        [
            .. groups.Select(
                (group, i) =>
                    SupplyPlan.Of(
                        network,
                        Array.ConvertAll(group, route => plan.Routes[route]),
                        [.. shortages[i]],
                        stock[i],
                        vehicles[i]
                    ) with
                    {
                        SpareRoutes = (plan.SpareRoutes + i) / groups.Count,
                    }
            ),
        ];
    }

    protected override SupplyPlan Join(SupplyPlan[] regions) =>
        SupplyPlan.Whole(
            network,
            [.. regions.SelectMany(region => region.Routes)],
            [
                .. regions
                    .SelectMany(region => region.Shortages)
                    .GroupBy(
                        each => each.Demand,
                        (demand, parts) => new Shortage(demand, parts.Sum(part => part.Quantity))
                    ),
            ]
        ) with
        {
            SpareRoutes = regions.Sum(region => region.SpareRoutes),
        };

    /// <summary>
    /// Short routes, as with large demands, settle at a low temperature. Windows and a mixed fleet need a high one to
    /// rearrange.
    /// </summary>
    private static PlanTuning TuningOf(SupplyNetwork network)
    {
        double heat =
            network.HasOpeningTimes ? 5
            : network.Kinds.Length > 1 ? 3
            : network.Scales.MeanBulk > 0.1 ? 0.5
            : 1.5;
        return new(
            new(heat, network.HasOpeningTimes ? 0.08 : 0.03),
            new(0.2, 0.02),
            FounderSteps: 600,
            LaterSteps: 50,
            StepWeight: network.IsDeliveryOnly ? 3.5 : 12,
            RegionSize: 600
        );
    }

    /// <summary>
    /// Takes away the route that does least, and lets chains find room for its demands without a further one, for as
    /// long as that pays. A step could not do it: the spare time is spread over the whole map.
    /// </summary>
    private SupplyPlan Shrink(SupplyPlan first)
    {
        var steady = new Cooling(ShrinkingHeat, ShrinkingHeat);
        bool isTabu = Run.Options.Search == SearchKind.Tabu;
        var plan = Regions.Cool(first, new(4 * ShrinkingHeat, ShrinkingHeat), SettlingShare, isTabu);
        while (plan is { IsFeasible: true, Routes.Length: > 1 } && Budget.Progress < ShrinkingShare && !Budget.IsOver)
        {
            var least = plan.Routes.MinBy(route =>
                route.Deliveries.Sum(each => 1 + each.Quantity / network.Demands[each.Demand].Quantity)
            );
            var tried = RouteExchange.Draft(network, plan.Routes.Where(route => route != least)) with
            {
                SpareRoutes = 0,
            };
            double until = Math.Min(ShrinkingShare, Budget.Progress + TryShare);
            double penaltyFactor = plan.Cost / network.Demands.Length / network.Scales.Unplaced;
            while (!tried.IsFeasible && Budget.Progress < until && !Budget.IsOver)
                tried = Regions.Round(tried, steady, Math.Min(Regions.RoundShare / 2, until - Budget.Progress), unit =>
                    unit with
                    {
                        PenaltyFactor = penaltyFactor,
                        IsContinued = true,
                    }
                );
            if (
                !tried.IsFeasible
                || tried.Cost > plan.Cost + ShrinkingHeat * network.Scales.Step * network.Sites.Length / 10
            )
                break;
            plan = tried;
        }
        return SupplyPlan.Whole(network, plan.Routes, plan.Shortages);
    }

    private SupplyPlan FirstPlan()
    {
        var empty = RouteExchange.Draft(network, []);
        return Fill(Pieces.Suit(network) ? Pieces.Join(network, Fill(Pieces.WithLargerFleet(network, empty))) : empty);
    }

    /// <summary>
    /// Places what a draft leaves unmet. It goes on with more room while routes outgrow what they were given.
    /// </summary>
    private SupplyPlan Fill(SupplyPlan plan)
    {
        var workspace = (SupplyWorkspace)Runner.WorkspaceOf(0);
        var mustStop = Grace.From(Budget);
        workspace.MustStop = mustStop;
        for (int tries = 0; tries == 0 || (tries < MostFirstPlans && plan.Shortages.Length > 0 && !mustStop()); tries++)
        {
            workspace.Load(NewUnit(plan with { IsDraft = true }, default, default));
            var fuller = workspace.Finish();
            if (tries > 0 && !fuller.Beats(plan))
                break;
            bool isStuck = fuller.Shortages.Length > Math.Max(ManyShortages, StuckShare * plan.Shortages.Length);
            plan = fuller;
            if (isStuck && tries > 0)
                break;
        }
        return plan;
    }
}

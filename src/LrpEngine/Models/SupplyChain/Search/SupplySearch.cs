using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>The whole search of a supply chain: a first plan, perhaps fewer vehicles, and then the chains.</summary>
internal sealed class SupplySearch(
    SupplyNetwork network,
    Func<SearchSettings?, SupplyWorkspace> newWorkspace,
    SearchRun run
)
    : PlanSearch<SupplyPlan>(
        run,
        SupplyWorkspace.NewRunner(network, () => newWorkspace(run.Options), run.Workers.Workers),
        network.Demands.Length > 0 && network.Sites.Length > 1 ? network.Sites.Length : 0,
        SupplyTuning.For(network)
    )
{
    // A plan that is already good starts at this part of the usual temperature, so that it does not melt.
    private const double KeptPlanWarmth = 0.3;
    private const double ReducedFleetWarmth = 0.4;

    // The most passes that go into a first plan.
    private const int MostPasses = 8;

    // A pass that leaves so many demands unmet, and this share of those that it was given, is not worth repeating.
    private const double ManyShortages = 1000;
    private const double StuckShare = 0.9;

    private readonly SupplyRegions division = new(network);

    /// <param name="start">A draft of an earlier plan.</param>
    public SupplyPlan Solve(SupplyPlan? start = null)
    {
        var kept = start is null ? null : Run.Phase("first plan", () => Fill(start));
        if (kept is { IsFeasible: true } && Budget.MustStop())
            return ImproveOn(kept);
        var first = Run.Phase("first plan", FirstPlan);
        Aggregator.Offer(first);
        if (kept is not null && kept.Beats(first))
            return ImproveOn(kept, KeptPlanWarmth);
        if (!FleetReduction.Suits(network, first))
            return ImproveOn(first);
        var reduction = new FleetReduction(network, Regions, Budget);
        bool isTabu = Run.Options.Search == SearchKind.Tabu;
        return ImproveOn(Run.Phase("shrink the fleet", () => reduction.Reduce(first, isTabu)), ReducedFleetWarmth);
    }

    protected override SupplyPlan Cross(SupplyPlan host, SupplyPlan donor) =>
        RouteExchange.Cross(network, host, donor, ref Random);

    protected override int CustomersIn(SupplyPlan region) => region.CountVisits() + region.Shortages.Length;

    protected override SupplyPlan[] Divide(SupplyPlan plan, int regions) => division.Divide(plan, regions, ref Random);

    protected override SupplyPlan Join(SupplyPlan[] regions) => division.Join(regions);

    private SupplyPlan FirstPlan()
    {
        var empty = RouteExchange.Draft(network, []);
        if (!Pieces.Suit(network))
            return Fill(empty);
        var pieces = Fill(Pieces.WithLargerFleet(network, empty));
        var plan = Fill(Pieces.Join(network, pieces));
        var best = plan;
        for (int passes = 0; passes < MostPasses && !Budget.MustStop(); passes++)
        {
            if (Pieces.Unblocked(network, plan) is not { } draft)
                break;
            plan = Fill(draft);
            best = plan.Beats(best) ? plan : best;
        }

        return best;
    }

    /// <summary>
    /// Places what a draft leaves unmet. It goes on with more room while routes outgrow what they were given.
    /// </summary>
    private SupplyPlan Fill(SupplyPlan draft)
    {
        // The passes share one period of grace.
        var mustStop = GracePeriod.From(Budget);
        var plan = FillOnce(draft, mustStop);
        for (int passes = 1; passes < MostPasses && plan.Shortages.Length > 0 && !mustStop(); passes++)
        {
            var fuller = FillOnce(plan, mustStop);
            if (!fuller.Beats(plan))
                break;
            bool isStuck = fuller.Shortages.Length > Math.Max(ManyShortages, StuckShare * plan.Shortages.Length);
            plan = fuller;
            if (isStuck)
                break;
        }

        return plan;
    }

    private SupplyPlan FillOnce(SupplyPlan plan, Func<bool> mustStop)
    {
        var workspace = (SupplyWorkspace)Runner.WorkspaceOf(0);
        workspace.LoadUntil(NewUnit(plan with { IsDraft = true }, default, default), mustStop);
        return workspace.Finish();
    }
}

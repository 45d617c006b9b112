using LrpEngine.Search;

namespace LrpEngine.Models.SupplyChain.Search;

/// <summary>
/// Takes away the route that does least, and lets chains find room for its demands without a further one, for as long
/// as that pays. A step could not do it: the spare time is spread over the whole map.
/// </summary>
internal sealed class FleetReduction(
    SupplyNetwork network,
    RegionSearch<PlanUnit<SupplyPlan>, SupplyPlan, SupplyPlan> regions,
    Budget budget
)
{
    // It is worth a phase where vehicles are more than this part of the cost, and more than so many run.
    private const double DearFleetShare = 0.2;
    private const int FewRoutes = 4;

    // The parts of the budget: for cooling the first plan, for one try, and for the whole phase.
    private const double SettlingShare = 0.08;
    private const double TryShare = 0.3;
    private const double PhaseShare = 0.65;

    // The tries keep this temperature, which the first plan is cooled to from a higher one.
    private const double Heat = 0.7;
    private const double SettlingHeat = 4 * Heat;

    // A warm plan's cost wanders by about the temperature for every so many sites, so a rise of that much is no loss.
    private const double SitesPerHeat = 10;

    // A try's rounds are shorter than usual, so that it ends soon after its plan is feasible.
    private const double RoundsPerUsualRound = 2;

    public static bool Suits(SupplyNetwork network, SupplyPlan plan) =>
        network.IsTimed
        && plan.Routes.Length > FewRoutes
        && plan.Routes.Sum(route => network.Kinds[route.Kind].FixedCost) > DearFleetShare * plan.Cost;

    public SupplyPlan Reduce(SupplyPlan first, bool isTabu)
    {
        var plan = regions.Cool(first, new(SettlingHeat, Heat), SettlingShare, isTabu);
        double allowedRise = Heat * network.Scales.Step * network.Sites.Length / SitesPerHeat;
        while (plan.IsFeasible && plan.Routes.Length > 1 && HasTimeUntil(PhaseShare))
        {
            var smaller = TryWithOneRouteFewer(plan);
            if (!smaller.IsFeasible || smaller.Cost > plan.Cost + allowedRise)
                break;
            plan = smaller;
        }

        return SupplyPlan.Whole(network, plan.Routes, plan.Shortages);
    }

    private SupplyPlan TryWithOneRouteFewer(SupplyPlan plan)
    {
        var least = plan.Routes.MinBy(Workload);
        var tried = RouteExchange.Draft(network, plan.Routes.Where(route => route != least)) with { SpareRoutes = 0 };
        double until = Math.Min(PhaseShare, budget.Progress + TryShare);

        // An unplaced demand costs just its share of the plan's cost, so that the chains keep trading it for others.
        double penaltyFactor = plan.Cost / network.Demands.Length / network.Scales.Unplaced;
        PlanUnit<SupplyPlan> Soften(PlanUnit<SupplyPlan> unit) =>
            unit with
            {
                PenaltyFactor = penaltyFactor,
                IsContinued = true,
            };
        while (!tried.IsFeasible && HasTimeUntil(until))
        {
            double share = Math.Min(regions.RoundShare / RoundsPerUsualRound, until - budget.Progress);
            tried = regions.Round(tried, new(Heat, Heat), share, Soften);
        }

        return tried;
    }

    /// <summary>Each delivery counts once, and again by the part of its demand that it brings.</summary>
    private double Workload(Itinerary route) =>
        route.Deliveries.Sum(each => 1 + each.Quantity / network.Demands[each.Demand].Quantity);

    private bool HasTimeUntil(double progress) => budget.Progress < progress && !budget.IsOver;
}

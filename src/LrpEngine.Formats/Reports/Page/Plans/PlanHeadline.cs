using LrpEngine.Modelling;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.Refill;
using LrpEngine.Models.ReorderPoint;
using LrpEngine.Models.SupplyChain;
using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>The figures at the top of a plan's page.</summary>
internal sealed class PlanHeadline(MappedPlan plan, Measures measures)
{
    private readonly Report report = plan.Report;
    private readonly CheckedPlan priced = plan.Report.Plan;

    /// <summary>How often a route is driven in the time that the plan's cost is for.</summary>
    public static double TripsOf(CheckedRoute route) =>
        route switch
        {
            ReorderRoute { Route.OrderQuantity: { } lot } => route.Load / lot,
            ReviewRoute { Route.Interval: { } interval } => 1 / interval,
            _ => route.Repeats,
        };

    public IEnumerable<KeyFigure> Figures(double? fillRate)
    {
        double total = priced.Cost.Total;
        yield return new(double.IsFinite(total) ? measures.Money(total) : "too large", $"total cost {measures.Whole}");
        yield return ChosenSites();
        if (priced.Plants.Count() is > 0 and var plants)
            yield return new(Exact(plants), plants == 1 ? "plant open" : "plants open");
        yield return new(Exact(report.Problem.CustomerCount), "customers");
        yield return new(Exact(priced.Routes.Count), Phrase("routes", RoutesTime()));
        if (priced.Fleet.Any())
            yield return new(Exact(priced.Fleet.Sum(row => row.Count)), "vehicles kept");
        yield return Distance();
        if (fillRate is { } share)
            yield return new($"{Rounded(100 * share, 2)}%", "fill rate");
        if (priced.Routes.Sum(RouteTables.LateStops) is > 0 and var late)
            yield return new(Exact(late), late == 1 ? "late stop" : "late stops");
        if (priced.SkippedCount is > 0 and var skipped)
            yield return new(Exact(skipped), priced.Days.Any() ? $"skipped {RoutesTime()}" : "skipped");
        if (report.PercentAbove(report.LowerBound) is { } gap)
            yield return new($"{gap:N2}%", "above optimal, at most");
    }

    private KeyFigure ChosenSites()
    {
        if (report.Problem is RefillInstance refill)
            return new($"{priced.Sites.Count:N0} of {refill.Facilities.Length:N0}", "facilities open");

        // The sizes at one site are one choice.
        int sites = plan
            .Sites.All.Where(each => each.Role == SiteRole.Depot)
            .DistinctBy(each => each.Site.Place)
            .Count();
        return new(
            $"{priced.OpenDepots.Count:N0} of {sites:N0}",
            report.Problem is SupplyChainInstance ? "bases used" : "depots open"
        );
    }

    private string RoutesTime() =>
        priced.Days.Any() ? $"on {Count(priced.Days.Count(), "day")}"
        : report.Problem is ReorderPointInstance or MultiProductInstance ? ""
        : measures.Run == Measures.PerTrip ? measures.Whole
        : measures.Run;

    /// <summary>For a day where all are alike, and otherwise for the whole period.</summary>
    private KeyFigure Distance()
    {
        bool isDaily = measures.Run != Measures.PerTrip && !priced.Days.Any();
        double length = priced.Routes.Sum(route => route.Length * (isDaily ? 1 : TripsOf(route)));
        string what = priced.TrunkRoutes.Any() ? "distance of deliveries" : "distance";
        return new(Phrase(Rounded(length), measures.Distance), $"{what} {(isDaily ? measures.Run : measures.Whole)}");
    }
}

using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting.Networks;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiProduct;
using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>What a plan's depots do, and the sites that it could have chosen.</summary>
internal sealed class DepotTables(Atlas atlas, Measures measures)
{
    // The summary stands beside the map.
    private const int MostBars = 6;

    private readonly MappedPlan plan = atlas.Plans[0];
    private readonly Instance problem = atlas.Plans[0].Report.Problem;
    private readonly IReadOnlyList<DepotUse> open = atlas.Plans[0].Report.Plan.OpenDepots;

    private bool HasDays => plan.Report.Plan.Days.Any();

    /// <summary>The unit of <see cref="LoadOf"/>.</summary>
    private string LoadUnit =>
        Phrase(
            measures.Quantity,
            measures.Run == Measures.PerTrip ? measures.Whole
                : HasDays ? "on the mean day"
                : measures.Run
        );

    private string CapacityUnit =>
        problem is MultiPeriodInstance ? measures.Quantity
        : HasDays ? Phrase(measures.Quantity, measures.Run)
        : LoadUnit;

    private string PeakName =>
        problem is MultiPeriodInstance ? "Peak stock"
        : HasDays ? "Peak load"
        : "Load";

    /// <summary>The unit of <see cref="PeakOf"/>.</summary>
    private string PeakUnit =>
        problem is MultiPeriodInstance ? Phrase(measures.Quantity, "at its fullest")
        : HasDays ? Phrase(measures.Quantity, "on its busiest day")
        : LoadUnit;

    public Section Use()
    {
        double largest = open.Select(PeakOf).DefaultIfEmpty().Max();
        var bars = open.OrderByDescending(PeakOf)
            .Take(MostBars)
            .Select(use => new Bar(
                use.Depot.Id,
                FullnessOf(use) ?? PeakOf(use) / largest,
                Amount(PeakOf(use)),
                Percent(FullnessOf(use) ?? double.NaN)
            )
            {
                Colour = atlas.ColourOf(use.Depot),
            });
        string shares = open.Any(use => FullnessOf(use) is not null) ? ", and its share of capacity" : "";
        string rest = open.Count > MostBars ? $"The {MostBars} largest of {open.Count:N0}." : "";
        return new BarsSection("Depot use", [.. bars])
        {
            Note = Phrase($"{Labelled(PeakName, PeakUnit)}{shares}.", rest),
        };
    }

    public Section Open()
    {
        bool hasPeak = HasDays || problem is MultiPeriodInstance;
        string routesUnit =
            HasDays ? "on all days"
            : problem is MultiPeriodInstance ? measures.Whole
            : "";
        return new TableSection<DepotUse>("Depots", "depot", open)
        {
            Id = "depots",
            Subject = Subject.Site,
            LinksOf = use => new(plan.Sites.Depot(use.Depot.Id)),
        }
            .Text("Depot", use => use.Depot.Id, Link.Site)
            .Text("Site", use => use.Depot.Site)
            .Figure("Hours", measures.Clock.Unit, use => measures.Clock.Window(SiteHours.Of(use.Depot)))
            .Exact("Customers", "", use => use.CustomersServed)
            .Exact("Routes", routesUnit, use => use.Routes)
            .Exact("Vehicles", "", use => (use as PeriodDepotUse)?.Fleet)
            .Exact("Orders", measures.Whole, use => (use as PeriodDepotUse)?.Orders)
            .Figure(problem is MultiPeriodInstance ? "Shipped" : "Load", LoadUnit, use => Amount(LoadOf(use)))
            .Figure(PeakName, PeakUnit, use => hasPeak ? Amount(use.Peak) : null)
            .Text("Busiest day", use => use.PeakDay)
            .Exact("Capacity", CapacityUnit, use => use.Depot.Capacity)
            .Percent("Full", hasPeak ? "at its peak" : "", FullnessOf)
            .Rounded("Overflow", LoadUnit, use => use.Overflow)
            .Money("Opening cost", measures.Cost, use => IfAny(use.Depot.OpeningCost))
            .Money("Route cost", measures.Cost, use => use.RouteCost)
            .Money("Running cost", measures.Cost, use => use is ProductDepotUse ? null : IfAny(use.RunningCost))
            .Money("Processing cost", measures.Cost, use => (use as ProductDepotUse)?.ProcessingCost)
            .Money("Overflow cost", measures.Cost, use => (use as ProductDepotUse)?.OverflowCost)
            .Money("Supply cost", measures.Cost, use => IfAny(use.SupplyCost));
    }

    /// <summary>The sites that are neither customers nor in a table of the plan.</summary>
    public Section Others()
    {
        var others = Enumerable
            .Range(0, plan.Kinds.Length)
            .Where(site =>
                !plan.Kinds[site].IsUsed || plan.Kinds[site] == SiteKind.Source || NodeOf(site) is ProductPlant
            );
        return new TableSection<int>("Other sites", "site", others)
        {
            Id = "other-sites",
            Subject = Subject.Site,
            LinksOf = site => new(site),
        }
            .Text("Site", plan.NameOf, Link.Site)
            .Text("In this plan", site => plan.Kinds[site].Name)
            .Exact("Capacity", CapacityUnit, site =>
                (NodeOf(site) as DepotNode)?.Capacity ?? (NodeOf(site) as PlantNode)?.Capacity
            )
            .Money("Opening cost", measures.Cost, site =>
                IfAny((NodeOf(site) as DepotNode)?.OpeningCost ?? (NodeOf(site) as PlantNode)?.OpeningCost)
            );
    }

    private static double? IfAny(double? amount) => amount > 0 ? amount : null;

    /// <summary>With several products, its load would add up single trips that are not equally frequent.</summary>
    private static double LoadOf(DepotUse use) => (use as ProductDepotUse)?.Demand.Sum() ?? use.Load;

    /// <summary>What its capacity limits.</summary>
    private static double PeakOf(DepotUse use) => use is ProductDepotUse ? LoadOf(use) : use.Peak;

    private static double? FullnessOf(DepotUse use) =>
        use.Depot.Capacity is > 0 and < double.PositiveInfinity ? use.Peak / use.Depot.Capacity : null;

    private static string Amount(double amount) => double.IsInteger(amount) ? Exact(amount) : Rounded(amount);

    private Node NodeOf(int site) => plan.Sites.All[site].Site;
}

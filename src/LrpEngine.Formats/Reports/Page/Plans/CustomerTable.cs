using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;
using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>Every customer: where it is served from, what it gets and what it costs.</summary>
internal sealed class CustomerTable(MappedPlan plan, Measures measures)
{
    // A site's details and a driver's sheet have them all.
    private const int MostOwnColumns = 4;

    private readonly CostToServe? costs = plan.Report.CostToServe;

    // A supply chain's demands, by site. Its sites are numbered by their rows.
    private readonly ILookup<int, Holding> demands = (
        (plan.Report.Problem as SupplyChainInstance)?.Demands ?? []
    ).ToLookup(demand => demand.Site);

    public Section Section()
    {
        int[] customers = [.. Enumerable.Range(0, plan.Kinds.Length).Where(IsCustomer)];
        var depots = DepotsBySite();
        var skipped = plan.Sites.Skipped(plan.Report.Plan);
        var table = new TableSection<int>(
            "Customers",
            "customer",
            customers.OrderByDescending(site => ShareOf(site)?.Cost)
        )
        {
            Id = "customers",
            Subject = Subject.Site,
            Narrowing = Narrowing.Route,
            LinksOf = site => new(site),
            Note = costs is null
                ? null
                : "The dearest first. Cost to serve is a share of the total cost. The last columns are its parts.",
        };
        table.Text("Customer", plan.NameOf, Link.Site);
        AddOwnColumns(table, customers);
        return table
            .Text("Served from", site => depots[site] ?? (skipped.Contains(site) ? "skipped" : "no visit"))
            .Figure("Window", measures.Clock.Unit, site => measures.Clock.Window(HoursOf(plan.Sites.All[site].Site)))
            .Exact("Quantity", Phrase(measures.Quantity, measures.Whole), QuantityOf)
            .Money("Cost to serve", measures.Cost, site => ShareOf(site)?.Cost)
            .Money("Per unit", measures.Currency, site => ShareOf(site)?.Cost / ShareOf(site)?.Quantity)
            .Money("Delivery cost", measures.Cost, site => IfAny(ShareOf(site)?.Delivery))
            .Money("Depot cost", measures.Cost, site => IfAny(ShareOf(site)?.Depot))
            .Money("Supply cost", measures.Cost, site => IfAny(ShareOf(site)?.Supply))
            .Money("Own stock or skips", measures.Cost, site => IfAny(ShareOf(site)?.Own))
            .Money("Overhead", measures.Cost, site => IfAny(ShareOf(site)?.Overhead));
    }

    private static double? IfAny(double? amount) => amount != 0 ? amount : null;

    private static SiteHours HoursOf(Node site) =>
        site is SupplyNode supplied ? new(supplied.Earliest, supplied.Latest) : SiteHours.Of(site);

    private bool IsCustomer(int site) => plan.Kinds[site] == SiteKind.Customer || demands.Contains(site);

    private CostShare? ShareOf(int site) => costs?.Shares[plan.Sites.RowOf(site)];

    /// <summary>Null where the plan has no cost to serve and a customer's demand is not for the same time.</summary>
    private double? QuantityOf(int site) =>
        ShareOf(site)?.Quantity
        ?? plan.Sites.All[site].Site switch
        {
            CustomerNode customer => measures.Whole == measures.Run ? customer.Demand : null,
            _ => demands[site].Sum(demand => demand.Quantity),
        };

    /// <summary>The names of the depots whose routes call at each site.</summary>
    private string?[] DepotsBySite()
    {
        var names = new string?[plan.Kinds.Length];
        foreach (var routes in plan.Routes.Where(route => route.Path.Length > 0).GroupBy(route => route.Path[0]))
        {
            string depot = plan.NameOf(routes.Key);
            foreach (int site in routes.SelectMany(route => route.Path).Distinct())
                names[site] = names[site] is { } earlier ? $"{earlier}, {depot}" : depot;
        }
        return names;
    }

    private void AddOwnColumns(TableSection<int> table, int[] customers)
    {
        if (plan.Report.Problem.Extras.Count == 0)
            return;
        var own = customers.ToDictionary(site => site, site => OwnData.Cells(plan.Sites.ExtraOf(site)));
        foreach (string name in own.Values.SelectMany(cells => cells.Keys).Distinct().Take(MostOwnColumns))
            table.Text(name, site => $"{own[site].GetValueOrDefault(name)}");
    }
}

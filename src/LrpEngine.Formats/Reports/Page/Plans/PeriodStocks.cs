using LrpEngine.Models.MultiPeriod;
using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>What each site of a multi-period plan gets, uses and holds in each period.</summary>
internal sealed class PeriodStocks(MappedPlan plan, Measures measures)
{
    private readonly Timeline timeline = plan.Timeline;

    private IEnumerable<Account> Depots =>
        from use in plan.Report.Plan.OpenDepots.OfType<PeriodDepotUse>()
        let capacity = ((PeriodDepot)use.Depot).Store.Capacity
        select new Account(plan.Sites.Depot(use.Depot.Id), use.Received, use.Shipped, use.Stock, capacity);

    /// <summary>None in another model.</summary>
    public IEnumerable<Section> Sections()
    {
        if (plan.Report.Problem is not MultiPeriodInstance)
            yield break;
        Account[] customers = [.. Customers()];
        yield return new ChartSection("Stock over time", timeline.Title, Depots.Concat(customers).Select(StockOf))
        {
            Id = "stock",
            XNames = ["Start", .. timeline.Names],
            Note = $"The stock at the start, and at the end of each {timeline.Noun}.",
        };
        yield return Table(
            "Customers' deliveries and stock",
            "customer-stock",
            customers,
            "Customer",
            "Delivery",
            "Demand"
        );
        yield return Table("Depots' receipts and stock", "depot-stock", Depots, "Depot", "Received", "Shipped");
    }

    /// <summary>A stock is a difference of sums, so an empty one may miss 0 by their last digits.</summary>
    private static double Level(double stock) => Math.Round(stock, 9);

    private IEnumerable<Account> Customers()
    {
        Dictionary<string, double[]> deliveries = [];
        foreach (var route in plan.Report.Plan.Routes.Select(each => each.Route))
        {
            if (timeline.IndexOf(route) is not { } period || route.Quantities?.Count != route.Stops.Count)
                continue;
            foreach (var (id, quantity) in route.Stops.Zip(route.Quantities))
            {
                if (!deliveries.ContainsKey(id))
                    deliveries[id] = new double[timeline.Names.Length];
                deliveries[id][period] += quantity;
            }
        }
        var none = new double[timeline.Names.Length];
        foreach (var row in plan.Report.Plan.RowsOf<CustomerStock>())
        {
            int site = plan.Sites.Stop(row.Id);
            var customer = (PeriodCustomer)plan.Sites.All[site].Site;
            yield return new(
                site,
                deliveries.GetValueOrDefault(row.Id, none),
                customer.Demands,
                row.Stock,
                customer.Store.Capacity
            );
        }
    }

    private Series StockOf(Account account) =>
        new(plan.NameOf(account.Site), Labelled("Stock", measures.Quantity), account.Stock.Select(Level))
        {
            Links = new(account.Site),
            Levels = [("Capacity", account.Capacity)],
        };

    private TableSection<(Account Account, int Period)> Table(
        string title,
        string id,
        IEnumerable<Account> accounts,
        string site,
        string gets,
        string uses
    )
    {
        var rows = accounts.SelectMany(account =>
            Enumerable.Range(0, timeline.Names.Length).Select(period => (account, period))
        );
        string flow = Phrase(measures.Quantity, $"in the {timeline.Noun}");
        return new TableSection<(Account Account, int Period)>(title, "row", rows)
        {
            Id = id,
            Subject = Subject.Site,
            Narrowing = Narrowing.Route,
            LinksOf = row => new(row.Account.Site, Day: row.Period),
        }
            .Text(site, row => plan.NameOf(row.Account.Site), Link.Site)
            .Text(timeline.Title, row => timeline.Names[row.Period], Link.Day)
            .Exact("Stock before", measures.Quantity, row => Level(row.Account.Stock[row.Period]))
            .Exact(gets, flow, row => row.Account.Gets[row.Period])
            .Exact(uses, flow, row => row.Account.Uses[row.Period])
            .Exact("Stock after", measures.Quantity, row => Level(row.Account.Stock[row.Period + 1]))
            .Exact("Room for", measures.Quantity, row => row.Account.Capacity);
    }

    /// <param name="Stock">The initial stock, and that at the end of each period.</param>
    private sealed record Account(int Site, double[] Gets, double[] Uses, double[] Stock, double Capacity);
}

using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>A table of routes, to which the rows of other tables belong by their column <c>route</c>.</summary>
internal sealed class SheetRoutes
{
    private readonly Table routes;
    private readonly HashSet<string> ids = [];

    public SheetRoutes(Table routes)
    {
        this.routes = routes;
        foreach (var route in Rows)
        {
            if (!ids.Add(route.Text("route")))
                route.Error("route", "is a duplicate", DiagnosticCode.Duplicate);
        }
    }

    public IEnumerable<PlanSheetRow> Rows => PlanSheetRow.AllOf(routes);

    /// <summary>
    /// Stops go in the order of their numbers, which need not be whole; without numbers, in that of their rows.
    /// </summary>
    public static List<PlanSheetRow> InOrder(IEnumerable<PlanSheetRow> stops)
    {
        if (stops.All(stop => stop.Number("stop") is null))
            return [.. stops];
        foreach (var stop in stops.Where(stop => stop.Number("stop") is null))
            stop.Error("stop", "is missing, although the route's other stops are numbered", DiagnosticCode.Missing);
        return [.. stops.OrderBy(stop => stop.Number("stop"))];
    }

    /// <summary>Another table's rows, by their route.</summary>
    public ILookup<string, PlanSheetRow> Sort(Table table)
    {
        var rows = PlanSheetRow.AllOf(table);
        foreach (var row in rows.Where(row => !ids.Contains(row.Text("route"))))
        {
            string fault = $"{Quote.Text(row.Text("route"))} is not in {routes.Schema.Name}";
            row.Error("route", fault, DiagnosticCode.UnknownId);
        }
        return rows.ToLookup(row => row.Text("route"));
    }
}

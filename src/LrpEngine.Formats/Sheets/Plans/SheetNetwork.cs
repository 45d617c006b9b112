using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Sheets;

/// <summary>Reads a plan's new depots and trunk routes from its sheets.</summary>
internal static class SheetNetwork
{
    public static List<StatedDepot> NewDepots(ProblemTables tables, bool isOnGlobe)
    {
        var rows = PlanSheetRow.AllOf(tables["newDepots"]);
        string east = isOnGlobe ? "longitude" : "x";
        string north = isOnGlobe ? "latitude" : "y";
        return [.. rows.Select(row => new StatedDepot(row.Text("id"), Needed(row, east), Needed(row, north)))];
    }

    public static List<StatedTrunkRoute> TrunkRoutes(ProblemTables tables)
    {
        var routes = new SheetRoutes(tables["trunkRoutes"]);
        var stops = routes.Sort(tables["trunkStops"]);
        return [.. routes.Rows.Select(route => ToRoute(route, SheetRoutes.InOrder(stops[route.Text("route")])))];
    }

    private static StatedTrunkRoute ToRoute(PlanSheetRow route, List<PlanSheetRow> stops) =>
        new(
            route.Text("plant"),
            stops.ConvertAll(stop => stop.Text("depot")),
            stops.ConvertAll(stop => stop.Number("quantity") ?? 0)
        )
        {
            Day = route.Day,
        };

    private static double Needed(PlanSheetRow row, string field)
    {
        if (row.Number(field) is { } number)
            return number;
        row.Error(field, "is missing", DiagnosticCode.Missing);
        return 0;
    }
}

using LrpEngine.Formats.Sheets;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>A plan's trunk routes as two flat tables, which are joined by the route's number.</summary>
internal static class TrunkGrids
{
    public static Grid[] Of(Report report)
    {
        var routes = report.Plan.TrunkRoutes.Index();
        string[] day = report.Plan.Days.Any() ? ["day"] : [];
        var stops =
            from route in routes
            from stop in route.Item.Route.Stops.Zip(route.Item.Route.Quantities).Index()
            select (object?[])[route.Index + 1.0, stop.Index + 1.0, stop.Item.First, stop.Item.Second];
        return
        [
            Grid.Of("trunkRoutes", routes.Select(RouteRow), ["route", .. day, "plant"]),
            new("trunkStops", ["route", "stop", "depot", "quantity"], stops),
        ];
    }

    private static Cells RouteRow((int Index, TrunkRow Row) route)
    {
        var cells = Cells.Of(route.Row);
        cells.Number("route", route.Index + 1);
        cells.Number("stops", route.Row.Route.Stops.Count);
        cells.Remove("quantities");
        return cells;
    }
}

using System.Text.Json;
using LrpEngine.Modelling;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>A route or a trunk route, as a page numbers it.</summary>
/// <param name="Path">The sites that it calls at, from its start.</param>
internal sealed record MappedRoute(int Index, string Name, IPlanRow Row, int[] Path, int? Day)
{
    /// <summary>The places in its path at which it is back at its depot for another trip.</summary>
    public IEnumerable<int> Reloads =>
        Row is FleetRoute ? Enumerable.Range(1, Path.Length - 1).SkipLast(1).Where(at => Path[at] == Path[0]) : [];
}

/// <summary>A plan's sites and routes by number. Maps draw them, and the rows of tables link to them.</summary>
internal sealed class MappedPlan
{
    public MappedPlan(Report report)
    {
        Report = report;
        Timeline = new(report);
        Kinds = SiteKinds.Of(report);
        List<MappedRoute> routes = [];
        foreach (var route in report.Plan.Routes)
        {
            // In a supply chain a vehicle is one lorry. Elsewhere it is a kind, which many routes share.
            string name = route is DriverSchedule { Route.Vehicle: { } lorry } ? lorry : $"Route {routes.Count + 1}";
            routes.Add(new(routes.Count, name, route, Sites.Path(route), Timeline.IndexOf(route.Route)));
        }
        foreach (var (index, trunk) in report.Plan.TrunkRoutes.Index())
        {
            int? day = Timeline.IndexOf(trunk.Route.Day);
            routes.Add(new(routes.Count, $"Trunk route {index + 1}", trunk, Sites.Path(trunk), day));
        }
        Routes = routes;
    }

    public Report Report { get; }

    public SiteIndex Sites => Report.Sites;

    public Timeline Timeline { get; }

    public SiteKind[] Kinds { get; }

    /// <summary>The trunk routes come last.</summary>
    public IReadOnlyList<MappedRoute> Routes { get; }

    /// <summary>Whether goods go from plants to depots, on trunk routes or as shipments.</summary>
    public bool HasSupply => Report.Plan.TrunkRoutes.Any() || Report.Plan.RowsOf<CheckedShipment>().Any();

    /// <summary>Blank for <see cref="SiteIndex.None"/>.</summary>
    public string NameOf(int site) => site == SiteIndex.None ? "" : Sites.All[site].Site.Id;

    public void Write(Utf8JsonWriter json, Atlas atlas)
    {
        json.WriteString("dayNoun", Timeline.Noun);
        json.WriteTexts("days", Timeline.Names);
        json.WriteNumber("firstDay", Timeline.Busiest ?? SiteIndex.None);
        WriteSites(json, atlas);
        json.WriteObjects("depots", Report.Plan.OpenDepots, use =>
        {
            json.WriteNumber("site", Sites.Depot(use.Depot.Id));
            json.WriteString("colour", atlas.ColourOf(use.Depot));
        });
        json.WriteObjects("routes", Routes, route => WriteRoute(json, route, atlas));
        json.WriteObjects("skips", Report.Plan.Skipped, skip =>
        {
            json.WriteNumber("site", Sites.Stop(skip.Customer.Id));
            json.WriteNumber("day", Timeline.IndexOf(skip.Day) ?? SiteIndex.None);
        });
        var shipments = Report.Plan.RowsOf<CheckedShipment>().Select(row => (row.Shipment.Plant, row.Shipment.Depot));
        json.WriteObjects("shipments", shipments.Distinct(), shipment =>
        {
            json.WriteNumber("from", Sites.Plant(shipment.Plant));
            json.WriteNumber("to", Sites.Depot(shipment.Depot));
        });
    }

    private void WriteRoute(Utf8JsonWriter json, MappedRoute route, Atlas atlas)
    {
        json.WriteString("name", route.Name);
        json.WriteIndexes("path", route.Path);
        json.WriteNumber("day", route.Day ?? SiteIndex.None);
        if (route.Reloads.Any())
            json.WriteIndexes("reloads", route.Reloads);
        if (route.Row is TrunkRow)
            json.WriteBoolean("isTrunk", true);
        if (Report.Tracks?.Along(route.Path) is { } road)
            json.WriteIndexes(
                "road",
                StepsAlong(road, atlas.PositionOf(Sites.All[route.Path.First(HasPosition)].Site))
            );
    }

    private bool HasPosition(int site) => Sites.All[site].Site.HasPosition;

    /// <summary>
    /// Steps are short to write. Each goes the short way round, so a road runs on across the date line.
    /// </summary>
    /// <param name="start">Its first point, as the map has it.</param>
    private static IEnumerable<int> StepsAlong(List<MapPoint> road, MapPoint start)
    {
        const double PerDegree = 1e6;
        var (east, north) = (0, 0);
        double longitude = start.X;
        foreach (var point in road)
        {
            longitude += Math.IEEERemainder(point.X - longitude, 360);
            var (x, y) = ((int)Math.Round(longitude * PerDegree), (int)Math.Round(point.Y * PerDegree));
            yield return x - east;
            yield return y - north;
            (east, north) = (x, y);
        }
    }

    /// <summary>By columns, which keeps the page of a large problem small.</summary>
    private void WriteSites(Utf8JsonWriter json, Atlas atlas)
    {
        SiteKind[] kinds = [.. Kinds.Distinct()];
        json.WriteObjects("kinds", kinds, kind =>
        {
            json.WriteString("name", kind.Name);
            json.WriteString("shape", $"{kind.Shape}");
            json.WriteBoolean("isUsed", kind.IsUsed);
        });
        var positions = Array.ConvertAll(Sites.All, each => atlas.PositionOf(each.Site));
        json.WriteStartObject("sites");
        json.WriteTexts("names", Sites.All.Select(each => each.Site.Id));
        json.WriteNumbers("xs", positions.Select(position => position.X));
        json.WriteNumbers("ys", positions.Select(position => position.Y));
        json.WriteIndexes("kinds", Kinds.Select(kind => Array.IndexOf(kinds, kind)));
        json.WriteTexts("own", Enumerable.Range(0, Report.Problem.Extras.Count > 0 ? Kinds.Length : 0).Select(OwnText));
        json.WriteEndObject();
    }

    /// <summary>The names and values of the user's own columns, in turn.</summary>
    private string OwnText(int site) =>
        JsonLists.Tabbed([
            .. OwnData.Cells(Sites.ExtraOf(site)).SelectMany(cell => (string[])[cell.Key, $"{cell.Value}"]),
        ]);
}

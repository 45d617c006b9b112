using System.Text.Json;
using LrpEngine.Formats.Json;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting.Networks;

namespace LrpEngine.Formats.Reports;

/// <summary>Writes a point for each site that has a position, and a line for each route and trunk route.</summary>
internal sealed class GeoJsonWriter(Report report)
{
    private readonly SiteIndex sites = report.Sites;
    private readonly bool[] isOpen = report.Sites.Open(report.Plan);
    private readonly HashSet<int> skipped = report.Sites.Skipped(report.Plan);
    private readonly Dictionary<DepotNode, NewDepotRow> newDepots = report.Plan.NewDepots.ToDictionary(row =>
        row.Depot
    );

    public static void Write(Stream stream, Report report)
    {
        using var json = new RowPerLineWriter(stream);
        json.Setting("type", "FeatureCollection");
        if (report.Tracks is not null)
            json.Setting("attribution", $"Roads {RoadTracks.Credit}");
        json.Table("features", new GeoJsonWriter(report).Features(), (writer, writeFeature) => writeFeature(writer));
        json.End();
    }

    /// <summary>For each feature, what writes its fields.</summary>
    private IEnumerable<Action<Utf8JsonWriter>> Features()
    {
        foreach (int site in Enumerable.Range(0, sites.All.Length).Where(HasPosition))
            yield return writer => WriteSite(writer, site);
        var routes = report.Plan.Routes.Select((route, i) => new Line("route", i + 1, route, sites.Path(route)));
        var trunks = report.Plan.TrunkRoutes.Select(
            (route, i) => new Line("trunkRoute", i + 1, route, sites.Path(route))
        );
        foreach (var line in routes.Concat(trunks))
        {
            List<MapPoint> path = report.Tracks?.Along(line.Sites)
                ?? [.. line.Sites.Where(HasPosition).Select(PositionOf)];
            if (path.Count > 1)
                yield return writer => WriteRoute(writer, line, path);
        }
    }

    private bool HasPosition(int site) => sites.All[site].Site.HasPosition;

    private MapPoint PositionOf(int site)
    {
        var node = sites.All[site].Site;
        return new(sites.IsSphere ? Antimeridian.Wrap(node.X) : node.X, node.Y);
    }

    private void WriteSite(Utf8JsonWriter writer, int site)
    {
        var (node, role, _) = sites.All[site];
        StartFeature(writer, "Point");
        WritePosition(writer, PositionOf(site));
        writer.WriteEndObject();

        writer.WriteStartObject("properties");
        writer.WriteString("kind", role.ToString().ToLowerInvariant());
        writer.WriteString("id", node.Id);
        if (role is SiteRole.Depot or SiteRole.Facility || node is PlantNode)
            writer.WriteBoolean("open", isOpen[site]);
        if (node is DepotNode depot)
            WriteDepot(writer, depot);
        if (node is CustomerNode customer)
            WriteCustomer(writer, customer, site);
        JsonFields.WriteExtra(writer, sites.ExtraOf(site));
        writer.WriteEndObject();
    }

    private void WriteDepot(Utf8JsonWriter writer, DepotNode depot)
    {
        if (depot.Site is { } site)
            writer.WriteString("site", site);
        if (!newDepots.TryGetValue(depot, out var placed))
            return;
        writer.WriteBoolean("new", true);
        if (placed.Nearest.Value is var (customer, _))
            writer.WriteString("nearestCustomer", customer);
    }

    private void WriteCustomer(Utf8JsonWriter writer, CustomerNode customer, int site)
    {
        var terms = customer.Terms;
        writer.WriteNumber("demand", customer.Demand);
        if (terms.Earliest > 0)
            writer.WriteNumber("earliest", terms.Earliest);
        if (double.IsFinite(terms.Latest))
            writer.WriteNumber("latest", terms.Latest);
        if (terms.SkipCost is not null)
            writer.WriteBoolean("skipped", skipped.Contains(site));
        if (report.CostToServe is { } costs)
            writer.WriteNumber("costToServe", costs.Shares[sites.RowOf(site)].Cost);
    }

    private void WriteRoute(Utf8JsonWriter writer, Line line, List<MapPoint> path)
    {
        var parts = sites.IsSphere ? Antimeridian.Cut(path) : [path];
        StartFeature(writer, parts.Count == 1 ? "LineString" : "MultiLineString");
        WriteLines(writer, parts);
        writer.WriteEndObject();

        writer.WriteStartObject("properties");
        writer.WriteString("kind", line.Kind);
        writer.WriteNumber("route", line.Number);
        line.Route.Describe(new JsonFields(writer));
        writer.WriteEndObject();
    }

    /// <summary>Leaves the geometry open, with its coordinates to come.</summary>
    private static void StartFeature(Utf8JsonWriter writer, string geometry)
    {
        writer.WriteString("type", "Feature");
        writer.WriteStartObject("geometry");
        writer.WriteString("type", geometry);
        writer.WritePropertyName("coordinates");
    }

    private static void WriteLines(Utf8JsonWriter writer, List<List<MapPoint>> parts)
    {
        bool isMultiLine = parts.Count > 1;
        if (isMultiLine)
            writer.WriteStartArray();
        foreach (var part in parts)
        {
            writer.WriteStartArray();
            foreach (var position in part)
                WritePosition(writer, position);
            writer.WriteEndArray();
        }
        if (isMultiLine)
            writer.WriteEndArray();
    }

    private static void WritePosition(Utf8JsonWriter writer, MapPoint position)
    {
        writer.WriteStartArray();
        writer.WriteNumberValue(position.X);
        writer.WriteNumberValue(position.Y);
        writer.WriteEndArray();
    }

    private sealed record Line(string Kind, int Number, IPlanRow Route, int[] Sites);
}

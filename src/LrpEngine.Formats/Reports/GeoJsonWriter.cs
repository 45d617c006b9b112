using System.Text.Json;
using LrpEngine.Formats.Json;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>Writes a point for each site that has a position, and a line for each route.</summary>
internal sealed class GeoJsonWriter(Report report)
{
    private readonly SiteIndex sites = report.Sites;
    private readonly bool[] isOpen = report.Sites.Open(report.Plan);
    private readonly HashSet<int> skipped = report.Sites.Skipped(report.Plan);

    public static void Write(Stream stream, Report report)
    {
        using var json = new RowPerLineWriter(stream);
        json.Setting("type", "FeatureCollection");
        json.Table("features", new GeoJsonWriter(report).Features(), (writer, writeFeature) => writeFeature(writer));
        json.End();
    }

    /// <summary>For each feature, what writes its fields.</summary>
    private IEnumerable<Action<Utf8JsonWriter>> Features()
    {
        foreach (int site in Enumerable.Range(0, sites.All.Length).Where(HasPosition))
            yield return writer => WriteSite(writer, site);
        foreach (var (index, route) in report.Plan.Routes.Index())
        {
            List<MapPoint> path = [.. sites.Path(route).Where(HasPosition).Select(PositionOf)];
            if (path.Count > 1)
                yield return writer => WriteRoute(writer, route, index + 1, path);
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
        if (role is SiteRole.Depot or SiteRole.Facility)
            writer.WriteBoolean("open", isOpen[site]);
        if (node is CustomerNode customer)
            WriteCustomer(writer, customer, site);
        JsonFields.WriteExtra(writer, sites.ExtraOf(site));
        writer.WriteEndObject();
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
    }

    private void WriteRoute(Utf8JsonWriter writer, CheckedRoute route, int number, List<MapPoint> path)
    {
        var parts = sites.IsSphere ? Antimeridian.Cut(path) : [path];
        StartFeature(writer, parts.Count == 1 ? "LineString" : "MultiLineString");
        WriteLines(writer, parts);
        writer.WriteEndObject();

        writer.WriteStartObject("properties");
        writer.WriteString("kind", "route");
        writer.WriteNumber("route", number);
        route.Describe(new JsonFields(writer));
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
}

using System.Text.Json;
using LrpEngine.Formats.Json;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>Writes a point for each site that has a position, and a line for each route.</summary>
internal static class GeoJsonWriter
{
    public static void Write(Stream stream, Report report)
    {
        var sites = report.Sites;
        var open = report.Sites.Open(report.Plan);
        using var json = new JsonLines(stream);
        json.Setting("type", writer => writer.WriteStringValue("FeatureCollection"));
        var points = Enumerable
            .Range(0, sites.All.Length)
            .Where(site => sites.All[site].Site.HasPosition)
            .Select(site =>
                (Action<Utf8JsonWriter>)(
                    writer =>
                    {
                        var (own, role, _) = sites.All[site];
                        Start(
                            writer,
                            "Point",
                            () => WritePosition(writer, PositionOf(site)),
                            role.ToString().ToLowerInvariant()
                        );
                        writer.WriteString("id", own.Id);
                        if (role is SiteRole.Depot or SiteRole.Facility)
                            writer.WriteBoolean("open", open[site]);
                        if (own is CustomerNode customer)
                            writer.WriteNumber("demand", customer.Demand);
                        if (sites.ExtraOf(site) is not { } extra)
                            return;
                        writer.WritePropertyName("extra");
                        writer.WriteRawValue(extra);
                    }
                )
            );
        var lines = report
            .Plan.Routes.Select(
                (route, i) =>
                    (
                        Route: route,
                        Number: i + 1,
                        Path: Array.FindAll(sites.Path(route.Route), site => sites.All[site].Site.HasPosition)
                    )
            )
            .Where(line => line.Path.Length > 1)
            .Select(line =>
                (Action<Utf8JsonWriter>)(
                    writer =>
                    {
                        List<(double X, double Y)> path = [.. line.Path.Select(PositionOf)];
                        var parts = sites.IsSphere ? Antimeridian.Cut(path) : [path];
                        Start(
                            writer,
                            parts.Count == 1 ? "LineString" : "MultiLineString",
                            () => WriteLines(writer, parts),
                            "route"
                        );
                        writer.WriteNumber("route", line.Number);
                        line.Route.Describe(new JsonFields(writer));
                    }
                )
            );
        json.Table("features", points.Concat(lines), (writer, feature) =>
        {
            feature(writer);
            writer.WriteEndObject();
        });
        json.End();

        (double X, double Y) PositionOf(int site)
        {
            var at = sites.All[site].Site;
            return (sites.IsSphere && at.X > 180 ? at.X - 360 : at.X, at.Y);
        }
    }

    private static void WriteLines(Utf8JsonWriter writer, List<List<(double X, double Y)>> parts)
    {
        if (parts.Count > 1)
            writer.WriteStartArray();
        foreach (var part in parts)
        {
            writer.WriteStartArray();
            foreach (var position in part)
                WritePosition(writer, position);
            writer.WriteEndArray();
        }
        if (parts.Count > 1)
            writer.WriteEndArray();
    }

    private static void WritePosition(Utf8JsonWriter writer, (double X, double Y) position)
    {
        writer.WriteStartArray();
        writer.WriteNumberValue(position.X);
        writer.WriteNumberValue(position.Y);
        writer.WriteEndArray();
    }

    /// <summary>Leaves the feature's properties open.</summary>
    private static void Start(Utf8JsonWriter writer, string type, Action coordinates, string kind)
    {
        writer.WriteString("type", "Feature");
        writer.WriteStartObject("geometry");
        writer.WriteString("type", type);
        writer.WritePropertyName("coordinates");
        coordinates();
        writer.WriteEndObject();
        writer.WriteStartObject("properties");
        writer.WriteString("kind", kind);
    }
}

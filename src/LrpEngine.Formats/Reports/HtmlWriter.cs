using System.Text;
using System.Text.Json;
using LrpEngine.Formats.Json;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Reports;

/// <summary>
/// Writes one page that needs nothing else. Users' text reaches it only as JSON data, which its script sets as text.
/// </summary>
internal static class HtmlWriter
{
    // The rows of a model's own table that a page can show. A workbook has them all.
    private const int MostRows = 2000;

    public static void Write(Stream stream, Report report) =>
        WritePage(stream, ["map.js", "models.js", "report.js"], json =>
        {
            var plan = report.Plan;
            var fields = new JsonFields(json);
            fields.Text("model", report.Problem.Model);
            fields.Text("name", report.Problem.Name ?? "");
            if (double.IsFinite(plan.Cost.Total))
                fields.Numbers("costs", plan.Cost.Parts.Select(part => (part.Name, part.Amount)));
            fields.Ids("brokenRules", plan.BrokenRules.Take(MostRows));
            if (report.PercentAbove(report.LowerBound) is { } gap)
                fields.Number("aboveOptimal", gap);
            fields.Ids("chosen", plan.Sites);
            WriteSites(json, report);
            fields.Rows("depots", plan.OpenDepots.Select(use => new DepotRow(use, report.Sites.Depot(use.Depot.Id))));
            fields.Rows("routes", plan.Routes.Select(route => new RouteRow(route, report.Sites.Path(route.Route))));
            fields.Rows("alternatives", report.Alternatives);
            json.WriteStartObject("tables");
            foreach (var table in report.Tables)
                fields.Rows(table.Name, table.Rows.Take(MostRows));
            json.WriteEndObject();
        });

    /// <param name="data">Writes the fields of the object that the scripts read.</param>
    public static void WritePage(Stream stream, string[] scripts, Action<Utf8JsonWriter> data)
    {
        string[] halves = Resources
            .Text("page.html")
            .Replace("/*style*/", Resources.Text("page.css"))
            .Replace(
                "/*script*/",
                string.Concat(((string[])["elements.js", "charts.js", .. scripts]).Select(Resources.Text))
            )
            .Split("/*data*/");
        stream.Write(Encoding.UTF8.GetBytes(halves[0]));

        // The default encoder escapes <, > and &, so no text can end the element that holds the data.
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            data(json);
            json.WriteEndObject();
        }
        stream.Write(Encoding.UTF8.GetBytes(halves[1]));
    }

    private static void WriteSites(Utf8JsonWriter json, Report report)
    {
        var sites = report.Sites;
        var open = report.Sites.Open(report.Plan);
        json.WriteBoolean("isSphere", sites.IsSphere);
        json.WriteStartObject("sites");
        Column("id", (site, _) => json.WriteStringValue(site.Site.Id));
        Column("x", (site, _) => Number(site.Site.X));
        Column("y", (site, _) => Number(site.Site.Y));
        Column("role", (site, _) => json.WriteNumberValue((int)site.Role));
        Column("open", (_, number) => json.WriteNumberValue(open[number] ? 1 : 0));
        Column("amount", (site, _) => Number(
                site.Site switch
                {
                    CustomerNode customer => customer.Demand,
                    DepotNode depot => depot.OpeningCost,
                    _ => 0,
                }
            ));
        if (report.Problem.Extras.Count > 0)
            Column("extra", (_, number) => json.WriteStringValue(Encoding.UTF8.GetBytes(sites.ExtraOf(number) ?? "")));
        json.WriteEndObject();

        void Number(double value)
        {
            if (double.IsFinite(value))
                json.WriteNumberValue(value);
            else
                json.WriteNullValue();
        }

        void Column(string name, Action<MapSite, int> write)
        {
            json.WriteStartArray(name);
            for (int site = 0; site < sites.All.Length; site++)
                write(sites.All[site], site);
            json.WriteEndArray();
            json.Flush();
        }
    }

    private sealed record DepotRow(DepotUse Use, int Site) : IPlanRow
    {
        public void Describe(IFieldWriter fields)
        {
            Use.Describe(fields);
            fields.Number("site", Site);
            if (Use.Depot.Capacity is > 0 and < double.PositiveInfinity)
                fields.Number("fullness", Use.Peak / Use.Depot.Capacity);
        }
    }

    private sealed record RouteRow(CheckedRoute Route, int[] Path) : IPlanRow
    {
        public void Describe(IFieldWriter fields)
        {
            Route.Describe(fields);
            fields.Series("path", Array.ConvertAll(Path, site => (double)site));
            if (double.IsFinite(Route.Fullness))
                fields.Number("fullness", Route.Fullness);
        }
    }
}

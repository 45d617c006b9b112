using System.Text;
using System.Text.Json;
using LrpEngine.Formats.Json;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting.Networks;

namespace LrpEngine.Formats.Reports;

/// <summary>Writes a plan as a page, with a map, charts and tables.</summary>
internal static class HtmlWriter
{
    // The rows of a model's own table that a page can show. A workbook has them all.
    private const int MostRows = 2000;

    // The customers that each list of the dearest to serve has.
    private const int DearestShown = 50;

    public static void Write(Stream stream, Report report) =>
        HtmlPage.Write(stream, ["map.js", "models.js", "fleet.js", "days.js", "report.js"], writer =>
            WriteData(writer, report)
        );

    private static void WriteData(Utf8JsonWriter writer, Report report)
    {
        var plan = report.Plan;
        var sites = report.Sites;
        var fields = new JsonFields(writer);
        fields.Text("model", report.Problem.Model);
        fields.Text("name", report.Problem.Name ?? "");
        if (double.IsFinite(plan.Cost.Total))
            fields.Numbers("costs", plan.Cost.Parts.Select(part => (part.Name, part.Amount)));
        fields.Ids("brokenRules", plan.BrokenRules.Take(MostRows));
        if (report.PercentAbove(report.LowerBound) is { } gap)
            fields.Number("aboveOptimal", gap);
        fields.Ids("chosen", plan.Sites);
        writer.WriteBoolean("isSphere", sites.IsSphere);
        if (report.Problem.HasClockTimes)
            writer.WriteBoolean("isClock", true);
        fields.Rows("skipped", plan.Skipped.Select(row => new SkipMark(sites.Stop(row.Customer.Id), row.Day)));
        WriteSites(writer, report);
        fields.Rows("depots", plan.OpenDepots.Select(use => new DepotRow(use, sites.Depot(use.Depot.Id))));
        fields.Rows("routes", plan.Routes.Select(route => new RouteRow(route, sites.Path(route))));
        fields.Rows("trunkRoutes", plan.TrunkRoutes.Select(route => new RouteRow(route, sites.Path(route))));
        if (report.CostToServe is { } costs)
        {
            fields.Rows("dearest", Dearest(costs, share => share.Cost));
            fields.Rows(
                "dearestPerUnit",
                Dearest(costs, share => share.Quantity > 0 ? share.Cost / share.Quantity : 0)
            );
        }
        fields.Rows("alternatives", report.Alternatives);
        writer.WriteStartObject("tables");
        foreach (var table in report.Tables.Where(table => table.Name != "trunkRoutes"))
        {
            // Any day may be chosen, so the page needs the rows of all.
            bool isByDay = table.Rows is [DayRow or DepotDayRow or SkippedRow { Day: not null }, ..];
            fields.Rows(table.Name, isByDay ? table.Rows : table.Rows.Take(MostRows));
        }
        writer.WriteEndObject();
    }

    private static IEnumerable<ShareRow> Dearest(CostToServe costs, Func<CostShare, double> measure) =>
        Enumerable
            .Range(0, costs.Shares.Length)
            .OrderByDescending(row => measure(costs.Shares[row]))
            .Take(DearestShown)
            .Select(row => new ShareRow(costs.Customers[row].Id, costs.Shares[row]));

    /// <summary>By columns, which keeps the page of a large problem small.</summary>
    private static void WriteSites(Utf8JsonWriter writer, Report report)
    {
        var sites = report.Sites.All;
        bool[] isOpen = report.Sites.Open(report.Plan);
        writer.WriteStartObject("sites");
        WriteColumn("id", site => writer.WriteStringValue(sites[site].Site.Id));
        WriteColumn("x", site => WriteNumberOrNull(writer, sites[site].Site.X));
        WriteColumn("y", site => WriteNumberOrNull(writer, sites[site].Site.Y));
        WriteColumn("role", site => writer.WriteNumberValue((int)sites[site].Role));
        WriteColumn("open", site => writer.WriteNumberValue(isOpen[site] || IsAlwaysOpen(sites[site]) ? 1 : 0));
        WriteColumn("amount", site => WriteNumberOrNull(writer, AmountOf(sites[site].Site)));
        if (report.CostToServe is { } costs)
            WriteColumn("cost", site => writer.WriteNumberValue(ShareOf(site, costs)));
        if (report.HasFleet)
        {
            WriteColumn("earliest", site => WriteNumberOrNull(writer, SiteHours.Of(sites[site].Site).Earliest));
            WriteColumn("latest", site => WriteNumberOrNull(writer, SiteHours.Of(sites[site].Site).Latest));
        }
        if (report.Problem.Extras.Count > 0)
            WriteColumn("extra", site => writer.WriteStringValue(ExtraInUtf8(report.Sites, site)));
        writer.WriteEndObject();

        // A float has more digits than the page shows, and half those of a double.
        float ShareOf(int site, CostToServe costs) =>
            sites[site].Role == SiteRole.Customer
                ? (float)Math.Min(costs.Shares[report.Sites.RowOf(site)].Cost, float.MaxValue)
                : 0;

        void WriteColumn(string name, Action<int> writeCell)
        {
            writer.WriteStartArray(name);
            for (int site = 0; site < sites.Length; site++)
                writeCell(site);
            writer.WriteEndArray();
            writer.Flush();
        }
    }

    private static bool IsAlwaysOpen(MapSite each) => each is { Role: SiteRole.Source, Site: not PlantNode };

    private static byte[] ExtraInUtf8(SiteIndex sites, int site) => Encoding.UTF8.GetBytes(sites.ExtraOf(site) ?? "");

    /// <summary>The one figure that the map tells of a site.</summary>
    private static double AmountOf(Node site) =>
        site switch
        {
            CustomerNode customer => customer.Demand,
            DepotNode depot => depot.OpeningCost,
            PlantNode plant => plant.OpeningCost,
            _ => 0,
        };

    private static void WriteNumberOrNull(Utf8JsonWriter writer, double value)
    {
        if (double.IsFinite(value))
            writer.WriteNumberValue(value);
        else
            writer.WriteNullValue();
    }

    private sealed record DepotRow(DepotUse Use, int Site) : IPlanRow
    {
        public void Describe(IFieldWriter fields)
        {
            Use.Describe(fields);
            fields.Number("at", Site);
            if (Use.Depot.Capacity is > 0 and < double.PositiveInfinity)
                fields.Number("fullness", Use.Peak / Use.Depot.Capacity);
        }
    }

    private sealed record RouteRow(IPlanRow Route, int[] Path) : IPlanRow
    {
        public void Describe(IFieldWriter fields)
        {
            Route.Describe(fields);
            fields.Series("path", Array.ConvertAll(Path, site => (double)site));
            if (Route is CheckedRoute { Fullness: var fullness } && double.IsFinite(fullness))
                fields.Number("fullness", fullness);
        }
    }

    private sealed record SkipMark(int Site, string? Day) : IPlanRow
    {
        public void Describe(IFieldWriter fields)
        {
            fields.Number("at", Site);
            if (Day is not null)
                fields.Text("day", Day);
        }
    }

    private sealed record ShareRow(string Customer, CostShare Share) : IPlanRow
    {
        public void Describe(IFieldWriter fields)
        {
            fields.Text("customer", Customer);
            fields.Number("cost", Share.Cost);
            fields.Number("quantity", Share.Quantity);
            if (double.IsFinite(Share.Cost / Share.Quantity))
                fields.Number("costPerUnit", Share.Cost / Share.Quantity);
            fields.Number("delivery", Share.Delivery);
            fields.Number("depot", Share.Depot);
            fields.Number("supply", Share.Supply);
            fields.Number("own", Share.Own);
            fields.Number("overhead", Share.Overhead);
        }
    }
}

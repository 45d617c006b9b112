using System.Text.Json;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;
using LrpEngine.Search;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Json;

/// <summary>How a plan came about.</summary>
/// <param name="Method">Null for the engine's own search.</param>
internal sealed record PlanOrigin(SolveSettings Options, string? Method, long Iterations, bool WasCancelled);

/// <summary>Writes a checked plan as JSON.</summary>
internal static class PlanWriter
{
    public static void Write(Stream stream, Report report)
    {
        var instance = report.Problem;
        var plan = report.Plan;
        using var json = new RowPerLineWriter(stream);
        json.Header(instance.Model, instance.Name, plan.FormatVersion);
        SavedScenario.Write(json, instance.Scenario);
        json.Setting("cost", plan.Cost.Total);
        json.Setting("costBreakdown", writer => WriteBreakdown(writer, plan.Cost));
        if (report.LowerBound is { } bound)
            json.Setting("lowerBound", bound);
        if (report.Proof is { } proof)
            json.Setting("exact", writer => WriteProof(writer, proof, report));
        if (report.Origin is { } origin)
            json.Setting("run", writer => WriteRun(writer, origin));
        json.Setting("openDepots", writer => WriteIds(writer, plan.OpenDepots.Select(use => use.Depot.Id)));
        if (plan.IdleCustomers.Count > 0)
            json.Setting("customersWithoutDemand", writer => WriteIds(writer, plan.IdleCustomers));
        json.Table("depots", plan.OpenDepots);
        json.Table("routes", plan.Routes);
        if (report.Alternatives.Count > 0)
            json.Table("alternatives", report.Alternatives);
        foreach (var table in report.Tables)
            json.Table(table.Name, table.Rows);
        if (report.CostToServe is { } costs)
            WriteCostToServe(json, costs);
        foreach (var extras in instance.Extras)
            WriteExtras(json, extras);
        json.End();
    }

    private static void WriteBreakdown(Utf8JsonWriter writer, CostBreakdown cost)
    {
        writer.WriteStartObject();
        foreach (var part in cost.Parts)
            writer.WriteNumber(part.Name, part.Amount);
        writer.WriteEndObject();
    }

    /// <summary>Without the parts of each share, which would make a large plan several times as long.</summary>
    private static void WriteCostToServe(RowPerLineWriter json, CostToServe costs) =>
        json.Table("costToServe", Enumerable.Range(0, costs.Shares.Length), (writer, row) =>
        {
            writer.WriteString("customer"u8, costs.Customers[row].Id);
            writer.WriteNumber("cost"u8, costs.Shares[row].Cost);
        });

    private static void WriteProof(Utf8JsonWriter writer, Proof proof, Report report)
    {
        writer.WriteStartObject();
        writer.WriteString("status", proof.IsOptimal ? "optimal" : "feasible");
        if (proof.Bound is { } bound)
            writer.WriteNumber("bound", bound);
        double? gapPercent = proof.IsOptimal ? 0 : report.PercentAbove(proof.Bound);
        if (gapPercent is { } gap)
            writer.WriteNumber("gapPercent", gap);
        if (proof.VisitCap is { } cap)
            writer.WriteNumber("visitCap", cap);
        writer.WriteEndObject();
    }

    /// <summary>A run by iterations names no threads or time, so that its file repeats byte for byte.</summary>
    private static void WriteRun(Utf8JsonWriter writer, PlanOrigin origin)
    {
        var settings = origin.Options;
        writer.WriteStartObject();
        writer.WriteNumber("seed", settings.Seed);
        if (origin.Method is { } method)
            writer.WriteString("method", method);
        writer.WriteString("search", NameOf(settings.Search));
        if (settings.Iterations is { } iterations)
        {
            writer.WriteNumber("iterations", iterations);
            if (settings.Lanes != SearchSettings.UsualLanes)
                writer.WriteNumber("lanes", settings.Lanes);
        }
        else if (settings.Seconds is { } seconds)
        {
            writer.WriteNumber("time", seconds);
            writer.WriteNumber("threads", settings.Threads);
        }
        writer.WriteNumber("iterationsDone", origin.Iterations);
        if (origin.WasCancelled)
            writer.WriteBoolean("interrupted", true);
        writer.WriteEndObject();
    }

    private static string NameOf(SearchKind search) =>
        search switch
        {
            SearchKind.Anneal => "anneal",
            SearchKind.Tabu => "tabu",
            _ => "both",
        };

    private static void WriteIds(Utf8JsonWriter writer, IEnumerable<string> ids)
    {
        writer.WriteStartArray();
        foreach (string id in ids)
            writer.WriteStringValue(id);
        writer.WriteEndArray();
    }

    private static void WriteExtras(RowPerLineWriter json, ExtraTable extras) =>
        json.Table(extras.Name, extras.Rows, (writer, row) =>
        {
            WriteKeys(writer, extras.Table, row.Keys);
            JsonFields.WriteExtra(writer, row.Json);
        });

    /// <summary>The fields that tell which row of the problem is meant.</summary>
    private static void WriteKeys(Utf8JsonWriter writer, TableSchema table, string[] values)
    {
        foreach (var (key, value) in table.Keys.Zip(values))
        {
            writer.WritePropertyName(key);
            if (table.Fields[table.IndexOf(key)].IsNumeric)
                writer.WriteRawValue(value);
            else
                writer.WriteStringValue(value);
        }
    }
}

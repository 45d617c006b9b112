using System.Text.Json;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;

namespace LrpEngine.Formats.Json;

/// <summary>How a plan came about.</summary>
/// <param name="Method">Null for the engine's own search.</param>
internal sealed record PlanOrigin(SolveSettings Options, string? Method, long Iterations, bool WasCancelled);

/// <summary>Writes a checked plan as JSON.</summary>
internal static class PlanWriter
{
    public static void Write(Stream stream, Report report)
    {
        var problem = report.Problem;
        var plan = report.Plan;
        using var json = new JsonLines(stream);
        json.Header(problem.Model, problem.Name);
        json.Setting("cost", writer => writer.WriteNumberValue(plan.Cost.Total));
        json.Setting("costBreakdown", writer => WriteBreakdown(writer, plan.Cost));
        if (report.LowerBound is { } bound)
            json.Setting("lowerBound", writer => writer.WriteNumberValue(bound));
        if (report.Proof is { } proof)
            json.Setting("exact", writer => WriteProof(writer, proof, report));
        if (report.Origin is { } origin)
            json.Setting("run", writer => WriteRun(writer, origin));
        json.Setting("openDepots", writer => WriteIds(writer, plan.OpenDepots.Select(use => use.Depot.Id)));
        if (plan.IdleCustomers.Count > 0)
            json.Setting("customersWithoutDemand", writer => WriteIds(writer, plan.IdleCustomers));
        PlanTable[] others = report.Alternatives.Count > 0 ? [new("alternatives", report.Alternatives)] : [];
        foreach (
            var table in (PlanTable[])
                [new("depots", plan.OpenDepots), new("routes", plan.Routes), .. others, .. report.Tables]
        )
            json.Table(table.Name, table.Rows, (writer, row) => row.Describe(new JsonFields(writer)));
        foreach (var extras in problem.Extras)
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

    private static void WriteProof(Utf8JsonWriter writer, Proof proof, Report report)
    {
        writer.WriteStartObject();
        writer.WriteString("status", proof.IsOptimal ? "optimal" : "feasible");
        if (proof.Bound is { } bound)
            writer.WriteNumber("bound", bound);
        if ((proof.IsOptimal ? 0 : report.PercentAbove(proof.Bound)) is { } gap)
            writer.WriteNumber("gapPercent", gap);
        if (proof.VisitCap is { } cap)
            writer.WriteNumber("visitCap", cap);
        writer.WriteEndObject();
    }

    /// <summary>A run by iterations names no threads or time, so that its file repeats byte for byte.</summary>
    private static void WriteRun(Utf8JsonWriter writer, PlanOrigin origin)
    {
        var options = origin.Options;
        writer.WriteStartObject();
        writer.WriteNumber("seed", options.Seed);
        if (origin.Method is { } method)
            writer.WriteString("method", method);
        writer.WriteString(
            "search",
            options.Search switch
            {
                SearchKind.Anneal => "anneal",
                SearchKind.Tabu => "tabu",
                _ => "both",
            }
        );
        if (options.Iterations is { } asked)
            writer.WriteNumber("iterations", asked);
        else if (options.Seconds is { } seconds)
        {
            writer.WriteNumber("time", seconds);
            writer.WriteNumber("threads", options.Threads);
        }
        writer.WriteNumber("iterationsDone", origin.Iterations);
        if (origin.WasCancelled)
            writer.WriteBoolean("interrupted", true);
        writer.WriteEndObject();
    }

    private static void WriteIds(Utf8JsonWriter writer, IEnumerable<string> ids)
    {
        writer.WriteStartArray();
        foreach (string id in ids)
            writer.WriteStringValue(id);
        writer.WriteEndArray();
    }

    private static void WriteExtras(JsonLines json, ExtraTable extras) =>
        json.Table(extras.Name, extras.Rows, (writer, row) =>
        {
            foreach (var (key, value) in extras.Table.Keys.Zip(row.Keys))
            {
                writer.WritePropertyName(key);
                if (extras.Table.Fields[extras.Table.IndexOf(key)].IsNumeric)
                    writer.WriteRawValue(value);
                else
                    writer.WriteStringValue(value);
            }
            writer.WritePropertyName("extra");
            writer.WriteRawValue(row.Json);
        });
}

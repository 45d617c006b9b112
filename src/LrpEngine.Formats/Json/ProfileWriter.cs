using System.Text.Json;
using LrpEngine.Formats.Reports;
using LrpEngine.Geometry;

namespace LrpEngine.Formats.Json;

/// <summary>Writes a profile as JSON.</summary>
internal static class ProfileWriter
{
    public static void Write(Stream stream, ProfileReport report)
    {
        var profile = report.Profile;
        using var json = new RowPerLineWriter(stream);
        json.Setting("status", JsonNamingPolicy.CamelCase.ConvertName($"{report.Result.Status}"));
        json.Setting("cost", writer => WriteValue(writer, report.Cost));
        json.Setting("seconds", report.Seconds);
        json.Setting("compilationSeconds", report.CompilationSeconds);
        json.Setting("threads", report.Threads);
        json.Setting("iterations", report.Result.Iterations);
        json.Setting("vectorBits", InsertionKernel.VectorBits);
        json.Setting("bytesAllocated", report.BytesAllocated);
        json.Setting("bytesAllocatedInChains", profile.BytesAllocatedInChains);
        json.Table("operators", profile.Operators, (writer, entry) => WriteOperator(writer, entry, profile));
        json.Table("phases", profile.Phases, (writer, entry) => WriteEntry(writer, entry, profile.Phases));
        json.Table("costOverTime", profile.BestPlans, WritePoint);
        json.Table("excessOverTime", profile.NearestPlans, WritePoint);
        json.Table("timeline", profile.Timeline, WriteSlice);
        json.Table("threadLoads", profile.BusyShares, (writer, share) => writer.WriteNumber("busyShare", share));
        if (report.Ablation is { } ablation)
        {
            json.Setting("baseline", writer => WriteBaseline(writer, ablation));
            json.Table("ablation", ablation.Operators, WriteLeftOut);
        }
        json.End();
    }

    private static void WriteBaseline(Utf8JsonWriter writer, Ablation ablation)
    {
        writer.WriteStartObject();
        writer.WriteStartArray("seeds");
        foreach (long seed in ablation.Seeds)
            writer.WriteNumberValue(seed);
        writer.WriteEndArray();
        WriteCosts(writer, ablation.Costs);
        writer.WriteBoolean("interrupted", ablation.WasCancelled);
        writer.WriteEndObject();
    }

    private static void WriteLeftOut(Utf8JsonWriter writer, AblationEntry entry)
    {
        writer.WriteString("name", entry.Name);
        WriteField(writer, "costChange", entry.CostChange);
        WriteField(writer, "margin", entry.Margin);
        writer.WriteNumber("plansLost", entry.PlansLost);
        writer.WriteNumber("plansWon", entry.PlansWon);
        WriteField(writer, "stepTimeChange", entry.StepTimeChange);
        WriteCosts(writer, entry.Costs);
    }

    private static void WriteCosts(Utf8JsonWriter writer, IEnumerable<double?> costs)
    {
        writer.WriteStartArray("costs");
        foreach (double? cost in costs)
            WriteValue(writer, cost);
        writer.WriteEndArray();
    }

    private static void WriteEntry(Utf8JsonWriter writer, ProfileEntry entry, IEnumerable<ProfileEntry> all)
    {
        writer.WriteString("name", entry.Name);
        writer.WriteNumber("evaluations", entry.Evaluations);
        writer.WriteNumber("seconds", entry.Time.TotalSeconds);
        writer.WriteNumber("compilationSeconds", entry.CompilationTime.TotalSeconds);
        writer.WriteNumber("evaluationsPerSecond", entry.PerSecond);
        writer.WriteNumber("nanosecondsEach", entry.NanosecondsEach);
        writer.WriteNumber("shareOfTime", entry.ShareOfTimeAmong(all));
        writer.WriteNumber("acceptanceRate", entry.AcceptanceRate);
        writer.WriteNumber("newBests", entry.NewBests);
        writer.WriteNumber("costGained", entry.Gain);
    }

    private static void WriteOperator(Utf8JsonWriter writer, ProfileEntry entry, SolveProfile profile)
    {
        WriteEntry(writer, entry, profile.Operators);
        writer.WriteNumber("feasibleChange", entry.FeasibleChange);
        writer.WriteNumber("infeasibleChange", entry.InfeasibleChange);
        writer.WriteNumber("repairs", entry.Repairs);
    }

    private static void WritePoint(Utf8JsonWriter writer, ProfilePoint point)
    {
        writer.WriteNumber("seconds", point.Time.TotalSeconds);
        writer.WriteNumber("iterations", point.Iterations);
        writer.WriteNumber("cost", point.Cost);
        if (point.Excess > 0)
            writer.WriteNumber("excess", point.Excess);
    }

    private static void WriteSlice(Utf8JsonWriter writer, ProfileSlice slice)
    {
        writer.WriteNumber("seconds", slice.Time.TotalSeconds);
        writer.WriteNumber("busyThreads", slice.BusyThreads);
        WriteField(writer, "temperature", slice.Temperature);
        WriteField(writer, "feasibleShare", slice.FeasibleShare);
    }

    private static void WriteField(Utf8JsonWriter writer, string name, double? value)
    {
        writer.WritePropertyName(name);
        WriteValue(writer, value);
    }

    private static void WriteValue(Utf8JsonWriter writer, double? value)
    {
        if (value is { } number && double.IsFinite(number))
            writer.WriteNumberValue(number);
        else
            writer.WriteNullValue();
    }
}

using System.Text.Json;
using LrpEngine.Search;

namespace LrpEngine.Formats.Json;

/// <summary>Writes a profile as JSON.</summary>
internal static class ProfileWriter
{
    public static void Write(Stream stream, ProfileReport report)
    {
        using var json = new RowPerLineWriter(stream);
        json.Setting("cost", report.Cost);
        json.Setting("seconds", report.Seconds);
        json.Setting("threads", report.Threads);
        json.Setting("iterations", report.Iterations);
        json.Setting("vectorBits", ProfileReport.VectorBits);
        json.Setting("bytesAllocated", report.BytesAllocated);
        json.Setting("bytesAllocatedInChains", report.BytesAllocatedInChains);
        json.Table("operators", report.Operators, WriteRow);
        json.Table("phases", report.Phases, WriteRow);
        json.Table("costOverTime", report.Improvements, WriteImprovement);
        json.End();
    }

    private static void WriteImprovement(Utf8JsonWriter writer, Improvement point)
    {
        writer.WriteNumber("seconds", point.Seconds);
        writer.WriteNumber("iterations", point.Iterations);
        writer.WriteNumber("cost", point.Cost);
    }

    private static void WriteRow(Utf8JsonWriter writer, ProfileRow row)
    {
        writer.WriteString("name", row.Name);
        writer.WriteNumber("evaluations", row.Activity.Evaluations);
        writer.WriteNumber("seconds", row.Activity.Seconds);
        writer.WriteNumber("evaluationsPerSecond", row.PerSecond);
        writer.WriteNumber("nanosecondsEach", row.NanosecondsEach);
        writer.WriteNumber("shareOfTime", row.ShareOfTime);
        writer.WriteNumber("acceptanceRate", row.AcceptanceRate);
        writer.WriteNumber("costGained", row.Activity.Gain);
    }
}

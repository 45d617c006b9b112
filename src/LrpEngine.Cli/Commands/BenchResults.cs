using System.Text;
using LrpEngine.Formats;
using LrpEngine.Formats.Bench;
using LrpEngine.Formats.Json;
using LrpEngine.Formats.Reports;

namespace LrpEngine.Cli.Commands;

/// <summary>The folder that holds a benchmark's runs, their summaries and their plans.</summary>
/// <param name="bestKnownPath">It is never overwritten.</param>
internal sealed class BenchResults(string folder, string? bestKnownPath)
{
    private const string RunsFile = "runs.csv";

    public string Folder => folder;

    public List<BenchRun> ReadRuns() => BenchLog.Read(Path.Join(folder, RunsFile));

    public void Save(List<BenchRun> runs)
    {
        var report = new BenchReport(runs);
        WriteText(RunsFile, BenchLog.Format(runs));
        WriteText("means.csv", report.MeansAsCsv());
        WriteText("gaps.md", $"{report.MeansAsMarkdown()}\n{report.FilesAsMarkdown()}");
    }

    public void SavePlan(BenchCase benchCase, Report report)
    {
        var (file, time, threads, search, seed) = benchCase;
        string name = $"{file}.{time}s.{threads}t.{search}.{seed}.plan.json";
        Write(Path.Join("plans", name), stream => PlanWriter.Write(stream, report));
    }

    private void WriteText(string name, string text) =>
        Write(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    private void Write(string name, Action<Stream> write)
    {
        string path = Path.Join(folder, name);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(folder, $"cannot be made a folder for the results: {failure.Message}");
        }
        using var file = OutputFile.Claim(path, bestKnownPath ?? "");
        file.Write(write);
    }
}

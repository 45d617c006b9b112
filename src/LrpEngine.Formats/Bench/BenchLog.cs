using System.Globalization;
using System.Text;
using LrpEngine.Formats.Sheets;

namespace LrpEngine.Formats.Bench;

/// <summary>What makes one run of a benchmark differ from another.</summary>
/// <param name="Search">The kind of the engine's chains, or the name of a rival method.</param>
internal sealed record BenchCase(string File, double Time, int Threads, string Search, long Seed);

/// <param name="Cost">Null if no feasible plan was found.</param>
internal sealed record BenchRun(BenchCase Case, double? Cost, double? BestKnown, double Seconds, long Iterations)
{
    public double? GapPercent => 100 * (Cost / BestKnown - 1);
}

/// <summary>
/// The CSV file of a benchmark's runs. It is the result, and also the record from which an interrupted benchmark
/// resumes.
/// </summary>
internal static class BenchLog
{
    private const string Header = "file,time,threads,search,seed,cost,bestKnown,gapPercent,seconds,iterations";

    public static string Format(IEnumerable<BenchRun> runs) =>
        string.Concat(
            runs.Select(run =>
                    $"{CsvWriter.Text(run.Case.File)},{run.Case.Time},{run.Case.Threads},{run.Case.Search},{run.Case.Seed},"
                    + $"{run.Cost},{run.BestKnown},{run.GapPercent:F4},{run.Seconds:F3},{run.Iterations}\n"
                )
                .Prepend(Header + "\n")
        );

    /// <summary>No runs, if there is no such file.</summary>
    /// <exception cref="InvalidInputException">The file is something else, which must not be overwritten.</exception>
    public static List<BenchRun> Read(string path)
    {
        var rows = File.Exists(path)
            ? Csv.Read(Encoding.UTF8.GetString(InputFile.Read(path, TextDecoder.Silent)), path)
            : [];
        if (rows.Count > 0 && string.Join(',', rows[0].Cells) != Header)
            throw new InvalidInputException(path, "is not a file of lrp bench's runs, and would be overwritten");
        return
        [
            .. rows.Skip(1)
                .Select(row =>
                    Parse(row.Cells)
                    ?? throw new InvalidInputException([
                        new(
                            DiagnosticCode.BadFile,
                            path,
                            new(Line: row.Line),
                            "is not a run; delete the line to run it again"
                        ),
                    ])
                ),
        ];
    }

    private static BenchRun? Parse(string[] cells)
    {
        static double? Number(string cell) =>
            double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
        if (
            cells
            is not [
                var file,
                var time,
                var threads,
                var search,
                var seed,
                var cost,
                var bestKnown,
                _,
                var seconds,
                var iterations,
            ]
        )
            return null;
        if (
            Number(time) is not { } limit
            || Number(seconds) is not { } taken
            || (cost.Length > 0 && Number(cost) is null)
        )
            return null;
        if (
            !int.TryParse(threads, out int threadCount)
            || !long.TryParse(seed, out long seedValue)
            || !long.TryParse(iterations, out long steps)
        )
            return null;
        return new(new(file, limit, threadCount, search, seedValue), Number(cost), Number(bestKnown), taken, steps);
    }
}

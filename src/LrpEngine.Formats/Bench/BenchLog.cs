using System.Globalization;
using System.Text;
using LrpEngine.Formats.Sheets;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Bench;

/// <summary>
/// The CSV file of a benchmark's runs. It is the result, and also the record from which an interrupted benchmark
/// resumes.
/// </summary>
internal static class BenchLog
{
    private const string Header = "file,time,threads,search,seed,cost,bestKnown,gapPercent,seconds,iterations";

    private enum Column
    {
        File,
        Time,
        Threads,
        Search,
        Seed,
        Cost,
        BestKnown,
        GapPercent,
        Seconds,
        Iterations,
    }

    public static string Format(IEnumerable<BenchRun> runs) => $"{Header}\n{string.Concat(runs.Select(FormatRun))}";

    /// <summary>No runs, if there is no such file.</summary>
    /// <exception cref="InvalidInputException">The file is something else, which must not be overwritten.</exception>
    public static List<BenchRun> Read(string path)
    {
        if (!File.Exists(path))
            return [];
        string text = Encoding.UTF8.GetString(InputFile.Read(path, TextDecoder.Silent));
        var rows = Csv.Read(text, path);
        if (rows.Count > 0 && string.Join(',', rows[0].Cells) != Header)
            throw new InvalidInputException(path, "is not a file of lrp bench's runs, and would be overwritten");
        List<BenchRun> runs = [];
        foreach (var (line, cells) in rows.Skip(1))
        {
            if (ParseRun(cells) is not { } run)
                throw new Diagnostics(path).Fatal(new(Line: line), "is not a run; delete the line to run it again");
            runs.Add(run);
        }
        return runs;
    }

    private static string FormatRun(BenchRun run)
    {
        var (file, time, threads, search, seed) = run.Case;
        return $"{CsvWriter.Text(file)},{time},{threads},{search},{seed},"
            + $"{run.Cost},{run.BestKnown},{run.GapPercent:F4},{run.Seconds:F3},{run.Iterations}\n";
    }

    /// <summary>Null if the row is not one that <see cref="FormatRun"/> could have written.</summary>
    private static BenchRun? ParseRun(string[] cells)
    {
        string Cell(Column column) => cells[(int)column];

        if (cells.Length != (int)Column.Iterations + 1)
            return null;
        if (Number(Cell(Column.Time)) is not { } time || Number(Cell(Column.Seconds)) is not { } seconds)
            return null;
        if (!int.TryParse(Cell(Column.Threads), out int threads) || !long.TryParse(Cell(Column.Seed), out long seed))
            return null;
        if (!long.TryParse(Cell(Column.Iterations), out long iterations))
            return null;

        // A run without a plan has an empty cost.
        double? cost = Number(Cell(Column.Cost));
        if (cost is null && Cell(Column.Cost).Length > 0)
            return null;
        var benchCase = new BenchCase(Cell(Column.File), time, threads, Cell(Column.Search), seed);
        return new(benchCase, cost, Number(Cell(Column.BestKnown)), seconds, iterations);
    }

    private static double? Number(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
}

using System.Text;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Bench;

/// <summary>
/// A benchmark's mean gaps, for each setting and each file. A mean is over files, and a file's figure is over its
/// seeds.
/// </summary>
internal sealed class BenchReport(IReadOnlyList<BenchRun> runs)
{
    private readonly List<IGrouping<(double Time, int Threads, string Search), BenchRun>> settings =
    [
        .. runs.GroupBy(run => (run.Case.Time, run.Case.Threads, run.Case.Search)).OrderBy(setting => setting.Key),
    ];

    public string MeansAsCsv() =>
        string.Concat(
            MeanRows()
                .Select(row => string.Join(',', row) + "\n")
                .Prepend("time,threads,search,files,runs,runsWithoutPlan,meanGapPercent,worstGapPercent\n")
        );

    public string MeansAsMarkdown() =>
        Table(
            ["time (s)", "threads", "search", "files", "runs", "runs without a plan", "mean gap (%)", "worst gap (%)"],
            MeanRows()
        );

    public string FilesAsMarkdown() =>
        Table(
            [
                "file",
                "best known",
                .. settings.Select(setting =>
                    $"{setting.Key.Time} s, {setting.Key.Threads} threads, {setting.Key.Search}"
                ),
            ],
            runs.GroupBy(run => run.Case.File)
                .Select(file =>
                    (string[])
                        [
                            Escape(file.Key),
                            $"{file.Last().BestKnown}",
                            .. settings.Select(setting => Cell([.. setting.Where(run => run.Case.File == file.Key)])),
                        ]
                )
        );

    private IEnumerable<string[]> MeanRows()
    {
        foreach (var setting in settings)
        {
            var gaps = setting
                .GroupBy(run => run.Case.File)
                .Select(file => file.Average(run => run.GapPercent))
                .ToList();
            var (time, threads, search) = setting.Key;
            yield return
            [
                $"{time}",
                $"{threads}",
                search,
                $"{gaps.Count}",
                $"{setting.Count()}",
                $"{setting.Count(run => run.Cost is null)}",
                $"{gaps.Average():F3}",
                $"{gaps.Max():F3}",
            ];
        }
    }

    /// <summary>The gap, or the cost where none is known to compare with.</summary>
    private static string Cell(List<BenchRun> seeds) =>
        seeds.Count == 0 ? ""
        : seeds.Exists(run => run.Cost is null) ? "no plan"
        : seeds.Average(run => run.GapPercent) is { } gap ? $"{gap:F3}%"
        : $"{seeds.Average(run => run.Cost):F2}";

    private static string Table(string[] headers, IEnumerable<string[]> rows) =>
        string.Concat(
            rows.Prepend(Array.ConvertAll(headers, _ => "---"))
                .Prepend(headers)
                .Select(row => $"| {string.Join(" | ", row)} |\n")
        );

    private static string Escape(string text)
    {
        var escaped = new StringBuilder();
        foreach (char each in Quote.Printable(text))
            escaped.Append(@"\`*_[]<>|&~".Contains(each) ? $"\\{each}" : each);
        return escaped.ToString();
    }
}

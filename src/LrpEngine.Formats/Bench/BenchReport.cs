using System.Text;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Bench;

/// <summary>
/// A benchmark's mean gaps, for each setting and each file. A mean is over files, and a file's figure is over its
/// seeds.
/// </summary>
internal sealed class BenchReport(IReadOnlyList<BenchRun> runs)
{
    private const string MarkdownMarks = @"\`*_[]<>|&~";

    private readonly List<Setting> settings = SettingsOf(runs);

    public string MeansAsCsv()
    {
        const string Header = "time,threads,search,files,runs,runsWithoutPlan,meanGapPercent,worstGapPercent\n";
        var lines = settings.Select(setting => string.Join(',', MeanRow(setting)) + "\n");
        return Header + string.Concat(lines);
    }

    public string MeansAsMarkdown() =>
        MarkdownTable(
            ["time (s)", "threads", "search", "files", "runs", "runs without a plan", "mean gap (%)", "worst gap (%)"],
            settings.Select(MeanRow)
        );

    public string FilesAsMarkdown()
    {
        string[] headers = ["file", "best known", .. settings.Select(setting => setting.Title)];
        return MarkdownTable(headers, runs.GroupBy(run => run.Case.File).Select(FileRow));
    }

    private static List<Setting> SettingsOf(IReadOnlyList<BenchRun> runs)
    {
        var groups = runs.GroupBy(run => (run.Case.Time, run.Case.Threads, run.Case.Search));
        List<Setting> settings = [];
        foreach (var group in groups.OrderBy(group => group.Key))
            settings.Add(new(group.Key.Time, group.Key.Threads, group.Key.Search, [.. group]));
        return settings;
    }

    private static string[] MeanRow(Setting setting)
    {
        var files = setting.Runs.GroupBy(run => run.Case.File);
        var gaps = files.Select(file => file.Average(run => run.GapPercent)).ToList();
        int runsWithoutPlan = setting.Runs.Count(run => run.Cost is null);
        return
        [
            $"{setting.Time}",
            $"{setting.Threads}",
            setting.Search,
            $"{gaps.Count}",
            $"{setting.Runs.Count}",
            $"{runsWithoutPlan}",
            $"{gaps.Average():F3}",
            $"{gaps.Max():F3}",
        ];
    }

    private string[] FileRow(IGrouping<string, BenchRun> file)
    {
        var figures = settings.Select(setting => Figure(setting.RunsOf(file.Key)));
        return [Escape(file.Key), $"{file.Last().BestKnown}", .. figures];
    }

    /// <summary>The mean gap, or the mean cost where none is known to compare with.</summary>
    private static string Figure(List<BenchRun> seeds)
    {
        if (seeds.Count == 0)
            return "";
        if (seeds.Exists(run => run.Cost is null))
            return "no plan";
        if (seeds.Average(run => run.GapPercent) is { } gap)
            return $"{gap:F3}%";
        return $"{seeds.Average(run => run.Cost):F2}";
    }

    private static string MarkdownTable(string[] headers, IEnumerable<string[]> rows)
    {
        string[] rule = Array.ConvertAll(headers, _ => "---");
        string[][] lines = [headers, rule, .. rows];
        return string.Concat(lines.Select(cells => $"| {string.Join(" | ", cells)} |\n"));
    }

    private static string Escape(string text)
    {
        var escaped = new StringBuilder();
        foreach (char each in Quote.Printable(text))
        {
            if (MarkdownMarks.Contains(each))
                escaped.Append('\\');
            escaped.Append(each);
        }
        return escaped.ToString();
    }

    /// <summary>The runs that differ only in their file and seed.</summary>
    private sealed record Setting(double Time, int Threads, string Search, List<BenchRun> Runs)
    {
        public string Title => $"{Time} s, {Threads} threads, {Search}";

        public List<BenchRun> RunsOf(string file) => Runs.FindAll(run => run.Case.File == file);
    }
}

using System.IO.Enumeration;
using LrpEngine.Formats;
using LrpEngine.Formats.Bench;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

/// <summary>
/// A folder of benchmark problems, and their best-known costs. A case names its file with the folder, so that several
/// sets can share one results folder.
/// </summary>
internal sealed class BenchSet(string folder, string? bestKnownPath, TextDecoder decoder)
{
    public const string AllFiles = "*";

    private readonly BestKnownCosts? bestKnown = bestKnownPath is null
        ? null
        : BestKnownCosts.Read(bestKnownPath, decoder);
    private readonly string prefix = $"{new DirectoryInfo(folder).Name}/";

    public bool HasBestKnown => bestKnown is not null;

    /// <summary>The names of all files but the plans, notes and tables that lie beside benchmark problems.</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public static List<string> ProblemsIn(string folder, string pattern, string? bestKnownPath)
    {
        if (!Directory.Exists(folder))
            throw new InvalidInputException(folder, "there is no such folder");
        List<string> names = [];
        foreach (var file in new DirectoryInfo(folder).EnumerateFiles(AllFiles, new EnumerationOptions()))
        {
            bool isBestKnown = bestKnownPath is not null && file.FullName == Path.GetFullPath(bestKnownPath);
            if (!isBestKnown && MayBeProblem(file.Name) && FileSystemName.MatchesSimpleExpression(pattern, file.Name))
                names.Add(file.Name);
        }
        if (names.Count == 0)
        {
            string matching = pattern == AllFiles ? "" : $" that match {Quote.Text(pattern)}";
            throw new InvalidInputException(folder, $"has no problem files{matching}");
        }
        names.Sort(StringComparer.Ordinal);
        return names;
    }

    public BenchCase WithFolder(BenchCase benchCase) => benchCase with { File = prefix + benchCase.File };

    public string PathOf(BenchCase benchCase) => Path.Join(folder, benchCase.File[prefix.Length..]);

    public ProblemTables ReadTables(BenchCase benchCase) => ProblemSource.ReadTables(PathOf(benchCase), decoder);

    public double? BestKnownOf(BenchCase benchCase) => bestKnown?.Of(PathOf(benchCase));

    /// <summary>A saved run of this set gets today's best-known cost. Any other stays as it is.</summary>
    public BenchRun Refreshed(BenchRun run)
    {
        if (!HasBestKnown || !run.Case.File.StartsWith(prefix, StringComparison.Ordinal))
            return run;
        return run with { BestKnown = BestKnownOf(run.Case) };
    }

    private static bool MayBeProblem(string name)
    {
        string[] otherEndings = [".plan.json", ".sol", ".csv", ".md"];
        return !otherEndings.Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase));
    }
}

using System.CommandLine;
using System.Globalization;
using System.IO.Enumeration;
using LrpEngine.Formats.Bench;
using LrpEngine.Tables;

namespace LrpEngine.Cli.Commands;

internal sealed class BenchCommand : Command
{
    private const int MostSeeds = 10_000;

    private readonly Terminal terminal;
    private readonly ClusterOptions clusters;
    private readonly EncodingOption encoding;
    private readonly Argument<string> folder = new("FOLDER") { Description = "A folder of problems." };
    private readonly Option<string> bestKnown = Commands.Options.Text(
        "--best-known",
        "CSV",
        "A CSV file with the columns file and cost. Without it, costs are shown in place of gaps."
    );
    private readonly Option<string> times = List(
        "--time",
        "--times",
        "SECONDS,...",
        "The times for a run. [default: 10]",
        "numbers of seconds above 0",
        Commands.Options.IsSeconds
    );
    private readonly Option<string> threads = List(
        "--threads",
        null,
        "N,...",
        "[default: all cores]",
        $"whole numbers from 1 to {SearchOptions.MostThreads}",
        text => int.TryParse(text, out int count) && count is >= 1 and <= SearchOptions.MostThreads
    );
    private readonly Option<string> seeds = List(
        "--seeds",
        "--seed",
        "K,...",
        "Seeds, or ranges such as 1..5. [default: 1]",
        $"whole numbers, or ranges of at most {MostSeeds:N0}",
        text => Seeds(text) is not null
    );
    private readonly Option<string> searches = List(
        "--search",
        null,
        "KIND,...",
        "Any of anneal, tabu and both, for the engine. [default: both]",
        "any of anneal, tabu and both",
        text => text is "anneal" or "tabu" or "both"
    );
    private readonly Option<string> methods = List(
        "--method",
        null,
        "NAME,...",
        $"{MethodChoice.Help}. [default: engine]",
        MethodChoice.Help,
        MethodChoice.IsKnown
    );
    private readonly Option<string> match = Commands.Options.Text(
        "--match",
        "PATTERN",
        "Only the files whose names fit a pattern with * and ?."
    );
    private readonly Option<string> output = Commands.Options.Text(
        "--out",
        "FOLDER",
        "The folder for the results. Runs that it already has are not run again. [default: bench-results]"
    );
    private readonly Option<bool> keepPlans = new("--keep-plans")
    {
        Description = "Keep every plan, not only those below a best-known cost.",
    };

    public BenchCommand(Terminal terminal)
        : base("bench", "Solves a folder of problems, and reports the gaps to their best-known costs.")
    {
        this.terminal = terminal;
        Add(folder);
        foreach (
            var option in (ReadOnlySpan<Option>)
                [bestKnown, times, threads, seeds, searches, methods, match, output, keepPlans]
        )
            Add(option);
        encoding = new(this);
        clusters = new(this);
        SetAction(Run);
    }

    private static Option<string> List(
        string name,
        string? alias,
        string value,
        string description,
        string wanted,
        Func<string, bool> isValid
    )
    {
        var option = Commands.Options.Checked(name, value, description, $"{wanted}, with commas between", text =>
            text.Split(',').All(isValid)
        );
        if (alias is not null)
            option.Aliases.Add(alias);
        return option;
    }

    private static long[]? Seeds(string text)
    {
        string[] ends = text.Split("..");
        if (ends.Length > 2 || !long.TryParse(ends[0], out long first) || !long.TryParse(ends[^1], out long last))
            return null;
        return (Int128)last - first is var span && span >= 0 && span < MostSeeds
            ? [.. Enumerable.Range(0, (int)span + 1).Select(i => first + i)]
            : null;
    }

    private int Run(ParseResult parsed)
    {
        string[] Values(Option<string> option, object otherwise) =>
            (parsed.GetValue(option) ?? $"{otherwise}").Split(',');
        string problems = parsed.GetRequiredValue(folder);
        string? costs = parsed.GetValue(bestKnown);
        using var cluster = clusters.Open(parsed, terminal);
        if (
            cluster is not null
            && (parsed.GetValue(threads) is not null || parsed.GetValue(methods) is not (null or MethodChoice.Engine))
        )
            throw new InvalidInputException(
                "--cluster",
                "runs the engine on its workers' threads, so it takes no --threads or --method"
            );
        var cases =
            from time in Values(times, 10)
            from count in Values(threads, cluster is null ? SearchOptions.AllCores : 0)
            from method in Values(methods, MethodChoice.Engine)
            from search in method == MethodChoice.Engine ? Values(searches, "both") : [method]
            from seed in Values(seeds, 1).SelectMany(text => Seeds(text) ?? [])
            from file in Problems(problems, parsed.GetValue(match) ?? "*", costs)
            select new BenchCase(
                file,
                double.Parse(time, CultureInfo.InvariantCulture),
                int.Parse(count),
                cluster is null ? search : search + Bench.InCluster,
                seed
            );
        var bench = new Bench(
            terminal,
            problems,
            costs,
            parsed.GetValue(output) ?? "bench-results",
            parsed.GetValue(keepPlans),
            cluster,
            encoding.Decoder(parsed)
        );
        return bench.Run([.. cases.Distinct()]);
    }

    /// <summary>Every file but the plans, notes and tables that lie beside benchmark problems.</summary>
    private static List<string> Problems(string folder, string pattern, string? costs)
    {
        if (!Directory.Exists(folder))
            throw new InvalidInputException(folder, "there is no such folder");
        string[] others = [".plan.json", ".sol", ".csv", ".md"];
        var names = new DirectoryInfo(folder)
            .EnumerateFiles("*", new EnumerationOptions())
            .Where(file => costs is null || file.FullName != Path.GetFullPath(costs))
            .Select(file => file.Name)
            .Where(name =>
                FileSystemName.MatchesSimpleExpression(pattern, name)
                && !others.Any(end => name.EndsWith(end, StringComparison.OrdinalIgnoreCase))
            )
            .Order(StringComparer.Ordinal)
            .ToList();
        return names.Count > 0
            ? names
            : throw new InvalidInputException(
                folder,
                $"has no problem files{(pattern == "*" ? "" : $" that match {Quote.Text(pattern)}")}"
            );
    }
}

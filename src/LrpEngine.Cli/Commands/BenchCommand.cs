using System.CommandLine;
using System.Globalization;
using LrpEngine.Formats.Bench;

namespace LrpEngine.Cli.Commands;

internal sealed class BenchCommand : Command
{
    private const string DefaultSeconds = "10";
    private const string DefaultFolder = "bench-results";

    private readonly Terminal terminal;
    private readonly ClusterOptions clusters;
    private readonly EncodingOption encoding;
    private readonly Argument<string> folder = new("FOLDER") { Description = "A folder of problems." };
    private readonly Option<string> bestKnown = Commands.Options.Text(
        "--best-known",
        "CSV",
        "A CSV file with the columns file and cost. Without it, costs are shown in place of gaps."
    );
    private readonly Option<string> times = Commands.Options.List(
        "--time",
        "--times",
        "SECONDS,...",
        $"The times for a run. [default: {DefaultSeconds}]",
        "numbers of seconds above 0",
        Commands.Options.IsSeconds
    );
    private readonly Option<string> threads = Commands.Options.List(
        ThreadsOption.Name,
        null,
        "N,...",
        ThreadsOption.Help,
        $"whole numbers from 1 to {SolveOptions.MostThreads}",
        text => int.TryParse(text, out int count) && count is >= 1 and <= SolveOptions.MostThreads
    );
    private readonly Option<string> seeds = SeedList.Option("--seed", "Seeds, or ranges such as 1..5. [default: 1]");
    private readonly Option<string> searches = Commands.Options.List(
        "--search",
        null,
        "KIND,...",
        "Any of anneal, tabu and both, for the engine. [default: both]",
        "any of anneal, tabu and both",
        text => text is "anneal" or "tabu" or "both"
    );
    private readonly Option<string> methods = Commands.Options.List(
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
        $"The folder for the results. Runs that it already has are not run again. [default: {DefaultFolder}]"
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
        this.AddAll(bestKnown, times, threads, seeds, searches, methods, match, output, keepPlans);
        encoding = new(this);
        clusters = new(this);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        string problems = parsed.GetRequiredValue(folder);
        string? bestKnownPath = parsed.GetValue(bestKnown);
        using var cluster = clusters.Open(parsed, terminal);
        if (cluster is not null && HasLocalOptions(parsed))
        {
            throw new InvalidInputException(
                "--cluster",
                "runs the engine on its workers' threads, so it takes no --threads or --method"
            );
        }
        var set = new BenchSet(problems, bestKnownPath, encoding.Decoder(parsed));
        var files = BenchSet.ProblemsIn(problems, parsed.GetValue(match) ?? BenchSet.AllFiles, bestKnownPath);
        var results = new BenchResults(parsed.GetValue(output) ?? DefaultFolder, bestKnownPath);
        var bench = new Bench(terminal, set, results, parsed.GetValue(keepPlans), cluster);
        return bench.Run(Cases(parsed, files, isInCluster: cluster is not null));
    }

    private bool HasLocalOptions(ParseResult parsed) =>
        parsed.GetValue(threads) is not null || parsed.GetValue(methods) is not (null or MethodChoice.Engine);

    /// <summary>Every combination of the options' values, with every file.</summary>
    private List<BenchCase> Cases(ParseResult parsed, List<string> files, bool isInCluster)
    {
        string[] Values(Option<string> option, string otherwise) => (parsed.GetValue(option) ?? otherwise).Split(',');

        var allTimes = Values(times, DefaultSeconds).Select(text => double.Parse(text, CultureInfo.InvariantCulture));
        var allThreads = isInCluster ? [0] : Values(threads, $"{SolveOptions.AllCores}").Select(int.Parse);
        var allSearches = Values(methods, MethodChoice.Engine)
            .SelectMany(method => method == MethodChoice.Engine ? Values(searches, "both") : [method]);
        var allSeeds = SeedList.Parse(parsed.GetValue(seeds) ?? $"{SearchOptions.DefaultSeed}");
        string suffix = isInCluster ? Bench.InCluster : "";
        var cases =
            from time in allTimes
            from count in allThreads
            from search in allSearches
            from seed in allSeeds
            from file in files
            select new BenchCase(file, time, count, search + suffix, seed);
        return [.. cases.Distinct()];
    }
}

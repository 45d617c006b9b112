using System.CommandLine;
using System.CommandLine.Parsing;
using LrpEngine.Modelling;
using LrpEngine.Search;

namespace LrpEngine.Cli.Commands;

/// <summary>The options of a verb that runs one search.</summary>
internal sealed class SearchOptions
{
    public const long DefaultSeed = 1;

    private readonly Option<string> time = Options.Checked(
        "--time",
        "SECONDS",
        "The time for the whole run, reading and writing too. [default: by the problem's size]",
        "a number of seconds above 0",
        Options.IsSeconds
    );

    private readonly Option<string> iterations = Options.Whole(
        "--iterations",
        "N",
        "The steps of all chains together, in place of a time. "
            + "A seed then gives the same plan on any number of threads.",
        0,
        SolveOptions.MostIterations
    );
    private readonly Option<string> lanes = Options.Whole(
        "--lanes",
        "N",
        "With --iterations, how many chains the schedule runs side by side. [default: 4]",
        1,
        SolveOptions.MostThreads
    );
    private readonly ThreadsOption threads = new();
    private readonly Option<string> seed = Seed();
    private readonly Option<string> search = Options.Choice(
        "--search",
        "The kind of chain. [default: both]",
        "anneal",
        "tabu",
        "both"
    );

    public SearchOptions(Command command)
    {
        command.AddAll(time, iterations, lanes, threads.Option, seed, search);
        command.Validators.Add(result =>
        {
            if (result.GetResult(time) is not null && result.GetResult(iterations) is not null)
                result.AddError("give --time or --iterations, not both");
            if (result.GetResult(lanes) is not null && result.GetResult(iterations) is null)
                result.AddError("--lanes needs --iterations; under a time, the schedule follows --threads");
        });
    }

    public static Option<string> Seed() => Options.Whole("--seed", "K", "[default: 1]", long.MinValue, long.MaxValue);

    public static SearchKind KindOf(string? name) =>
        name switch
        {
            "anneal" => SearchKind.Anneal,
            "tabu" => SearchKind.Tabu,
            _ => SearchKind.Both,
        };

    /// <summary>Whether an option was given that only the engine's chains obey.</summary>
    public bool HasChainOptions(CommandResult result) =>
        result.GetResult(iterations) is not null || result.GetResult(search) is not null;

    public SolveSettings Read(ParseResult parsed) =>
        new()
        {
            Seconds = parsed.GetNumber(time),
            Iterations = parsed.GetWhole(iterations),
            Lanes = (int)(parsed.GetWhole(lanes) ?? SearchSettings.UsualLanes),
            Threads = threads.Read(parsed),
            Seed = parsed.GetWhole(seed) ?? DefaultSeed,
            Search = KindOf(parsed.GetValue(search)),
        };
}

using System.CommandLine;
using LrpEngine.Baselines;
using LrpEngine.Exact;
using LrpEngine.Modelling;
using LrpEngine.Models.SupplyChain;

namespace LrpEngine.Cli.Commands;

/// <summary>
/// What <c>--method</c> picks for a problem. Another method's assembly is loaded only when it is named.
/// </summary>
internal sealed class MethodChoice
{
    public const string Engine = "engine";
    public const string Exact = "exact";

    public const string Help =
        "engine, exact, or a rival: liu-lin-h1 to -h4, sajjadi, guerrero, setak-ga, setak-ts or sequential";

    private readonly Instance problem;
    private readonly string path;

    /// <exception cref="InvalidInputException">The method does not solve the problem.</exception>
    public MethodChoice(string? name, string path, Instance problem)
    {
        this.problem = problem;
        this.path = path;
        Rival = name == Engine ? null : name;
        if (Rival is not null)
            StopsByItself = IsExact || Fit(Rival);
    }

    /// <summary>Null for the engine's own search.</summary>
    public string? Rival { get; }

    public bool StopsByItself { get; }

    public bool IsExact => Rival == Exact;

    /// <summary>For the exact method: the least cap on a supply chain's visits.</summary>
    public int? Visits { get; init; }

    public static bool IsKnown(string name) => name is Engine or Exact || IsRival(name);

    public static Option<string> VisitsOption() =>
        Options.Whole(
            "--visits",
            "N",
            "In an exact model of a supply chain, how often a vehicle may stop at one site. [default: as often as in a short search]",
            1,
            ExactSearch.MostVisits
        );

    /// <exception cref="InvalidInputException">The problem's model has no cap on visits.</exception>
    public static int? VisitsFor(Instance problem, string path, long? visits) =>
        visits is null || problem is SupplyChainInstance
            ? (int?)visits
            : throw new InvalidInputException(
                path,
                $"is a {problem.Model} problem, whose exact model has no cap for --visits to set"
            );

    public SearchResult Solve(SolveSettings options, CancellationToken cancellation) =>
        Rival is null ? problem.Solve(options, cancellation)
        : IsExact ? SolveExactly(options, cancellation)
        : SolveByRival(options, cancellation);

    private static bool IsRival(string name) => Array.Exists(Method.All, method => method.Name == name);

    private SearchResult SolveExactly(SolveSettings options, CancellationToken cancellation) =>
        new ExactSearch(problem, path, Visits).Solve(options, cancellation);

    private SearchResult SolveByRival(SolveSettings options, CancellationToken cancellation) =>
        Method.Find(Rival, problem.Model)?.Solve(problem, options, cancellation)
        ?? throw new InvalidOperationException("The method has gone.");

    /// <summary>Returns whether the method stops by itself.</summary>
    private bool Fit(string name)
    {
        if (Method.Find(name, problem.Model) is { } found)
            return found.Objection(problem) is { } objection
                ? throw new InvalidInputException(path, objection)
                : found.StopsByItself;
        var fitting = Method
            .All.Where(method => method.Models.Contains(problem.Model))
            .Select(method => method.Name)
            .Prepend(Exact)
            .Prepend(Engine);
        throw new InvalidInputException(
            path,
            $"is a {problem.Model} problem, which --method {name} does not solve; it takes {string.Join(", ", fitting)}"
        );
    }
}

using LrpEngine.Baselines;
using LrpEngine.Models.Shared;
using LrpEngine.Search;

namespace LrpEngine.Cli.Commands;

/// <summary>What <c>--method</c> picks for a problem. The rivals' assembly is loaded only when one of them is named.</summary>
internal sealed class MethodChoice
{
    public const string Engine = "engine";

    public const string Help = "engine, or a rival to it: liu-lin-h1 to -h4, sajjadi, guerrero, setak-ga, setak-ts or sequential";

    private readonly Instance problem;

    /// <exception cref="InvalidInputException">The method does not solve the problem.</exception>
    public MethodChoice(string? name, string path, Instance problem)
    {
        (this.problem, Rival) = (problem, name == Engine ? null : name);
        if (Rival is not null) StopsByItself = Fit(Rival, path);
    }

    /// <summary>Null for the engine's own search.</summary>
    public string? Rival { get; }

    public bool StopsByItself { get; }

    public static bool IsKnown(string name) => name == Engine || IsRival(name);

    public SearchResult Solve(SearchSettings options, CancellationToken cancellation) =>
        Rival is null ? problem.Solve(options, cancellation) : SolveByRival(options, cancellation);

    private static bool IsRival(string name) => Array.Exists(Method.All, method => method.Name == name);

    private SearchResult SolveByRival(SearchSettings options, CancellationToken cancellation) =>
        Method.Find(Rival, problem.Model)?.Solve(problem, options, cancellation) ?? throw new InvalidOperationException("The method has gone.");

    /// <summary>Returns whether the method stops by itself.</summary>
    private bool Fit(string name, string path)
    {
        if (Method.Find(name, problem.Model) is { } found)
            return found.Objection(problem) is { } objection ? throw new InvalidInputException(path, objection) : found.StopsByItself;
        var fitting = Method.All.Where(method => method.Models.Contains(problem.Model)).Select(method => method.Name).Prepend(Engine);
        throw new InvalidInputException(path,
            $"is a {problem.Model} problem, which --method {name} does not solve; it takes {string.Join(", ", fitting)}");
    }
}

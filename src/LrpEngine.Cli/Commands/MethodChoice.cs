using System.CommandLine;
using LrpEngine.Baselines;
using LrpEngine.Exact;
using LrpEngine.Modelling;

namespace LrpEngine.Cli.Commands;

/// <summary>
/// What <c>--method</c> picks for a problem. Each use of the rivals or the exact solver has a method of its own, so
/// that their assemblies are loaded only when they are named.
/// </summary>
internal sealed class MethodChoice
{
    public const string Engine = "engine";
    public const string Exact = "exact";
    public const string Help = $"{Engine}, {Exact}, or a rival: {Method.NamesInHelp}";

    private readonly Instance instance;
    private readonly string path;

    /// <exception cref="InvalidInputException">The method does not solve the problem.</exception>
    public MethodChoice(string? name, string path, Instance instance)
    {
        this.instance = instance;
        this.path = path;
        if (name is null or Engine)
            return;
        Rival = name;
        if (IsExact)
            RequireExactModel();
        StopsByItself = IsExact || RivalStopsByItself();
    }

    /// <summary>Null for the engine's own search.</summary>
    public string? Rival { get; }

    public bool StopsByItself { get; }

    public bool IsExact => Rival == Exact;

    /// <summary>For the exact method: the least cap on a vehicle's visits to one site.</summary>
    public int? Visits { get; init; }

    public static bool IsKnown(string name) => name is Engine or Exact || IsRival(name);

    public static Option<string> VisitsOption() =>
        Options.Whole(
            "--visits",
            "N",
            "In an exact model of a supply chain or of split customers, how often a vehicle may stop at one site. "
                + "[default: as often as in a short search]",
            1,
            ExactSearch.MostVisits
        );

    /// <exception cref="InvalidInputException">The problem's model has no cap on visits.</exception>
    public static int? VisitsFor(Instance instance, string path, long? visits)
    {
        if (visits is null || CapsVisits(instance))
            return (int?)visits;
        throw new InvalidInputException(
            path,
            $"is a {instance.Model} problem, whose exact model has no cap for --visits to set"
        );
    }

    public SearchResult Solve(SolveSettings settings, CancellationToken cancellation)
    {
        if (Rival is null)
            return instance.Solve(settings, cancellation);
        return IsExact ? SolveExactly(settings, cancellation) : SolveByRival(settings, cancellation);
    }

    private static bool IsRival(string name) => Array.Exists(Method.All, method => method.Name == name);

    private static bool CapsVisits(Instance instance) => ExactModel.Find(instance) is { CapsVisits: true };

    private void RequireExactModel() => ExactModel.Of(instance, path);

    private bool RivalStopsByItself() => FindRival().StopsByItself;

    private SearchResult SolveExactly(SolveSettings settings, CancellationToken cancellation) =>
        new ExactSearch(instance, path, Visits).Solve(settings, cancellation);

    private SearchResult SolveByRival(SolveSettings settings, CancellationToken cancellation) =>
        FindRival().Solve(instance, settings, cancellation);

    /// <exception cref="InvalidInputException">It does not solve the problem.</exception>
    private Method FindRival()
    {
        var rival = Method.Find(Rival, instance.Model) ?? throw WrongModel();
        if (rival.Objection(instance) is { } objection)
            throw new InvalidInputException(path, objection);
        return rival;
    }

    private InvalidInputException WrongModel()
    {
        List<string> fitting = [Engine];
        if (ExactModel.Find(instance) is not null)
            fitting.Add(Exact);
        fitting.AddRange(Method.All.Where(rival => rival.Models.Contains(instance.Model)).Select(rival => rival.Name));
        return new(
            path,
            $"is a {instance.Model} problem, which --method {Rival} does not solve; "
                + $"it takes {string.Join(", ", fitting)}"
        );
    }
}

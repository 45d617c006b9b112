using LrpEngine.Library;

namespace LrpEngine.Exact;

/// <summary>A file format that mixed-integer solvers read.</summary>
public enum ModelFormat
{
    /// <summary>CPLEX's LP format.</summary>
    Lp,

    /// <summary>Free MPS.</summary>
    Mps,
}

/// <summary>How to solve exactly.</summary>
public sealed record ExactOptions
{
    /// <summary>For the whole call. A minute by default.</summary>
    public TimeSpan TimeLimit
    {
        get;
        init => field = Argument.Require(value, value > TimeSpan.Zero, "above 0");
    } = TimeSpan.FromSeconds(ExactSearch.DefaultSeconds);

    /// <summary>
    /// A plan to begin from, beside that of a short search. If it is feasible, the result is never dearer.
    /// </summary>
    public Plan? Start { get; init; }

    /// <summary>
    /// Supply-chain: how often a vehicle may stop at one site, from 1 to 20. It is raised to what the start needs.
    /// </summary>
    public int? VisitCap
    {
        get;
        init => field = Argument.Require(value, value is null or (>= 1 and <= ExactSearch.MostVisits), "from 1 to 20");
    }

    /// <summary>Of the search for a start; the solver has one. All cores by default.</summary>
    public int Threads
    {
        get;
        init => field = new SolveOptions { Threads = value }.Threads;
    } = SolveOptions.AllCores;

    /// <summary>Of the search for a start. 1 by default.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Is told of the start as it improves, and of the solver's plan at the end.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }
}

/// <summary>Proves plans of small problems optimal, with mixed-integer models.</summary>
public static class ExactSolver
{
    /// <summary>Returns the best plan found, with a lower bound. The status is optimal only if the two meet.</summary>
    /// <param name="cancellationToken">
    /// Ends it early. The result then has the best plan and bound so far, and nothing is thrown.
    /// </param>
    /// <exception cref="InvalidInputException">
    /// The problem has faults, or is too large (<see cref="DiagnosticCode.TooLarge"/>).
    /// </exception>
    public static SolveResult Solve(
        Problem problem,
        ExactOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        options ??= new();
        var start = new SolveOptions
        {
            TimeLimit = options.TimeLimit,
            Start = options.Start,
            Threads = options.Threads,
            Seed = options.Seed,
        };
        return SolveCall.Run(problem, options.Progress, call =>
            new ExactSearch(call.Instance, "", options.VisitCap).Solve(call.Settings(start), cancellationToken)
        );
    }

    /// <summary>Runs <see cref="Solve"/> on a thread of its own.</summary>
    /// <inheritdoc cref="Solve"/>
    public static Task<SolveResult> SolveAsync(
        Problem problem,
        ExactOptions? options = null,
        CancellationToken cancellationToken = default
    ) => SolveCall.OnOwnThread(() => Solve(problem, options, cancellationToken));

    /// <summary>Writes the problem's model for another solver. Its objective is a plan's cost.</summary>
    /// <param name="options">Only <see cref="ExactOptions.VisitCap"/> is read.</param>
    /// <exception cref="InvalidInputException">
    /// The problem has faults, is too large, or is infeasible by a quick proof.
    /// </exception>
    /// <exception cref="OperationCanceledException">It was cancelled before anything was written.</exception>
    public static void Export(
        Problem problem,
        Stream destination,
        ModelFormat format,
        ExactOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(destination);
        Argument.Require(format, Enum.IsDefined(format), "one of its named values", nameof(format));
        Invariant.Run(() =>
        {
            var search = new ExactSearch(ProblemMapping.Bind(problem), "", options?.VisitCap);
            var (model, start) = search.ForExport(cancellationToken);
            search.Write(
                destination,
                model ?? throw new InvalidInputException("", start.Reasons[0].Text, DiagnosticCode.Infeasible),
                format
            );
        });
    }
}
